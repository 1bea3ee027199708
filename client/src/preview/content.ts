// Supplies the text of previews and keeps it current. VS Code applies new text as a diff, which keeps the scroll position.
import { EventEmitter, workspace, type Disposable, type Uri } from "vscode";
import { debounce, type Debounced } from "../core/debounce";
import { messageOf } from "../core/failures";
import type { Server } from "../core/server";
import { previewOf, previewScheme, templateOf } from "./address";
import { freshBanner, staleBanner } from "./banner";

const typingPause = 120;

interface Preview {
  refresh: Debounced;
  /** The server keeps this too, but not across a restart. */
  lastGood: string;
  newest?: Promise<string>;
}

export function registerPreviewContent(server: Server): Disposable[] {
  const previews = new Map<string, Preview>();
  const changed = new EventEmitter<Uri>();

  async function provideTextDocumentContent(uri: Uri): Promise<string | undefined> {
    const template = templateOf(uri);
    if (!template) return undefined;
    const preview = previews.get(uri.toString()) ?? {
      refresh: debounce(typingPause, () => changed.fire(uri)),
      lastGood: "",
    };
    previews.set(uri.toString(), preview);
    const rendering = render(server, template, preview);
    preview.newest = rendering;
    const text = await rendering;
    // An answer that was overtaken must not replace a newer one.
    return preview.newest === rendering ? text : preview.newest;
  }

  return [
    changed,
    workspace.registerTextDocumentContentProvider(previewScheme, {
      onDidChange: changed.event,
      provideTextDocumentContent,
    }),
    server.onDidChangeExpansion((template) => previews.get(previewOf(template).toString())?.refresh.schedule()),
    server.onDidChangeState((state) => {
      if (state !== "starting") previews.forEach(({ refresh }) => refresh.schedule());
    }),
    workspace.onDidCloseTextDocument(({ uri }) => {
      previews.get(uri.toString())?.refresh.dispose();
      previews.delete(uri.toString());
    }),
  ];
}

async function render(server: Server, template: Uri, preview: Preview): Promise<string> {
  try {
    const { text, stale, error } = await server.expand(template);
    if (!stale || text) preview.lastGood = text;
    return `${stale ? staleBanner(error ?? "the template has errors") : freshBanner(template)}\n${preview.lastGood}`;
  } catch (error) {
    return `${staleBanner(messageOf(error))}\n${preview.lastGood}`;
  }
}
