// The one way in which rustfmt, cargo and rust-analyzer are started.
import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import path from "node:path";
import { isInCargoHome } from "../files/cargo-home";
import { codeOf, reasonOf } from "../files/read";
import { findProgram, searchedFolders } from "./find";
import { HAS_PROCESS_GROUPS, stopTool, tieToUs, windowsProgram } from "./lifetime";

export { stopTool };

const MAX_STDERR_LENGTH = 1 << 22;

const writings = new Set<Promise<unknown>>();

export interface StartOptions {
  /** It runs there, so that the project's toolchain applies. */
  folder: string;
  env?: Record<string, string>;
}

export interface RunOptions extends StartOptions {
  input?: string;
  seconds?: number;
  signal?: AbortSignal;
  /** Takes the standard output line by line as it comes, in place of `Ended.stdout`. */
  onLine?(line: string): void;
}

export interface Ended {
  status: number | null;
  killedBy: string | null;
  stdout: string;
  stderr: string;
}

/** Continues a sentence that begins with the tool's name. */
export interface NotRun {
  fault: string;
  isMissing?: boolean;
}

const MISSING: NotRun = { fault: "was not found", isMissing: true };

/** `program` is a name or a path. Nothing if there is none. Listen for `error`, and end it with `stopTool`. */
export function startTool(
  program: string,
  args: readonly string[],
  { folder, env }: StartOptions,
): ChildProcessWithoutNullStreams | undefined {
  const file = findProgram(program);
  if (file === undefined) return undefined;
  const options = { cwd: folder, env: environment(env), detached: HAS_PROCESS_GROUPS, windowsHide: true };
  const child =
    process.platform === "win32" && /\.(cmd|bat)$/i.test(file)
      ? spawn(windowsProgram("cmd.exe"), ["/d", "/v:off", "/s", "/c", `"${[file, ...args].map(forCmd).join(" ")}"`], {
          ...options,
          windowsVerbatimArguments: true,
        })
      : spawn(file, args, options);
  // If a tool exits without reading, its status says why.
  child.stdin?.on("error", () => {});
  tieToUs(child);
  return child;
}

/** Runs a tool to its end. Never rejects. */
export function runTool(program: string, args: readonly string[], options: RunOptions): Promise<Ended | NotRun> {
  const { input, seconds, signal, onLine } = options;
  const stopped: NotRun = { fault: "was stopped" };
  if (signal?.aborted) return Promise.resolve(stopped);
  // A toolchain file there would choose the program.
  if (isInCargoHome(options.folder)) return Promise.resolve({ ...MISSING, fault: "is not run for a dependency" });
  return new Promise<Ended | NotRun>((resolve) => {
    const child = startTool(program, args, options);
    if (!child) return resolve(MISSING);
    const settle = (result: Ended | NotRun): void => {
      clearTimeout(timer);
      signal?.removeEventListener("abort", abort);
      stopTool(child);
      resolve(result);
    };
    const abort = (): void => settle(stopped);
    const timer = seconds && setTimeout(settle, seconds * 1000, { fault: `did not finish within ${seconds} seconds` });
    signal?.addEventListener("abort", abort);
    child.on("error", (error) => settle(notStarted(error)));

    let stdout = "";
    let stderr = "";
    child.stdout.setEncoding("utf8").on("data", (chunk: string) => {
      stdout += chunk;
      if (!onLine || !chunk.includes("\n")) return;
      const lines = stdout.split(/\r?\n/);
      stdout = lines.pop()!;
      for (const line of lines) onLine(line);
    });
    child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
      if (stderr.length < MAX_STDERR_LENGTH) stderr += chunk;
    });
    child.on("close", (status, killedBy) => {
      if (onLine && stdout !== "") onLine(stdout);
      const missing = status === 0 ? undefined : missingFromRustup(stderr);
      settle(missing ?? { status, killedBy, stdout: onLine ? "" : stdout, stderr });
    });
    const writing = new Promise((written) => child.stdin.on("close", written).end(input));
    writings.add(writing);
    void writing.then(() => writings.delete(writing));
  }).catch(notStarted);
}

/** A long input goes out only between our other work, so the tool would wait for whatever starts before this. */
export function inputsWritten(): Promise<unknown> {
  return Promise.all(writings);
}

/** Why a run that ended has failed, in one line. */
export function causeOf({ status, killedBy, stderr }: Ended): string {
  const said = (/^error.*/m.exec(stderr)?.[0] ?? stderr.trim().split("\n")[0]!).trim();
  return said || (killedBy ? `killed by ${killedBy}` : `exit status ${status}`);
}

/** rustup has a stand-in for each tool, installed or not. */
function missingFromRustup(stderr: string): NotRun | undefined {
  const toolchain = /^error: (?:\w+ )?toolchain '(.*)' is not installed/m.exec(stderr)?.[1];
  if (toolchain !== undefined)
    return { ...MISSING, fault: `${MISSING.fault} (the toolchain ${toolchain} needs \`rustup toolchain install\`)` };
  return /^error: (?:'.*' is not installed|Unknown binary '|rustup could not choose)/m.test(stderr)
    ? MISSING
    : undefined;
}

function notStarted(error: unknown): NotRun {
  return codeOf(error) === "ENOENT" ? MISSING : { fault: `could not be run: ${reasonOf(error)}` };
}

function environment(added: StartOptions["env"]): NodeJS.ProcessEnv {
  const pathName = Object.keys(process.env).find((name) =>
    HAS_PROCESS_GROUPS ? name === "PATH" : /^path$/i.test(name),
  );
  return {
    ...process.env,
    // What the tool starts in its turn must not come from the working folder either.
    [pathName ?? "PATH"]: searchedFolders().join(path.delimiter),
    NoDefaultCurrentDirectoryInExePath: "1",
    ...added,
    // We may kill it, and a toolchain that is half installed stays broken.
    RUSTUP_AUTO_INSTALL: "0",
  };
}

/** Within quotes cmd.exe acts only on `"` and `%`. An empty part of `%cd%` keeps two `%` from naming a variable. */
function forCmd(argument: string): string {
  if (/^[\w.-]+$/.test(argument)) return argument;
  if (/[\r\n]/.test(argument)) throw new Error("a batch file cannot take an argument with a line break");
  const escaped = argument.replace(/(\\*)("|$)/g, "$1$1$2$2").replaceAll("%", "%%cd:~,%");
  return `"${escaped}"`;
}
