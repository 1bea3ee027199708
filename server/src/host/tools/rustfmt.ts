// Starting rustfmt takes forty times as long as formatting a small file, so texts that come together share a start.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { MEGABYTE } from "../../../../shared/src/engine";
import { causeOf, type Ended, type NotRun, runTool } from "./run";
import { settingsFaultOf, type SyntaxFault, syntaxFaultOf } from "./rustfmt-errors";
import { rustfmtSetup, type RustfmtSetup } from "./rustfmt-setup";

export type { SyntaxFault };

const BASE_SECONDS = 10;
const SECONDS_PER_MEGABYTE = 10;
/** A longer text is worth a process of its own, on another core. */
const MAX_SHARED_LENGTH = 100_000;
/** A batch file on Windows takes no more than 8,191 characters of arguments. */
const MAX_ARGUMENTS_LENGTH = 7000;
const MAX_PROCESSES = 4;
/** From a file, unlike from its input, rustfmt follows `mod name;` and may pass over what is marked as generated. */
const DEPENDS_ON_ITS_PATH = /\bmod\b(?! \w+ \{)|@generated/;

export interface Unformatted {
  fault: string;
  isMissing?: boolean;
  syntax?: SyntaxFault;
}

export type Formatted = { text: string } | Unformatted;

interface Setup extends RustfmtSetup {
  args: string[];
}

interface Request {
  text: string;
  signal?: AbortSignal;
  answer(result: Formatted): void;
}

/** By the folder in which rustfmt is to run, and its arguments. */
const waiting = new Map<string, { setup: Setup; requests: Request[] }>();
const waitingForProcess: (() => void)[] = [];
let processes = 0;

/**
 * Formats `text` as `cargo fmt` would format a file in a folder, or under that folder's setup. Never rejects.
 * `overrides` outrank the settings of `rustfmt.toml`.
 */
export function rustfmt(
  text: string,
  where: string | RustfmtSetup,
  signal?: AbortSignal,
  overrides: Record<string, string> = {},
): Promise<Formatted> {
  const found = typeof where === "string" ? rustfmtSetup(where) : where;
  const config = Object.entries(overrides)
    .map(([name, value]) => `${name}=${value}`)
    .join();
  const setup = { ...found, args: ["--edition", found.edition, ...(config ? ["--config", config] : [])] };
  if (text.length > MAX_SHARED_LENGTH || DEPENDS_ON_ITS_PATH.test(text)) return formatAlone(text, setup, signal);
  return new Promise((answer) => {
    if (waiting.size === 0) setImmediate(startWaiting);
    const key = JSON.stringify([setup.folder, setup.args]);
    if (!waiting.has(key)) waiting.set(key, { setup, requests: [] });
    waiting.get(key)!.requests.push({ text, signal, answer });
  });
}

function startWaiting(): void {
  for (const { setup, requests } of waiting.values()) void answerAll(requests, setup);
  waiting.clear();
}

/** What a shared run leaves open is run alone, so that each failure is told as it would be without company. */
async function answerAll(requests: Request[], setup: Setup): Promise<void> {
  const texts = requests.map(({ text }) => text);
  const results = texts.length > 1 && setup.fingerprint ? await formatTogether(texts, setup).catch(() => []) : [];
  requests.forEach(({ text, signal, answer }, index) => {
    const result = results[index];
    if (result) answer(result);
    else void formatAlone(text, setup, signal).then(answer);
  });
}

async function formatAlone(text: string, setup: Setup, signal?: AbortSignal): Promise<Formatted> {
  const run = await runRustfmt(setup, [], text.length, text, signal);
  if ("fault" in run) return notRun(run);
  const unread = run.status !== 0 && setup.configFile && settingsFaultOf(run.stderr);
  if (unread) return { fault: `rustfmt cannot read ${setup.configFile} (${unread})` };
  if (run.status !== 0) return failure(run, text, "<stdin>");
  const isLost = run.stdout.trim() === "" && text.trim() !== "";
  return isLost ? { fault: "rustfmt failed (it printed nothing)" } : { text: run.stdout };
}

async function formatTogether(texts: string[], setup: Setup): Promise<(Formatted | undefined)[]> {
  const scratch = mkdtempSync(path.join(path.resolve(tmpdir()), "csv-template-"));
  const remove = (): void => rmSync(scratch, { recursive: true, force: true });
  process.once("exit", remove);
  try {
    // Without one, rustfmt would look for settings above the scratch folder.
    const configFile = setup.configFile ?? path.join(scratch, "rustfmt.toml");
    if (!setup.configFile) writeFileSync(configFile, "");
    const perRun = process.platform === "win32" ? Math.ceil(MAX_ARGUMENTS_LENGTH / (scratch.length + 16)) : 1000;
    const results: (Formatted | undefined)[] = [];
    for (let first = 0; first < texts.length; first += perRun)
      results.push(...(await formatFiles(texts.slice(first, first + perRun), setup, scratch, configFile)));
    return results;
  } finally {
    process.off("exit", remove);
    remove();
  }
}

async function formatFiles(
  texts: string[],
  setup: Setup,
  scratch: string,
  configFile: string,
): Promise<(Formatted | undefined)[]> {
  const files = texts.map((_, index) => path.join(scratch, `${index}.rs`));
  files.forEach((file, index) => writeFileSync(file, texts[index]!));
  const length = texts.reduce((sum, text) => sum + text.length, 0);
  const run = await runRustfmt(setup, ["--config-path", configFile, "--emit", "stdout", ...files], length);
  if ("fault" in run) return texts.map(() => (run.isMissing ? notRun(run) : undefined));

  // Each result follows a line with its path, which rustfmt may spell in its own way.
  const mark = path.basename(scratch);
  const [, ...parts] = run.stdout.split(new RegExp(`^.*${mark}[\\\\/](\\d+)\\.rs:\\r?\\n\\r?\\n`, "m"));
  const printed = new Map<number, string>();
  for (let part = 0; part < parts.length; part += 2) printed.set(Number(parts[part]), parts[part + 1]!);
  // Status 1 tells of errors in the files that it names. After any other failure, the output may be cut short.
  const isWhole = run.status === 0 || (run.status === 1 && run.stderr.includes(mark));
  const errors = run.stderr.split(/^(?=error)/m);
  return texts.map((text, index) => {
    const name = `${mark}${path.sep}${index}.rs`;
    const stderr = errors.filter((error) => error.includes(name)).join("");
    const failed = stderr === "" ? undefined : failure({ ...run, stderr }, text, name);
    if (failed && run.status !== 0) return failed.syntax && failed;
    return isWhole && printed.get(index)?.trim() ? { text: printed.get(index)! } : undefined;
  });
}

async function runRustfmt(
  { program, folder, args }: Setup,
  more: string[],
  length: number,
  input?: string,
  signal?: AbortSignal,
): Promise<Ended | NotRun> {
  if (++processes > MAX_PROCESSES) await new Promise<void>((start) => waitingForProcess.push(start));
  const seconds = Math.round(BASE_SECONDS + (SECONDS_PER_MEGABYTE * length) / MEGABYTE);
  const run = await runTool(program, [...args, ...more], { folder, input, seconds, signal });
  processes--;
  waitingForProcess.shift()?.();
  return run;
}

function notRun(run: NotRun): Unformatted {
  return { ...run, fault: `rustfmt ${run.fault}` };
}

function failure(run: Ended, text: string, name: string): Unformatted {
  return { fault: `rustfmt failed (${causeOf(run)})`, syntax: syntaxFaultOf(run.stderr, text, name) };
}
