import assert from "node:assert/strict";
import { suite, test } from "mocha";
import { DiagnosticSeverity, languages } from "vscode";
import * as h from "./helpers";

const findRocky = '#find(kind == "rocky") { const NAME: &str = #("{name}"); }';

suite("diagnostics:", () => {
  test("an unknown column is marked, with the nearest header, until it is mended", async () => {
    const { editor, template } = await h.openTemplate("#each { const #CONST({name}): u32 = #({mons}); }");
    const diagnostic = await h.waitForDiagnostic(template.uri, "unknown-column");
    assert.match(template.getText(diagnostic.range), /^\{?mons\}?$/);
    assert.match(diagnostic.message, /moons/);

    await h.replace(editor, "mons", "moons");
    await h.eventually(() => assert.deepEqual(h.diagnosticsOf(template.uri, "unknown-column"), []));
  });

  for (const [code, body] of Object.entries({
    "find-no-match": '#find(kind == "giant" && moons == 0) { const NAME: &str = #("{name}"); }',
    "find-many": findRocky,
    "having-else": "#each { mod #ident({kind}) { #having(moons == 0) { const A: u8 = 0; } #else { } } }",
  })) {
    test(`${code} is an error on its block`, async () => {
      const { template } = await h.openTemplate(body);
      const diagnostic = await h.waitForDiagnostic(template.uri, code);
      assert.equal(diagnostic.severity, DiagnosticSeverity.Error);
      assert.equal(diagnostic.range.start.line, 1);
    });
  }

  test("find-many also stands on the rows, until the table is mended", async () => {
    const { template, table } = await h.openTemplate(findRocky);
    const editor = await h.open(table);
    await h.eventually(() => {
      const lines = h.diagnosticsOf(table, "find-many").map(({ range }) => range.start.line);
      assert.deepEqual(lines.sort(), [1, 3]);
    });

    await h.replace(editor, "Mars,rocky", "Mars,red");
    await h.eventually(() => {
      assert.deepEqual(languages.getDiagnostics(table), []);
      assert.deepEqual(h.diagnosticsOf(template.uri, "find-many"), []);
    });
  });
});
