// Windows and macOS find a file by spellings of its path that Linux does not know.
import path from "node:path";
import { entriesOf } from "./listing";
import { entryAt, realPath } from "./paths";

export interface Respelling {
  /** Works on every system. */
  path: string;
  /** Continues "Its path ". */
  fault: string;
}

/** Compares paths with the names on disk. It reads each folder once, so it serves for one check. */
export class Speller {
  private readonly folders = new Map<string, Set<string>>();

  constructor(private readonly mayRead: (file: string) => boolean) {}

  /** Nothing if `typed` is spelt as on disk, or names no file on any system. */
  respell(base: string, typed: string): Respelling | undefined {
    // Such a path is for one machine anyway.
    if (path.win32.isAbsolute(typed)) return undefined;
    const slashed = typed.replaceAll("\\", "/");
    const names: string[] = [];
    let folder = base;
    for (const name of slashed.split("/")) {
      const actual = ["", ".", ".."].includes(name) ? name : this.nameIn(folder, name);
      if (actual === undefined) return undefined;
      names.push(actual);
      folder = path.join(folder, actual);
    }
    const right = names.join("/");
    const faults = [
      ...(slashed === typed ? [] : [BACKSLASHES]),
      ...(right === slashed ? [] : ["differs in letter case from the name on disk, which Linux does not overlook"]),
    ];
    return faults.length > 0 ? { path: right, fault: faults.join(", and ") } : undefined;
  }

  private nameIn(folder: string, typed: string): string | undefined {
    if (!this.mayRead(folder)) return undefined;
    if (isSurelyExact(folder, typed)) return typed;
    const names = this.namesIn(folder);
    return names.has(typed) ? typed : [...names].find((name) => name.toLowerCase() === typed.toLowerCase());
  }

  private namesIn(folder: string): Set<string> {
    if (!this.folders.has(folder)) this.folders.set(folder, new Set(entriesOf(folder).map(({ name }) => name)));
    return this.folders.get(folder)!;
  }
}

/** Spares reading a folder for each of the thousands of templates that it may hold. */
function isSurelyExact(folder: string, name: string): boolean {
  const file = path.join(folder, name);
  const entry = entryAt(file);
  if (!entry) return false;
  const otherCase = name.replace(/[a-z]/gi, (letter) => (letter < "a" ? letter.toLowerCase() : letter.toUpperCase()));
  if (!entryAt(path.join(folder, otherCase))) return true;
  const tellsTrueCase = process.platform === "win32" || process.platform === "darwin";
  return tellsTrueCase && !entry.isSymbolicLink() && path.basename(realPath(file)) === name;
}

export const BACKSLASHES = "has backslashes, which separate folders only on Windows";
