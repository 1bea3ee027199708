import { type Problem, replacing } from "../diagnostics/problem";
import { MAX_NESTING } from "../diagnostics/settings";
import { closerOf } from "../rust/brackets";
import { isIdentifier, isKeyword, isPathKeyword } from "../rust/keywords";
import type { Token } from "../rust/lexer";
import { TokenList } from "../rust/token-list";
import { at, encloses, join, type Span } from "../text/span";
import { type Context, Cursor } from "./cursor";
import { noteDocParts } from "./doc-runs";
import { GRAMMARS } from "./grammars";
import { findImports, macroNames } from "./imports";
import { parseArguments } from "./parse-call";
import { startsPaths } from "./parse-source";
import { allowedCodes } from "./suppression";
import { noteSurrounds } from "./surrounds";
import type { Call, DialectName, Name, Template } from "./tree";
import { substitutionsOf } from "./walk";

const TABLE_MACRO = new Set(["csv_table"]);

/** Never fails: a half-typed text gives as much of a tree as there is, and problems. */
export function parseTemplate(text: string, dialect: DialectName): Template {
  const source = new TokenList(text);
  const grammar = GRAMMARS[dialect];
  const calls: Call[] = [];
  const names = macroNames(source);
  const namedTables = new Map<string, Call>();
  let macroRulesEnd = 0;
  for (let index = 0; index < source.tokens.length; index++) {
    if (source.textAt(index) === "macro_rules" && source.tokens[index + 3]?.kind === "open") {
      macroRulesEnd = Math.max(macroRulesEnd, source.contentEnd(index + 3));
      continue;
    }
    const declared = tableNamedAt(source, index, namedTables);
    if (!declared && !startsCall(source, index, names)) continue;
    const call = parseCall(index, declared, { source, grammar, namedTables, inMacroRules: index < macroRulesEnd });
    if (declared) namedTables.set(declared.name, call);
    // In a Rust file it may be the project's own macro, so only the use of its name is an error.
    if (declared && !grammar.ownsFile) continue;
    calls.push(call);
    index = source.after(index + 2) - 1;
  }
  // In a Rust file, what is wrong around the calls is for rust-analyzer to say.
  const isOutside = (token: Token): boolean => !calls.some((call) => encloses(call.span, token));
  const checksOutside = grammar.ownsFile && !calls.some((call) => call.isGarbled);
  const outside = checksOutside
    ? (structureProblem(source, isOutside) ?? tokenProblem(source.tokens.filter((t) => t.error && isOutside(t))))
    : undefined;
  return { source, dialect, grammar, calls, imports: findImports(source), problems: outside ? [outside] : [] };
}

function startsCall(source: TokenList, index: number, names: ReadonlySet<string>): boolean {
  return (
    names.has(source.textAt(index) ?? "") &&
    source.textAt(index + 1) === "!" &&
    source.tokens[index + 2]?.kind === "open"
  );
}

/** The name in `csv_table!(name = SOURCE`. Any other macro of that name is not ours. */
function tableNamedAt(source: TokenList, index: number, earlier: ReadonlyMap<string, Call>): Name | undefined {
  if (!startsCall(source, index, TABLE_MACRO) || source.spells(index - 2, "::")) return undefined;
  const name = source.tokens[index + 3];
  const hasSource = startsPaths(source, index + 5) || earlier.has(source.textAt(index + 5) ?? "");
  if (!name || !isIdentifier(name.text) || source.textAt(index + 4) !== "=" || !hasSource) return undefined;
  const isDefinedHere = source.tokens.some(
    ({ text }, other) => text === "macro_rules" && TABLE_MACRO.has(source.textAt(other + 2)!),
  );
  return isDefinedHere ? undefined : { name: name.text, span: join(name, name) };
}

function parseCall(
  nameIndex: number,
  declared: Name | undefined,
  around: Pick<Context, "source" | "grammar" | "namedTables" | "inMacroRules">,
): Call {
  const { source } = around;
  const { tokens } = source;
  const opener = nameIndex + 2;
  const firstToken = pathStart(source, nameIndex);
  const inner = tokens.slice(opener, source.after(opener));
  const span = join(tokens[firstToken]!, inner.at(-1)!);
  if (!source.isClosed(opener)) span.end = tokens[source.contentEnd(opener)]?.start ?? source.text.length;
  const call: Call = {
    span,
    name: join(tokens[nameIndex]!, tokens[nameIndex + 1]!),
    firstToken,
    opener,
    declares: declared && { name: declared, users: [] },
    options: {},
    steps: [],
    nodes: [],
    columns: [],
    problems: [],
    expectations: new Map(),
    allowed: [],
    isGarbled: false,
    isOpenEnded: false,
  };
  const context: Context = { ...around, call, excused: new Set(), depth: 0, parameters: [] };
  const tooDeep = nestingProblem(inner);
  if (!tooDeep) parseArguments(new Cursor(context, opener));
  const garbling =
    tooDeep ??
    structureProblem(source, (token) => encloses(span, token)) ??
    outerPrefixProblem(call, inner) ??
    filledEscapeProblem(context, inner) ??
    tokenProblem(inner.filter((token) => token.error && !context.excused.has(token)));
  if (garbling) {
    // What the parser made of such a text is an effect of this one mistake.
    call.problems = [garbling];
    call.isGarbled = true;
    return call;
  }
  const ownName = new Set(declared ? [] : [tokens[nameIndex]!.text]);
  const nested = inner.find((_, index) => startsCall(source, opener + index, ownName));
  if (nested) {
    const message = "A call cannot stand inside another, which would take its blocks for its own. Move it out.";
    call.problems = [{ code: "nested-call", span: join(nested, nested), message }];
    call.isGarbled = true;
  }
  // The crate would not get as far as the table.
  call.isGarbled ||= call.problems.some(({ code }) => code === "standalone-shaping");
  noteSurrounds(source.text, call);
  noteDocParts(source, call);
  call.allowed = allowedCodes(source, call);
  return call;
}

function pathStart(source: TokenList, nameIndex: number): number {
  let index = nameIndex;
  while (source.spells(index - 2, "::")) {
    index -= 2;
    const segment = source.tokens[index - 1];
    if (segment?.kind !== "word" || (isKeyword(segment.text) && !isPathKeyword(segment.text))) break;
    index -= source.textAt(index - 2) === "$" ? 2 : 1;
  }
  return index;
}

function nestingProblem(tokens: readonly Token[]): Problem | undefined {
  // The call's own brackets and those of its body do not count.
  let depth = -2;
  const deepest = tokens.find(({ kind }) => (depth += kind === "open" ? 1 : kind === "close" ? -1 : 0) > MAX_NESTING);
  const message = `Brackets and blocks are nested deeper than the limit of ${MAX_NESTING} levels.`;
  return deepest && { code: "limit", span: join(deepest, deepest), message };
}

/** `get_#ident({name})`, which to Rust is a reserved prefix. */
function outerPrefixProblem(call: Call, tokens: readonly Token[]): Problem | undefined {
  const word = tokens.find(({ kind, error }) => kind === "word" && error);
  const node =
    word &&
    substitutionsOf(call).find(({ span, form }) => span.start === word.end && !/^(?:string|doc|comment)$/.test(form));
  if (!word || !node || isKeyword(word.text)) return undefined;
  const inside = tokens.find(({ start, text }) => start > word.end && (text === "(" || text === "{"))!;
  if (inside.text === "{") return undefined;
  const edits = [
    { span: word, text: "" },
    { span: at(inside.end), text: word.text },
  ];
  const message = "A prefix belongs inside the parentheses, as in `#ident(get_{name})`.";
  return { code: "syntax", span: join(word, word), message, fixes: [{ title: "Move it into the parentheses", edits }] };
}

/** The first missing quote, comment end or bracket among the tokens that `concerns`. */
function structureProblem(source: TokenList, concerns: (token: Token) => boolean): Problem | undefined {
  const unclosed = source.unclosed.find(concerns);
  if (unclosed) return tokenProblem([unclosed]);
  const bracket = source.brackets.unmatched.map((index) => source.tokens[index]!).find(concerns);
  if (!bracket) return undefined;
  const message =
    bracket.kind === "open"
      ? `This \`${bracket.text}\` is not closed. Add \`${closerOf(bracket.text)}\`.`
      : `This \`${bracket.text}\` closes nothing. Remove it, or add the bracket that opens it.`;
  return { code: "syntax", span: join(bracket, bracket), message };
}

/** `#('\u{{{code}}}')`, as a generator writes it with `format!`. To Rust's lexer that is no literal. */
function filledEscapeProblem({ source, grammar }: Context, inner: readonly Token[]): Problem | undefined {
  const index = inner.findIndex(({ error, text }) => error !== undefined && /^b?["']/.test(text));
  if (!grammar.hasExpressions || inner[index - 1]?.text !== "(" || !/^(?:#|option)$/.test(inner[index - 2]?.text ?? ""))
    return undefined;
  const { start, end, kind } = inner[index]!;
  const typed = kind === "string" ? source.text.slice(start, end) : source.text.slice(start, start + 8);
  const escape = /\\(?:u\{(?![\dA-Fa-f_]*\})|x\{)/.exec(typed);
  if (!escape) return undefined;
  const quote = kind === "string" ? '"' : "'";
  const message = `An escape cannot be filled in. Give the character, which is escaped where needed: \`#(${quote}{}${quote}, code.from_hex().to_char())\`.`;
  return { code: "syntax", span: { start: start + escape.index, end: start + escape.index + 2 }, message };
}

function tokenProblem([token]: readonly Token[]): Problem | undefined {
  if (!token) return undefined;
  const span: Span = { start: token.start, end: token.start + token.text.split(/[\r\n]/, 1)[0]!.length };
  const meant = /^'(.{2,})'$/.exec(token.text)?.[1];
  if (token.kind !== "unknown" || meant === undefined) return { code: "syntax", span, message: `${token.error}.` };
  return {
    code: "syntax",
    span,
    message: "A string takes double quotes.",
    fixes: [replacing(span, `"${meant}"`, "Use double quotes")],
  };
}
