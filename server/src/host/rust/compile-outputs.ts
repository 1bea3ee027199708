// Shares outputs out among Cargo workspaces, each with the arguments of its `csv-template.json`.
import path from "node:path";
import { CONFIG_NAME } from "../../../../shared/src/engine";
import { findUp, isInside } from "../files/paths";
import { Project } from "../files/project";
import { type Flag, mergeArguments, parseArguments, variablesFor } from "./arguments";
import type { CargoOptions, Invocation } from "./cargo";
import { Compilation, type Coverage, type Listener } from "./coverage";
import { type CargoWorkspace, Workspaces } from "./metadata";
import { workspaceRootOf } from "./packages";
import { isMeantFor, Selection } from "./selection";

export interface CompileOptions extends CargoOptions {
  /** Where the user stands. Relative paths in `args` and in variables start there. */
  folder: string;
  /** Folders that hold more of the project. A package there may reach an output, or be what an argument names. */
  searched?: readonly string[];
}

/** By output. One that is in no package, and that none reaches, has no entry. Throws only when `signal` is aborted. */
export async function compileOutputs(
  outputs: readonly string[],
  options: CompileOptions,
  listener: Listener,
): Promise<Map<string, Coverage>> {
  const roots = outputs.flatMap((output) => workspaceRootOf(output) ?? []);
  const searched = [...(options.searched ?? []), ...roots];
  const coverage = new Map<string, Coverage>();
  const project = new Project();
  const configOf = (output: string): string | undefined =>
    project.settingsOf(output).cargo && findUp(path.dirname(output), CONFIG_NAME);
  for (const [config, governed] of grouped(outputs, outputs.map(configOf))) {
    const stored = config ? { folder: path.dirname(config), ...project.settingsOf(config).cargo! } : undefined;
    for (const entry of await compileAlike(governed, { ...options, searched }, stored, listener))
      coverage.set(...entry);
  }
  return coverage;
}

async function compileAlike(
  outputs: readonly string[],
  { tool, args = [], env = {}, signal, folder, searched }: CompileOptions & { searched: readonly string[] },
  stored: { folder: string; args: string[] } | undefined,
  listener: Listener,
): Promise<Map<string, Coverage>> {
  const ofConfig = parseArguments(stored?.args ?? [], stored?.folder ?? folder);
  // One file serves both tools.
  if (tool !== "clippy") ofConfig.forClippy = [];
  const merged = mergeArguments(ofConfig, parseArguments(args, folder));
  const invocation: Invocation = { ...merged, tool, env: variablesFor(env, folder), signal };
  const workspaces = new Workspaces(invocation);
  const start = stored && !isInside(stored.folder, folder) ? stored.folder : folder;
  const coverage = new Map<string, Coverage>();

  const straysOf = async (workspace: CargoWorkspace): Promise<Flag[]> => {
    const foreign = merged.flags.filter((flag) => !isMeantFor(workspace, flag));
    const others = foreign.length > 0 ? await workspaces.below([...searched, ...(stored ? [stored.folder] : [])]) : [];
    return foreign.filter((flag) => !others.some((other) => isMeantFor(other, flag)));
  };
  const compilationOf = async (workspace: CargoWorkspace, some: readonly string[]): Promise<Compilation> =>
    new Compilation(
      new Selection(workspace, start, merged.flags, await straysOf(workspace)),
      invocation,
      some,
      listener,
    );

  const homes = await Promise.all(outputs.map((output) => workspaces.of(output)));
  signal?.throwIfAborted();
  for (const [home, held] of grouped(outputs, homes)) {
    if (!home) continue;
    if ("members" in home) for (const entry of await (await compilationOf(home, held)).run()) coverage.set(...entry);
    else {
      listener.onFault(home);
      for (const output of held) coverage.set(output, { kind: "hindered" });
    }
  }

  const unreached = (): string[] =>
    outputs.filter((output) => (coverage.get(output)?.kind ?? "unreached") === "unreached");
  for (const workspace of unreached().length > 0 ? await workspaces.below(searched) : []) {
    const reached = unreached().filter((output) => workspace.cratesReaching(output).length > 0);
    if (reached.length > 0)
      for (const entry of await (await compilationOf(workspace, reached)).run()) coverage.set(...entry);
  }
  return coverage;
}

function grouped<Key>(items: readonly string[], keys: readonly Key[]): Map<Key, string[]> {
  return new Map([...new Set(keys)].map((key) => [key, items.filter((_, index) => keys[index] === key)]));
}
