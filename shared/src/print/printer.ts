import type { Visitor } from "../evaluate/evaluate";
import type { Groups } from "../evaluate/groups";
import type { BlockPlan, BodyPlan, SubstitutionPlan } from "../evaluate/plan";
import { wouldFuse } from "../rust/spacing";
import type { Text } from "../syntax/tree";
import type { NodeLayout } from "./layout";
import type { Pieces } from "./pieces";

/** Joining now and then keeps a huge expansion from being millions of small strings. */
const PARTS_PER_CHUNK = 4096;
/** rustfmt leaves a very long line alone, and editors stall on it. */
const LONG_LINE = 100;

/** Prints what it visits. White space is held back until text follows, so a block that gives nothing leaves no hole. */
export class Printer implements Visitor {
  isDone = false;
  length = 0;
  private readonly chunks: string[] = [];
  private parts: string[] = [];
  private last = "";
  private lineStart = 0;
  private pendingGap = "";
  private lineBreak?: string;
  /** For each open body: the length and the pending gap at its start. */
  private readonly startLengths: number[] = [];
  private readonly startGaps: string[] = [];

  constructor(
    private readonly layouts: readonly NodeLayout[],
    private readonly maxLength = Infinity,
    private readonly pieces?: Pieces,
  ) {}

  /** Ends with a line break if its last line is a comment. */
  finish(): string {
    return this.chunks.join("") + this.parts.join("") + (this.lineBreak ?? "");
  }

  text({ id }: Text, unit: number): void {
    const layout = this.layouts[id]!;
    this.write(layout.gap, layout.text, id, unit);
    this.lineBreak = layout.lineBreak;
    if (layout.lastLine !== undefined) this.lineStart = this.length - layout.lastLine;
  }

  substitution({ node: { id }, rendering }: SubstitutionPlan, unit: number): void {
    const { gap, lineBreak } = this.layouts[id]!;
    const text = rendering.textAt(unit);
    this.write(gap, lineBreak === undefined ? text : text.replaceAll("\n", lineBreak), id, unit);
    if (text !== "") this.lineBreak = lineBreak;
  }

  block({ node }: BlockPlan): boolean {
    this.hold(this.layouts[node.id]!.gap);
    return true;
  }

  enter(block: BlockPlan, body: BodyPlan, _groups: Groups, group: number): boolean {
    this.startLengths.push(this.length);
    this.startGaps.push(this.pendingGap);
    if (group > 0 && body === block.body && this.pendingGap === "") {
      const { text, lineBreak } = this.layouts[block.node.id]!;
      this.pendingGap = lineBreak !== undefined && this.length - this.lineStart >= LONG_LINE ? lineBreak : text;
    }
    return true;
  }

  leave(): void {
    const gap = this.startGaps.pop()!;
    this.pendingGap = this.startLengths.pop() === this.length ? gap : "";
  }

  private hold(gap: string): void {
    // Until a body has printed something, the gap before its block stands for all gaps in it.
    if (this.startLengths.at(-1) === this.length) return;
    const held = this.pendingGap;
    if (!isLineBreak(held)) this.pendingGap = gap || held;
    else if (isLineBreak(gap)) {
      const isBlank = (hasBlankLine(held) || hasBlankLine(gap)) && !/[([{]$/.test(this.last);
      this.pendingGap = /^\r?\n/.exec(gap)![0].repeat(isBlank ? 2 : 1) + gap.replace(/^[\r\n]+/, "");
    }
  }

  private write(gapBefore: string, text: string, id: number, unit: number): void {
    if (gapBefore !== "") {
      const closesAfterHole = this.pendingGap !== "" && isLineBreak(gapBefore) && ")]}".includes(text[0] ?? " ");
      if (closesAfterHole) this.pendingGap = "";
      this.hold(gapBefore);
    }
    if (text === "") return;
    let gap = this.length === 0 ? "" : this.pendingGap;
    if (this.lineBreak !== undefined && !isLineBreak(gap)) gap = this.lineBreak;
    else if (gap === "" && wouldFuse(this.last, text)) gap = " ";

    if (isLineBreak(gap)) this.lineStart = this.length;
    if (gap !== "") this.parts.push(gap);
    this.parts.push(text);
    this.length += gap.length + text.length;
    this.pieces?.add(this.length - text.length, this.length, id, unit);
    this.last = text;
    this.pendingGap = "";
    this.lineBreak = undefined;
    if (this.length > this.maxLength) this.isDone = true;
    if (this.parts.length >= PARTS_PER_CHUNK) {
      this.chunks.push(this.parts.join(""));
      this.parts = [];
    }
  }
}

function isLineBreak(gap: string): boolean {
  return gap !== "" && gap !== " " && gap.includes("\n");
}

function hasBlankLine(gap: string): boolean {
  return gap.indexOf("\n") !== gap.lastIndexOf("\n");
}
