import assert from "node:assert/strict";
import { suite, test } from "mocha";
import { commands, ViewColumn, window, type Location, type TextEditor, type Uri } from "vscode";
import * as h from "./helpers";

const longTable = `name,moons\n${Array.from({ length: 200 }, (_, row) => `p${row},${row}\n`).join("")}`;
const longBody = `${h.constants}\n    pub const LAST: u8 = 0;`;

function revealed(preview: TextEditor, text: string): Promise<void> {
  return h.eventually(() => {
    const target = h.rangeOf(preview.document, text);
    assert.ok(
      preview.visibleRanges.some((range) => range.contains(target.start)),
      `${text} is in sight`,
    );
  });
}

async function runFromPreview(preview: TextEditor, text: string, command: string): Promise<void> {
  h.putCursor(await window.showTextDocument(preview.document, preview.viewColumn), text);
  await commands.executeCommand(command);
}

function selected(uri: Uri, pattern: RegExp): Promise<void> {
  return h.eventually(() => {
    const editor = window.activeTextEditor;
    assert.equal(editor?.document.uri.toString(), uri.toString());
    assert.equal(editor.viewColumn, ViewColumn.One);
    assert.match(editor.document.getText(editor.selection), pattern);
  });
}

suite("preview sync:", () => {
  test("the cursor in the template reveals what it produced, and an edit keeps that place", async () => {
    const { editor, template } = await h.openTemplate(longBody, longTable);
    const preview = await h.openPreview(template);
    await revealed(preview, "// Preview");
    h.putCursor(editor, "LAST");
    await revealed(preview, "LAST");
    await h.settle();
    const top = preview.visibleRanges[0]?.start.line;
    assert.ok(top && top > 100);

    await h.replace(editor, "u32", "u64");
    await h.eventually(() => assert.match(preview.document.getText(), /u64/));
    await h.settle();
    assert.equal(preview.visibleRanges[0]?.start.line, top);
  });

  test("a token leads to its substitution", async () => {
    const { template } = await h.openTemplate();
    await runFromPreview(await h.openPreview(template), "SATURN", "csvTemplate.goToTemplate");
    await selected(template.uri, /^#CONST\(\{name\}\)$/);
  });

  test("a token leads to its cell", async () => {
    const { template, table } = await h.openTemplate();
    await runFromPreview(await h.openPreview(template), "274", "csvTemplate.goToCell");
    await selected(table, /^274$/);
  });

  test("going to the definition of a token leaves the preview in sight", async () => {
    const { template } = await h.openTemplate();
    await runFromPreview(await h.openPreview(template), "274", "editor.action.revealDefinition");
    await selected(template.uri, /^#\(\{moons\}\)$/);
    await h.eventually(() =>
      assert.deepEqual(
        window.tabGroups.all[1]?.tabs.map(({ label }) => label),
        ["planets (preview).rs"],
      ),
    );
  });

  test("a token of a generated file leads to its substitution and its cell", async () => {
    const { template, table, generated } = await h.openTemplate();
    await commands.executeCommand("csvTemplate.generate");
    await h.holds(generated, /274/);
    await runFromPreview(await h.open(generated), "274", "csvTemplate.goToTemplate");
    await selected(template.uri, /^#\(\{moons\}\)$/);
    await runFromPreview(await h.open(generated), "274", "csvTemplate.goToCell");
    await selected(table, /^274$/);
  });

  test("the definition of a token is in the template", async () => {
    const { template } = await h.openTemplate();
    const { document } = await h.openPreview(template);
    const [definition] = await commands.executeCommand<Location[]>(
      "vscode.executeDefinitionProvider",
      document.uri,
      h.inside(document, "274"),
    );
    assert.equal(definition?.uri.toString(), template.uri.toString());
    assert.equal(template.getText(definition.range), "#({moons})");
  });
});
