import type { Code } from "../diagnostics/catalogue";
import type { Fix } from "../diagnostics/problem";
import type { Token } from "../rust/lexer";
import type { TokenList } from "../rust/token-list";
import { at, join, sliceOf, type Span } from "../text/span";
import type { Call, DialectName, Expectation, Grammar, Name } from "./tree";

/** What the parsers of one call share. */
export interface Context {
  source: TokenList;
  grammar: Grammar;
  call: Call;
  inMacroRules: boolean;
  /** Tokens that are no Rust but make sense where they stand, as `0x` does in `#(0x{code})`. */
  excused: Set<Token>;
  /** How many operands or chained blocks are being parsed, one within the other. */
  depth: number;
  /** Of the closures that are being parsed. */
  parameters: readonly Name[];
  /** The `csv_table!` calls before this one, by name. */
  namedTables: ReadonlyMap<string, Call>;
}

/** Walks the tokens inside one pair of brackets, stepping over nested groups whole. */
export class Cursor {
  readonly source: TokenList;
  readonly end: number;
  index: number;

  constructor(
    readonly context: Context,
    readonly opener: number,
  ) {
    this.source = context.source;
    this.index = opener + 1;
    this.end = this.source.contentEnd(opener);
  }

  get atEnd(): boolean {
    return this.index >= this.end;
  }

  /** Once a call is known to need a `.csvt` file, the rest is read as in one. */
  get hasExpressions(): boolean {
    const { grammar, call } = this.context;
    return grammar.hasExpressions || call.problems.some(({ code }) => code === "standalone-shaping");
  }

  /** The whole group, with its brackets. */
  get span(): Span {
    const { tokens } = this.source;
    return join(tokens[this.opener]!, tokens[this.source.after(this.opener) - 1]!);
  }

  /** The next token, or else the closing bracket: where something that is missing was expected. */
  get here(): Span {
    const token = this.peek() ?? (this.source.isClosed(this.opener) ? this.source.tokens[this.end] : undefined);
    return token ? join(token, token) : at(this.span.end);
  }

  peek(ahead = 0): Token | undefined {
    return this.index + ahead < this.end ? this.source.tokens[this.index + ahead] : undefined;
  }

  sees(text: string, ahead = 0): boolean {
    return this.peek(ahead)?.text === text;
  }

  /** Whether `text` stands anywhere after the next token, outside nested groups. */
  seesLater(text: string): boolean {
    let index = this.source.after(this.index);
    while (index < this.end && this.source.textAt(index) !== text) index = this.source.after(index);
    return index < this.end;
  }

  next(): Token {
    const token = this.source.tokens[this.index]!;
    this.index = this.source.after(this.index);
    return token;
  }

  take(text: string): Token | undefined {
    return this.sees(text) ? this.next() : undefined;
  }

  takeOperator<Text extends string>(...operators: Text[]): Text | undefined {
    const found = this.atEnd ? undefined : operators.find((operator) => this.source.spells(this.index, operator));
    this.index += found?.length ?? 0;
    return found;
  }

  /** Steps over a group that opens with `bracket`, and returns a cursor inside it. */
  enter(bracket: string): Cursor | undefined {
    if (!this.sees(bracket)) return undefined;
    const inside = new Cursor(this.context, this.index);
    this.next();
    return inside;
  }

  /** From `first` to the last token taken. */
  since(first: Span): Span {
    return join(first, this.source.tokens[this.index - 1]!);
  }

  /** Returns nothing, so that a parser can report and give up in one statement. */
  report(code: Code, span: Span, message: string, fixes?: Fix[]): undefined {
    this.context.call.problems.push({ code, span: join(span, span), message, fixes });
    return undefined;
  }

  /** Records what may come next. What is said first of a place holds. */
  expect(expectation: Expectation, previous = this.index - 1): void {
    const { source, opener } = this;
    const { expectations } = this.context.call;
    const start = source.tokens[previous]?.kind === "close" ? source.parentOf(previous) : previous;
    // After a bracket that is not closed, the place is still inside it.
    const isHere =
      previous === opener || (source.parentOf(start) === opener && source.tokens[previous]!.kind !== "open");
    const { parameters } = this.context;
    if (isHere && !expectations.has(previous))
      expectations.set(previous, parameters.length > 0 ? { ...expectation, parameters } : expectation);
  }

  /** After a mistake: tries `parse` on the rest of the group, only to learn what may stand there. */
  skim(parse: (cursor: Cursor) => unknown): void {
    const { call } = this.context;
    const scratch = { ...call, problems: [], columns: [], nodes: [], steps: [...call.steps] };
    const cursor = new Cursor({ ...this.context, call: scratch }, this.opener);
    for (cursor.index = this.index; !cursor.atEnd;) {
      const { index } = cursor;
      parse(cursor);
      if (cursor.index === index) cursor.next();
    }
  }

  /** The comma that ends a list which is laid out over several lines. The crate takes none. */
  takeLastComma(): void {
    if (this.context.grammar.takesLastComma && !this.peek(1)) this.take(",");
  }

  /** What to say in this dialect. */
  say(wordings: Record<DialectName, string>): string {
    return this.context.grammar.say(wordings);
  }

  expected(what: string): undefined {
    return this.report("syntax", this.here, `Expected ${what}.`);
  }

  standaloneOnly(code: Code, span: Span, feature: string, advice = ""): void {
    const refusal = this.context.grammar.refusalOf(feature, advice);
    if (refusal) this.report(code, span, refusal);
  }

  /** For the forms that shape a table. One is enough to say that the call needs a `.csvt` file. */
  shapingOnly(span: Span, feature: string): void {
    if (this.hasExpressions) return;
    this.standaloneOnly("standalone-shaping", span, feature, "Convert this file to a template to use it.");
  }

  textOf(span: Span): string {
    return sliceOf(this.source.text, span);
  }

  /** Whether a `macro_rules!` argument stands among these tokens. If so, the call's expansion is not known. */
  usesMacroArgument(from = this.opener + 1, to = this.end): boolean {
    const { call, inMacroRules, grammar } = this.context;
    const dollar = inMacroRules ? this.source.tokens.slice(from, to).find((token) => token.text === "$") : undefined;
    if (!dollar) return false;
    if (!call.isOpenEnded) {
      const isFatal = grammar.ownsFile;
      const effect = isFatal
        ? "but a template is expanded before any macro. Write the value out"
        : "so its expansion cannot be shown and it is only partly checked";
      const message = `This call depends on a \`macro_rules!\` argument, ${effect}.`;
      call.problems.push({ code: "macro-argument", span: { start: dollar.start, end: dollar.end }, message, isFatal });
    }
    call.isOpenEnded = true;
    return true;
  }
}
