// Renames the modules of outputs that the editor is about to move. The move cannot be refused, nor wait for a question.
import { setTimeout as sleep } from "node:timers/promises";
import { MessageType, ResponseError } from "vscode-languageserver";
import { URI } from "vscode-uri";
import type { PlacedEdit } from "../../../../shared/src/engine";
import { baseName, sliceOf } from "../../../../shared/src/toolkit";
import { entryAt, isInside, isRustPath, isTemplatePath } from "../../host/files/paths";
import { type AnalyzerMessage, AnalyzerMethod } from "../../protocol/analyzer";
import { bare, hasWord } from "../../service/mentions";
import type { Move } from "../../service/moves";
import type { Workspace } from "../editor/workspace";
import { type ModuleChanges, moduleChanges } from "./modules";
import { RenamePlan } from "./rename-plan";
import type { RustSearch } from "./rust-search";

/** VS Code drops an answer after a minute, and with it the edits of paths. */
const PATIENCE_MILLISECONDS = 45_000;

interface Followed {
  edits: PlacedEdit[];
  /** Those of the renamed modules' own modules. */
  folders: Move[];
}

/** `given` are the moves that the editor has asked about. */
export async function followModules(
  search: RustSearch,
  outputs: readonly Move[],
  given: readonly Move[],
): Promise<Followed> {
  const { workspace } = search;
  const patience = sleep(PATIENCE_MILLISECONDS, undefined, { ref: false });
  const followed: Followed = { edits: [], folders: [] };
  for (const output of outputs) {
    const { edits, renames } = moduleChanges(workspace, output, given);
    followed.edits.push(...edits);
    if (renames.length === 0) continue;
    const isShared = given.includes(output) && (await isRenamedByOthers(workspace, output));
    if (isShared && !(await isNamedInTemplates(workspace, renames[0]!))) continue;
    const plan = await planFor(search, renames, patience);
    followed.edits.push(...plan.edits.filter(({ file }) => !isShared || !isRustPath(file)));
    followed.folders.push(
      ...plan.moves.filter(
        ({ from, to }) => entryAt(from)?.isDirectory() && !isInside(from, output.from) && !entryAt(to),
      ),
    );
    if (plan.notices.length > 0) workspace.client.show(MessageType.Warning, plan.notices.join(" "));
  }
  return followed;
}

/** Only the `mod` lines, if rust-analyzer takes too long. */
async function planFor(
  search: RustSearch,
  renames: ModuleChanges["renames"],
  patience: Promise<undefined>,
): Promise<Pick<RenamePlan, "edits" | "moves" | "notices">> {
  const plan = new RenamePlan(search);
  try {
    if (await Promise.race([plan.renameModules(renames).then(() => true), patience])) return plan;
  } catch (error) {
    if (!(error instanceof ResponseError)) throw error;
    const notice = `The \`mod\` line in ${baseName(renames[0]!.word.file)} stays as it is. ${error.message}`;
    return { edits: [], moves: [], notices: [notice] };
  }
  const plain = new RenamePlan(search);
  for (const { word, newName } of renames) plain.renameOnly(word, newName);
  return plain;
}

/**
 * The editor's rust-analyzer hears of each Rust file that moves, and the same edit must not be made twice. Only our
 * extension can tell whether there is one.
 */
async function isRenamedByOthers({ client, documents }: Workspace, { from, to }: Move): Promise<boolean> {
  if (!client.hasOurCommands) return true;
  const message: AnalyzerMessage = {
    method: "workspace/willRenameFiles",
    params: { files: [{ oldUri: documents.uriOf(from), newUri: URI.file(to).toString() }] },
  };
  return Boolean(await client.connection.sendRequest(AnalyzerMethod.request, message).catch(() => null));
}

/** If not, our rust-analyzer need not start. */
async function isNamedInTemplates(workspace: Workspace, { word }: ModuleChanges["renames"][number]): Promise<boolean> {
  const name = bare(sliceOf(word.lines.text, word.span));
  const templates = [...(await workspace.index.uses()).keys(), ...workspace.openTemplates()].filter(isTemplatePath);
  return templates.some((file) => hasWord(workspace.textOf(file) ?? "", name));
}
