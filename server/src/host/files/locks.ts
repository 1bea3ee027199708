// On Windows, a virus scanner, an indexer or a spreadsheet program keeps others out of a file while it has it open.
import { setTimeout } from "node:timers/promises";

/** A read holds up the whole process while it waits, so it gives up sooner than a write. */
const READ_PAUSES = [10, 20, 50, 100, 200, 300, 400];
const WRITE_PAUSES = [...READ_PAUSES, 500, 500, 500, 500];

/** The files that stayed locked, each with an action that fails for as long as it is. */
const probes = new Map<string, () => unknown>();
const listeners = new Set<(file: string) => void>();

/** Whether `file` kept us out, and still would. Its stamp says nothing of that. */
export function isLocked(file: string): boolean {
  try {
    probes.get(file)?.();
  } catch (error) {
    if (isLock(error)) return true;
  }
  probes.delete(file);
  return false;
}

/** Tells `listener` of each file that we give up on, until the returned function is called. */
export function onLocked(listener: (file: string) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function readPatiently<Result>(file: string, read: () => Result): Result {
  const pauses = probes.has(file) ? [] : [...READ_PAUSES];
  for (;;) {
    try {
      return read();
    } catch (error) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, nextPause(pauses, error, file, read));
    }
  }
}

export async function writePatiently<Result>(
  file: string,
  write: () => Promise<Result>,
  probe: () => unknown,
): Promise<Result> {
  const pauses = [...WRITE_PAUSES];
  for (;;) {
    try {
      return await write();
    } catch (error) {
      await setTimeout(nextPause(pauses, error, file, probe));
    }
  }
}

/** Throws `error` if waiting is of no use. */
function nextPause(pauses: number[], error: unknown, file: string, probe: () => unknown): number {
  if (!isLock(error)) throw error;
  if (pauses.length > 0) return pauses.shift()!;
  probes.set(file, probe);
  for (const listener of listeners) listener(file);
  throw error;
}

/** Windows also says "access denied" of a file that is open elsewhere, when it is being replaced or deleted. */
function isLock(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === "EBUSY" || (process.platform === "win32" && (code === "EPERM" || code === "EACCES"));
}
