// Most often rustfmt changes only white space and trailing commas, which one pass over both texts can confirm.
import { CLOSERS } from "../brackets";
import { nextToken, type Token } from "../lexer";
import { isTrailingCommaOptional } from "./changes";

interface OpenBracket {
  closer: string;
  /** Braces after an operator may be the body of a closure or an arm, where a comma ends no list. */
  mayBeBody: boolean;
  /** Whether a comma has stood between two of its values. */
  hasComma: boolean;
}

/**
 * Whether two texts have the same tokens and comments, apart from trailing commas that mean nothing.
 * In doubt, as when brackets do not pair up, the answer is no.
 */
export function isSameButForLayout(leftText: string, rightText: string): boolean {
  const open: OpenBracket[] = [];
  let previous: Token | undefined;
  let previousRightEnd = 0;
  let left = nextToken(leftText, 0);
  let right = nextToken(rightText, 0);
  while (left && right) {
    const bracket = open.at(-1);
    if (left.text !== right.text) {
      if (left.text === ",") left = nextToken(leftText, left.end);
      else if (right.text === ",") right = nextToken(rightText, right.end);
      if (left?.kind !== "close" || left.text !== right?.text) return false;
      if (!bracket || bracket.mayBeBody || !endsElement(previous)) return false;
      if (!isTrailingCommaOptional(bracket.closer, bracket.hasComma)) return false;
    }
    if (left.kind === "open") {
      const mayBeBody = left.text === "{" && !endsElement(previous);
      open.push({ closer: CLOSERS[left.text]!, mayBeBody, hasComma: false });
    } else if (left.kind === "close") {
      if (open.pop()?.closer !== left.text) return false;
    } else if (left.text === ",") {
      if (bracket) bracket.hasComma ||= partsValues(previous, nextToken(leftText, left.end));
    } else if (left.kind === "punct" && previous?.kind === "punct" && previous.text !== ",") {
      // `->` is not `- >`.
      if ((previous.end === left.start) !== (previousRightEnd === right.start)) return false;
    }
    previous = left;
    previousRightEnd = right.end;
    left = nextToken(leftText, left.end);
    right = nextToken(rightText, right.end);
  }
  return !left && !right && open.length === 0;
}

function endsElement(token: Token | undefined): boolean {
  return token !== undefined && token.kind !== "open" && token.kind !== "punct" && token.kind !== "comment";
}

/** Whether a comma between these tokens surely makes a list. The first one in `(Vec<T,>,)` does not. */
function partsValues(before: Token | undefined, after: Token | undefined): boolean {
  return endsElement(before) && before?.text !== "}" && /^(?!where$)[\w"'&([-]/.test(after?.text ?? "");
}
