// Saves the files whose paths or modules a move has changed. Outputs are generated from what is saved, so they would fail until then.
import {
  TextDocumentChangeReason,
  workspace,
  type Disposable,
  type FileRenameEvent,
  type TextDocument,
  type TextEdit,
} from "vscode";
import { debounce } from "../core/debounce";
import { isTemplate } from "../core/documents";
import type { Server } from "../core/server";

/** A move, or its undoing, comes as several events. */
const movePause = 100;

export function saveMovedPaths(server: Server): Disposable[] {
  /** The texts on both sides of the last move's edits. They identify a file under its old name and its new one. */
  let texts = new Set<string>();

  /** Those with edits of the user's own, while a Rust file moves. */
  let dirtyBefore: Set<TextDocument> | undefined;
  const dirty = (): TextDocument[] =>
    workspace.textDocuments.filter(({ isDirty, isUntitled }) => isDirty && !isUntitled);

  const save = debounce(movePause, () => {
    for (const document of dirty()) if (texts.has(document.getText())) void document.save();
  });

  server.onWillMove(async (edit) => {
    dirtyBefore = new Set(dirty());
    const files = edit.entries().map(([uri]) => workspace.openTextDocument(uri));
    // Edits of the user's own are not ours to save.
    const clean = (await Promise.all(files)).filter(({ isDirty }) => !isDirty);
    texts = new Set(clean.flatMap((document) => [document.getText(), edited(document, edit.get(document.uri))]));
  });

  /** rust-analyzer renames a module's uses in the same step, in other outputs too. Unsaved, these would block generation. */
  async function adoptEditsOfRust(): Promise<void> {
    const changed = dirty().filter((one) => one.languageId === "rust" && dirtyBefore?.has(one) === false);
    dirtyBefore = undefined;
    for (const document of changed)
      texts.add(document.getText()).add(new TextDecoder().decode(await workspace.fs.readFile(document.uri)));
  }

  return [
    save,
    workspace.onWillRenameFiles((event) => {
      if (movesRust(event)) dirtyBefore = undefined;
    }),
    workspace.onDidRenameFiles(async (event) => {
      if (movesRust(event)) await adoptEditsOfRust();
      save.schedule();
    }),
    workspace.onDidSaveTextDocument((document) => {
      // The user has gone on, and a later undo is of their own edit.
      if ((isTemplate(document) || document.languageId === "rust") && !texts.has(document.getText())) texts.clear();
    }),
    workspace.onDidChangeTextDocument(({ reason }) => {
      if (reason === TextDocumentChangeReason.Undo || reason === TextDocumentChangeReason.Redo) save.schedule();
    }),
  ];
}

function movesRust({ files }: FileRenameEvent): boolean {
  return files.some(({ oldUri }) => oldUri.path.endsWith(".rs"));
}

function edited(document: TextDocument, edits: readonly TextEdit[]): string {
  return [...edits]
    .sort((a, b) => b.range.start.compareTo(a.range.start))
    .reduce(
      (text, { range, newText }) =>
        text.slice(0, document.offsetAt(range.start)) + newText + text.slice(document.offsetAt(range.end)),
      document.getText(),
    );
}
