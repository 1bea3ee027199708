// The operators of an expression that stand outside all its brackets.
import { TokenList } from "./token-list";

export interface Operator {
  text: string;
  /** How tightly it holds its operands. */
  grip: number;
  isPrefix?: boolean;
}

const LEVELS = [".. ..=", "||", "&&", "== != < > <= >=", "|", "^", "&", "<< >>", "+ -", "* / %", "as"];
const GRIPS = new Map(LEVELS.flatMap((level, index) => level.split(" ").map((text) => [text, index + 1] as const)));
const CLOSURE = 0;
export const COMPARISON = GRIPS.get("==")!;
export const CAST = GRIPS.get("as")!;
export const PREFIX = CAST + 1;
export const POSTFIX = CAST + 2;

const COMPOUND = ["..=", "..", "::", "->", "<<", ">>", "&&", "||", "==", "!=", "<=", ">="];
/** Words that stand before an operand and belong to it. */
const QUALIFIER = /^(?:mut|const|unsafe|async|move|loop)$/;

/** Of a binary operator. */
export function gripOf(operator: string): number | undefined {
  return GRIPS.get(operator);
}

/** Nothing unless `code` is one expression. */
export function outerOperators(code: string): Operator[] | undefined {
  const list = new TokenList(code);
  const operators: Operator[] = [];
  let expectsOperand = true;
  for (let index = 0; index < list.tokens.length;) {
    const { kind, text: first } = list.tokens[index]!;
    const text = COMPOUND.find((compound) => list.spells(index, compound)) ?? first;
    let next = kind === "punct" ? index + text.length : list.after(index);
    const grip = GRIPS.get(text);
    if (text === "::" || (!expectsOperand && (text === "." || text === "else"))) expectsOperand = true;
    else if (text.startsWith("..") || (!expectsOperand && grip !== undefined)) {
      // `Vec<u8>::new` only looks like two comparisons.
      if (grip === COMPARISON && operators.findLast((other) => other.grip <= grip)?.grip === grip) return undefined;
      operators.push({ text, grip: grip! });
      expectsOperand = text !== ".." || next < list.tokens.length;
    } else if (!expectsOperand) {
      if (kind !== "open" && text !== "?" && !(text === "!" && list.tokens[next]?.kind === "open")) return undefined;
    } else if (first === "|") {
      const isWhole = list.outermost().some((at) => at > index && list.textAt(at) === "|" && list.tokens[at + 1]);
      return isWhole ? [...operators, { text, grip: CLOSURE, isPrefix: true }] : undefined;
    } else if (first === "<") [next, expectsOperand] = [afterAngles(list, index), false];
    else if (/^(?:[-!*]|&&?)$/.test(text)) operators.push({ text, grip: PREFIX, isPrefix: true });
    else if (text === "if" || text === "match") {
      while (next < list.tokens.length && list.textAt(next) !== "{") next = list.after(next);
    } else if (kind === "punct" || kind === "lifetime") return undefined;
    else expectsOperand = QUALIFIER.test(text);
    index = next;
  }
  return expectsOperand ? undefined : operators;
}

function afterAngles(list: TokenList, opener: number): number {
  let depth = 0;
  let index = opener;
  do {
    const text = list.textAt(index);
    if (text === "<") depth++;
    else if (text === ">" && !list.spells(index - 1, "->")) depth--;
    index = list.after(index);
  } while (depth > 0 && index < list.tokens.length);
  return index;
}
