// What other tools leave in the text of a table, or in its place.
import { MAX_RELATED, type Related } from "../diagnostics/problem";
import { quoted } from "../diagnostics/wording";
import type { Decoded } from "./decode";
import { type Refusal, refuse } from "./note";

const LFS_POINTER = /^version https:\/\/(?:git-lfs|hawser)\.github\.com\/spec\/v1\s+oid /;
const ANNEX_POINTER = /^(?:\/annex|(?:\.\.\/)*\.git\/annex)\/objects\/\S+\s*$/;
/** Where git cannot make a link, it writes a file that holds the link's target. */
const LINK_TARGET = /^\.\.?\/[^\r\n,;\t]*\.(?:csv|tsv|tab)$/i;

export function foreignText(decoded: Decoded): Refusal | undefined {
  return standIn(decoded.lines.text) ?? mergeConflict(decoded) ?? markdownFence(decoded);
}

function standIn(text: string): Refusal | undefined {
  if (text.length > 1024) return undefined;
  const because = (what: string, advice: string): Refusal =>
    refuse("table-format", `is ${what}, not the table itself. ${advice}.`);
  if (LFS_POINTER.test(text)) return because("a pointer file of Git LFS", "Install Git LFS, and run `git lfs pull`");
  if (ANNEX_POINTER.test(text)) return because("a pointer file of git-annex", "Run `git annex get` on it");
  if (!LINK_TARGET.test(text)) return undefined;
  return because(
    `a link to ${quoted(text)} that was checked out as text`,
    "Name that file, or set git's `core.symlinks`",
  );
}

/** Inside a quoted cell too: git knows nothing of quotes. */
function mergeConflict(decoded: Decoded): Refusal | undefined {
  const { text } = decoded.lines;
  if (!["<", "|", ">"].some((mark) => text.includes(mark.repeat(7)))) return undefined;
  const markers = [...text.matchAll(/^(?:([<|>])\1{6,}(?: .*|[,;\t]*)|={7,}[,;\t]*)$/gm)];
  // A line of `=` alone may underline a title, and a line of `|` be an empty row.
  const first = markers.find(([line]) => /^[<>]/.test(line) && (line.includes(" ") || markers.length > 2));
  if (!first) return undefined;
  const message = `has a merge conflict on line ${lineOf(decoded, first)}. Keep the rows that you want, and remove the marker lines.`;
  return refuse("table-conflict", message, { related: linked(decoded, markers, "a marker of the merge conflict") });
}

function markdownFence(decoded: Decoded): Refusal | undefined {
  const { text } = decoded.lines;
  if (!text.includes("```") && !text.includes("~~~")) return undefined;
  let isQuoted = false;
  const fences: RegExpExecArray[] = [];
  for (const match of text.matchAll(/"|^ {0,3}(?:`{3,}|~{3,}) ?[\w.-]* *$/gm)) {
    if (match[0] === '"') isQuoted = !isQuoted;
    else if (!isQuoted) fences.push(match);
  }
  const [first] = fences;
  if (!first) return undefined;
  const isAtAnEnd = text.slice(0, first.index).trim() === "" || text.slice(first.index + first[0].length).trim() === "";
  if (fences.length === 1 && !isAtAnEnd) return undefined;
  const message = `has a Markdown code fence on line ${lineOf(decoded, first)}, as if it was pasted with the table. Keep only what is inside the fence.`;
  return refuse("table-format", message, { related: linked(decoded, fences, "this fence is no part of the table") });
}

function lineOf({ lines }: Decoded, match: RegExpExecArray): number {
  return lines.positionAt(match.index).line + 1;
}

function linked({ file, lines }: Decoded, matches: readonly RegExpExecArray[], message: string): Related[] {
  return matches
    .slice(0, MAX_RELATED)
    .map((match) => ({ file, lines, span: { start: match.index, end: match.index + match[0].length }, message }));
}
