import assert from "node:assert/strict";
import { suite, test } from "mocha";
import { commands, ViewColumn, window, type TextEditor } from "vscode";
import * as h from "./helpers";

function shows(preview: TextEditor, pattern: RegExp): Promise<void> {
  return h.eventually(() => assert.match(preview.document.getText(), pattern));
}

suite("preview:", () => {
  test("opens beside the template as Rust, and follows its edits", async () => {
    const { editor, template } = await h.openTemplate();
    const preview = await h.openPreview(template);
    assert.equal(preview.viewColumn, ViewColumn.Two);
    assert.equal(preview.document.languageId, "rust");
    assert.equal(window.activeTextEditor?.document, template);
    await shows(preview, /^\/\/ Preview of planets\.csvt\n[^]*pub const MARS: u32 = 2;/);

    await h.replace(editor, "u32", "u64");
    await shows(preview, /pub const MARS: u64 = 2;/);
  });

  test("follows a table that is not saved", async () => {
    const { template, table } = await h.openTemplate();
    const preview = await h.openPreview(template);
    await h.replace(await h.open(table), "Mars,rocky,2", "Earth,rocky,1");
    await shows(preview, /pub const EARTH: u32 = 1;/);
  });

  test("keeps the last good text on the same lines, marked as stale, while there is an error", async () => {
    const { editor, template } = await h.openTemplate();
    const preview = await h.openPreview(template);
    await shows(preview, /MARS/);
    const code = (): string[] => preview.document.getText().split("\n").slice(1);
    const good = code();

    await h.replace(editor, "moons", "mons");
    await shows(preview, /^\/\/ STALE: .*mons/);
    assert.deepEqual(code(), good);

    await h.replace(editor, "mons", "moons");
    await shows(preview, /^\/\/ Preview of/);
  });

  test("works for calls in a Rust file, named by a string as a code lens names it", async () => {
    const { template } = await h.openTemplate(h.constants, h.planets, "lib.rs");
    await commands.executeCommand("csvTemplate.openPreview", template.uri.toString());
    await h.eventually(() => {
      const beside = window.visibleTextEditors.find(({ viewColumn }) => viewColumn === ViewColumn.Two);
      assert.match(beside?.document.getText() ?? "", /pub const SATURN: u32 = 274;/);
    });
  });

  test("goes on after the server is restarted", async () => {
    const { editor, template } = await h.openTemplate();
    const preview = await h.openPreview(template);
    await commands.executeCommand("csvTemplate.restartServer");
    await h.replace(editor, "u32", "u64");
    await shows(preview, /MARS: u64/);
    await h.replace(editor, "u64", "i64");
    await shows(preview, /MARS: i64/);
  });
});
