import { unquote } from "../rust/strings";
import type { TokenList } from "../rust/token-list";
import { join, type Span } from "../text/span";

const IMPORT =
  /^(?:use (?:: : )?(?:csv_codegen(?: : : (?:\*|\{ (?:(?:self|csv_template(?: as \S+)?|,) )*\}))?|(?:\w+ : : )+csv_template(?: as \S+)?)|extern crate csv_codegen) ;/;
const TRACKING_LINE = /^const _ : & (?:\[ u8 \] = include_bytes|str = include_str) ! \( "/;
const LONGEST_STATEMENT = 18;

/** The statements that bring in the macro, each with its attributes and visibility. */
export function findImports(source: TokenList): Span[] {
  return source.tokens.flatMap(({ text }, index) => {
    if ((text !== "use" && text !== "extern") || !IMPORT.test(wordsAt(source, index).join(" "))) return [];
    const beforeRestriction = source.textAt(index - 1) === ")" ? source.parentOf(index - 1) : index;
    return [
      statementSpan(source, source.textAt(beforeRestriction - 1) === "pub" ? beforeRestriction - 1 : index, index),
    ];
  });
}

/** `csv_template`, and the names that `use … as …` gives it. */
export function macroNames(source: TokenList): Set<string> {
  const aliases = source.tokens.filter(
    (_, index) => source.textAt(index - 1) === "as" && source.textAt(index - 2) === "csv_template",
  );
  return new Set(["csv_template", ...aliases.map(({ text }) => text)]);
}

/** The lines that only make cargo notice a table. */
export function findTrackingLines(source: TokenList): { span: Span; path: string }[] {
  return source.tokens.flatMap(({ text }, index) => {
    const words = text === "const" ? wordsAt(source, index) : [];
    const end = words.indexOf(";");
    if (!TRACKING_LINE.test(words.join(" ")) || !words[end - 2]?.startsWith('"')) return [];
    return [{ span: statementSpan(source, index, index), path: unquote(words[end - 2]!).value }];
  });
}

function wordsAt(source: TokenList, index: number): string[] {
  return source.tokens.slice(index, index + LONGEST_STATEMENT).map(({ text }) => text);
}

function statementSpan(source: TokenList, first: number, keyword: number): Span {
  return join(
    source.tokens[attributesStart(source, first)]!,
    source.tokens[keyword + wordsAt(source, keyword).indexOf(";")]!,
  );
}

/** The first token of the outer attributes and doc comments directly before `index`, or `index` if there are none. */
export function attributesStart(source: TokenList, index: number): number {
  let first = index;
  for (;;) {
    const previous = source.tokens[first - 1];
    if (previous?.kind === "doc" && previous.text[2] !== "!") first--;
    else if (previous?.text === "]" && source.textAt(source.parentOf(first - 1) - 1) === "#") {
      first = source.parentOf(first - 1) - 1;
    } else return first;
  }
}
