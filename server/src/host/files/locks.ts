// On Windows, a virus scanner, an indexer or a spreadsheet program keeps others out of a file while it has it open.
import { closeSync, openSync, readSync } from "node:fs";
import { setTimeout } from "node:timers/promises";

/** A read holds up the whole process while it waits, so it gives up sooner than a write. */
const READ_PAUSES = [10, 20, 50, 100, 200, 300, 400];
const WRITE_PAUSES = [...READ_PAUSES, 500, 500, 500, 500];

export interface Lock {
  file: string;
  /** The way of opening it that was refused. */
  flags: "r" | "r+";
}

/** By file: the locks that outlasted our patience. */
const locks = new Map<string, Lock>();
const listeners = new Set<(lock: Lock) => void>();

/** Whether `file` kept us out, and still would. Its stamp says nothing of that. */
export function isLocked(file: string): boolean {
  try {
    if (locks.has(file)) probe(locks.get(file)!);
  } catch (error) {
    if (isLock(error)) return true;
  }
  locks.delete(file);
  return false;
}

/** Tells `listener` of each file that we give up on, until the returned function is called. */
export function onLocked(listener: (lock: Lock) => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

export function noteLock(lock: Lock): void {
  locks.set(lock.file, lock);
  for (const listener of listeners) listener(lock);
}

export function readPatiently<Result>(file: string, read: () => Result): Result {
  const pauses = locks.has(file) ? [] : [...READ_PAUSES];
  for (;;) {
    try {
      return read();
    } catch (error) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, nextPause(pauses, error, { file, flags: "r" }));
    }
  }
}

export async function writePatiently<Result>(file: string, write: () => Promise<Result>): Promise<Result> {
  const pauses = [...WRITE_PAUSES];
  for (;;) {
    try {
      return await write();
    } catch (error) {
      await setTimeout(nextPause(pauses, error, { file, flags: "r+" }));
    }
  }
}

/** Throws `error` if waiting is of no use. */
function nextPause(pauses: number[], error: unknown, lock: Lock): number {
  if (!isLock(error)) throw error;
  if (pauses.length > 0) return pauses.shift()!;
  noteLock(lock);
  throw error;
}

/** Some programs let others open a file, and lock only its content. */
function probe({ file, flags }: Lock): void {
  const descriptor = openSync(file, flags);
  try {
    readSync(descriptor, Buffer.alloc(1));
  } finally {
    closeSync(descriptor);
  }
}

/** Windows also says "access denied" of a file that is open elsewhere, when it is being replaced or deleted. */
function isLock(error: unknown): boolean {
  const { code } = error as NodeJS.ErrnoException;
  return code === "EBUSY" || (process.platform === "win32" && (code === "EPERM" || code === "EACCES"));
}
