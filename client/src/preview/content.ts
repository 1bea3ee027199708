// Supplies the text of previews and keeps it current. VS Code applies new text as a diff, which keeps the scroll position.
import { EventEmitter, window, workspace, type Disposable, type TextEditor, type Uri } from "vscode";
import { messageOf } from "../core/failures";
import type { Server } from "../core/server";
import { previewOf, previewScheme, templateOf } from "./address";
import { freshBanner, staleBanner } from "./banner";

/**
 * Replacing and colouring a megabyte at each key would hold up typing. So while the reader is elsewhere, a preview
 * holds only about this many characters beyond what is in sight.
 */
const reserve = 8000;
/** The rest is fetched when the view comes within this many lines of the end. */
const nearEnd = 40;

interface Preview {
  /** The server keeps this too, but not across a restart. */
  lastGood: string;
  /** What `lastGood` was asked for with. Nothing stands for all that the server gives. */
  maxLength?: number;
  /** There is more to be had than `lastGood`. */
  isPartial: boolean;
  /** The next text is to be whole, wherever the reader is. */
  wantsAll: boolean;
  isOutdated: boolean;
  rendering?: Promise<string>;
}

export class PreviewContent {
  private readonly previews = new Map<string, Preview>();
  private readonly changed = new EventEmitter<Uri>();

  constructor(private readonly server: Server) {}

  register(): Disposable[] {
    const outdate = (preview: Preview | undefined): void => {
      if (preview) preview.isOutdated = true;
      this.refresh();
    };
    return [
      this.changed,
      workspace.registerTextDocumentContentProvider(previewScheme, {
        onDidChange: this.changed.event,
        provideTextDocumentContent: (uri) => this.provide(uri),
      }),
      this.server.onDidChangeExpansion((template) => outdate(this.previews.get(previewOf(template).toString()))),
      this.server.onDidChangeState((state) => {
        if (state !== "starting") this.previews.forEach(outdate);
      }),
      window.onDidChangeVisibleTextEditors(() => this.refresh()),
      window.onDidChangeActiveTextEditor(() => this.refresh()),
      window.onDidChangeTextEditorVisibleRanges(() => this.refresh()),
      workspace.onDidCloseTextDocument(({ uri }) => this.previews.delete(uri.toString())),
    ];
  }

  /** For questions about positions in the text that the preview shows. */
  maxLengthOf(uri: Uri): number | undefined {
    return this.previews.get(uri.toString())?.maxLength;
  }

  isPartial(uri: Uri): boolean {
    return this.previews.get(uri.toString())?.isPartial === true;
  }

  showAll(uri: Uri): void {
    const preview = this.previews.get(uri.toString());
    if (preview) preview.wantsAll = true;
    this.refresh();
  }

  /** A preview that is out of sight waits until it is looked at. */
  private refresh(): void {
    for (const editor of window.visibleTextEditors) {
      const { uri, lineCount } = editor.document;
      const preview = this.previews.get(uri.toString());
      if (!preview || preview.rendering) continue;
      if (preview.isPartial && (editor === window.activeTextEditor || lastLineInSight(editor) + nearEnd > lineCount))
        preview.wantsAll = true;
      if (preview.isOutdated || (preview.isPartial && preview.wantsAll)) this.changed.fire(uri);
    }
  }

  /** One request at a time: keys that come meanwhile are caught up with by the next. */
  private provide(uri: Uri): Promise<string> | undefined {
    const template = templateOf(uri);
    if (!template) return undefined;
    const preview = this.previews.get(uri.toString()) ?? {
      lastGood: "",
      isPartial: false,
      wantsAll: false,
      isOutdated: false,
    };
    this.previews.set(uri.toString(), preview);
    return (preview.rendering ??= this.render(
      template,
      preview,
      preview.wantsAll ? undefined : lengthNeeded(uri),
    ).finally(() => {
      preview.rendering = undefined;
      // Only once the editor has taken this text.
      if (preview.isOutdated || preview.wantsAll) setTimeout(() => this.refresh());
    }));
  }

  private async render(template: Uri, preview: Preview, maxLength: number | undefined): Promise<string> {
    Object.assign(preview, { isOutdated: false, wantsAll: false });
    let banner: string;
    try {
      const { text, stale, error, truncated } = await this.server.expand(template, maxLength);
      if (!stale || !preview.lastGood) preview.lastGood = text;
      Object.assign(preview, { maxLength, isPartial: !stale && truncated && maxLength !== undefined });
      banner = stale ? staleBanner(error ?? "the template has errors") : freshBanner(template);
    } catch (error) {
      preview.isPartial = false;
      banner = staleBanner(messageOf(error));
    }
    return `${banner}\n${preview.lastGood}`;
  }
}

function lastLineInSight({ visibleRanges }: TextEditor): number {
  return visibleRanges.at(-1)?.end.line ?? 0;
}

/** Nothing if the reader is in the preview, where searching and copying must see all of it. */
function lengthNeeded(uri: Uri): number | undefined {
  const editors = window.visibleTextEditors.filter(({ document }) => document.uri.toString() === uri.toString());
  if (editors.some((editor) => editor === window.activeTextEditor)) return undefined;
  const ends = editors.map((editor) => {
    const { document } = editor;
    return document.offsetAt(
      document.lineAt(Math.min(lastLineInSight(editor) + 2 * nearEnd, document.lineCount - 1)).range.end,
    );
  });
  // In steps, so that the highlight asks about a text that the server has printed already.
  return (Math.ceil(Math.max(1, ...ends) / reserve) + 1) * reserve;
}
