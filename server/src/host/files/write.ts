import { open, readdir, realpath, rename, rm, stat } from "node:fs/promises";
import path from "node:path";
import { codeOf } from "./read";

const TEMPORARY = /^\.(\d+)\.csv-template-tmp$/;

/**
 * Replaces `file` whole or not at all, and says which. `mayReplace` is asked last, since flushing can take seconds.
 * Not with write-file-atomic, which takes a short write for success and so truncates the file when the disk fills.
 */
export async function writeAtomically(file: string, text: string, mayReplace = (): boolean => true): Promise<boolean> {
  const target = await realpath(file).catch(() => file);
  const folder = path.dirname(target);
  await removeLeftovers(folder);
  const temporary = path.join(folder, `.${process.pid}.csv-template-tmp`);
  const existing = await stat(target).catch(() => undefined);
  const handle = await open(temporary, "wx");
  try {
    try {
      await handle.writeFile(text);
      if (existing) await handle.chmod(existing.mode);
      await handle.sync();
    } finally {
      await handle.close();
    }
    if (!mayReplace()) return false;
    await rename(temporary, target);
    return true;
  } finally {
    await rm(temporary, { force: true });
  }
}

/** A process that was killed in mid-write leaves its temporary file behind. This process writes one file at a time. */
async function removeLeftovers(folder: string): Promise<void> {
  for (const name of await readdir(folder).catch(() => [])) {
    const owner = Number(TEMPORARY.exec(name)?.[1]);
    if (owner === process.pid || (owner > 0 && !isRunning(owner)))
      await rm(path.join(folder, name), { force: true }).catch(() => {});
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
