import type { Diagnostic } from "../diagnostics/problem";
import { DEFAULT_SETTINGS } from "../diagnostics/settings";
import { isError, rate } from "../diagnostics/severity";
import { TokenList } from "../rust/token-list";
import { parseTemplate } from "../syntax/parse-template";
import type { Template } from "../syntax/tree";
import type { Edit } from "../text/span";
import { Layout, type Rustfmt } from "./lay-out";
import { runOf, withComments } from "./runs";
import type { Style } from "./style";

/** rustfmt itself does not always settle in one pass. */
const MAX_PASSES = 6;

/** The edits touch only white space. With a syntax error there are none. */
export interface Formatting {
  edits: Edit[];
  error?: Diagnostic;
}

/** Lays out the text of a `.csvt` file. Needs no table. */
export async function formatTemplate(text: string, style: Style, rustfmt: Rustfmt): Promise<Formatting> {
  const template = parseTemplate(text, "standalone");
  const error = syntaxErrorOf(template);
  if (error) return { edits: [], error };

  const texts = [text];
  for (let current = template; texts.length <= MAX_PASSES;) {
    const next = await laidOut(current, style, rustfmt);
    const seen = texts.indexOf(next.source.text);
    // Where layouts take turns, each of them leads to the same one.
    if (seen >= 0) return { edits: editsBetween(template.source, texts.slice(seen).sort()[0]!) };
    texts.push(next.source.text);
    current = next;
  }
  return { edits: [] };
}

/** The first layout that is the same template: with rustfmt, without it, or as it is. */
async function laidOut(template: Template, style: Style, rustfmt: Rustfmt): Promise<Template> {
  const { text } = template.source;
  const mark = text.startsWith("\ufeff") ? "\ufeff" : "";
  for (const formatter of [rustfmt, () => Promise.resolve(undefined)]) {
    const next = parseTemplate(mark + (await new Layout(text, style, formatter).file(runOf(template))), "standalone");
    if (!syntaxErrorOf(next) && essenceOf(next) === essenceOf(template)) return next;
  }
  return template;
}

function syntaxErrorOf({ problems, calls }: Template): Diagnostic | undefined {
  const found = [
    ...rate(problems, DEFAULT_SETTINGS),
    ...calls.flatMap((call) => rate(call.problems, DEFAULT_SETTINGS, call.allowed)),
  ];
  return found.filter(isError).sort((a, b) => a.span.start - b.span.start)[0];
}

/** All but the layout: the tokens, the comments, which tokens make which directive, and what comments allow. */
function essenceOf({ source, calls }: Template): string {
  return JSON.stringify([
    withComments(source).map(({ text }) => text),
    calls.map(({ nodes, allowed }) => [allowed, nodes.map(({ kind, span }) => [kind, source.indexBefore(span.end)])]),
  ]);
}

/** For two texts with the same tokens. */
function editsBetween(source: TokenList, formatted: string): Edit[] {
  const { text } = source;
  const start = text.startsWith("\ufeff") ? 1 : 0;
  const [before, after] = [withComments(source), withComments(new TokenList(formatted))];
  const edits: Edit[] = [];
  for (let index = 0; index <= before.length; index++) {
    const span = { start: before[index - 1]?.end ?? start, end: before[index]?.start ?? text.length };
    const space = formatted.slice(after[index - 1]?.end ?? start, after[index]?.start);
    if (space !== text.slice(span.start, span.end)) edits.push({ span, text: space });
  }
  return edits;
}
