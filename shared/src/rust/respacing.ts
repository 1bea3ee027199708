// Whether code keeps its spelling on its way into the string that `stringify!` makes.
import { isKeyword, isPathKeyword } from "./keywords";
import { lex, type Token } from "./lexer";

const OPERATOR = /<<=?|>>=?|\.\.=?|::|&&|\|\||[-+*/%^&|<>=!]=|[-=]>|./y;
const SPACED = /^(?:[-+*/%^&|<>=]=?|!=|<<=?|>>=?|&&|\|\||as)$/;

interface Piece extends Pick<Token, "kind" | "text"> {
  /** The white space before it. */
  gap: string;
}

/** `stringify!` itself makes one space of any white space. */
export function hasWideGap(code: string): boolean {
  return piecesOf(code).some(({ gap }) => gap !== "" && gap !== " ");
}

/** rustfmt lays out the arguments of a macro if they are expressions. For other code the answer is no. */
export function isRespaced(code: string): boolean {
  const pieces = piecesOf(code);
  // These are generics, since comparisons cannot be chained.
  if (/<.*>/.test(pieces.map(({ kind, text }) => (kind === "punct" ? text : "")).join(""))) return false;
  let needsOperand = true;
  let wanted = "";
  let differs = false;
  for (const [index, piece] of pieces.entries()) {
    const role: Role | undefined = needsOperand ? asOperand(piece, wanted) : afterOperand(piece, pieces[index + 1]);
    if (!role) return false;
    differs ||= piece.gap !== role[0];
    [, wanted, needsOperand] = role;
  }
  return differs && !needsOperand;
}

type Role = [gapBefore: string, gapAfter: string, needsOperand: boolean];

function asOperand({ kind, text }: Piece, gap: string): Role | undefined {
  if (kind === "close") return ["", "", false];
  if (text === "{" || text === "mut") return [gap, " ", true];
  if (kind === "open" || /^(?:[-!*&]|&&)$/.test(text)) return [gap, "", true];
  const isName = kind === "word" && (!isKeyword(text) || isPathKeyword(text) || text === "true" || text === "false");
  return isName || kind === "number" || kind === "string" || kind === "char" ? [gap, "", false] : undefined;
}

function afterOperand({ kind, text }: Piece, next: Piece | undefined): Role | undefined {
  if (kind === "close" || text === "?") return [text === "}" ? " " : "", "", false];
  if (text === "!" && next?.kind === "open") return ["", "", false];
  if (SPACED.test(text)) return [" ", " ", true];
  if (text === ",") return ["", " ", true];
  return /^(?:[([.]|::|\.\.=?)$/.test(text) ? ["", "", true] : undefined;
}

/** Tokens, with each operator as one. */
function piecesOf(code: string): Piece[] {
  const pieces: Piece[] = [];
  let done = 0;
  for (const { kind, text, start } of lex(code)) {
    if (start < done) continue;
    OPERATOR.lastIndex = start;
    const whole = kind === "punct" ? OPERATOR.exec(code)![0] : text;
    pieces.push({ kind, text: whole, gap: pieces.length === 0 ? "" : code.slice(done, start) });
    done = start + whole.length;
  }
  return pieces;
}
