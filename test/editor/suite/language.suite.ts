import assert from "node:assert/strict";
import { suite, test } from "mocha";
import { commands, CompletionItemKind, workspace } from "vscode";
import type { CompletionList, Hover, TextDocument, WorkspaceEdit } from "vscode";
import * as h from "./helpers";

async function hoverText(document: TextDocument, text: string): Promise<string> {
  const position = h.inside(document, text);
  const hovers = await commands.executeCommand<Hover[]>("vscode.executeHoverProvider", document.uri, position);
  return hovers.flatMap(({ contents }) => contents.map((it) => (typeof it === "string" ? it : it.value))).join("\n");
}

suite("language:", () => {
  test("the hover of a block holds its expanded code", async () => {
    const { template } = await h.openTemplate();
    await h.eventually(async () => assert.match(await hoverText(template, "#each"), /pub const MARS: u32 = 2;/));
  });

  test("the hover of a substitution pairs cells with results", async () => {
    const { template } = await h.openTemplate();
    await h.eventually(async () => assert.match(await hoverText(template, "#CONST"), /Saturn.*SATURN/));
  });

  test("columns are completed", async () => {
    const { template } = await h.openTemplate("#each { const #CONST({}): u8 = 0; }");
    await h.eventually(async () => {
      const { items } = await commands.executeCommand<CompletionList>(
        "vscode.executeCompletionItemProvider",
        template.uri,
        h.inside(template, "{})"),
      );
      const labels = items
        .filter(({ kind }) => kind !== CompletionItemKind.Text && kind !== CompletionItemKind.Snippet)
        .map(({ label }) => (typeof label === "string" ? label : label.label));
      assert.deepEqual(labels.sort(), ["kind", "moons", "name"]);
    });
  });

  test("renaming a column changes the template and the header", async () => {
    const { template, table } = await h.openTemplate();
    const edit = await h.eventually(async () => {
      const found = await commands.executeCommand<WorkspaceEdit>(
        "vscode.executeDocumentRenameProvider",
        template.uri,
        h.inside(template, "moons"),
        "satellites",
      );
      assert.ok(found?.size, "until the server has started, VS Code answers with no edit");
      return found;
    });
    assert.ok(await workspace.applyEdit(edit));
    assert.equal(template.getText(), h.call(h.constants.replace("moons", "satellites")));
    assert.equal((await workspace.openTextDocument(table)).getText(), h.planets.replace("moons", "satellites"));
  });
});
