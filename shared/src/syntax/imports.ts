import type { TokenList } from "../rust/token-list";
import type { Span } from "../text/span";

const IMPORT =
  /^(?:use (?:: : )?(?:csv_codegen(?: : : (?:\*|\{ (?:(?:self|csv_template|,) )*\}))?|(?:\w+ : : )+csv_template)|extern crate csv_codegen) ;/;
const LONGEST_IMPORT = 16;

/** The statements that bring in the macro, each with its attributes and visibility. */
export function findImports(source: TokenList): Span[] {
  const { tokens } = source;
  return tokens.flatMap((token, index) => {
    if (token.text !== "use" && token.text !== "extern") return [];
    const words = tokens.slice(index, index + LONGEST_IMPORT).map(({ text }) => text);
    if (!IMPORT.test(words.join(" "))) return [];
    let first = index;
    const beforeRestriction = source.textAt(first - 1) === ")" ? source.parentOf(first - 1) : first;
    if (source.textAt(beforeRestriction - 1) === "pub") first = beforeRestriction - 1;
    return [{ start: tokens[attributesStart(source, first)]!.start, end: tokens[index + words.indexOf(";")]!.end }];
  });
}

/** The first token of the outer attributes directly before `index`, or `index` if there are none. */
export function attributesStart(source: TokenList, index: number): number {
  let first = index;
  while (source.textAt(first - 1) === "]" && source.textAt(source.parentOf(first - 1) - 1) === "#") {
    first = source.parentOf(first - 1) - 1;
  }
  return first;
}
