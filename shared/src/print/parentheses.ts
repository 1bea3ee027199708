// Whether an expression, type or pattern would bind differently as plain text than as the result of a macro.
import { isKeyword } from "../rust/keywords";
import type { Token } from "../rust/lexer";
import { TokenList } from "../rust/token-list";
import type { Call } from "../syntax/tree";

/** Tokens that leave a whole expression alone, before and after it. Parentheses there would draw a warning. */
const LOOSE_BEFORE = new Set("( [ { } , ; : return break in if while match for move".split(" "));
const LOOSE_AFTER = new Set(") ] } { , ; where else for in if".split(" "));
const BLOCK_START = /^(?:\{|if|match|unsafe|loop|while|for)$/;

export function needsParentheses(source: TokenList, call: Call, expansion: string, startsStatement: boolean): boolean {
  const before = call.firstToken - 1;
  const after = source.after(call.opener);
  const [previous, next] = [source.textAt(before), source.textAt(after)];
  const isArm = source.spells(before - 1, "=>");
  const isLoose = isLooseBefore(source, before) && isLooseAfter(source, after);
  if (isLoose && next !== "{" && next !== "else" && !isArm) return false;

  const list = new TokenList(expansion);
  const outer = list.outermost().map((index) => list.tokens[index]!);
  const [first, last] = [outer[0]?.text ?? "", outer.at(-1)?.text];
  // Match arms and lists are no expression, and stand as they are.
  if (last === undefined || last === "," || last === ";" || list.hasOutermost("=>")) return false;
  if (isLoose && next === "else") return last === "{" || list.hasOutermost("&&") || list.hasOutermost("||");
  // An arm ends with the block that it starts with.
  if (isLoose && isArm) return BLOCK_START.test(first) && last !== "{";
  // In the head of an `if` or a `match`, a brace would be taken for the start of its body.
  if (isLoose) return outer.slice(1).some(({ text }) => text === "{") && !BLOCK_START.test(first);
  if (previous === "as" && next === "<") return true;
  const isGenericArgument = (previous === "<" || previous === ",") && (next === ">" || next === ",");
  if (isGenericArgument && (next === ">" || !outer.some(({ text }) => "=|&<>.".includes(text)))) return false;
  return !isAtomic(outer, startsStatement || isArm, next);
}

function isLooseBefore(source: TokenList, index: number): boolean {
  const text = source.textAt(index);
  if (text === "|") return endsClosureHead(source, index);
  if (text === "=") {
    const isShift = source.spells(index - 2, "<<=") || source.spells(index - 2, ">>=");
    return isShift || !["==", "!=", "<=", ">=", ".="].some((pair) => source.spells(index - 1, pair));
  }
  return (
    text === undefined || LOOSE_BEFORE.has(text) || source.spells(index - 1, "=>") || source.spells(index - 1, "->")
  );
}

/** The `|` that opens a closure stands where an expression starts; an operator follows an operand. */
function endsClosureHead(source: TokenList, index: number): boolean {
  let opening = index - 1;
  while (opening > source.parentOf(index) && !"|;".includes(source.textAt(opening)!)) opening--;
  return source.textAt(opening) === "|" && source.textAt(opening - 1) !== "|" && isLooseBefore(source, opening - 1);
}

function isLooseAfter(source: TokenList, index: number): boolean {
  const text = source.textAt(index);
  return text === undefined || LOOSE_AFTER.has(text) || (text === "=" && !source.spells(index, "=="));
}

/** Literals, paths, calls and the like, which bind tighter than anything around them. */
function isAtomic(outer: readonly Token[], endsAtBlock: boolean, next: string | undefined): boolean {
  const shape = outer
    .map(({ kind, text }) => {
      if (kind === "punct" || kind === "open") return text;
      return kind === "word" && isKeyword(text) && !/^(?:self|Self|super|crate|true|false|await)$/.test(text)
        ? "k"
        : "a";
    })
    .join("");
  // Only a type can end in `>`.
  if (/^(?:::)?a(?:::a)*<.*>$/.test(shape)) return true;
  // `(x.f)()` calls a field, and `x.f()` a method.
  if (next === "(" && shape.endsWith(".a")) return false;
  if (shape === "{") return !endsAtBlock;
  return /^(?:(?:::)?a|[([])(?:::a|::<[a,:]*>|\.a|![([]|[([?])*$/.test(shape);
}
