// Whether code that is put between other tokens still means what it does alone.
import { isKeyword } from "./keywords";
import { CAST, COMPARISON, gripOf, type Operator, outerOperators, POSTFIX, PREFIX } from "./operators";

/** The operators on each side that take hold of an operand. */
export interface Surround {
  before?: Operator;
  after?: Operator;
}

const NEXT = /^\s*(?:([?([]|\.(?!\.)\s*[\p{XID_Start}_\d])|(as\b|&&|\|\||[=!<>]=|(?:<<|>>|[-+*/%^&|<>])(?![=<>/])))/u;
const PREVIOUS = /^([^]*?)(&\s*mut|[-=]>|\*\/|<<=?|>>=?|&&|\|\||[=!<>]=|[-+*/%^&|!<>])\s*$/;
const CLOSURE_HEAD = /(?:(?:[([{,;:=]|=>|\bmove|\breturn)\s*\||^\s*\|(?!\s))[^|]*$/;
/** A run of one of these means the same however it is grouped. In bounds and patterns, it must not be grouped. */
const ASSOCIATIVE = /^(?:[+*|^&]|&&|\|\|)$/;

/** For an operand between the texts `before` and `after`. */
export function surroundOf(before: string, after: string): Surround {
  return { before: operatorEnding(before), after: operatorStarting(after) };
}

function operatorStarting(text: string): Operator | undefined {
  const [, postfix, binary] = NEXT.exec(text) ?? [];
  if (postfix) return { text: postfix, grip: POSTFIX };
  // Two angle brackets that touch the operand end a list of generic arguments.
  return binary && !text.startsWith(">>") ? { text: binary, grip: gripOf(binary)! } : undefined;
}

function operatorEnding(code: string): Operator | undefined {
  const [, left, text] = PREVIOUS.exec(code) ?? [];
  if (left === undefined || text === undefined || (text === "|" && CLOSURE_HEAD.test(left))) return undefined;
  const word = /\p{XID_Continue}+(?=\s*$)/u.exec(left)?.[0];
  const followsOperand =
    word === undefined
      ? /(?:^|[)\]}"'?])\s*$/.test(left)
      : !isKeyword(word) || /^(?:self|true|false|await)$/.test(word);
  // After a word, `!` calls a macro.
  if (text === "!") return word !== undefined && followsOperand ? undefined : { text, grip: PREFIX };
  if (text.endsWith("mut") || (!followsOperand && /^(?:[-*]|&&?)$/.test(text))) return { text, grip: PREFIX };
  const grip = followsOperand ? gripOf(text) : undefined;
  return grip === undefined ? undefined : { text, grip };
}

export function isBare({ before, after }: Surround): boolean {
  return !before && !after;
}

/** Whether `code` is an expression that would come apart there. Anything else is left as it is. */
export function comesApart(code: string, { before, after }: Surround): boolean {
  if (!/[-+*/%^&|<>=! ]|\.\./.test(code)) return false;
  const operators = outerOperators(code) ?? [];
  // The `<` would start the arguments of the type.
  if (operators.at(-1)?.grip === CAST && /^<<?$/.test(after?.text ?? "")) return true;
  // Digits on both sides of a dot are one number.
  const next = after && /^\.\d/.test(after.text) && /\d$/.test(code) ? undefined : after;
  return operators.some((inner) => (before && losesLeft(inner, before)) || (next && losesRight(inner, next)));
}

function losesLeft(inner: Operator, outer: Operator): boolean {
  if (inner.isPrefix || isRangePattern(inner, outer)) return false;
  const joins =
    (inner.text === outer.text && ASSOCIATIVE.test(inner.text)) || (outer.text === "+" && inner.text === "-");
  return inner.grip <= outer.grip && !joins;
}

function losesRight(inner: Operator, outer: Operator): boolean {
  // No operator takes a closure, so `|| b` before one continues a condition.
  if (inner.isPrefix && inner.text.startsWith("|")) return outer.grip === POSTFIX;
  if (isRangePattern(inner, outer)) return false;
  // Comparisons do not chain.
  return inner.grip < outer.grip || (inner.grip === COMPARISON && outer.grip === COMPARISON);
}

function isRangePattern(inner: Operator, outer: Operator): boolean {
  return inner.text.startsWith("..") && outer.text === "|";
}
