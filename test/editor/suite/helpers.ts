// What the topics share: files of their own, editing as a person does, and waiting.
import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { commands, languages, Range, Selection, Uri, ViewColumn, window, workspace } from "vscode";
import type { Diagnostic, Position, TextDocument, TextEditor } from "vscode";

export const planets = "name,kind,moons\nVenus,rocky,0\nSaturn,giant,274\nMars,rocky,2\n";
export const constants = "#each {\n        pub const #CONST({name}): u32 = #({moons});\n    }";

export function call(body: string, table = "table.csv"): string {
  return `csv_template!("${table}", {\n    ${body}\n});\n`;
}

/** Writes files into a new folder of the workspace, and returns a way to name the files in it. */
export function createFiles(files: Record<string, string>): (name: string) => Uri {
  const root = workspace.workspaceFolders?.[0];
  assert.ok(root, "the launcher opens a folder");
  const folder = mkdtempSync(path.join(root.uri.fsPath, "case-"));
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
  return (name) => Uri.file(path.join(folder, name));
}

export interface Fixture {
  editor: TextEditor;
  template: TextDocument;
  table: Uri;
  generated: Uri;
}

/** Opens a new template with one call, beside a new table. */
export async function openTemplate(body = constants, table = planets, name = "planets.csvt"): Promise<Fixture> {
  const file = createFiles({ [name]: call(body), "table.csv": table });
  const editor = await open(file(name));
  return { editor, template: editor.document, table: file("table.csv"), generated: file("planets.rs") };
}

export async function open(uri: Uri): Promise<TextEditor> {
  return window.showTextDocument(uri, { viewColumn: ViewColumn.One, preview: false });
}

export async function openPreview(template: TextDocument): Promise<TextEditor> {
  await commands.executeCommand("csvTemplate.openPreview", template.uri);
  return eventually(() => {
    const preview = window.visibleTextEditors.find(({ document }) => document.uri.scheme === "csv-template-preview");
    assert.ok(preview, "a preview is visible");
    return preview;
  });
}

/** Where `text` first stands. */
export function rangeOf(document: TextDocument, text: string): Range {
  const offset = document.getText().indexOf(text);
  assert.ok(offset >= 0, `${JSON.stringify(text)} is not in:\n${document.getText()}`);
  return new Range(document.positionAt(offset), document.positionAt(offset + text.length));
}

/** The position after the first character of `text`. */
export function inside(document: TextDocument, text: string): Position {
  return rangeOf(document, text).start.translate(0, 1);
}

export function putCursor(editor: TextEditor, text: string): void {
  const position = inside(editor.document, text);
  editor.selection = new Selection(position, position);
}

/** Edits without saving. */
export async function replace(editor: TextEditor, from: string, to: string): Promise<void> {
  assert.ok(await editor.edit((edit) => edit.replace(rangeOf(editor.document, from), to)));
}

/** Waits until the file on disk does. */
export function holds(file: Uri, pattern: RegExp): Promise<void> {
  return eventually(() => assert.match(readFileSync(file.fsPath, "utf8"), pattern));
}

export function diagnosticsOf(uri: Uri, code: string): Diagnostic[] {
  return languages.getDiagnostics(uri).filter((it) => (typeof it.code === "object" ? it.code.value : it.code) === code);
}

export function waitForDiagnostic(uri: Uri, code: string): Promise<Diagnostic> {
  return eventually(() => {
    const [diagnostic] = diagnosticsOf(uri, code);
    assert.ok(diagnostic, `no ${code} among ${JSON.stringify(languages.getDiagnostics(uri))}`);
    return diagnostic;
  });
}

/** The server's own commands are registered only while it runs. */
export async function isServerRunning(): Promise<boolean> {
  return (await commands.getCommands()).includes("csvTemplate.generateFile");
}

export function waitForServer(): Promise<void> {
  return eventually(async () => assert.ok(await isServerRunning(), "the server runs"));
}

/** Repeats `check` until it no longer throws. */
export async function eventually<T>(check: () => T | Promise<T>, patience = 45_000): Promise<T> {
  const deadline = Date.now() + patience;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
      await sleep(50);
    }
  }
}

/** Gives something that must not happen the time to happen. */
export function settle(): Promise<void> {
  return sleep(1500);
}

export async function closeEditors(): Promise<void> {
  for (const document of workspace.textDocuments.filter(({ isDirty }) => isDirty)) {
    await window.showTextDocument(document);
    await commands.executeCommand("workbench.action.revertAndCloseActiveEditor");
  }
  await commands.executeCommand("workbench.action.closeAllEditors");
}
