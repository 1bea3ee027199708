// From a token in the preview back to the template span and the cell that made it.
import { languages, ViewColumn, window, type Disposable, type Position, type TextDocument } from "vscode";
import { registerCommand } from "../core/failures";
import type { Origin, Server } from "../core/server";
import { columnOf } from "../core/tabs";
import { previewScheme, templateOf } from "./address";
import { isStale, toExpansion } from "./banner";

export function registerPreviewNavigation(server: Server): Disposable[] {
  return [
    registerCommand("csvTemplate.goToTemplate", () => goTo(server, "template")),
    registerCommand("csvTemplate.goToCell", () => goTo(server, "cell")),
    languages.registerDefinitionProvider(
      { scheme: previewScheme },
      { provideDefinition: async (preview, position) => (await originAt(server, preview, position))?.template },
    ),
  ];
}

async function goTo(server: Server, target: keyof Origin): Promise<void> {
  const preview = window.activeTextEditor;
  const template = preview && templateOf(preview.document.uri);
  if (!preview || !template) throw new Error("Put the cursor in a preview first.");

  const location = (await originAt(server, preview.document, preview.selection.active))?.[target];
  const besidePreview = preview.viewColumn === ViewColumn.One ? ViewColumn.Beside : ViewColumn.One;
  const viewColumn = columnOf(template) ?? besidePreview;
  if (location) {
    await window.showTextDocument(location.uri, { viewColumn, selection: location.range });
  } else if (target === "template") {
    await window.showTextDocument(template, { viewColumn });
  } else {
    void window.showInformationMessage(
      isStale(preview.document)
        ? "The preview is stale. Mend the template's errors to follow it to a cell."
        : "The code at the cursor does not come from a cell.",
    );
  }
}

async function originAt(server: Server, preview: TextDocument, position: Position): Promise<Origin | undefined> {
  const template = templateOf(preview.uri);
  const inExpansion = toExpansion(position);
  // The positions of stale text belong to a template that has changed since.
  return template && inExpansion && !isStale(preview) ? server.origin(template, inExpansion) : undefined;
}
