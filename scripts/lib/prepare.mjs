// Brings a checkout to the point where its bundles can run.
import { statSync } from "node:fs";
import path from "node:path";
import { root, run } from "./run.mjs";

export function installAndBuild() {
  // npm writes the first file at the end of each install, moments before or after it saves the lock.
  const slack = 2000;
  if (modified("node_modules/.package-lock.json") + slack < modified("package-lock.json")) {
    run("npm", ["ci", "--include=dev"]);
  }
  run(process.execPath, ["scripts/build.mjs"]);
}

function modified(file) {
  return statSync(path.join(root, file), { throwIfNoEntry: false })?.mtimeMs ?? 0;
}
