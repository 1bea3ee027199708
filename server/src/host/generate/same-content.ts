// Most often rustfmt only moves white space and trailing commas. Seeing that is quicker than a content digest.
import { CLOSERS, nextToken, type Steps } from "../../../../shared/src/toolkit";

const [SPACE, OPENER, CLOSER, COMMA, QUOTING, OTHER] = [0, 1, 2, 3, 4, 5];
const CLASSES = Uint8Array.from({ length: 128 }, (_, code) =>
  [/[ \t\r\n]/, /[([{]/, /[)\]}]/, /,/, /["'/]/, /[^]/].findIndex((pattern) => pattern.test(String.fromCharCode(code))),
);

const PIECES_PER_STEP = 20_000;

/** If so, the two have one content digest. If not, they still may. */
export function* isSurelySameContent(a: string, b: string): Steps<boolean> {
  const walk = new Walk(a, b);
  while (walk.advanceBy(PIECES_PER_STEP)) yield;
  return walk.left === a.length && walk.right === b.length && walk.open.length === 0;
}

/** Goes through both texts side by side. */
class Walk {
  left = 0;
  right = 0;
  /** For each open bracket: its closer, and whether a comma before that means nothing, unlike the one in `(x,)`. */
  readonly open: { closer: string; isList?: boolean }[] = [];
  /** In `a`: the last character of the word before, or the first of any other token. */
  private previous = -1;
  private previousKind = OPENER;

  constructor(
    private readonly a: string,
    private readonly b: string,
  ) {}

  /** False once it is at an end or a difference. */
  advanceBy(count: number): boolean {
    for (let piece = 0; piece < count; piece++) if (!this.advance()) return false;
    return true;
  }

  private advance(): boolean {
    const { a, b, open, previous } = this;
    const left = afterSpace(a, this.left);
    const right = afterSpace(b, this.right);
    const isSpacedAlike = left > this.left === right > this.right;
    this.left = left;
    this.right = right;
    if (left === a.length || right === b.length) return false;
    const code = a.charCodeAt(left);
    if (code !== b.charCodeAt(right)) return this.skipTrailingComma();
    const kind = code < 128 ? CLASSES[code]! : OTHER;
    let length = 1;
    if (kind > COMMA) {
      // Only beside a bracket or a comma can a space never part two tokens.
      if (!isSpacedAlike && this.previousKind > COMMA) return false;
      length = kind === QUOTING ? sameToken(a, left, b, right) : sameRun(a, left, b, right);
    } else if (kind === OPENER) {
      const opener = a[left]!;
      open.push({ closer: CLOSERS[opener]!, isList: mayBeBody(a, previous) ? undefined : opener !== "(" });
    } else if (kind === CLOSER) {
      if (open.pop()?.closer !== a[left]) return false;
    } else if (open.at(-1)?.isList === false) open.at(-1)!.isList = partsValues(a, previous, left);
    this.previous = kind === OTHER ? left + length - 1 : left;
    this.previousKind = kind;
    this.left += length;
    this.right += length;
    return length > 0;
  }

  private skipTrailingComma(): boolean {
    if (!this.open.at(-1)?.isList || !/[\w")\]}]/.test(this.a[this.previous]!)) return false;
    if (isTrailingComma(this.a, this.left)) this.left++;
    else if (isTrailingComma(this.b, this.right)) this.right++;
    else return false;
    return true;
  }
}

/** The digest leaves out the brackets of an arm or a closure, so a comma at their end comes to stand before what follows. */
function mayBeBody(text: string, previous: number): boolean {
  return previous >= 0 && "|>{/".includes(text[previous]!);
}

function classAt(text: string, index: number): number {
  const code = index < text.length ? text.charCodeAt(index) : 128;
  return code < 128 ? CLASSES[code]! : OTHER;
}

function afterSpace(text: string, from: number): number {
  let index = from;
  while (classAt(text, index) === SPACE) index++;
  return index;
}

function isTrailingComma(text: string, index: number): boolean {
  return classAt(text, index) === COMMA && classAt(text, afterSpace(text, index + 1)) === CLOSER;
}

/** The digest drops a comma beside a block or a comment too, so only one between plain values makes a list. */
function partsValues(text: string, previous: number, comma: number): boolean {
  const next = afterSpace(text, comma + 1);
  return /[\w")\]]/.test(text[previous]!) && /[\w"&([-]/.test(text[next] ?? "") && !text.startsWith("where", next);
}

function sameRun(a: string, left: number, b: string, right: number): number {
  let length = 1;
  const most = Math.min(a.length - left, b.length - right);
  while (
    length < most &&
    a.charCodeAt(left + length) === b.charCodeAt(right + length) &&
    classAt(a, left + length) === OTHER
  )
    length++;
  return length;
}

/** The length of the string, char or comment that both have there, or 0. What starts with a prefix may end otherwise. */
function sameToken(a: string, left: number, b: string, right: number): number {
  if (left > 0 && (a[left - 1] === "r" || a[left - 1] === "#")) return 0;
  const { kind, text, unclosed } = nextToken(a, left)!;
  // A string shows its own end. Any other token may go on in the other text.
  const isSame =
    kind === "string" && !unclosed && text.endsWith('"')
      ? b.startsWith(text, right)
      : nextToken(b, right)!.text === text;
  return isSame ? text.length : 0;
}
