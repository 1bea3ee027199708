// Most often rustfmt only moves white space and trailing commas. Seeing that is ten times as quick as a content digest.
import { nextToken } from "../../../../shared/src/toolkit";

const [SPACE, OPENER, CLOSER, COMMA, QUOTING, OTHER] = [0, 1, 2, 3, 4, 5];
const CLASSES = Uint8Array.from({ length: 128 }, (_, code) =>
  [/[ \t\r\n]/, /[([{]/, /[)\]}]/, /,/, /["'/]/, /[^]/].findIndex((pattern) => pattern.test(String.fromCharCode(code))),
);
const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

/** If so, the two have one content digest. If not, they still may. */
export function isSurelySameContent(a: string, b: string): boolean {
  /** For each open bracket: its closer, and whether a comma before that means nothing, unlike the one in `(x,)`. */
  const open: { closer: string; isList?: boolean }[] = [];
  let left = 0;
  let right = 0;
  let previous = -1;
  while (left < a.length || right < b.length) {
    const isSpacedAlike = (classAt(a, left) === SPACE) === (classAt(b, right) === SPACE);
    left = afterSpace(a, left);
    right = afterSpace(b, right);
    if (left === a.length || right === b.length) break;
    const kind = classAt(a, left);
    if (a.charCodeAt(left) !== b.charCodeAt(right)) {
      if (!open.at(-1)?.isList || !/[\w")\]}]/.test(a[previous]!)) return false;
      if (isTrailingComma(a, left)) left++;
      else if (isTrailingComma(b, right)) right++;
      else return false;
      continue;
    }
    // Only beside a bracket or a comma can a space never part two tokens.
    if (!isSpacedAlike && kind > COMMA && previous >= 0 && classAt(a, previous) > COMMA) return false;
    const length = kind === QUOTING ? sameToken(a, left, b, right) : kind === OTHER ? sameRun(a, left, b, right) : 1;
    if (length === 0) return false;
    if (kind === OPENER)
      open.push({ closer: CLOSERS[a[left]!]!, isList: mayBeBody(a, previous) ? undefined : a[left] !== "(" });
    else if (kind === CLOSER && open.pop()?.closer !== a[left]) return false;
    else if (kind === COMMA && open.at(-1)?.isList === false) open.at(-1)!.isList = partsValues(a, previous, left);
    previous = kind === OTHER ? left + length - 1 : left;
    left += length;
    right += length;
  }
  return left === a.length && right === b.length && open.length === 0;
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
