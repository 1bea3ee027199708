// Runs programs for the scripts. Uses only Node's own modules, since nothing may be installed yet.
import { spawnSync } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import path from "node:path";
import { fileURLToPath } from "node:url";

export const root = path.resolve(fileURLToPath(import.meta.url), "../../..");

/** Runs a program in the foreground, and ends this process if it fails. */
export function run(program, args, options = {}) {
  // On Windows, npm and code are batch files, which only a shell can start.
  const shell = process.platform === "win32" && program !== process.execPath;
  const words = shell ? args.map((arg) => `"${arg}"`) : args;
  const { status, error } = spawnSync(program, words, { cwd: root, stdio: "inherit", shell, ...options });
  if (status === 0) return;
  console.error(`Failed: ${[program, ...args].join(" ")}${error ? ` (${error.message})` : ""}`);
  process.exit(status ?? 1);
}

/** The full path of a program on PATH, if it is there. */
export function findProgram(name) {
  return findPrograms(name)[0];
}

/** All programs of that name on PATH, in its order. */
export function findPrograms(name) {
  const suffixes = process.platform === "win32" ? [".exe", ".cmd"] : [""];
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .flatMap((folder) => suffixes.map((suffix) => path.join(folder, name + suffix)))
    .filter(isExecutable);
}

export function isExecutable(file) {
  try {
    accessSync(file, constants.X_OK);
    return statSync(file).isFile();
  } catch {
    return false;
  }
}
