// npm runs this before it packs the checkout, or installs from it. It has not always installed the build's tools by then.
import { existsSync } from "node:fs";
import path from "node:path";
import { root, run } from "./lib/run.mjs";

if (!existsSync(path.join(root, "node_modules/esbuild"))) {
  // The outer npm hands its flags down, such as `--global`, and its standard output may be read by a script.
  const local = ["--global=false", "--location=project", `--prefix=${root}`, "--dry-run=false"];
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", ...local], {
    stdio: ["ignore", 2, 2],
  });
}
run(process.execPath, ["scripts/build.mjs"]);
