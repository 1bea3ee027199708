// Text that is no table, or that holds more than one: what other tools leave in a file.
import { MAX_RELATED, type Related } from "../diagnostics/problem";
import type { Decoded } from "./decode";
import { type Refusal, refuse } from "./note";

export function foreignText(decoded: Decoded): Refusal | undefined {
  if (/^\s*<(?:\?xml|!doctype html|html|table)\b/i.test(decoded.lines.text.slice(0, 200))) {
    const message = "is an HTML or XML document, not CSV text. Open it in a spreadsheet and save it as CSV.";
    return refuse("table-format", message);
  }
  return mergeConflict(decoded) ?? markdownFence(decoded);
}

/** Inside a quoted cell too: git knows nothing of quotes. */
function mergeConflict(decoded: Decoded): Refusal | undefined {
  const { text } = decoded.lines;
  if (!["<", "|", ">"].some((mark) => text.includes(mark.repeat(7)))) return undefined;
  const markers = [...text.matchAll(/^(?:([<|>])\1{6,}(?: .*|[,;\t]*)|={7,}[,;\t]*)$/gm)];
  // A line of `=` alone may underline a title, and a line of `|` be an empty row.
  const first = markers.find(([line]) => /^[<>]/.test(line) && (line.includes(" ") || markers.length > 2));
  if (!first) return undefined;
  const message = `has a merge conflict on line ${lineOf(decoded, first)}. Keep one side, and remove the marker lines.`;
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
