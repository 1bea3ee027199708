// Frozen by header format 1: hides the separators that rustfmt adds or drops.
import { isDoc, isName, type Sink } from "./words";

const ENDS_LIST = new Set([")", "]", "}", ">", "{", ";", "="]);
const BEFORE_STATEMENT = new Set([";", "{", "}"]);
const BEFORE_ARGUMENTS = new Set([")", "]", ">", "!", "?"]);
const BEFORE_VALUE = /^(?:as|break|const|for|if|impl|in|let|match|mut|return|while|'.*)$/;

interface Group {
  isAttribute: boolean;
  /** Parentheses that hold no arguments, so that `(a,)` is not `(a)`, but `((a))` is. */
  isValue: boolean;
  hasComma: boolean;
  /** It begins with such parentheses too, and shares their opening one. */
  isShared: boolean;
  /** It is those inner parentheses. */
  isFirst: boolean;
}

/** Drops trailing commas, a pattern's leading `|`, empty statements and doubled parentheses. */
export function dropSeparators(next: Sink): Sink {
  const open: Group[] = [];
  let previous = "";
  let isCommaHeld = false;
  let isPatternStart = false;
  /** Whether all that the innermost group holds so far is one pair of parentheses. */
  let isDoubled = false;

  return (word) => {
    const group = open.at(-1);
    if (word === ",") {
      // A comma is optional after a block, and rustfmt's own after an arm may meet ours.
      isCommaHeld ||= previous !== "}";
      isPatternStart = true;
      return;
    }
    if (isCommaHeld) {
      const makesTuple = word === ")" && group?.isValue === true && !group.hasComma;
      if (makesTuple || !ENDS_LIST.has(word)) {
        next((previous = ","));
        if (group) group.hasComma = true;
        isDoubled = false;
      }
      isCommaHeld = false;
    }
    const isDropped = word === "|" ? isPatternStart : word === ";" && BEFORE_STATEMENT.has(previous);
    isPatternStart = isDropped && word === ";";
    if (isDropped) return;

    let closed: Group | undefined;
    if (word === "(" || word === "[") {
      const isValue = word === "(" && !takesArguments(previous);
      const isFirst = isValue && previous === "(" && group?.isValue === true;
      if (isFirst) group.isShared = true;
      else next(word);
      open.push({ isAttribute: previous === "#", isValue, hasComma: false, isShared: false, isFirst });
    } else if (word === ")" || word === "]") {
      closed = open.pop();
      if (!isDoubled) next(closed?.isShared ? "))" : word);
    } else next(word);
    isDoubled = closed?.isFirst === true;
    isPatternStart = mayPrecedePattern(word) || isDoc(word) || closed?.isAttribute === true;
    previous = word;
  };
}

function mayPrecedePattern(word: string): boolean {
  return word === "{" || word === "}" || word === "(" || word === "let";
}

function takesArguments(word: string): boolean {
  return BEFORE_ARGUMENTS.has(word) || (isName(word) && !BEFORE_VALUE.test(word));
}
