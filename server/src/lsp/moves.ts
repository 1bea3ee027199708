// Renaming and moving files in the editor.
import path from "node:path";
import type { FileOperationOptions, FileRename, RenameFile, WorkspaceEdit } from "vscode-languageserver";
import { URI } from "vscode-uri";
import { dialectOf, entryAt, findUp, isTemplatePath, outputPathOf } from "../host/files/paths";
import { editsForMoves, type Move, movedPath } from "../service/moves";
import type { Client } from "./editor/client";
import { workspaceEdit } from "./editor/translate";
import type { Workspace } from "./editor/workspace";
import type { MainLoop } from "./main-loop";

export function fileOperationsFor({ isTrusted }: Client): FileOperationOptions {
  const everything = { filters: [{ scheme: "file", pattern: { glob: "**" } }] };
  return { willRename: isTrusted ? everything : undefined, didRename: everything };
}

export function registerMoves(server: MainLoop): void {
  const { client, documents } = server.workspace;
  const movesOf = (files: readonly FileRename[]): Move[] =>
    files.map(({ oldUri, newUri }) => ({ from: documents.fileOf(oldUri), to: documents.fileOf(newUri) }));
  client.connection.workspace.onWillRenameFiles(({ files }) =>
    client.isTrusted ? editBefore(server, movesOf(files)) : null,
  );
  client.connection.workspace.onDidRenameFiles(({ files }) =>
    server.disk.writtenByEditor(movesOf(files).flatMap(({ from, to }) => [from, to])),
  );
}

async function editBefore({ workspace, triggers }: MainLoop, moves: readonly Move[]): Promise<WorkspaceEdit | null> {
  const templates = [...new Set([...(await workspace.index.uses()).keys(), ...workspace.openTemplates()])];
  const edits = templates.flatMap((file) => {
    const text = workspace.textOf(file);
    const manifestFolder = (): Move => manifestFolderOf(file, moves);
    return text === undefined
      ? []
      : editsForMoves({ file, text, dialect: dialectOf(file), manifestFolder }, moves, path);
  });
  const edit = workspaceEdit(workspace, edits);
  const canRename = workspace.client.capabilities.workspace?.workspaceEdit?.resourceOperations?.includes("rename");
  const withOutputs =
    canRename && edit.documentChanges ? moves.filter((move) => takesOutput(workspace, move, moves)) : [];
  for (const { from, to } of withOutputs) triggers.noteRename(from, to);
  const renames = withOutputs.map(({ from, to }): RenameFile => ({
    kind: "rename",
    oldUri: workspace.documents.uriOf(outputPathOf(from)),
    newUri: URI.file(outputPathOf(to)).toString(),
  }));
  edit.documentChanges?.push(...renames);
  return edits.length + renames.length > 0 ? edit : null;
}

/** Only what the template has generated goes with it, and only to where nothing is or will be. */
function takesOutput(workspace: Workspace, { from, to }: Move, moves: readonly Move[]): boolean {
  if (!isTemplatePath(from) || !isTemplatePath(to)) return false;
  const [output, target] = [outputPathOf(from), outputPathOf(to)];
  const isRespelled = output !== target && output.toLowerCase() === target.toLowerCase();
  const taken = entryAt(target);
  // Where letter case does not count, the target of a change of case is the output itself.
  const isFree =
    (!taken || (isRespelled && taken.ino === entryAt(output)?.ino)) && !moves.some((move) => move.to === target);
  return isFree && movedPath(output, moves, path) === output && workspace.templateOf(output) === from;
}

/** The template's new folder may not exist yet, if it comes with the move. */
function manifestFolderOf(template: string, moves: readonly Move[]): Move {
  const from = path.dirname(findUp(path.dirname(template), "Cargo.toml") ?? template);
  const [moved, target] = [movedPath(from, moves, path), movedPath(template, moves, path)];
  return { from, to: moved !== from ? moved : path.dirname(findUp(path.dirname(target), "Cargo.toml") ?? target) };
}
