// Gathers one rename. A Rust name may be printed from a cell, and that cell may make further names, so the two kinds of
// change lead to each other until neither finds more.
import { type DocumentSymbol, RenameFile, TextDocumentEdit, TextEdit, type WorkspaceEdit } from "vscode-languageserver";
import type { CellValue, Place, PlacedEdit } from "../../../../shared/src/engine";
import { applyEdits, baseName, listed, sliceOf, ticked } from "../../../../shared/src/toolkit";
import { isRustPath, outputPathOf } from "../../host/files/paths";
import { reachOf } from "../../host/rust/modules";
import { manifestOf } from "../../host/rust/packages";
import { clashAmong } from "../../service/clashes";
import { bare, fileOfMention, keyOfMention, keyOfPlace, keyOfPrinting } from "../../service/mentions";
import type { Move } from "../../service/moves";
import { byName, type CellChange, type Name, tryCells } from "./cells";
import { templatePathLike } from "./file-edits";
import { type ModuleChanges, moduleChanges, templateFor } from "./modules";
import { refusal, type RustView, type Spot } from "./rust-project";
import { follow, type Found, type Hit, type RustSearch } from "./rust-search";

/** How rust-analyzer refuses a word that it cannot resolve, or a file that no crate has. */
const UNKNOWN = /^(?:No references found|file not found)/i;

export class RenamePlan {
  /** Of the files of modules, by where they are now. */
  private readonly moved = new Map<string, string>();
  private readonly written = new Map<string, PlacedEdit>();
  private readonly cells = new Map<string, CellValue>();
  private ofCells: CellChange = { edits: [], renamed: [], notices: [] };
  private readonly doubts = new Set<string>();
  /** The mentions that rust-analyzer has been asked about, or has named. */
  private readonly followed = new Set<string>();

  constructor(private readonly search: RustSearch) {}

  get edits(): PlacedEdit[] {
    return [...this.written.values(), ...this.ofCells.edits];
  }

  get moves(): Move[] {
    return Array.from(this.moved, ([from, to]) => ({ from, to }));
  }

  /** Sentences on what the user may not expect. */
  get notices(): string[] {
    return [...this.ofCells.notices, ...this.doubts];
  }

  async renameCell(change: CellValue): Promise<void> {
    this.cells.set(keyOfPlace(change.cell), change);
    await this.settle();
  }

  /** Whether rust-analyzer knows what the word means. If not, nothing has changed. */
  async renameWord(word: Place, newName: string): Promise<boolean> {
    const name = sliceOf(word.lines.text, word.span);
    if (!(await this.renameInRust({ name, newName, seeds: [{ written: word }] }))) return false;
    await this.settle();
    const others = byName(this.ofCells.renamed).filter((other) => other.name !== name);
    const pairs = new Set(others.map((other) => `${ticked(other.name)} becomes ${ticked(other.newName!)}`));
    if (pairs.size > 0) this.doubts.add(`The name comes from a cell, so ${listed([...pairs])} too.`);
    return true;
  }

  /** Each line is renamed, even if its uses cannot be found. */
  async renameModules(renames: ModuleChanges["renames"]): Promise<void> {
    for (const { word, newName } of renames)
      if (!this.followed.has(keyOfPlace(word)) && !(await this.renameWord(word, newName)))
        this.renameOnly(word, newName);
  }

  /** An output that moves may be declared in further crates, or by its path. */
  async followMoves(): Promise<void> {
    const { workspace } = this.search;
    for (const move of this.moves.filter(({ from }) => isRustPath(from) && templateFor(workspace, from))) {
      const { edits, renames } = moduleChanges(workspace, move, this.moves);
      for (const edit of edits) this.write(edit);
      await this.renameModules(renames);
    }
  }

  /** For a word that rust-analyzer cannot follow. */
  renameOnly(word: Place, newName: string): void {
    this.write({ ...word, text: newName });
    this.followed.add(keyOfPlace(word));
    this.doubtUsesOf(sliceOf(word.lines.text, word.span), word.file);
  }

  private async settle(): Promise<void> {
    for (let count = 0; count < this.cells.size;) {
      count = this.cells.size;
      this.ofCells = await tryCells(this.search.workspace, [...this.cells.values()]);
      for (const name of byName(
        this.ofCells.renamed.filter(({ mention }) => !this.followed.has(keyOfMention(mention))),
      )) {
        if (!(await this.renameInRust(name))) this.doubtUsesOf(name.name, fileOfMention(name.seeds[0]!));
      }
    }
  }

  private doubtUsesOf(name: string, file: string): void {
    if (manifestOf(file) === undefined) return;
    this.doubts.add(
      `rust-analyzer cannot follow ${ticked(name)} from ${baseName(file)}, so its uses stay as they are.`,
    );
  }

  private async renameInRust({ name, newName = name, seeds }: Name): Promise<boolean> {
    for (const seed of seeds) this.followed.add(keyOfMention(seed));
    const project = await this.search.projectOf(fileOfMention(seeds[0]!));
    if (!project) return false;
    const ask = (view: RustView, spot: Spot): Promise<Found[]> => askToRename(view, spot, newName);
    const hits = await follow(project, { name: bare(name), newName: bare(newName), seeds, ask });
    if (hits.length === 0) return false;
    await refuseClash(hits, newName);
    this.noteBroken(hits[0]!.view);
    for (const { mention, newText } of hits)
      if ("written" in mention) this.write({ ...mention.written, text: newText! });
    this.changeCellsFor(hits, newName);
    for (const { mention } of hits) this.followed.add(keyOfMention(mention));
    for (const move of new Set(hits.flatMap(({ moves = [] }) => moves))) this.move(move);
    return true;
  }

  private write(edit: PlacedEdit): void {
    const key = `${edit.span.end} ${keyOfPlace(edit)}`;
    if ((this.written.get(key) ?? edit).text !== edit.text) throw twoWays(edit);
    this.written.set(key, edit);
  }

  private changeCellsFor(hits: readonly Hit[], newName: string): void {
    const planned = new Set(this.ofCells.renamed.map(({ mention }) => keyOfMention(mention)));
    const printings = new Map<string, { hit: Hit; edits: Map<number, { span: Place["span"]; text: string }> }>();
    for (const hit of hits) {
      const { mention, newText } = hit;
      if ("written" in mention || planned.has(keyOfMention(mention))) continue;
      const { name, offset } = mention.printed;
      const key = keyOfPrinting(mention.by.file, mention.printed);
      if (!printings.has(key)) printings.set(key, { hit, edits: new Map() });
      const text = newText!.includes(":") ? newName : newText!;
      printings.get(key)!.edits.set(offset, { span: { start: offset, end: offset + name.length }, text });
    }
    for (const { hit, edits } of printings.values()) {
      if ("written" in hit.mention) continue;
      const { printed, by } = hit.mention;
      const wanted = applyEdits(printed.text, [...edits.values()]);
      const cells = hit.view.drafts.get(hit.file)!.cellsAt(hit.offset + (hit.newText!.startsWith(":") ? -1 : 0));
      const change = by.valuePrinting({ template: printed.template, cells, repetitions: 1 }, wanted);
      if (!change) {
        const maker = `${ticked(sliceOf(by.lines.text, printed.template))} in ${baseName(by.file)}`;
        throw refusal(
          `${ticked(printed.text)} is printed by ${maker}, and no value of a cell makes that print ${ticked(wanted)}.`,
        );
      }
      if ((this.cells.get(keyOfPlace(change.cell)) ?? change).value !== change.value) throw twoWays(change.cell);
      this.cells.set(keyOfPlace(change.cell), change);
    }
  }

  /** A template goes with its output. */
  move({ from, to }: Move): void {
    const template = isRustPath(from) ? templateFor(this.search.workspace, from) : undefined;
    this.moved.set(from, to);
    if (template) this.moved.set(template, templatePathLike(template, to));
  }

  private noteBroken({ drafts }: RustView): void {
    for (const { draft, template } of drafts.values())
      if (draft.lacksRows && reachOf(outputPathOf(template.file)).kind === "reached")
        this.doubts.add(`${baseName(template.file)} has an error, so uses that depend on its rows may be missed.`);
  }
}

/** Nothing if it does not know the word. */
async function askToRename(view: RustView, spot: Spot, newName: string): Promise<Found[]> {
  const { documents } = view.project.workspace;
  const answer = await view.ask<WorkspaceEdit>("rename", spot, { newName }).catch((error: Error) => {
    if (UNKNOWN.test(error.message)) return null;
    throw error;
  });
  const changes = answer?.documentChanges ?? [];
  const renamed = changes
    .filter((change) => RenameFile.is(change))
    .map(({ oldUri, newUri }) => ({ from: documents.fileOf(oldUri), to: documents.fileOf(newUri) }));
  return changes
    .filter((change) => TextDocumentEdit.is(change))
    .flatMap(({ textDocument: { uri }, edits }) =>
      edits.filter((edit) => TextEdit.is(edit)).map(({ range, newText }) => ({ uri, range, newText, moves: renamed })),
    );
}

async function refuseClash(hits: readonly Hit[], newName: string): Promise<void> {
  const { view } = hits[0]!;
  for (const file of new Set(hits.map((hit) => hit.file))) {
    if (!view.linesOf(file).text.includes(bare(newName))) continue;
    const symbols = (await view.ask<DocumentSymbol[]>("documentSymbol", { file, offset: 0 })) ?? [];
    const ranges = hits.filter((hit) => hit.view === view && hit.file === file).map(({ range }) => range);
    if (clashAmong(symbols, ranges, newName))
      throw refusal(`${baseName(view.drafts.get(file)?.template.file ?? file)} defines ${ticked(newName)} already.`);
  }
}

function twoWays({ file, lines, span }: Place): Error {
  const where = `line ${lines.positionAt(span.start).line + 1} of ${baseName(file)}`;
  return refusal(`${ticked(sliceOf(lines.text, span))} in ${where} would have to change in two ways.`);
}
