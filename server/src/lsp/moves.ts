// Renaming and moving files in the editor. A template and its output stay together.
import path from "node:path";
import type { CancellationToken, FileOperationOptions, FileRename, WorkspaceEdit } from "vscode-languageserver";
import { entryAt, isRustPath, isTemplatePath, outputPathOf, templatePathsOf } from "../host/files/paths";
import { type Move, movedPath } from "../service/moves";
import type { Client } from "./editor/client";
import type { Workspace } from "./editor/workspace";
import type { MainLoop } from "./main-loop";
import { canMoveFiles, editWithMoves, isFreeFor, pathEdits, templatePathLike } from "./refactor/file-edits";
import { followModules } from "./refactor/moved-modules";
import { RustSearch } from "./refactor/rust-search";

interface Pair {
  template: Move;
  output: Move;
}

export function fileOperationsFor({ isTrusted }: Client): FileOperationOptions {
  const everything = { filters: [{ scheme: "file", pattern: { glob: "**" } }] };
  return { willRename: isTrusted ? everything : undefined, didRename: everything };
}

export function registerMoves(server: MainLoop): void {
  const { client, documents } = server.workspace;
  const movesOf = (files: readonly FileRename[]): Move[] =>
    files.map(({ oldUri, newUri }) => ({ from: documents.fileOf(oldUri), to: documents.fileOf(newUri) }));
  /** Those of the last answer. The editor asks about them in turn, while the move that they belong to waits. */
  let added: Move[] = [];
  client.connection.workspace.onWillRenameFiles(async ({ files }, token) => {
    const moves = movesOf(files);
    const isOurs = moves.every((move) => added.some(({ from, to }) => from === move.from && to === move.to));
    if (isOurs || !client.isTrusted) return null;
    const answer = await answerTo(server, moves, token);
    added = answer.further;
    return answer.edit;
  });
  client.connection.workspace.onDidRenameFiles(({ files }) => {
    added = [];
    server.disk.writtenByEditor(movesOf(files).flatMap(({ from, to }) => [from, to]));
  });
}

async function answerTo(
  { workspace, triggers, rust }: MainLoop,
  moves: readonly Move[],
  token: CancellationToken,
): Promise<{ edit: WorkspaceEdit | null; further: Move[] }> {
  const canMove = canMoveFiles(workspace.client);
  const pairs = moves.flatMap((move) => pairOf(workspace, move, moves) ?? []);
  const further: Move[] = [];
  for (const { template, output } of canMove ? pairs : []) {
    if (!moves.includes(template)) {
      further.push(template);
      triggers.noteEarlyArrival(template.to, template.from);
    } else if (!moves.includes(output) && entryAt(output.from)) {
      further.push(output);
      // An undo brings the template back first.
      triggers.noteEarlyArrival(template.from, template.to);
    }
  }
  const search = new RustSearch(workspace, rust.analyzers, token);
  const outputs = [...new Set(pairs.map(({ output }) => output))];
  const modules = await followModules(search, outputs, moves);
  if (canMove) further.push(...modules.folders);
  const edits = [...modules.edits, ...(await pathEdits(workspace, [...moves, ...further]))];
  return { edit: edits.length + further.length > 0 ? editWithMoves(workspace, edits, further) : null, further };
}

/** Only what the template has generated goes with it, and only to where nothing is or will be. */
function pairOf(workspace: Workspace, move: Move, moves: readonly Move[]): Pair | undefined {
  const { from, to } = move;
  const isFree = (other: Move): boolean =>
    movedPath(other.from, moves, path) === other.from && !moves.some((one) => one.to === other.to) && isFreeFor(other);
  if (isRustPath(from) && isRustPath(to)) {
    const source = workspace.templateOf(from);
    if (!source || outputPathOf(source) !== from || !entryAt(source)) return undefined;
    const given = moves.find((one) => one.from === source && outputPathOf(one.to) === to);
    const template = given ?? { from: source, to: templatePathLike(source, to) };
    const mayFollow = (): boolean =>
      isFree(template) && templatePathsOf(to).every((claimant) => isFreeFor({ from: source, to: claimant }));
    return given || mayFollow() ? { template, output: move } : undefined;
  }
  if (!isTemplatePath(from) || !isTemplatePath(to)) return undefined;
  const output = { from: outputPathOf(from), to: outputPathOf(to) };
  const isItsOwn = !entryAt(output.from) || workspace.templateOf(output.from) === from;
  return isItsOwn && output.from !== output.to && isFree(output) ? { template: move, output } : undefined;
}
