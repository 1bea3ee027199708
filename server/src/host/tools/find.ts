import { accessSync, constants } from "node:fs";
import path from "node:path";
import { isRegularFile } from "../files/read";

const WINDOWS_EXTENSIONS = [".exe", ".com", ".cmd", ".bat"];

/**
 * The file that a name or a path stands for. The system would also look in the folder in which the tool is to run,
 * where anyone's file may lie: Windows always, and the others if `PATH` has a relative entry.
 * A relative path starts from our own folder.
 */
export function findProgram(program: string): string | undefined {
  if (path.basename(program) !== program) return spellingsOf(path.resolve(program)).find(isRegularFile);
  return searchedFolders()
    .flatMap((folder) => spellingsOf(path.join(folder, program)))
    .find(isExecutable);
}

/** The absolute entries of `PATH`. */
export function searchedFolders(): string[] {
  return (process.env.PATH ?? (process.platform === "win32" ? "" : "/usr/bin:/bin"))
    .split(path.delimiter)
    .map((entry) => entry.replace(/^"(.*)"$/, "$1"))
    .filter((entry) => path.isAbsolute(entry));
}

function spellingsOf(file: string): string[] {
  if (process.platform !== "win32" || WINDOWS_EXTENSIONS.includes(path.extname(file).toLowerCase())) return [file];
  return WINDOWS_EXTENSIONS.map((extension) => file + extension);
}

function isExecutable(file: string): boolean {
  try {
    accessSync(file, constants.X_OK);
    return isRegularFile(file);
  } catch {
    return false;
  }
}
