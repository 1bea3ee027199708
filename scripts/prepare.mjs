// npm runs this before it packs the checkout, or installs from it. It has not always installed the build's tools by then.
import { existsSync, lstatSync, mkdirSync, realpathSync, unlinkSync } from "node:fs";
import path from "node:path";
import { root, run } from "./lib/run.mjs";

undoLinkToTemporaryClone();
if (!existsSync(path.join(root, "node_modules/esbuild"))) {
  // The outer npm hands its flags down, such as `--global`, and its standard output may be read by a script.
  const local = ["--global=false", "--location=project", `--prefix=${root}`, "--dry-run=false"];
  run("npm", ["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", ...local], {
    stdio: ["ignore", 2, 2],
  });
}
run(process.execPath, ["scripts/build.mjs"]);

/**
 * For a git URL, npm runs a second npm in a temporary clone. Under `--global` that one replaces the package's empty
 * folder with a link to the clone. The first npm would unpack through the link, delete the clone, and report success.
 */
function undoLinkToTemporaryClone() {
  const { _PACOTE_NO_PREPARE_: isSecondNpm, npm_config_global_prefix: prefix, npm_package_name: name } = process.env;
  if (!isSecondNpm || !prefix || !name) return;
  const folder = path.join(prefix, process.platform === "win32" ? "" : "lib", "node_modules", name);
  if (!existsSync(folder) || !lstatSync(folder).isSymbolicLink() || realpathSync(folder) !== realpathSync(root)) return;
  unlinkSync(folder);
  mkdirSync(folder);
}
