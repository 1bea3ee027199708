// Renaming and moving files in the editor.
import path from "node:path";
import type { FileOperationOptions, FileRename, WorkspaceEdit } from "vscode-languageserver";
import { entryAt, isTemplatePath, outputPathOf } from "../host/files/paths";
import { type Move, movedPath } from "../service/moves";
import type { Client } from "./editor/client";
import type { Workspace } from "./editor/workspace";
import type { MainLoop } from "./main-loop";
import { canMoveFiles, editWithMoves, pathEdits } from "./refactor/file-edits";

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
  const edits = await pathEdits(workspace, moves);
  const withOutputs = canMoveFiles(workspace.client) ? moves.filter((move) => takesOutput(workspace, move, moves)) : [];
  for (const { from, to } of withOutputs) triggers.noteRename(from, to);
  const further = withOutputs.map(({ from, to }) => ({ from: outputPathOf(from), to: outputPathOf(to) }));
  return edits.length + further.length > 0 ? editWithMoves(workspace, edits, further) : null;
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
