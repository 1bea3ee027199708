// Plans how the edits of generated files move into their templates and cells, and proves the plan by expanding again.
// It starts from what is saved, since that is what the files were generated from.
import path from "node:path";
import {
  type AnalyzedTemplate,
  type Difference,
  READINGS,
  type SourceEdit,
  type Unmovable,
} from "../../../../shared/src/engine";
import { applyEdits, at, type Edit, Lines, sliceOf, type Span, ticked } from "../../../../shared/src/toolkit";
import { pace } from "../files/pace";
import { isTemplatePath, outputPathOf } from "../files/paths";
import type { Project } from "../files/project";
import { vendoringOf } from "../files/tool-folders";
import { pendingOutput } from "./generate";
import { classify, isOfPresentSources } from "./output";
import { Body } from "./same-code";

export interface MoveRequest {
  /** The text of each output that may have been edited, saved or not. */
  outputs: { template: string; text: string }[];
  /** The files whose calls may read the same tables. */
  readers: string[];
}

export interface MovedFile {
  file: string;
  /** As it is saved. */
  lines: Lines;
  edits: Edit[];
  table?: { encoding: string; mixesLineEnds: boolean };
}

export interface MovePlan {
  /** Each output that was edited, with its first change, or with the one that cannot move and why. */
  outputs: { template: string; span: Span; obstacle?: string }[];
  /** One move for all outputs without an obstacle. */
  files: MovedFile[];
  /** The files whose code changes too, since they read a changed cell. */
  alsoChanged: string[];
}

interface Edited {
  analyzed: AnalyzedTemplate;
  /** The whole text, and its code below the header. */
  lines: Lines;
  body: string;
  move: SourceEdit[] | Unmovable;
}

export async function planMove(project: Project, request: MoveRequest, signal?: AbortSignal): Promise<MovePlan> {
  const planner = new Planner(project, signal);
  const all: Edited[] = [];
  for (const { template, text } of request.outputs) {
    const edited = await planner.alone(template, text);
    if (edited) all.push(edited);
  }
  let alsoChanged: string[] | undefined;
  while (!alsoChanged) alsoChanged = await planner.together(all, request.readers);
  return { outputs: all.map(verdictOn), files: filesOf(mergedEdits(all)), alsoChanged };
}

class Planner {
  constructor(
    private readonly project: Project,
    private readonly signal?: AbortSignal,
  ) {}

  /** Nothing if `text` is no edit of what the template gives. */
  async alone(template: string, text: string): Promise<Edited | undefined> {
    const analyzed = await this.analyze(template, []);
    if (analyzed.error) return undefined;
    const pending = pendingOutput(this.project, analyzed, { signal: this.signal });
    const existing = await classify(text, pending);
    if (existing.kind !== "edited") return undefined;
    const edited = { analyzed, lines: new Lines(text), body: existing.body.text };
    // Otherwise the move would undo what has changed in the sources.
    if (await isOfPresentSources(pending, existing.header)) return { ...edited, move: await this.provenEdits(edited) };
    const { span = at(0) } = (await pace(analyzed.differenceFrom(edited.body), this.signal)) ?? {};
    const reason = `${path.basename(template)} or its tables may have changed too, and that cannot be told from the edit.`;
    return { ...edited, move: { span, reason } };
  }

  /**
   * The other files that the moves change. Nothing if they do harm together: each move that is to blame then has an
   * obstacle, and the rest must be asked about again.
   */
  async together(all: readonly Edited[], readers: readonly string[]): Promise<string[] | undefined> {
    const edits = mergedEdits(all);
    const moving = all.filter(({ move }) => Array.isArray(move));
    const alsoChanged: string[] = [];
    for (const file of new Set([...moving.map(({ analyzed }) => analyzed.file), ...readers])) {
      const own = moving.find(({ analyzed }) => analyzed.file === file);
      const uses = this.project.usesOf(file, this.project.readTemplate(file));
      const isRead = (edit: SourceEdit): boolean => edit.table !== undefined && uses.has(edit.file);
      const causes = moving.filter((one) => one !== own && (one.move as SourceEdit[]).some(isRead));
      if (causes.length === 0) continue;
      const [before, after] = [own?.analyzed ?? (await this.analyze(file, [])), await this.analyze(file, edits)];
      if (before.error) continue;
      const changed = isTemplatePath(file) ? outputPathOf(file) : file;
      const reason =
        own && !after.error && !(await this.gives(after, own.body))
          ? `The edit of ${path.basename(changed)} does not agree with it.`
          : harmTo(changed, before, after, own !== undefined);
      if (reason) {
        for (const one of causes) one.move = { span: (one.move as SourceEdit[]).find(isRead)!.cause, reason };
        return undefined;
      }
      if (!own && before.expand().text !== after.expand().text) alsoChanged.push(changed);
    }
    return alsoChanged;
  }

  private async provenEdits(edited: Omit<Edited, "move">): Promise<SourceEdit[] | Unmovable> {
    const { analyzed, body } = edited;
    let failure: Unmovable | undefined;
    for (const reading of READINGS) {
      const edits = await pace(analyzed.sourceEdits(body, reading), this.signal);
      if ("reason" in edits) return failure ?? edits;
      const vendored = [...new Set(edits.map(({ file }) => file))].find((file) => vendoringOf(file));
      if (vendored) return { span: edits[0]!.cause, reason: `${path.basename(vendored)} ${vendoringOf(vendored)}.` };
      const after = await this.analyze(analyzed.file, edits);
      if (after.error) {
        failure ??= { span: edits[0]?.cause ?? at(0), reason: errorOf(after) };
        continue;
      }
      if (await this.gives(after, body)) return edits;
      const difference = await pace(after.differenceFrom(body), this.signal);
      if (difference && !difference.mayBeLayout && edits.length > 0)
        return failure ?? sideEffect(edits, difference, lineOf(edited, difference.span));
      failure ??= { span: difference?.span ?? at(0), reason: "No edit of fixed text or of a cell gives this code." };
    }
    return failure!;
  }

  private async gives(analyzed: AnalyzedTemplate, body: string): Promise<boolean> {
    const pending = pendingOutput(this.project, analyzed, { signal: this.signal });
    return (await new Body(body, pending, true).compare()) === "same";
  }

  /** As it would be after `edits`. */
  private async analyze(file: string, edits: readonly SourceEdit[]): Promise<AnalyzedTemplate> {
    const { project } = this;
    const texts = new Map(filesOf(edits).map(({ file, lines, edits }) => [file, applyEdits(lines.text, edits)]));
    const options = { unsavedText: (table: string): string | undefined => texts.get(table), willExpand: true };
    try {
      return (await pace(project.check(file, texts.get(file) ?? project.readTemplate(file), options), this.signal))
        .template;
    } finally {
      for (const table of texts.keys()) project.tables.dropUnsaved(table);
    }
  }
}

/** What `edits` would do beyond the edit of the output, first in its `line`. */
function sideEffect(edits: readonly SourceEdit[], difference: Difference, line: number): Unmovable {
  const { cells, expanded, isOnlyOrder } = difference;
  const [cell] = cells;
  const row = cell?.lines.positionAt(cell.span.start).line;
  const ofRow = edits.find(({ file, lines, span }) => file === cell?.file && lines.positionAt(span.start).line === row);
  const edit = ofRow ?? edits.find(({ table }) => table);
  if (!edit) return { span: edits[0]!.cause, reason: `The template would then give other code in line ${line}.` };
  const change = `${ticked(sliceOf(edit.lines.text, edit.span))} to ${ticked(edit.text)} in ${path.basename(edit.file)}`;
  const effect = isOnlyOrder
    ? "sort the repetitions differently"
    : ofRow
      ? `put ${ticked(expanded)} in line ${line}`
      : `change line ${line}`;
  const reason = `Changing ${change} would also ${effect}. To accept that, change the cell and then overwrite.`;
  return { span: edit.cause, reason };
}

/** A name that changes unasked would break the hand-written code that uses it. */
function harmTo(
  file: string,
  before: AnalyzedTemplate,
  after: AnalyzedTemplate,
  isEdited: boolean,
): string | undefined {
  if (after.error) return errorOf(after);
  const [renamed] = isEdited ? [] : before.reprintingIn(after).renamed;
  const change = renamed && `${ticked(renamed.name)} to ${ticked(renamed.newName)}`;
  return change && `Its cell would also rename ${change} in ${path.basename(file)}. Rename that too.`;
}

function errorOf({ file, error }: AnalyzedTemplate): string {
  return `${path.basename(file)} would then have an error: ${error!.message}`;
}

/** Several outputs may ask for the edit of one cell. */
function mergedEdits(all: readonly Edited[]): SourceEdit[] {
  const edits = all.flatMap(({ move }) => (Array.isArray(move) ? move : []));
  const keyOf = (edit: SourceEdit, index: number): string =>
    edit.table ? `${edit.span.start} ${edit.file}` : `${index}`;
  return [...new Map(edits.map((edit, index) => [keyOf(edit, index), edit])).values()];
}

function filesOf(edits: readonly SourceEdit[]): MovedFile[] {
  const files = new Map<string, MovedFile>();
  for (const { file, lines, span, text, table } of edits) {
    const facts = table && { encoding: table.encodingOf(undefined), mixesLineEnds: table.mixesLineEnds };
    if (!files.has(file)) files.set(file, { file, lines, edits: [], table: facts });
    files.get(file)!.edits.push({ span, text });
  }
  return [...files.values()];
}

function verdictOn(edited: Edited): MovePlan["outputs"][number] {
  const { analyzed, lines, body, move } = edited;
  const found = Array.isArray(move)
    ? move.map(({ cause }) => cause).reduce((a, b) => (b.start < a.start ? b : a))
    : move.span;
  const top = lines.text.length - body.length;
  const span = { start: top + found.start, end: top + found.end };
  const obstacle = Array.isArray(move)
    ? undefined
    : `Line ${lineOf(edited, found)} cannot move into its source. ${move.reason}`;
  return { template: analyzed.file, span, obstacle };
}

/** Of the first token at `span` of the body, counted from 1. */
function lineOf({ lines, body }: Omit<Edited, "move">, { start, end }: Span): number {
  const space = Math.max(0, body.slice(start, end).search(/\S/));
  return lines.positionAt(lines.text.length - body.length + start + space).line + 1;
}
