// References and rename, of whatever the cursor is on: a column, a cell, a word of Rust or a generated module.
import path from "node:path";
import type { CancellationToken, WorkspaceEdit } from "vscode-languageserver";
import type { CellValue, ColumnName, Place } from "../../../../shared/src/engine";
import {
  baseName,
  isKeyword,
  isSameButForLineEnds,
  type Position,
  sliceOf,
  ticked,
} from "../../../../shared/src/toolkit";
import { entryAt, isSourcePath, isTemplatePath } from "../../host/files/paths";
import { readTextIfPossible } from "../../host/files/read";
import { moduleNameOf, modulePathOf } from "../../host/rust/declarations";
import { errorAmong } from "../../service/cell-change";
import { bare, wordAt } from "../../service/mentions";
import { highlights, nameAt, references } from "../../service/navigation";
import { rename, unfitnessOf } from "../../service/rename";
import type { Snapshot } from "../../service/snapshot";
import type { Analyzers } from "../analyzers";
import { onFile, onTemplate } from "../editor/handlers";
import { locationOf, workspaceEdit } from "../editor/translate";
import type { Workspace } from "../editor/workspace";
import { namesOfCell } from "./cells";
import { canMoveFiles, editWithMoves, isFreeFor, pathEdits } from "./file-edits";
import { generatedModuleAt } from "./modules";
import { referencesOfCell, referencesOfWord } from "./references";
import { RenamePlan } from "./rename-plan";
import { refusal } from "./rust-project";
import { RustSearch } from "./rust-search";

interface Name {
  here: Place;
  text: string;
  references(includesDeclaration: boolean): Promise<Place[]>;
  rename(newName: string): Promise<WorkspaceEdit>;
}

export function registerNames(workspace: Workspace, analyzers: Analyzers): void {
  const { connection } = workspace.client;
  const find = (file: string, position: Position, token: CancellationToken): Promise<Name | undefined> =>
    nameIn(new RustSearch(workspace, analyzers, token), file, position);
  const findToRename: typeof find = async (file, position, token) => {
    const name = await find(file, position, token);
    const obstacle = name || isSourcePath(file) ? undefined : errorAmong(await workspace.snapshot(file));
    if (obstacle) throw refusal(obstacle);
    return name;
  };

  connection.onDocumentHighlight(onTemplate(workspace, highlights));
  connection.onReferences(
    onFile(workspace, async (file, { position, context }, token) => {
      const places = await (await find(file, position, token))?.references(context?.includeDeclaration !== false);
      return places?.map((place) => locationOf(workspace, place)) ?? null;
    }),
  );
  connection.onPrepareRename(
    onFile(workspace, async (file, { position }, token) => {
      const name = await findToRename(file, position, token);
      return name ? { range: name.here.lines.rangeOf(name.here.span), placeholder: name.text } : null;
    }),
  );
  connection.onRenameRequest(
    onFile(workspace, async (file, { position, newName }, token) => {
      // A template that no watcher has told us of would be left broken.
      await workspace.index.scan();
      return (await findToRename(file, position, token))?.rename(newName) ?? null;
    }),
  );
}

async function nameIn(search: RustSearch, file: string, position: Position): Promise<Name | undefined> {
  const { workspace } = search;
  const snapshot = await workspace.snapshot(file);
  const column = nameAt(snapshot, file, position);
  if (column) return ofColumn(workspace, column);
  if (!isSourcePath(file)) {
    const cell = snapshot.map((template) => template.valueAt(file, position)).find(Boolean);
    return cell && (await namesOfCell(workspace, cell)).names.length > 0 ? ofCell(search, cell) : undefined;
  }
  if (!search.analyzers.mayServe(file)) return undefined;
  const module = generatedModuleAt(workspace, file, position);
  if (module) return ofModule(search, module, module.target);
  const [template] = snapshot;
  if (!template || !isTemplatePath(file)) return undefined;
  const word = wordAt(file, template.lines, template.lines.offsetAt(position));
  const isRust = word && !isKeyword(sliceOf(word.lines.text, word.span)) && template.draftAt(word.span.start + 1);
  return isRust ? ofWord(search, word) : undefined;
}

function ofColumn(workspace: Workspace, column: ColumnName): Name {
  const users = (): Promise<Snapshot> => workspace.snapshot(...column.declarations.map(({ file }) => file));
  return {
    ...column,
    references: async (includesDeclaration) => references(await users(), column, includesDeclaration),
    async rename(newName) {
      const result = rename(await users(), column, newName, workspace.files);
      if ("obstacle" in result) throw refusal(result.obstacle);
      return workspaceEdit(workspace, result.edits);
    },
  };
}

function ofCell(search: RustSearch, given: CellValue): Name {
  return {
    here: given.cell,
    text: given.value,
    references: (includesDeclaration) => referencesOfCell(search, given, includesDeclaration),
    async rename(value) {
      const unfitness = unfitnessOf(value);
      if (unfitness) throw refusal(unfitness);
      const plan = new RenamePlan(search);
      if (value !== given.value) await plan.renameCell({ cell: given.cell, value });
      return agreedEdit(search.workspace, plan);
    },
  };
}

function ofWord(search: RustSearch, word: Place): Name {
  const text = sliceOf(word.lines.text, word.span);
  return {
    here: word,
    text,
    references: (includesDeclaration) => referencesOfWord(search, word, includesDeclaration),
    async rename(newName) {
      const plan = new RenamePlan(search);
      if (!(await search.projectOf(word.file)))
        throw refusal("Renaming a Rust name takes rust-analyzer. See the setting csvTemplate.rust.analyzer.");
      if (newName !== text && !(await plan.renameWord(word, newName)))
        throw refusal(
          `rust-analyzer does not know ${ticked(text)} here. A \`mod\` must reach the output, and no \`cfg\` leave it out.`,
        );
      return agreedEdit(search.workspace, plan);
    },
  };
}

function ofModule(search: RustSearch, word: Place, output: string): Name {
  const name = ofWord(search, word);
  return {
    ...name,
    // In a Rust file they are the editor's rust-analyzer's to list.
    references: isTemplatePath(word.file) ? name.references : () => Promise.resolve([]),
    async rename(given) {
      const { name: newName, isFound } = moduleNameOf(bare(given));
      if (!isFound) throw refusal(`${ticked(given)} cannot be the name of a module's file.`);
      const plan = new RenamePlan(search);
      if (newName !== name.text) {
        const own = modulePathOf(output);
        for (const end of ["", ".rs"]) plan.move({ from: own + end, to: path.join(own, "..", bare(given) + end) });
        await plan.renameModules([{ word, newName }]);
      }
      return agreedEdit(search.workspace, plan);
    },
  };
}

/** Empty if the user, told what else changes, does not want it. */
async function agreedEdit(workspace: Workspace, plan: RenamePlan): Promise<WorkspaceEdit> {
  const { client, documents } = workspace;
  await plan.followMoves();
  const { notices } = plan;
  const moves = plan.moves.filter(({ from }) => entryAt(from));
  if (moves.length > 0 && !canMoveFiles(client))
    throw refusal(`This editor cannot rename files, and ${baseName(moves[0]!.from)} would have to be.`);
  const taken = moves.find((move) => !isFreeFor(move));
  if (taken) throw refusal(`${baseName(taken.to)} exists already.`);
  const edits = [...plan.edits, ...(moves.length > 0 ? await pathEdits(workspace, moves) : [])];
  if (notices.length > 0 && !(await client.confirm(notices.join(" "), "Rename"))) return workspaceEdit(workspace, []);

  for (const [file, { text }] of new Map(edits.map(({ file, lines }) => [file, lines]))) {
    const current = documents.get(file)?.content.getText() ?? readTextIfPossible(file) ?? "";
    if (!isSameButForLineEnds(current, text)) throw refusal(`${baseName(file)} has changed meanwhile. Rename again.`);
  }
  return editWithMoves(workspace, edits, moves);
}
