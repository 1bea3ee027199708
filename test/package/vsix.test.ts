import assert from "node:assert/strict";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { before, test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { listFiles, PackageManager } from "@vscode/vsce";
import { installLines } from "../docs/pages";
import { startEditor } from "../editor/driver";
import { needs } from "../support/prerequisites";
import { EXPECTED, freshClone, PROJECT, runLine, scratch } from "./scratch";

const sources = freshClone();
const vsix = path.join(scratch(), "extension.vsix");
const workspace = scratch(PROJECT);

before(() => {
  // This `code` keeps the file that the manual's line gives it. The last test installs that in a real editor.
  const bin = scratch({ "code.cmd": `@copy %2 "${vsix}"` });
  writeFileSync(path.join(bin, "code"), `#!/bin/sh\ncp "$2" '${vsix}'\n`, { mode: 0o755 });
  const lines = installLines.filter((line) => line.includes("--install-extension"));
  assert.equal(lines.length, 1);
  runLine(sources, lines[0], { PATH: bin });
});

test("the .vsix is under 1 MB, and holds only what the extension uses", async () => {
  assert.ok(statSync(vsix).size < 1_000_000);
  const files = await listFiles({ cwd: sources, packageManager: PackageManager.None });
  const allowed =
    /^(?:package\.json|README\.md|LICENSE.*|syntaxes\/.*\.(?:json|svg)|client\/(?:icon\.png|walkthrough\/.*\.md)|dist\/(?:extension\.js|server\.js|encodings\.js|THIRD-PARTY-NOTICES\.txt))$/;
  assert.deepEqual(
    files.filter((file) => !allowed.test(file)),
    [],
  );
  for (const [, named] of readFileSync(path.join(sources, "package.json"), "utf8").matchAll(
    /"(?:\.\/)?((?:syntaxes|client)\/[^"]+)"/g,
  )) {
    assert.ok(files.includes(named), named);
  }
});

test("installed in code-server, it generates on save", { ...needs("browser"), timeout: 600_000 }, async (context) => {
  const editor = await startEditor({ workspace, vsix });
  context.after(editor.stop);
  await editor.openFile("parts.csvt", 2);
  await editor.page.getByText("Generate parts.rs").waitFor({ timeout: 60_000 });
  await editor.page.keyboard.type("// saved");
  await editor.runCommand("File: Save");
  const generated = path.join(workspace, "parts.rs");
  // Opening the window has generated it once already.
  const isSaved = () => existsSync(generated) && readFileSync(generated, "utf8").includes("// saved");
  for (let tries = 0; tries < 600 && !isSaved(); tries++) await sleep(100);
  assert.match(readFileSync(generated, "utf8"), EXPECTED);
  assert.match(readFileSync(generated, "utf8"), /\/\/ saved/);
});
