import { readdirSync, rmSync, statSync } from "node:fs";
import { open, rename, rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { refuseInCargoHome } from "./cargo-home";
import { writePatiently } from "./locks";
import { realPath } from "./paths";
import { codeOf } from "./read";

const TEMPORARY = /^\.(\d+)(?:-\d+)?\.csv-template-tmp$/;

/** How many writes of this process are under way in each folder. */
const writesByFolder = new Map<string, number>();
let writeCount = 0;

/**
 * Replaces `file` whole or not at all, and says which. `mayReplace` is asked last, since flushing can take seconds.
 * Not with write-file-atomic, which takes a short write for success and so truncates the file when the disk fills.
 */
export async function writeAtomically(
  file: string,
  text: string,
  mayReplace: () => boolean | Promise<boolean> = () => true,
): Promise<boolean> {
  refuseInCargoHome(file);
  const target = realPath(file);
  const folder = path.dirname(target);
  const temporary = path.join(folder, `.${process.pid}-${++writeCount}.csv-template-tmp`);
  const replace = async (): Promise<boolean> => {
    if (!(await mayReplace())) return false;
    await rename(temporary, target);
    return true;
  };
  let isReplaced = false;
  enter(folder);
  try {
    await writeNew(temporary, text, statSync(target, { throwIfNoEntry: false })?.mode);
    isReplaced = await writePatiently(file, replace);
    return isReplaced;
  } finally {
    // Should this fail too, the first failure is the one to tell, and the next write removes the file.
    if (!isReplaced) await rm(temporary, { force: true }).catch(() => {});
    leave(folder);
  }
}

/** Throws if `file` exists. */
export async function createFile(file: string, text: string): Promise<void> {
  refuseInCargoHome(file);
  await writeFile(file, text, { flag: "wx" });
}

async function writeNew(file: string, text: string, mode: number | undefined): Promise<void> {
  const handle = await open(file, "wx");
  try {
    await handle.writeFile(text);
    if (mode !== undefined) await handle.chmod(mode);
    await handle.sync();
  } finally {
    await handle.close();
  }
}

function enter(folder: string): void {
  const writes = writesByFolder.get(folder) ?? 0;
  if (writes === 0) removeLeftovers(folder);
  writesByFolder.set(folder, writes + 1);
}

function leave(folder: string): void {
  const writes = writesByFolder.get(folder)! - 1;
  if (writes === 0) writesByFolder.delete(folder);
  else writesByFolder.set(folder, writes);
}

/** A process that was killed in mid-write leaves its temporary file behind. */
function removeLeftovers(folder: string): void {
  try {
    for (const name of readdirSync(folder)) {
      const owner = Number(TEMPORARY.exec(name)?.[1]);
      if (owner === process.pid || (owner > 0 && !isRunning(owner))) rmSync(path.join(folder, name), { force: true });
    }
  } catch {
    // A leftover does no harm, and a folder that cannot be written is named by the write.
  }
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
