import path from "node:path";
import { canonical, realPath } from "../files/paths";
import { readTextIfPossible } from "../files/read";
import { causeOf, type Ended, type NotRun, runTool } from "../tools/run";
import type { RustcDiagnostic } from "./messages";

export interface CargoOptions {
  tool: "check" | "clippy";
  /** The user's own. */
  args?: readonly string[];
  /** Further variables for cargo. */
  env?: Record<string, string>;
  signal?: AbortSignal;
}

export interface CargoRun {
  /** The real paths of the sources of the crates that compiled. Read when first asked for. */
  compiled(): ReadonlySet<string>;
  /** Why cargo failed, if no diagnostic says so. */
  fault?: CargoFault;
}

export interface CargoFault {
  /** One line, without a full stop. */
  summary: string;
  /** All that cargo printed about it. */
  details?: string;
  isMissing?: boolean;
}

interface CargoLine {
  reason?: string;
  package_id?: string;
  message?: RustcDiagnostic;
  filenames?: string[];
}

const CHOOSES_PACKAGES = /^(?:-p|--package|--workspace|--all$)/;
const CHOOSES_TARGETS = /^--(?:lib|bins?|examples?|tests?|bench(?:es)?|all-targets)(?:=|$)/;

/** With the flags that rust-analyzer uses, so that each finds the other's work in the target folder. Never rejects. */
export async function runCargo(
  root: string,
  { tool, args = [], env, signal }: CargoOptions,
  onDiagnostic: (diagnostic: RustcDiagnostic) => void,
): Promise<CargoRun> {
  const own = args.includes("--") ? args.slice(0, args.indexOf("--")) : args;
  const unless = (chosen: RegExp, flag: string): string[] => (own.some((arg) => chosen.test(arg)) ? [] : [flag]);
  const flags = [
    ...unless(CHOOSES_PACKAGES, "--workspace"),
    ...unless(CHOOSES_TARGETS, "--all-targets"),
    ...unless(/^--keep-going$/, "--keep-going"),
  ];
  const seen = new Set<string>();
  const artifacts: string[] = [];
  let isExplained = false;
  const onLine = (line: string): void => {
    // A library is compiled for its tests too, and says everything twice.
    const said = line.slice(Math.max(0, line.indexOf(',"message":{')));
    if (seen.has(said)) return;
    seen.add(said);
    const { reason, message, filenames = [], package_id = "" } = parsed(line);
    if (reason === "compiler-artifact" && package_id.includes("path+")) artifacts.push(...filenames);
    if (reason !== "compiler-message" || !message) return;
    isExplained ||= message.level.startsWith("error");
    onDiagnostic(message);
  };
  const run = await runTool(cargo(), [tool, "--message-format=json", ...flags, ...args], {
    folder: root,
    env,
    signal,
    onLine,
  });
  const hasFailed = "fault" in run || (run.status !== 0 && !isExplained);
  let compiled: Set<string> | undefined;
  return {
    compiled: () => (compiled ??= new Set(artifacts.flatMap((artifact) => sourcesOf(root, artifact)))),
    fault: hasFailed ? faultOf(`cargo ${tool}`, run) : undefined,
  };
}

/** cargo sets the variable for what it starts, such as a task runner that starts us. */
function cargo(): string {
  return process.env.CARGO || "cargo";
}

/** A procedural macro may print what it likes between cargo's lines. */
function parsed(line: string): CargoLine {
  try {
    return line.startsWith("{") ? (JSON.parse(line) as CargoLine) : {};
  } catch {
    return {};
  }
}

/** Beside `libname-hash.rmeta`, rustc writes `name-hash.d`, which has a line `path:` for each file that it read. */
function sourcesOf(root: string, artifact: string): string[] {
  const list = path.join(path.dirname(artifact), `${path.parse(artifact).name.replace(/^lib/, "")}.d`);
  const names = readTextIfPossible(list)?.match(/^.+\.rs(?=:\r?$)/gm) ?? [];
  return names.map((name) => canonical(realPath(path.resolve(root, name.replaceAll("\\ ", " ")))));
}

function faultOf(name: string, run: Ended | NotRun): CargoFault {
  if ("fault" in run) return { summary: `cargo ${run.fault}`, isMissing: run.isMissing };
  const details = run.stderr.slice(Math.max(0, run.stderr.search(/^error/m)));
  return { summary: `${name} failed (${causeOf(run)})`, details };
}
