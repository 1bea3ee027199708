// Runs the set-up of docs/other-editors.md, as it stands there, in a headless Neovim.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { CLI } from "../support/lsp-client";
import { needs } from "../support/prerequisites";

test("the documented set-up gives diagnostics, completion, hover and generate on save", needs("nvim"), (context) => {
  const folder = mkdtempSync(path.join(tmpdir(), "csv-template nvim-"));
  context.after(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  const read = (name: string): string => readFileSync(path.join(folder, name), "utf8");
  const guide = readFileSync(path.join(__dirname, "../../docs/other-editors.md"), "utf8");
  const files = {
    "init.lua": /```lua\n([^]*?)```/.exec(guide)![1]!,
    "scenario.lua": readFileSync(path.join(__dirname, "scenario.lua"), "utf8"),
    "bin/csv-template": `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n`,
    "Cargo.toml": '[package]\nname = "planets"\nedition = "2021"\n',
    "src/planets.csv": "name,moons\nMars,2\n",
    "src/lib.rs": '/* 🪐 */ csv_template!("planets.csv", #each { #({mons}) });\n',
    "src/planets.csvt": 'csv_template!("planets.csv", #each {\n    const #CONST({nam}): u8 = #({moons});\n});\n',
  };
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text, { mode: 0o755 });
  }

  const homes = ["CONFIG", "DATA", "STATE", "CACHE"].map((kind) => [`XDG_${kind}_HOME`, path.join(folder, ".home")]);
  const PATH = path.join(folder, "bin") + path.delimiter + process.env.PATH;
  execFileSync("nvim", ["--headless", "-n", "-i", "NONE", "-u", "init.lua", "-c", "luafile scenario.lua"], {
    cwd: folder,
    env: { ...process.env, ...Object.fromEntries(homes), PATH },
    stdio: "pipe",
    timeout: 180_000,
  });

  const seen = JSON.parse(read("seen.json"));
  assert.equal(seen.failure, undefined);
  assert.deepEqual(seen.rust, { code: "unknown-column", text: "mons" });
  assert.deepEqual(seen.template, { code: "unknown-column", text: "nam" });
  assert.equal(seen.filetype, "csvt");
  assert.match(seen.completed, /#CONST\(\{name\}\)/);
  assert.match(seen.hover, /const MARS: u8 = 2;/);
  assert.match(seen.generated, /^\/\/ @generated[^]*const MARS: u8 = 2;/);
  assert.match(read("src/planets.rs"), /const EARTH: u8 = 1;/, "after saving the table and quitting at once");
});
