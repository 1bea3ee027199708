// Reads cargo's diagnostics as rust-analyzer passes them on. Its extension rewrites their codes, and their messages if
// the user so chooses. Only their places and the text that rustc printed can be relied on.
import type { Place } from "../../../shared/src/engine";
import { type Lines, type Range, sliceOf } from "../../../shared/src/toolkit";
import type { CompilerMessage, Mark } from "./compiler";
import { NO_RUSTC_CODE } from "./echoes";
import { isBoilerplate, MAX_NOTES, suggestionsFrom } from "./rustc-notes";

export interface FileRange {
  file: string;
  range: Range;
}

export interface Relayed {
  range: Range;
  message: string;
  rendered: string;
  related: (FileRange & { message: string; fix?: (FileRange & { text: string })[] })[];
}

const HEADLINE = /^(error|warning)(?:\[(E\d+)\])?: (.*)/;
const NOTE = /^ *= (note|help): (.*(?:\n {8,}\S.*)*)/gm;
const LABEL = /^ *\| [ |_-]*\^+[-^]* (?!help: )(\S.*)/m;
const LINT = /rust-clippy\/.*#(\w+)|`#\[(?:warn|deny|forbid|allow)\(([\w:]+)\)\]`/;
/** rust-analyzer's own words on the places inside a macro. */
const IN_MACRO = /^(?:Actual|Exact) error occurred here$|^Error originated from macro call here$/;

/** The first line of an error, or nothing for a warning. */
export function errorOf({ rendered }: Pick<Relayed, "rendered">): string | undefined {
  const [, severity, , text] = HEADLINE.exec(rendered) ?? [];
  return severity === "error" ? text : undefined;
}

/** Nothing if one of them quotes a line that `file` does not have now: they are all of an earlier text then. */
export function relayedMessages(
  file: string,
  diagnostics: readonly Relayed[],
  linesOf: (file: string) => Lines | undefined,
): CompilerMessage[] {
  const lines = linesOf(file);
  if (!lines || !diagnostics.every((diagnostic) => quotesTruly(diagnostic, lines))) return [];
  const placeOf = ({ file, range }: FileRange): Place[] => {
    const lines = linesOf(file);
    return lines ? [{ file, lines, span: { start: lines.offsetAt(range.start), end: lines.offsetAt(range.end) } }] : [];
  };
  // rust-analyzer makes one diagnostic of each place that a message is about.
  const messages = new Map<string, CompilerMessage>();
  for (const diagnostic of diagnostics) {
    const message = messageOf(file, diagnostic, placeOf);
    const known = messages.get(diagnostic.rendered);
    if (known && message) known.marks.splice(1, 0, message.marks[0]!);
    else if (message) messages.set(diagnostic.rendered, message);
  }
  return withLintNames([...messages.values()]);
}

function messageOf(
  file: string,
  { range, message, rendered, related }: Relayed,
  placeOf: (at: FileRange) => Place[],
): CompilerMessage | undefined {
  const [, severity, errorCode, text] = HEADLINE.exec(rendered) ?? [];
  if (text === undefined) return undefined;
  const [, ofClippy, lint] = LINT.exec(rendered) ?? [];
  const notes = [...rendered.matchAll(NOTE)].map(([, level, note]) => (level === "help" ? `help: ${note}` : note!));
  const [first, second] = message.split("\n");
  const label = LABEL.exec(rendered)?.[1] ?? (first === text && notes.length === 0 ? second : undefined);
  const isUnder = (level: string, { message }: { message: string }): boolean =>
    rendered.includes(`${level}: ${helpOf(message).split("\n")[0]}`);
  const helps = related.filter((link) => isUnder("help", link));
  const links = related.filter((link) => !helps.includes(link) && !isBoilerplate(link.message));
  return {
    code: errorCode ?? (ofClippy ? `clippy::${ofClippy}` : lint) ?? NO_RUSTC_CODE,
    severity: severity === "error" ? "error" : "warning",
    text,
    notes: [
      ...notes.filter((note) => !isBoilerplate(note.replace(/^help: /, ""))),
      ...helps.map(({ message }) => `help: ${message}`),
    ].slice(0, MAX_NOTES),
    marks: [
      ...placeOf({ file, range }).map((place): Mark => ({ ...place, role: "primary", label })),
      ...links.flatMap((link) =>
        placeOf(link).map((place): Mark => {
          if (IN_MACRO.test(link.message)) return { ...place, role: "primary", label };
          return { ...place, role: isUnder("note", link) ? "note" : "secondary", label: link.message };
        }),
      ),
    ],
    suggestions: related.flatMap(({ message, fix = [] }) => {
      const edits = fix.flatMap((edit) => placeOf(edit).map((place) => ({ ...place, text: edit.text })));
      return edits.length > 0 && edits.length === fix.length ? suggestionsFrom(helpOf(message), edits) : [];
    }),
    rendered,
  };
}

/** rust-analyzer adds the new texts to a suggestion's words. */
function helpOf(message: string): string {
  return message.replace(/: `[^]*`$/, "");
}

/** rustc names a lint only the first time that it fires. */
function withLintNames(messages: CompilerMessage[]): CompilerMessage[] {
  const shapeOf = ({ text }: CompilerMessage): string => text.replace(/`[^`]*`/g, "");
  const named = messages.filter(({ code }) => code !== NO_RUSTC_CODE && !/^E\d+$/.test(code));
  const lints = new Map(named.map((message) => [shapeOf(message), message.code]));
  return messages.map((message) =>
    message.code === NO_RUSTC_CODE ? { ...message, code: lints.get(shapeOf(message)) ?? NO_RUSTC_CODE } : message,
  );
}

/** rustc draws in the margin, changes white space and control characters, and cuts a long line at `...`. */
function quotesTruly({ range: { start }, rendered }: Relayed, lines: Lines): boolean {
  const bare = (text: string): string => text.replace(/[^\p{L}\p{N}!-~]/gu, "").replace(/^[/|]+/, "");
  const [beforeHelp = ""] = rendered.split(/^help: /m);
  const quotes = [...beforeHelp.matchAll(/^ *(\d+) \|(.*)/gm)].filter(([, line]) => Number(line) === start.line + 1);
  const now = bare(sliceOf(lines.text, lines.lineSpan(start.line)));
  const fits = (quote: string): boolean =>
    quote.includes("...") ? quote.split("...").every((part) => now.includes(part)) : quote === now;
  return quotes.length === 0 || quotes.some(([, , quote]) => fits(bare(quote!)));
}
