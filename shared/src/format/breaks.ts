// The line breaks and spaces that a run has whatever rustfmt says, or whether it says anything.
import { lex } from "../rust/lexer";
import { type Casting, followsOperand, isMethodChain, isWhole, startsElement } from "./roles";
import { after, isLineComment, type Piece, type Run } from "./runs";
import { type Gap, gapOf, SPACE, type Style } from "./style";

/** As they were typed, but that a block of elements has its lines to itself, inside brackets that are broken too. */
export function typedGaps(
  run: Run,
  castings: ReadonlyMap<number, Casting>,
  isBroken: (index: number) => boolean,
  style: Style,
): Gap[] {
  const { pieces, brackets } = run;
  const gaps = pieces.map(({ space, kind }, index): Gap => {
    const { breaks, width } = gapOf(space, style);
    const isAtBracket = kind === "close" || pieces[index - 1]?.kind === "open";
    return { breaks: isAtBracket ? Math.min(breaks, 1) : breaks, width };
  });
  const breakBefore = (index: number): void => {
    const piece = pieces[index];
    if (piece && gaps[index]!.breaks === 0 && !isLineComment(piece) && !/^[,;]$/.test(piece.text))
      gaps[index] = { breaks: 1, width: 0 };
  };
  for (const [index, casting] of castings) {
    if (isMethodChain(casting)) breakBefore(index);
    if (!standsAlone(casting, isBroken(index))) continue;
    breakBefore(index);
    breakBefore(index + 1);
    for (let opener = brackets.parent[index]!; opener >= 0; opener = brackets.parent[opener]!) {
      if (opener !== brackets.parent[index] && pieces[opener]!.text !== "{") continue;
      breakBefore(opener + 1);
      breakBefore(brackets.contentEnd[opener]!);
    }
  }
  return gaps;
}

function standsAlone(casting: Casting, isBroken: boolean): boolean {
  const { role, container } = casting;
  if (!isWhole(role) || !startsElement(casting)) return false;
  return isBroken || role === "nothing" || (role === "attributes" && container !== "parameters");
}

/** The commas that ended the last line of a list, and would now be left inside a line, as in `f(a, b,)`. */
export function strandedCommas({ pieces }: Run, gaps: readonly Gap[]): number[] {
  return pieces.flatMap(({ kind, space }, index) => {
    const isJoined = kind === "close" && space.includes("\n") && gaps[index]!.breaks === 0;
    return isJoined && pieces[index - 1]!.text === "," ? index - 1 : [];
  });
}

/** Mends the gaps that were right for a stand-in or a dropped token, but are not for the real ones. */
export function mended(run: Run, gaps: readonly Gap[], castings: ReadonlyMap<number, Casting>): Gap[] {
  let indent = 0;
  return gaps.map((gap, index) => {
    if (gap.breaks > 0) indent = gap.width;
    const [left, right] = [run.pieces[index - 1], run.pieces[index]!];
    if (left?.directive && isLineComment(right) && gap.breaks > 0 && !right.space.includes("\n")) return SPACE;
    if (!left || gap.breaks > 0) return gap;
    if (isLineComment(left)) return { breaks: 1, width: indent };
    if (gap.width > 0) return gap;
    const casting = castings.get(index);
    const isBlockAfterOperand = casting && right.directive!.kind === "block" && followsOperand(casting);
    const isWordAfterBlock = left.directive?.kind === "block" && /^[\p{XID_Continue}#"']/u.test(right.text);
    return isBlockAfterOperand || isWordAfterBlock || (right.space !== "" && fuse(left, right)) ? SPACE : gap;
  });
}

function fuse(left: Piece, right: Piece): boolean {
  if (left.kind === "open" || left.kind === "close" || right.kind === "open" || right.kind === "close") return false;
  const [before, next] = [left.directive ? "x" : left.text, right.directive ? "#" : right.text];
  const [first] = lex(before + next);
  return first!.text !== before || (first!.error !== undefined && left.error === undefined);
}

/** The pieces under a `#[rustfmt::skip]`, but for the first of the attribute. */
export function skippedPieces(run: Run): Set<number> {
  const { pieces, brackets } = run;
  const skipped = new Set<number>();
  const spelt = (from: number, to: number): string =>
    pieces
      .slice(from, to)
      .map(({ text }) => text)
      .join("");
  pieces.forEach(({ text }, index) => {
    const bracket = brackets.parent[index]!;
    if (text !== "rustfmt" || !/^\[(?:cfg_attr\(.*,)?rustfmt::skip\)?\]$/.test(attributeAround(bracket))) return;
    const opener = pieces[bracket]!.text === "[" ? bracket : brackets.parent[bracket]!;
    const isInner = pieces[opener - 1]?.text === "!";
    const parent = brackets.parent[opener]!;
    const limit = parent < 0 ? pieces.length : brackets.contentEnd[parent]!;
    const end = isInner ? limit : elementEnd(run, after(run, opener), limit);
    for (let inside = opener; inside < end; inside++) skipped.add(inside);
  });
  return skipped;

  function attributeAround(bracket: number): string {
    const opener = pieces[bracket]?.text === "(" ? brackets.parent[bracket]! : bracket;
    return opener < 0 ? "" : spelt(opener, after(run, opener));
  }
}

function elementEnd(run: Run, start: number, limit: number): number {
  let isInGenerics = false;
  for (let index = start; index < limit; index = after(run, index)) {
    const { text } = run.pieces[index]!;
    const next = run.pieces[after(run, index)];
    isInGenerics ||= text === "<" || text === "where";
    const endsWithBlock = text === "{" && next?.text !== "else" && (next?.kind !== "punct" || next.text === "#");
    if (text === ";" || (text === "," && !isInGenerics) || endsWithBlock) return after(run, index);
  }
  return limit;
}
