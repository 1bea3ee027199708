// Starts cargo, and reads what it prints.
import path from "node:path";
import { entriesOf } from "../files/listing";
import { canonical, realPath } from "../files/paths";
import { readTextIfPossible } from "../files/read";
import { causeOf, type Ended, type NotRun, type RunOptions, runTool } from "../tools/run";
import { type CargoArguments, type Flag, wordsOf } from "./arguments";
import type { RustcDiagnostic } from "./messages";

export interface CargoOptions {
  tool: "check" | "clippy";
  /** The user's own. They overrule those of `csv-template.json`. */
  args?: readonly string[];
  /** Further variables for cargo. */
  env?: Record<string, string>;
  signal?: AbortSignal;
}

/** What all runs for the same arguments share. */
export interface Invocation extends CargoArguments, Omit<CargoOptions, "args"> {}

export interface CargoFault {
  /** One line, without a full stop. */
  summary: string;
  /** All that cargo printed about it. */
  details?: string;
  isMissing?: boolean;
  /** Where it ran. */
  folder: string;
}

/** A crate of a package, as cargo describes it. */
export interface Target {
  name: string;
  kind: string[];
  src_path: string;
  /** Whether `cargo test` builds it. */
  test: boolean;
  "required-features"?: string[];
}

export interface CargoMessage {
  message: RustcDiagnostic;
  target: Target;
  manifest_path: string;
}

export interface CargoRun {
  /** The real paths of the sources of the crates that compiled. */
  compiled: string[];
  /** Why cargo failed, unless its diagnostics say it all. */
  fault?: CargoFault;
}

type CargoLine =
  | ({ reason: "compiler-message" } & CargoMessage)
  | { reason: "compiler-artifact"; package_id: string; target: Target; filenames: string[] };

/** The lines with which cargo sums up rustc's errors. */
const SUMMARY = /^error: could not compile .*\n?/gm;

/** `cargo check` or `cargo clippy` in `folder`, for the workspace at `root`. Never rejects. */
export async function compile(
  invocation: Invocation,
  { root, folder, flags }: { root: string; folder: string; flags: readonly Flag[] },
  onMessage: (message: CargoMessage) => void,
): Promise<CargoRun> {
  const { tool, forClippy } = invocation;
  const lists: string[] = [];
  let isExplained = false;
  const onLine = (text: string): void => {
    const line = parsed(text);
    if (line?.reason === "compiler-artifact" && line.package_id.includes("path+"))
      lists.push(...line.filenames.flatMap((artifact) => sourceListsOf(artifact, line.target)));
    if (line?.reason !== "compiler-message") return;
    isExplained ||= line.message.level.startsWith("error");
    onMessage(line);
  };
  const args = [...flags.flatMap(wordsOf), ...(forClippy.length > 0 ? ["--", ...forClippy] : [])];
  const attempt = (...ours: string[]): Promise<Ended | NotRun> =>
    runCargo(invocation, [tool, "--message-format=json", ...ours, ...args], { folder, onLine });
  let run = await attempt("--keep-going");
  // The flag came with Rust 1.74, and a package may pin an older one.
  if ("stderr" in run && /^error: .*--keep-going/m.test(run.stderr)) run = await attempt();
  if ("stderr" in run && isExplained) run = { ...run, stderr: run.stderr.replace(SUMMARY, "") };
  const hasFailed = "fault" in run || (run.status !== 0 && (!isExplained || /^error/m.test(run.stderr)));
  return {
    compiled: lists.flatMap((list) => sourcesIn(list, root)),
    fault: hasFailed ? faultOf(tool, folder, run) : undefined,
  };
}

export function runCargo(
  { toolchain, env, signal }: Invocation,
  args: readonly string[],
  options: RunOptions,
): Promise<Ended | NotRun> {
  // cargo sets the variable for what it starts, such as a task runner that starts us.
  return runTool(process.env.CARGO || "cargo", toolchain ? [toolchain, ...args] : args, {
    ...options,
    signal,
    env: { ...env, CARGO_TERM_COLOR: "never" },
  });
}

export function faultOf(command: string, folder: string, run: Ended | NotRun): CargoFault {
  if ("fault" in run) return { summary: `cargo ${run.fault}`, isMissing: run.isMissing, folder };
  const details = run.stderr.slice(Math.max(0, run.stderr.search(/^error/m)));
  return { summary: `cargo ${command} failed (${causeOf(run)})`, details, folder };
}

/** A procedural macro may print what it likes between cargo's lines. */
function parsed(line: string): CargoLine | undefined {
  try {
    return line.startsWith("{") ? (JSON.parse(line) as CargoLine) : undefined;
  } catch {
    return undefined;
  }
}

/** Beside `libname-hash.rmeta`, rustc writes `name-hash.d`. A build script is renamed, but has a folder to itself. */
function sourceListsOf(artifact: string, { kind }: Target): string[] {
  const { dir, name, ext } = path.parse(artifact);
  const names = kind.includes("custom-build")
    ? entriesOf(dir).map((entry) => entry.name)
    : [`${ext === ".dll" ? name : name.replace(/^lib/, "")}.d`];
  return names.filter((one) => one.endsWith(".d")).map((one) => path.join(dir, one));
}

/** Such a list has a line `path:` for each file that rustc read. */
function sourcesIn(list: string, root: string): string[] {
  const names = readTextIfPossible(list)?.match(/^.+\.rs(?=:\r?$)/gm) ?? [];
  return names.map((name) => canonical(realPath(path.resolve(root, name.replaceAll("\\ ", " ")))));
}
