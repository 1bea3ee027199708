// Changes to files that the program under test may have open just then. Windows refuses those, so editors try again.
import { mkdirSync, renameSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";

/** Only ends a test that has already failed. */
const GIVE_UP_MILLISECONDS = 30_000;
const BUSY = ["EPERM", "EBUSY", "EACCES", "ENOTEMPTY"];

export function write(file: string, content: string | Uint8Array): void {
  insist(() => {
    mkdirSync(path.dirname(file), { recursive: true });
    writeFileSync(file, content);
  });
}

export function rename(from: string, to: string): void {
  insist(() => renameSync(from, to));
}

export function remove(file: string): void {
  insist(() => rmSync(file, { recursive: true }));
}

function insist(action: () => void): void {
  for (const deadline = Date.now() + GIVE_UP_MILLISECONDS; ;) {
    try {
      return action();
    } catch (error) {
      const isBusy = process.platform === "win32" && BUSY.includes((error as NodeJS.ErrnoException).code!);
      if (!isBusy || Date.now() > deadline) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 20);
    }
  }
}
