// From a token in a preview or a generated file back to the template span and the cell that made it.
import { languages, ViewColumn, window } from "vscode";
import type { Disposable, Location, Position, TextDocument, TextEditor, Uri } from "vscode";
import { ServerCommand } from "../../../server/src/protocol/protocol";
import { isGenerated } from "../core/documents";
import { registerCommand } from "../core/failures";
import type { Origin, Server } from "../core/server";
import { columnOf, tabsOf } from "../core/tabs";
import { previewScheme, templateOf } from "./address";
import { isStale, toExpansion } from "./banner";
import type { PreviewContent } from "./content";

export function registerNavigation(server: Server, content: PreviewContent): Disposable[] {
  /** The last definition that was asked for in a preview, until another editor becomes active. */
  let offered: { location: Location; column?: ViewColumn } | undefined;

  async function originAt(document: TextDocument, position: Position): Promise<Origin | undefined> {
    const template = templateOf(document.uri);
    if (!template) return server.origin(document.uri, position);
    const inExpansion = toExpansion(position);
    // The positions of stale text belong to a template that has changed since.
    if (!inExpansion || isStale(document)) return undefined;
    return server.origin(template, inExpansion, content.maxLengthOf(document.uri));
  }

  async function goTo(target: keyof Origin): Promise<void> {
    const editor = window.activeTextEditor;
    const template = editor && templateOf(editor.document.uri);
    if (!editor || !(template || isGenerated(editor.document)))
      throw new Error("Put the cursor in a preview or a generated file first.");
    const { document, selection } = editor;
    const columnFor = (uri: Uri): ViewColumn | undefined =>
      template ? columnBeside(editor.viewColumn, uri, template) : columnOf(uri);

    const location = (await originAt(document, selection.active))?.[target];
    if (location) {
      await window.showTextDocument(location.uri, { viewColumn: columnFor(location.uri), selection: location.range });
    } else if (target === "cell") {
      void window.showInformationMessage(
        template && isStale(document)
          ? "The preview is stale. Mend the template's errors to follow it to a cell."
          : `The code at the cursor does not come from a cell${template ? "" : ", or this file is out of date"}.`,
      );
    } else if (template) await window.showTextDocument(template, { viewColumn: columnFor(template) });
    else await server.execute(ServerCommand.showTemplate, document.uri);
  }

  /** VS Code opens a definition in the group that asked for it, which would cover the preview. */
  async function uncoverPreview(active: TextEditor | undefined): Promise<void> {
    if (!active || !offered) return;
    const { location, column } = offered;
    offered = undefined;
    if (active.viewColumn !== column || active.document.uri.toString() !== location.uri.toString()) return;
    const viewColumn = columnBeside(column, location.uri, location.uri);
    await window.showTextDocument(location.uri, { viewColumn, selection: location.range });
    await window.tabGroups.close(
      tabsOf(location.uri).filter(({ group }) => group.viewColumn === column),
      true,
    );
  }

  return [
    registerCommand("csvTemplate.goToTemplate", () => goTo("template")),
    registerCommand("csvTemplate.goToCell", () => goTo("cell")),
    languages.registerDefinitionProvider(
      { scheme: previewScheme },
      {
        async provideDefinition(preview, position) {
          const column = columnOf(preview.uri);
          const location = (await originAt(preview, position))?.template;
          offered = location && { location, column };
          return location;
        },
      },
    ),
    window.onDidChangeActiveTextEditor(uncoverPreview),
  ];
}

/** Where `file` can be shown without covering the preview of `template`. */
function columnBeside(preview: ViewColumn | undefined, file: Uri, template: Uri): ViewColumn {
  const free = preview === ViewColumn.One ? ViewColumn.Beside : ViewColumn.One;
  return columnOf(file, preview) ?? columnOf(template, preview) ?? free;
}
