// Indents a run by its brackets. That is all that is done where rustfmt cannot help, and what it starts from where it can.
import { type Casting, isWhole } from "./roles";
import type { Piece, Run } from "./runs";
import { type Gap, type Style, widthOf } from "./style";

/** How many levels deeper than its first line the rest of an element may stay. */
const MAX_CONTINUATION = 2;

/** One pair of brackets. */
interface Frame {
  /** Of the line that opens it, and of its elements. */
  outer: number;
  inner: number;
  /** The line on which the current element starts: how it was indented, and how it is. */
  anchor?: { typed: number; indent: number };
  /** In generics or a `where` clause that span lines, a comma ends no element. */
  isInClause?: boolean;
  /** In the braces of a macro, which has a syntax of its own, lines keep their places among each other. */
  isForeign?: boolean;
}

/** Changes no line break. */
export function indented(
  { pieces, brackets }: Run,
  gaps: readonly Gap[],
  castings: ReadonlyMap<number, Casting>,
  base: number,
  style: Style,
): Gap[] {
  const { tabSpaces } = style;
  const frames: Frame[] = [{ outer: base, inner: base }];
  let line = base;
  let previous: Piece | undefined;
  let isAtStart = true;
  /** The line starts with a closing bracket, so a chain goes on directly below it. */
  let isAfterClosers = false;
  return pieces.map((piece, index) => {
    const gap = gaps[index]!;
    const frame = frames.at(-1)!;
    const typed = widthOf(piece.indentation, style);
    const startsLine = gap.breaks > 0 || index === 0;
    if (startsLine && (previous?.text === "<" || previous?.text === "where")) frame.isInClause = true;
    const continues = previous?.text === "}" && /^(?:[.?]|else)$/.test(piece.text);
    const isNew = frame.isForeign ? startsLine && !frame.anchor : isAtStart && !frame.isInClause && !continues;
    if (startsLine) {
      if (piece.kind === "close") line = frame.outer;
      else if (isNew || !frame.anchor) line = frame.inner;
      else if (frame.isForeign) line = frame.inner + Math.max(0, typed - frame.anchor.typed);
      else {
        const levels = Math.min(MAX_CONTINUATION, Math.floor((typed - frame.anchor.typed) / tabSpaces));
        const least = !isAfterClosers && hangs(previous, piece, frame) ? 1 : 0;
        line = frame.anchor.indent + tabSpaces * Math.max(levels, least);
      }
    }
    if (startsLine) isAfterClosers = piece.kind === "close" || (isAfterClosers && piece.text === ".");
    const result = gap.breaks > 0 ? { breaks: gap.breaks, width: line } : gap;
    if (isNew) frame.anchor = { typed, indent: line };
    if (piece.kind === "comment") return result;

    if (/^[{;]$/.test(piece.text) || (startsLine && piece.text === ">")) frame.isInClause = false;
    if (piece.kind === "open") {
      const isMacro = previous?.text === "!" || (pieces[index - 2]?.text === "!" && previous?.kind === "word");
      const isForeign = piece.text === "{" && isMacro && pieces[index - (previous?.text === "!" ? 1 : 2)]!.space === "";
      frames.push({
        outer: line,
        inner: line + tabSpaces,
        isForeign: isForeign && !/^(?:if|while)$/.test(pieces[index - 3]?.text ?? ""),
      });
    } else if (piece.kind === "close") line = frames.pop()!.outer;
    const role = castings.get(index)?.role;
    const endsAttribute = piece.text === "]" && /^#!?$/.test(textBefore(brackets.parent[index]!));
    if (role !== "nothing")
      isAtStart = role ? isWhole(role) : endsAttribute || piece.kind === "doc" || /^[([{},;]$/.test(piece.text);
    previous = piece;
    return result;
  });

  function textBefore(bracket: number): string {
    const text = pieces[bracket - 1]?.text ?? "";
    return text === "!" ? `${pieces[bracket - 2]?.text}!` : text;
  }
}

/** Whether a line that continues an element must be deeper than the first. */
function hangs(previous: Piece | undefined, piece: Piece, { isInClause }: Frame): boolean {
  if (/^(?:[{|>]|where|else)$/.test(piece.text)) return false;
  return isInClause === true || previous?.kind === "punct" || (piece.kind === "punct" && piece.text !== "#");
}
