// Runs the set-up of docs/other-editors.md, as it stands there, in a headless Neovim.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test, type TestContext } from "node:test";
import { newNeovim } from "../../scripts/lib/downloads.mjs";
import { CLI } from "../support/lsp-client";
import { needs } from "../support/prerequisites";

const PROMISE = "the documented set-up gives diagnostics, completion, hover and generate on save";

test(`on the installed Neovim, ${PROMISE}`, needs("nvim"), (context) => tryOn("nvim", context));
test(`on Neovim 0.11, ${PROMISE}`, needs("nvim-0.11"), (context) => tryOn(newNeovim, context));

function tryOn(nvim: string, context: TestContext): void {
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "csv-template nvim-")));
  const member = path.join(folder, "space/planets");
  context.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const read = (name: string): string => readFileSync(path.join(member, name), "utf8");
  const guide = readFileSync(path.join(__dirname, "../../docs/other-editors.md"), "utf8");
  const files = {
    "space/planets/init.lua": /```lua\n([^]*?)```/.exec(guide)![1]!,
    "space/planets/scenario.lua": readFileSync(path.join(__dirname, "scenario.lua"), "utf8"),
    "bin/csv-template": `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
    "loose.csvt": 'csv_template!("space/planets/src/planets.csv", #each { #({moon}) });\n',
    "alone/Cargo.toml": '[package]\nname = "alone"\n',
    "alone/src/lib.rs": "",
    "space/Cargo.toml": '[workspace]\nmembers = ["planets", "other"]\n',
    "space/other/src/names.csvt": 'csv_template!("../../planets/src/planets.csv", #each { struct #Type({name}); });\n',
    "space/planets/Cargo.toml": '[package]\nname = "planets"\nedition = "2021"\n',
    "space/planets/src/planets.csv": "name,moons\nMars,2\n",
    "space/planets/src/lib.rs": '/* 🪐 */ csv_template!("planets.csv", #each { #({mons}) });\n',
    "space/planets/src/planets.csvt":
      'csv_template!("planets.csv", #each {\n    const #CONST({nam}): u8 = #({moons});\n});\n',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text, { mode: 0o755 });
  }

  const homes = ["CONFIG", "DATA", "STATE", "CACHE"].map((kind) => [`XDG_${kind}_HOME`, path.join(folder, ".home")]);
  const PATH = path.join(folder, "bin") + path.delimiter + process.env.PATH;
  execFileSync(nvim, ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile scenario.lua"], {
    cwd: member,
    env: { ...process.env, ...Object.fromEntries(homes), PATH },
    stdio: "pipe",
    timeout: 180_000,
  });

  const seen = JSON.parse(read("seen.json"));
  assert.equal(seen.failure, undefined);
  assert.deepEqual(seen.loose, { code: "unknown-column", text: "moon" });
  assert.deepEqual(
    [seen.loose_root, seen.package_root, seen.workspace_root],
    ["none", path.join(folder, "alone"), path.join(folder, "space")],
  );
  assert.deepEqual(seen.rust, { code: "unknown-column", text: "mons" });
  assert.deepEqual(seen.template, { code: "unknown-column", text: "nam" });
  assert.equal(seen.filetype, "csvt");
  assert.match(seen.completed, /#CONST\(\{name\}\)/);
  assert.match(seen.hover, /const MARS: u8 = 2;/);
  assert.match(seen.generated, /^\/\/ @generated[^]*const MARS: u8 = 2;/);
  assert.match(read("src/planets.rs"), /const EARTH: u8 = 1;/, "after saving the table and quitting at once");
  assert.match(read("../other/src/names.rs"), /struct Earth;/, "in another package of the workspace");
}
