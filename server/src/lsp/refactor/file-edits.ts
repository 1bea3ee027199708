// Edits that go with files which move.
import path from "node:path";
import type { RenameFile, WorkspaceEdit } from "vscode-languageserver";
import { URI } from "vscode-uri";
import type { PlacedEdit } from "../../../../shared/src/engine";
import { dialectOf, findUp } from "../../host/files/paths";
import { editsForMoves, type Move, movedPath } from "../../service/moves";
import type { Client } from "../editor/client";
import { workspaceEdit } from "../editor/translate";
import type { Workspace } from "../editor/workspace";

export function canMoveFiles({ capabilities }: Client): boolean {
  const { documentChanges, resourceOperations } = capabilities.workspace?.workspaceEdit ?? {};
  return documentChanges === true && resourceOperations?.includes("rename") === true;
}

/** The texts change first, where the files still are. */
export function editWithMoves(
  workspace: Workspace,
  edits: readonly PlacedEdit[],
  moves: readonly Move[],
): WorkspaceEdit {
  const edit = workspaceEdit(workspace, edits);
  const renames = moves.map(({ from, to }): RenameFile => ({
    kind: "rename",
    oldUri: workspace.documents.uriOf(from),
    newUri: URI.file(to).toString(),
  }));
  edit.documentChanges?.push(...renames);
  return edit;
}

/** Of the paths of tables, in all templates. */
export async function pathEdits(workspace: Workspace, moves: readonly Move[]): Promise<PlacedEdit[]> {
  const templates = [...new Set([...(await workspace.index.uses()).keys(), ...workspace.openTemplates()])];
  return templates.flatMap((file) => {
    const text = workspace.textOf(file);
    const manifestFolder = (): Move => manifestFolderOf(file, moves);
    return text === undefined
      ? []
      : editsForMoves({ file, text, dialect: dialectOf(file), manifestFolder }, moves, path);
  });
}

/** The template's new folder may not exist yet, if it comes with the move. */
function manifestFolderOf(template: string, moves: readonly Move[]): Move {
  const from = path.dirname(findUp(path.dirname(template), "Cargo.toml") ?? template);
  const [moved, target] = [movedPath(from, moves, path), movedPath(template, moves, path)];
  return { from, to: moved !== from ? moved : path.dirname(findUp(path.dirname(target), "Cargo.toml") ?? target) };
}
