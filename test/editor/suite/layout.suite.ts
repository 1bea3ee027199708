import assert from "node:assert/strict";
import { suite, test } from "mocha";
import { commands, type DocumentSymbol, type Range, Selection, type TextEdit } from "vscode";
import * as h from "./helpers";

suite("layout:", () => {
  test("Format Document lays out a template, and leaves a Rust file alone", async () => {
    const uriOf = h.createFiles({ "table.csv": h.planets, "a.csvt": 'csv_template!("table.csv",#each{struct A;});' });
    const { document } = await h.open(uriOf("a.csvt"));
    await h.eventually(async () => {
      await commands.executeCommand("editor.action.formatDocument");
      assert.equal(document.getText(), 'csv_template!("table.csv", #each {\n    struct A;\n});\n');
    });
    const { template } = await h.openTemplate("#each{struct A;}", h.planets, "planets.rs");
    assert.equal(
      await commands.executeCommand<TextEdit[]>("vscode.executeFormatDocumentProvider", template.uri, {}),
      undefined,
    );
  });

  test("the outline has the Rust items of a block", async () => {
    const { template } = await h.openTemplate();
    await h.eventually(async () => {
      const [call] = await commands.executeCommand<DocumentSymbol[]>(
        "vscode.executeDocumentSymbolProvider",
        template.uri,
      );
      assert.equal(call?.children[0]?.children[0]?.name, "#CONST({name})");
    });
  });

  test("a quote closes itself in a directive", async () => {
    const { template } = await h.openTemplate("#each {\nPLACE\n}");
    const editor = await h.open(template.uri);
    const { start } = h.rangeOf(template, "PLACE");
    const line = (): Range => template.lineAt(start.line).range;
    for (const head of ["#(", "#doc(", "#option(", "#find(kind == "]) {
      // The grammar loads in the background. Until then every quote closes, so each try first shows that it has.
      await h.eventually(async () => {
        for (const [before, expected] of [
          ["// (", '// (")'],
          [head, `${head}"")`],
        ] as const) {
          await editor.edit((edit) => edit.replace(line(), `${before})`));
          const cursor = line().end.translate(0, -1);
          editor.selection = new Selection(cursor, cursor);
          await commands.executeCommand("type", { text: '"' });
          assert.equal(template.getText(line()), expected);
        }
      });
    }
  });
});
