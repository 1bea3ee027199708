import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { suite, test } from "mocha";
import { commands, workspace, WorkspaceEdit, type CodeAction, type Uri } from "vscode";
import * as h from "./helpers";

async function move(from: Uri, to: Uri): Promise<void> {
  const edit = new WorkspaceEdit();
  edit.renameFile(from, to);
  assert.ok(await workspace.applyEdit(edit));
}

async function generated(): Promise<(name: string) => Uri> {
  const file = h.createFiles({ "src/a.csvt": h.call(h.constants, "../data/t.csv"), "data/t.csv": h.planets });
  await h.open(file("src/a.csvt"));
  await h.holds(file("src/a.rs"), /274/);
  await h.closeEditors();
  return file;
}

suite("moving:", () => {
  test("a table, and then its folder, changes the path in a closed template, which is saved", async () => {
    const file = await generated();
    await move(file("data/t.csv"), file("data/u.csv"));
    await h.holds(file("src/a.csvt"), /"\.\.\/data\/u\.csv"/);
    await move(file("data"), file("src/tables"));
    await h.holds(file("src/a.csvt"), /"tables\/u\.csv"/);
  });

  test("a template takes its output along", async () => {
    const file = await generated();
    await move(file("src/a.csvt"), file("b.csvt"));
    await h.holds(file("b.csvt"), /"data\/t\.csv"/);
    await h.holds(file("b.rs"), /from "b\.csvt"/);
    assert.equal(existsSync(file("src/a.rs").fsPath), false);
  });

  test("a template with unsaved edits is changed, and not saved", async () => {
    const file = await generated();
    const editor = await h.open(file("src/a.csvt"));
    await h.replace(editor, "u32", "u64");
    await move(file("data/t.csv"), file("data/u.csv"));
    await h.eventually(() => assert.match(editor.document.getText(), /u\.csv[^]*u64/));
    await h.settle();
    await h.holds(file("src/a.csvt"), /t\.csv[^]*u32/);
  });

  test("by another program leaves a fix that offers the same name before a similar one", async () => {
    const file = h.createFiles({
      "Cargo.toml": "[workspace]\n",
      "a.csvt": h.call(h.constants, "currency-codes.csv"),
      "country-codes.csv": h.planets,
      "data/currency-codes.csv": h.planets,
    });
    await h.open(file("a.csvt"));
    const { range } = await h.waitForDiagnostic(file("a.csvt"), "table-missing");
    const [fix] = await commands.executeCommand<CodeAction[]>(
      "vscode.executeCodeActionProvider",
      file("a.csvt"),
      range,
    );
    assert.match(fix?.title ?? "", /data\/currency-codes\.csv/);
  });
});
