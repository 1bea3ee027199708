// The spaces between the tokens of a directive that stands on one line.
import { isKeyword } from "../rust/keywords";
import { isLiteral } from "../rust/lexer";
import type { Body, Group, Item, Piece } from "./runs";

export function isBracketed(item: Item): item is Group | Body {
  return item.kind === "group" || item.kind === "body";
}

export function firstOf(item: Item): Piece {
  return isBracketed(item) ? item.open : item;
}

/** For brackets, the opening one. */
export function textOf(item: Item | undefined): string {
  return item ? firstOf(item).text : "";
}

export function isMatchBody(item: Item): boolean {
  return item.kind === "group" && item.open.text === "{" && item.items.some((inner) => textOf(inner) === "=>");
}

/** The arms of a `match`, or a branch of an `if`. */
export function isBlock(item: Item): boolean {
  return isMatchBody(item) || (item.kind === "group" && item.open.role === "block");
}

/** Whether the parentheses of a substitution hold fixed text around columns, rather than a literal and its arguments. */
export function holdsFixedText({ open, items: [first] }: Group): boolean {
  return open.text === "(" && !(first && !isBracketed(first) && first.kind !== "number" && isLiteral(first));
}

/** Whether a space goes before `items[index]`, which is not the first. */
export function isSpaced(items: readonly Item[], index: number): boolean {
  const [earlier, left, right] = [items[index - 2], items[index - 1]!, items[index]!];
  const [before, text] = [textOf(left), textOf(right)];
  if (left.kind === "comment" || right.kind === "comment") return text !== ",";
  const [leftRole, rightRole] = [firstOf(left).role, firstOf(right).role];
  if (text === "," || text === "." || before === "#" || rightRole === "format" || rightRole === "closure-end")
    return false;
  if (leftRole === "prefix" || leftRole === "closure-start") return false;
  if (leftRole === "keyword") return true;
  if (right.kind === "body" || before === "," || /^(?:in|match)$/.test(before)) return true;
  if (before === "!") return text === "{" && earlier?.kind === "word" && !isKeyword(textOf(earlier));
  if (/^(?:\.|\$|::|\.\.=?)$/.test(before) || /^(?:::|\.\.=?)$/.test(text)) return false;
  if (before === "-") return leftRole === "binary";
  return !(left.kind === "word" && (text === "(" || text === "!"));
}
