// Marks, in each visible preview, what the cursor in its template produced, or else that the preview is stale.
import { OverviewRulerLane, Range, TextEditorRevealType, ThemeColor, window, workspace } from "vscode";
import type { Disposable, TextEditor, Uri } from "vscode";
import { debounce } from "../core/debounce";
import type { Server } from "../core/server";
import { templateOf } from "./address";
import { isStale, toPreview } from "./banner";
import type { PreviewContent } from "./content";

const cursorPause = 60;

export function registerPreviewHighlight(server: Server, content: PreviewContent): Disposable[] {
  const produced = window.createTextEditorDecorationType({
    backgroundColor: new ThemeColor("editor.wordHighlightStrongBackground"),
    // High-contrast themes have a border in place of the background; in others it is transparent.
    outline: "1px dashed",
    outlineColor: new ThemeColor("editor.wordHighlightStrongBorder"),
    overviewRulerColor: new ThemeColor("editorOverviewRuler.wordHighlightStrongForeground"),
    overviewRulerLane: OverviewRulerLane.Center,
  });
  const warning = window.createTextEditorDecorationType({
    isWholeLine: true,
    color: new ThemeColor("editor.foreground"),
    backgroundColor: new ThemeColor("inputValidation.warningBackground"),
  });
  // The banner may be scrolled out of sight, so the old code is dimmed as well.
  const dimmed = window.createTextEditorDecorationType({ opacity: "0.55" });

  let revision = 0;
  let cursorMoved = false;
  const update = debounce(cursorPause, () => {
    revision++;
    for (const editor of window.visibleTextEditors) {
      const template = templateOf(editor.document.uri);
      if (template) void decorate(editor, template, cursorMoved);
    }
    cursorMoved = false;
  });

  async function decorate(preview: TextEditor, template: Uri, reveal: boolean): Promise<void> {
    const started = revision;
    const stale = isStale(preview.document);
    preview.setDecorations(warning, stale ? [preview.document.lineAt(0).range] : []);
    preview.setDecorations(dimmed, stale ? [new Range(1, 0, preview.document.lineCount, 0)] : []);
    const { uri } = preview.document;
    const ranges = stale ? [] : await producedByCursor(server, template, content.maxLengthOf(uri));
    // What the cursor produced may lie in the part that has not been fetched.
    const isBeyond =
      reveal && !ranges[0] && content.isPartial(uri) && (await producedByCursor(server, template)).length > 0;
    if (started !== revision) return;
    if (isBeyond) {
      cursorMoved = true;
      content.showAll(uri);
    }
    preview.setDecorations(produced, ranges);
    // One repetition in sight is enough: jumping to the first would lose the reader's place.
    const inSight = ranges.some((range) => preview.visibleRanges.some((visible) => visible.intersection(range)));
    if (reveal && ranges[0] && !inSight) preview.revealRange(ranges[0], TextEditorRevealType.InCenter);
  }

  // Typing moves the cursor too, but an edit must leave the preview where the reader put it.
  const versions = new WeakMap<TextEditor, number>();
  const noteVersions = (): void => window.visibleTextEditors.forEach((it) => versions.set(it, it.document.version));
  noteVersions();

  return [
    produced,
    warning,
    dimmed,
    update,
    window.onDidChangeTextEditorSelection(({ textEditor }) => {
      if (templateOf(textEditor.document.uri)) return;
      cursorMoved = versions.get(textEditor) === textEditor.document.version;
      noteVersions();
      update.schedule();
    }),
    window.onDidChangeVisibleTextEditors(() => {
      noteVersions();
      update.schedule();
    }),
    workspace.onDidChangeTextDocument(({ document }) => {
      if (!templateOf(document.uri)) return;
      noteVersions();
      update.schedule();
    }),
  ];
}

async function producedByCursor(server: Server, template: Uri, maxLength?: number): Promise<Range[]> {
  const editor = [window.activeTextEditor, ...window.visibleTextEditors].find(
    (candidate) => candidate?.document.uri.toString() === template.toString(),
  );
  if (!editor) return [];
  try {
    return (await server.producedRanges(template, editor.selection.active, maxLength)).map(toPreview);
  } catch (error) {
    // Not shown, since it would come again with every move of the cursor.
    server.log.error("Could not find what the cursor produced.", error);
    return [];
  }
}
