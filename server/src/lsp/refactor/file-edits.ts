// Edits that go with files which move.
import path from "node:path";
import type { RenameFile, WorkspaceEdit } from "vscode-languageserver";
import { URI } from "vscode-uri";
import type { PlacedEdit } from "../../../../shared/src/engine";
import { dialectOf, entryAt, findUp } from "../../host/files/paths";
import { editsForMoves, type Move, movedPath } from "../../service/moves";
import type { Client } from "../editor/client";
import { workspaceEdit } from "../editor/translate";
import type { Workspace } from "../editor/workspace";

export function canMoveFiles({ capabilities }: Client): boolean {
  const { documentChanges, resourceOperations } = capabilities.workspace?.workspaceEdit ?? {};
  return documentChanges === true && resourceOperations?.includes("rename") === true;
}

/** `name.csvt` or `name.rs.csvt`, as `model` is named. */
export function templatePathLike(model: string, output: string): string {
  return model.endsWith(".rs.csvt") ? `${output}.csvt` : output.replace(/\.rs$/, ".csvt");
}

/** Where letter case does not count, the target of a change of case is the file itself. */
export function isFreeFor({ from, to }: Move): boolean {
  const taken = entryAt(to);
  return !taken || (from.toLowerCase() === to.toLowerCase() && taken.ino === entryAt(from)?.ino);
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
    // An editor that asks about each move in turn has then been given this one already.
    options: { ignoreIfExists: !entryAt(to) },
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
