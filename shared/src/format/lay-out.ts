// Lays out a run: rustfmt places its tokens and stand-ins for its directives, and then each body is laid out in its place.
import { lineEndOf } from "../text/lines";
import type { Span } from "../text/span";
import { mended, skippedPieces, strandedCommas, typedGaps } from "./breaks";
import { brokenDirective, flatDirective } from "./directives";
import { indented } from "./indent";
import { type Casting, castingsOf, type DirectiveRole, FILE_START, type Position } from "./roles";
import { isLineComment, type Piece, type Run } from "./runs";
import { spacingOf } from "./spacing";
import {
  FILE_SCAFFOLDS,
  type Scaffold,
  scaffoldsFor,
  standInForDirective,
  standInForHeldComma,
  standInForToken,
} from "./stand-ins";
import { type Gap, gapOf, shifted, spell, type Style, widthOf } from "./style";

/** Formats a file of Rust with spaces and line feeds. Nothing if it cannot. */
export type Rustfmt = (text: string) => Promise<string | undefined>;

/** As `for` and `fn` do, blocks in these roles always break. */
const TALL: ReadonlySet<DirectiveRole> = new Set(["statements", "arms", "fields", "variants"]);

/** A run in its place. */
interface Job {
  run: Run;
  indent: number;
  scaffolds: readonly (Scaffold | undefined)[];
  castings: Map<number, Casting>;
  /** The directives that take one line, as that line. */
  flats: Map<number, string>;
  skipped: Set<number>;
  /** The last commas of lists that stay broken. */
  held: Set<number>;
}

export class Layout {
  private readonly lineEnd: string;
  private readonly flats = new Map<Piece, Promise<string | undefined>>();

  constructor(
    text: string,
    private readonly style: Style,
    private readonly rustfmt: Rustfmt,
  ) {
    this.lineEnd = lineEndOf(text);
  }

  async file(run: Run): Promise<string> {
    const text = await this.lines(await this.job(run, 0, FILE_START, FILE_SCAFFOLDS));
    return text === "" ? "" : text + this.lineEnd;
  }

  private async job(run: Run, indent: number, start: Position, scaffolds: Job["scaffolds"]): Promise<Job> {
    const castings = castingsOf(run, start);
    const skipped = skippedPieces(run);
    const flats = new Map<number, string>();
    await Promise.all(
      [...castings].map(async ([index, casting]) => {
        const piece = run.pieces[index]!;
        const isAsTyped = skipped.has(index) || isUntouchable(piece);
        const flat = isAsTyped ? piece.text : await this.flat(piece, casting, run.pieces[index + 1]);
        if (flat !== undefined) flats.set(index, flat);
      }),
    );
    return { run, indent, scaffolds, castings, flats, skipped, held: new Set() };
  }

  private flat(piece: Piece, casting: Casting, next: Piece | undefined): Promise<string | undefined> {
    const isStatement = piece.directive!.kind === "call" && next?.text === ";" && /^(?:\{\})?$/.test(casting.previous);
    if (TALL.has(casting.role) || isStatement) return Promise.resolve(undefined);
    if (!this.flats.has(piece)) this.flats.set(piece, this.findFlat(piece, casting));
    return this.flats.get(piece)!;
  }

  private async findFlat({ directive }: Piece, casting: Casting): Promise<string | undefined> {
    const bodies = new Map<Run, string>();
    await Promise.all(
      directive!.bodies.map(async (run) => {
        const job = await this.job(run, this.style.tabSpaces, casting, scaffoldsFor(casting));
        if (job.flats.size < job.castings.size || run.pieces.some(isLineComment)) return;
        const gaps = await this.gaps(job);
        if (gaps.slice(1).some(({ breaks }) => breaks > 0)) return;
        const line = await this.print(job, gaps);
        if (!line.includes("\n")) bodies.set(run, line);
      }),
    );
    return flatDirective(directive!, bodies, this.style);
  }

  /** Without the white space before the first piece and after the last. */
  private async lines(job: Job): Promise<string> {
    for (;;) {
      const gaps = await this.gaps(job);
      const cramped = this.cramped(job, gaps);
      if (cramped.length === 0) return this.print(job, gaps);
      for (const index of cramped) job.flats.delete(index);
    }
  }

  private async gaps(job: Job): Promise<Gap[]> {
    const { run, indent, castings, flats, held } = job;
    const typed = typedGaps(run, castings, (index) => !flats.has(index), this.style);
    const plain = indented(run, typed, castings, indent, this.style);
    for (;;) {
      const gaps = (run.pieces.length > 1 ? await this.formattedGaps(job, plain) : undefined) ?? plain;
      const stranded = strandedCommas(run, gaps).filter((index) => !held.has(index));
      if (stranded.length === 0) return mended(run, gaps, castings);
      for (const index of stranded) held.add(index);
    }
  }

  private async formattedGaps(job: Job, plain: readonly Gap[]): Promise<Gap[] | undefined> {
    const tried = new Set<string>();
    for (const scaffold of job.scaffolds) {
      for (const isCautious of [false, true]) {
        const { text, spans } = this.standIn(job, plain, scaffold, isCautious);
        const formatted = tried.has(text) ? undefined : await this.rustfmt(text);
        tried.add(text);
        const spacing = formatted === undefined ? undefined : spacingOf(text, spans, formatted, this.style);
        if (!spacing) continue;
        return spacing.gaps.map((gap) => shifted(gap, job.indent - spacing.firstIndent));
      }
    }
    return undefined;
  }

  /** The run as a file of Rust, in which modules bring it to its depth. */
  private standIn(
    { run, indent, castings, flats, held }: Job,
    gaps: readonly Gap[],
    scaffold: Scaffold | undefined,
    isCautious: boolean,
  ): { text: string; spans: Span[] } {
    const { maxWidth, tabSpaces } = this.style;
    const spaces = { ...this.style, hardTabs: false };
    const modules = Math.max(0, Math.round(Math.min(indent, maxWidth) / tabSpaces) - 1);
    let text = scaffold ? `${"mod m {\n".repeat(modules)}${scaffold[0].replace(/\n$/, "")}` : "";
    let previous = "";
    const spans = run.pieces.map((piece, index): Span => {
      text += spell(index === 0 ? { breaks: scaffold ? 1 : 0, width: indent } : gaps[index]!, spaces);
      const casting = castings.get(index);
      const flat = flats.get(index);
      let standIn: string;
      if (held.has(index)) standIn = standInForHeldComma(run, index, maxWidth - gaps[index + 1]!.width - tabSpaces);
      else if (!casting) standIn = standInForToken(run, index);
      else {
        const width = widthOf(flat?.split("\n", 1)[0] ?? this.firstLine(piece), this.style);
        standIn = standInForDirective(run, index, casting, { width, isBroken: flat === undefined, isCautious });
        standIn = standIn.replace("\n", spell({ breaks: 1, width: gaps[index]!.width }, spaces));
      }
      if (index > 0 && gaps[index]!.width + gaps[index]!.breaks === 0 && wouldJoin(previous, standIn)) text += " ";
      text += previous = standIn;
      return { start: text.length - standIn.length, end: text.length };
    });
    return { text: `${text}\n${scaffold ? scaffold[1] + "\n}".repeat(modules) : ""}\n`, spans };
  }

  private firstLine({ directive }: Piece): string {
    let line = "";
    for (const part of brokenDirective(directive!, 0, 0, this.style)) {
      if (typeof part !== "string" && ("run" in part || part.breaks > 0)) break;
      line += typeof part === "string" ? part : spell(part, this.style);
    }
    return line;
  }

  /** The flat directives that should break: the widest of each line that is too long, and a block that left its arm. */
  private cramped({ run, indent, flats, skipped }: Job, gaps: readonly Gap[]): number[] {
    const cramped = new Set<number>();
    let column = indent;
    let widest: number | undefined;
    run.pieces.forEach((piece, index) => {
      const { breaks, width } = gaps[index]!;
      if (index > 0 && breaks > 0) [column, widest] = [width, undefined];
      else if (index > 0) column += width;
      const flat = flats.get(index);
      if (flat !== undefined && !skipped.has(index) && canBreak(piece)) {
        if (widest === undefined || flat.length > flats.get(widest)!.length) widest = index;
        const isArm = run.pieces[index - 1]?.text === ">" && run.pieces[index - 2]?.text === "=";
        if (breaks > 0 && isArm && piece.directive!.bodies.length > 0) cramped.add(index);
      }
      const text = flat ?? (piece.directive ? this.firstLine(piece) : piece.text);
      if (piece.kind !== "comment") column += widthOf(text.split("\n", 1)[0]!, this.style);
      if (column > this.style.maxWidth && widest !== undefined) cramped.add(widest);
      if (piece.directive && flat === undefined) [column, widest] = [indent, undefined];
    });
    return [...cramped];
  }

  private async print({ run, indent, castings, flats, skipped }: Job, gaps: readonly Gap[]): Promise<string> {
    const parts: (string | Promise<string>)[] = [];
    let [lineIndent, column] = [indent, indent];
    const write = (part: string | Gap): void => {
      parts.push(typeof part === "string" ? part : spell(part, this.style, this.lineEnd));
      if (typeof part === "string") column += widthOf(part, this.style);
      else if (part.breaks > 0) column = lineIndent = part.width;
      else column += part.width;
    };
    const shift = indent - widthOf(run.pieces[0]?.indentation ?? "", this.style);
    run.pieces.forEach((piece, index) => {
      if (skipped.has(index)) write(shifted(gapOf(piece.space, this.style), shift));
      else if (index > 0) write(gaps[index]!);
      const casting = castings.get(index);
      if (piece.remark) return write(flatDirective(piece.remark, new Map(), this.style) ?? piece.text);
      if (!casting || flats.has(index)) return write(flats.get(index) ?? piece.text);
      for (const part of brokenDirective(piece.directive!, lineIndent, column, this.style)) {
        if (typeof part === "string" || !("run" in part)) write(part);
        else {
          write({ breaks: 1, width: part.indent });
          parts.push(this.job(part.run, part.indent, casting, scaffoldsFor(casting)).then((job) => this.lines(job)));
        }
      }
    });
    return (await Promise.all(parts)).join("");
  }
}

/** A string that spans lines has a layout of its own. */
function isUntouchable({ directive, text }: Piece): boolean {
  return directive!.kind === "substitution" && /^#\s*\w*\s*\(\s*[bcr]*#*"[^"]*\n/.test(text);
}

/** A stand-in is a word, though its directive starts with `#` and ends in a bracket. */
function wouldJoin(before: string, after: string): boolean {
  return /\p{XID_Continue}$/u.test(before.slice(-2)) && /^[\p{XID_Continue}"]/u.test(after);
}

function canBreak(piece: Piece): boolean {
  if (piece.directive!.kind !== "substitution") return true;
  return !isUntouchable(piece) && /=>|"\s*,|\)\s*\.|\belse\b/.test(piece.text);
}
