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

  test("turns to the template that becomes active, in the same tab's place", async () => {
    const first = await h.openTemplate();
    await h.openPreview(first.template);
    await h.openTemplate("const OTHER: u8 = 0;", h.planets, "other.csvt");
    await h.eventually(() => {
      assert.deepEqual(
        window.tabGroups.all[1]?.tabs.map(({ label }) => label),
        ["other (preview).rs"],
      );
      assert.match(window.activeTextEditor?.document.fileName ?? "", /other\.csvt$/);
    });
  });

  test("holds only the start of a long expansion, until the reader goes into it", async () => {
    const rows = Array.from({ length: 5000 }, (_, row) => `p${row},${row}\n`).join("");
    const { editor, template } = await h.openTemplate(`${h.constants}\n    const LAST: u8 = 0;`, `name,moons\n${rows}`);
    const preview = await h.openPreview(template);
    await shows(preview, /More follows/);
    await window.showTextDocument(preview.document, preview.viewColumn);
    await shows(preview, /LAST/);

    await window.showTextDocument(template, ViewColumn.One);
    await h.replace(editor, "u32", "u64");
    await shows(preview, /u64[^]*More follows/);
    h.putCursor(editor, "LAST");
    await h.eventually(() => {
      const { start } = h.rangeOf(preview.document, "LAST");
      assert.ok(preview.visibleRanges.some((range) => range.contains(start)));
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
