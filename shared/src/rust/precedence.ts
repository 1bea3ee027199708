// Whether code that is put between other tokens still means what it does alone.
import { isKeyword } from "./keywords";
import { TokenList } from "./token-list";

/** How tightly what stands on each side takes hold of an operand. Nothing there is 0. */
export interface Surround {
  before: number;
  after: number;
  /** The operator before, if one that is the same inside may as well join it, as in `a + b + c`. */
  associative?: string;
}

const BINARY = new Map(
  Object.entries({ "|": 1, "^": 2, "&": 3, "<<": 4, ">>": 4, "+": 5, "-": 5, "*": 6, "/": 6, "%": 6 }),
);
const CAST = 7;
const PREFIX = 8;
const POSTFIX = 9;

/** For an operand between the texts `before` and `after`. */
export function surroundOf(before: string, after: string): Surround {
  const next = /^\s*(?:(\?|\.(?!\.)\s*[\p{XID_Start}_])|(as\b)|(<<|>>|[-+*/%^&|])(?![=&|>/*]))/u.exec(after);
  // Two angle brackets that touch the operand end a list of generic arguments.
  const afterGrip = !next || after.startsWith(">>") ? 0 : next[1] ? POSTFIX : next[2] ? CAST : BINARY.get(next[3]!)!;
  const [, left, operator] = /^([^]*?)(<<|>>|&&|\|\||\*\/|[-+*/%^&|!])\s*$/.exec(before) ?? [];
  if (operator === undefined || (operator !== "!" && !BINARY.has(operator))) return { before: 0, after: afterGrip };
  const word = /[\p{XID_Continue}]+(?=\s*$)/u.exec(left!)?.[0];
  const followsOperand = word === undefined ? /(?:^|[)\]}"'?])\s*$/.test(left!) : !isKeyword(word) || word === "self";
  if (operator === "!") return { before: word !== undefined && followsOperand ? 0 : PREFIX, after: afterGrip };
  if (!followsOperand) return { before: /^[-*&]$/.test(operator) ? PREFIX : 0, after: afterGrip };
  return {
    before: BINARY.get(operator)!,
    after: afterGrip,
    associative: /^[+*|^&]$/.test(operator) ? operator : undefined,
  };
}

/** Whether `code` is an expression that would come apart there. Anything else is left as it is. */
export function comesApart(code: string, { before, after, associative }: Surround): boolean {
  if (!/[-+*/%^&|<>! ]/.test(code)) return false;
  const operators = outerOperators(code);
  if (!operators) return false;
  const joins = (text: string): boolean => text === associative || (associative === "+" && text === "-");
  return operators.some(({ text, grip }) => grip < after || (grip < PREFIX && grip <= before && !joins(text)));
}

/** Nothing unless `code` is operands with operators between them. */
function outerOperators(code: string): { text: string; grip: number }[] | undefined {
  const list = new TokenList(code);
  const operators: { text: string; grip: number }[] = [];
  let expectsOperand = true;
  for (let index = 0; index < list.tokens.length;) {
    const { kind, text } = list.tokens[index]!;
    const operator = ["::", "<<", ">>"].find((pair) => list.spells(index, pair)) ?? text;
    if (operator === "::" || operator === ".") expectsOperand = true;
    else if (expectsOperand && /^[-!*&]$/.test(operator)) operators.push({ text, grip: PREFIX });
    else if (!expectsOperand && (BINARY.has(operator) || operator === "as")) {
      operators.push({ text: operator, grip: BINARY.get(operator) ?? CAST });
      expectsOperand = true;
    } else if (kind === "open" || (expectsOperand && kind !== "punct" && kind !== "lifetime")) expectsOperand = false;
    else return undefined;
    index = kind === "punct" ? index + operator.length : list.after(index);
  }
  return expectsOperand ? undefined : operators;
}
