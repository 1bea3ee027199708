// Frozen by header format 1: hides the brackets that rustfmt adds, drops or swaps.
import { isCloser, isOpener, type Sink } from "./words";

const BEFORE_STATEMENT = new Set(["{", "}", ";", "]"]);

interface Group {
  /** `arm` and `body`: braces after `=>`, and around the body of a closure. `rules`: those of `macro_rules!`. */
  kind: "plain" | "arm" | "body" | "vec" | "rules";
  hasStatements: boolean;
  /** The current statement is a `return`, `break` or `continue`. */
  isJumping: boolean;
}

/**
 * A match arm or closure gains and loses braces as its length changes, and a closing jump its `;` with them.
 * Where such braces open is implied, so only the closing one is kept, and only after statements.
 */
export function normaliseBrackets(next: Sink): Sink {
  const open: Group[] = [];
  let [third, second, previous] = ["", "", ""];
  let isSemicolonHeld = false;
  let isAfterArm = false;

  const kindOf = (opener: string, outer: Group | undefined): Group["kind"] => {
    if (previous === "!" && second === "vec") return "vec";
    if (second === "!" && third === "macro_rules") return "rules";
    if (previous === "=>" && (opener === "{" || outer?.kind === "rules")) return "arm";
    const isDoubled = previous === "{" && (outer?.kind === "arm" || outer?.kind === "body");
    return opener === "{" && (previous === "|" || isDoubled) ? "body" : "plain";
  };

  return (word) => {
    const group = open.at(-1);
    const endsArm = isAfterArm && word === ";";
    isAfterArm = false;
    if (isSemicolonHeld && !isCloser(word)) {
      group!.hasStatements = true;
      next(";");
    }
    isSemicolonHeld = false;

    if (isOpener(word)) {
      const kind = kindOf(word, group);
      open.push({ kind, hasStatements: false, isJumping: false });
      if (kind !== "arm" && kind !== "body") next(kind === "vec" ? "[" : word);
    } else if (!group) next(word);
    else if (isCloser(word)) {
      open.pop();
      if (group.kind !== "arm" && group.kind !== "body") next(group.kind === "vec" ? "]" : word);
      else if (group.hasStatements) next("}");
      isAfterArm = group.kind === "arm";
      if (isAfterArm) next(",");
    } else if (word !== ";") {
      group.isJumping ||= isJump(word) && BEFORE_STATEMENT.has(previous);
      next(word);
    } else if (group.isJumping) {
      isSemicolonHeld = true;
      group.isJumping = false;
    } else if (!endsArm) {
      group.hasStatements = true;
      next(word);
    }
    third = second;
    second = previous;
    previous = word;
  };
}

function isJump(word: string): boolean {
  return word === "return" || word === "break" || word === "continue";
}
