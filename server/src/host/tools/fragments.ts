// rustfmt takes only whole files. An expression for `include!`, statements or a type are formatted inside an item.
import { lineEndOf, nextToken, type Span, type Token } from "../../../../shared/src/toolkit";
import { rustfmt, type SyntaxFault, type Unformatted } from "./rustfmt";
import type { RustfmtSetup } from "./rustfmt-setup";

/** These are matched against a text's first tokens after its attributes, each followed by a space. */
const ITEM =
  /^(?:$|# ! |(?:pub|use|mod|struct|enum|trait|impl|type|extern|macro_rules) |(?:union|static|fn) [^(|.]|const [^{|]|(?:unsafe|async) (?:fn|impl|trait|extern|mod|unsafe) )/;
const MACRO_CALL = /^(?:: : )?(?:\S+ : : )*\S+ ! /;
const OF_A_MODULE = /^[ \t]*(?:pub\b|#!|\/\/!)/m;

export type FormattedFragment = { text: string } | Failure;

type Failure = Omit<Unformatted, "syntax"> & { syntax?: Unparsed };

/** Where in the text rustfmt could not go on. */
export interface Unparsed {
  message: string;
  span: Span;
}

interface Form {
  before: string;
  after: string;
  /** Finds the text again in what rustfmt has made of it. */
  inside: RegExp;
}

const BODY: Form = { before: "fn f() {\n", after: "\n}\n", inside: /^fn f\(\)\s*\{([^]*)\}\s*$/ };
const TYPE: Form = { before: "type T =\n", after: "\n;\n", inside: /^type T\s*=([^]*);\s*$/ };

/** Formats items, an expression, statements or a type. If it is none, the error is that of the reading that got furthest. */
export async function formatFragment(
  text: string,
  setup: RustfmtSetup,
  signal?: AbortSignal,
): Promise<FormattedFragment> {
  const opening = openingOf(text);
  const isItem = ITEM.test(opening);
  let best: Failure | undefined;
  if (isItem || MACRO_CALL.test(opening)) {
    const asItems = await rustfmt(text, setup, signal);
    if ("text" in asItems || !asItems.syntax) return asItems;
    best = asItems;
    // In a function, a module that lacks its last `;` could pass for items and a value.
    if (OF_A_MODULE.test(text) || (isItem && !text.startsWith("let", asItems.syntax.span.start))) return best;
  }
  const { strings, isBalanced } = outlineOf(text);
  if (!isBalanced) return best ?? rustfmt(text, setup, signal);
  for (const form of best ? [BODY] : [BODY, TYPE]) {
    const result = await formatInside(form, text, strings, setup, signal);
    if ("text" in result || !result.syntax) return result;
    if (!best || result.syntax.span.start > best.syntax!.span.start) best = result;
  }
  return best!;
}

async function formatInside(
  form: Form,
  text: string,
  strings: Span[],
  setup: RustfmtSetup,
  signal?: AbortSignal,
): Promise<FormattedFragment> {
  const { hard_tabs: hasTabs, tab_spaces: width = 4 } = setup.settings;
  const indent = hasTabs === true ? "\t" : " ".repeat(Math.min(Math.max(Number(width), 0), 100));
  // What rustfmt cannot lay out it leaves as it is, and that too will lose one level.
  const indented = mapLines(text, strings, (line) => (line.trim() === "" ? line : indent + line));
  const wrapped = form.before + indented + form.after;
  const result = await rustfmt(wrapped, setup, signal);
  if ("fault" in result) return { ...result, syntax: result.syntax && unwrapped(result.syntax, wrapped, text) };
  const inside = form.inside.exec(result.text)?.[1];
  if (inside === undefined) return { text };
  if (!/^[ \t]*\r?\n/.test(inside)) return { text: `${inside.trim()}${lineEndOf(result.text)}` };
  const kept = strings.length === 0 ? [] : outlineOf(inside).strings;
  const outdented = mapLines(inside, kept, (line) => (line.startsWith(indent) ? line.slice(indent.length) : line));
  return { text: outdented.trimStart() };
}

/** Each line of `text` stands one line lower in `wrapped`, and ends alike. */
function unwrapped({ message, line, span }: SyntaxFault, wrapped: string, text: string): Unparsed {
  const endOfLine = (source: string, from: number): number => `${source}\n`.indexOf("\n", from);
  const lineEnd = text.split("\n", line - 1).join("\n").length;
  const isBelow = span.start > wrapped.trimEnd().lastIndexOf("\n");
  const start = isBelow ? text.length : Math.max(0, lineEnd - (endOfLine(wrapped, span.start) - span.start));
  return { message, span: { start, end: Math.min(start + span.end - span.start, text.length) } };
}

function openingOf(text: string): string {
  let opening = "";
  let attributeDepth = -1;
  let count = 0;
  for (let token = nextToken(text, 0); token && count < 24; token = nextToken(text, token.end)) {
    if (token.kind === "doc" && token.text[2] === "!") return "";
    if (token.kind === "comment" || token.kind === "doc") continue;
    if (opening === "# " && token.text === "[") [opening, attributeDepth, count] = ["", 0, 0];
    if (attributeDepth >= 0) attributeDepth = (attributeDepth += depthChangeOf(token)) === 0 ? -1 : attributeDepth;
    else [opening, count] = [`${opening}${token.text} `, count + 1];
  }
  return opening;
}

/** Its strings of several lines, and whether it would stay inside the item that we put around it. */
function outlineOf(text: string): { strings: Span[]; isBalanced: boolean } {
  const strings: Span[] = [];
  let depth = 0;
  for (let token = nextToken(text, 0); token; token = nextToken(text, token.end)) {
    depth += depthChangeOf(token);
    if (depth < 0 || token.unclosed) return { strings, isBalanced: false };
    if (token.kind === "string" && token.text.includes("\n")) strings.push(token);
  }
  return { strings, isBalanced: depth === 0 };
}

function depthChangeOf({ kind }: Token): number {
  return kind === "open" ? 1 : kind === "close" ? -1 : 0;
}

/** Changes the lines that do not start inside one of `strings`. */
function mapLines(text: string, strings: Span[], change: (line: string) => string): string {
  let next = 0;
  return text.replace(/[^\n]+/g, (line, start: number) => {
    while (next < strings.length && strings[next]!.end <= start) next++;
    return next < strings.length && strings[next]!.start < start ? line : change(line);
  });
}
