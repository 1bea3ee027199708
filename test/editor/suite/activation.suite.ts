import assert from "node:assert/strict";
import { suite, test } from "mocha";
import { extensions } from "vscode";
import * as h from "./helpers";

suite("activation:", () => {
  test("no server runs for plain Rust and a table, until a call is typed", async () => {
    const file = h.createFiles({ "main.rs": "fn main() {}\n// here\n", "table.csv": h.planets });
    await h.open(file("table.csv"));
    const editor = await h.open(file("main.rs"));
    await h.eventually(() => assert.ok(extensions.getExtension("csv-template-tools.csv-template-tools")?.isActive));
    await h.settle();
    assert.equal(await h.isServerRunning(), false);

    await h.replace(editor, "// here", h.call("#each { const #CONST({nmae}): u8 = 0; }"));
    await h.waitForDiagnostic(editor.document.uri, "unknown-column");
    assert.equal(await h.isServerRunning(), true);
  });

  test("a .csvt file has our language", async () => {
    const { template } = await h.openTemplate();
    assert.equal(template.languageId, "csv-template");
  });
});
