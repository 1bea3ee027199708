// What this machine last generated. An output's entry holds two digests, so one that is lost or damaged matches nothing.
// The first covers all that went in and came out, and lets a run skip rustfmt. The second covers the code, and tells an
// edit where the header has no digest.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { version } from "../../../../package.json";
import { canonical, homeFolder, outputPathOf, realPath } from "../files/paths";
import { readTextIfPossible } from "../files/read";
import type { PendingOutput } from "./draft";

const DAY_MILLISECONDS = 24 * 60 * 60 * 1000;
const KEPT_DAYS = 30;
const NAME = /^[\da-f]{32}$/;

let preparedFolder: string | undefined;

/** Whether generating `pending` is known to give `text`. */
export function hasReceipt(pending: PendingOutput, text: string): boolean {
  return (
    pending.setup().fingerprint !== undefined && entryOf(outputPathOf(pending.template))[0] === runDigest(pending, text)
  );
}

/** The content digest of the code that this machine last wrote to `output`, or found to be up to date there. */
export function lastGenerated(output: string): string | undefined {
  return entryOf(output)[1];
}

/** `text` is the whole output, and `content` the digest of its code. */
export async function keepReceipt(pending: PendingOutput, text: string, content: string): Promise<void> {
  const run = (await pending.layout()).failure ? "unformatted" : runDigest(pending, text);
  const file = entryPathOf(outputPathOf(pending.template));
  try {
    prepare(path.dirname(file));
    writeFileSync(file, `${run} ${content}`);
  } catch {
    // The next run takes longer, and is more careful. The folder may have been removed.
    preparedFolder = undefined;
  }
}

function entryOf(output: string): string[] {
  return readTextIfPossible(entryPathOf(output), 1)?.split(" ") ?? [];
}

/** An editor may know a folder through a link, and a shell by its real path. */
function entryPathOf(output: string): string {
  return path.join(
    cacheFolder(),
    createHash("sha256")
      .update(canonical(realPath(output)))
      .digest("hex")
      .slice(0, 32),
  );
}

function runDigest({ template, format, setup, expansion }: PendingOutput, text: string): string {
  const given = JSON.stringify([version, template, format, setup().fingerprint, expansion.length]);
  return createHash("sha256").update(given).update(expansion).update(text).digest("hex");
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const chosen = [XDG_CACHE_HOME, process.platform === "win32" ? LOCALAPPDATA : undefined];
  const usual = (): string => path.join(homeFolder(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return path.join(chosen.find((folder) => folder && path.isAbsolute(folder)) ?? usual(), "csv-template");
}

/** Once a day, old entries go: their templates may be long gone. */
function prepare(folder: string): void {
  if (preparedFolder === folder) return;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  preparedFolder = folder;
  const daysOf = (name: string): number =>
    (Date.now() - (statSync(path.join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0)) / DAY_MILLISECONDS;
  if (daysOf("tidied") < 1) return;
  writeFileSync(path.join(folder, "tidied"), new Date().toISOString());
  for (const name of readdirSync(folder))
    if (NAME.test(name) && daysOf(name) > KEPT_DAYS) rmSync(path.join(folder, name), { force: true });
}
