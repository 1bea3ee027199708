// `///` lines. The fixed text is the author's Markdown; a cell stays text, whatever it holds and wherever it stands.
import { interleave } from "../renderer";
import { type DocPart, type Slot, withoutBlankEdges } from "./slots";

/** Stands where a cell starts a line, until all of the line is known. */
const START = "\udfff";
/** What follows a `START`, with the character that would make a list, a heading or a quote of it. */
const LINE_START = /\udfff(?:[^\S\n]|\udfff)*(?:(\d+(?=[.)](?!\S)))?((?<=\d)[.)]|[-+#=%>]|\*(?!\S)))?/g;
/** rustc refuses characters that turn the direction of a comment, and others would not be seen. */
const UNSEEN = /(?!\n)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/**
 * Markup; an `_` or `'` outside a word; what would make an entity, a link, a dash, an ellipsis or the end of a heading.
 * rustdoc curls quotes, which only the apostrophe in a word can bear.
 */
const ACTIVE =
  /[\\`*[\]<>~|"]|(?<![\p{L}\d])[_']|[_'](?![\p{L}\d])|&(?=[#\w]|$)|:(?=\/|$)|(?<=-)-|(?<=\.)\.|(?<!\S)#(?=#*\s*$)/gu;
/** The same across the seam of two texts, which is at the `\0`. */
const ACTIVE_SEAM = /-\0-|\.\.\0\.|\.\0\.\.|\]\0[(:]/;
const URL = /^[a-z][a-z\d+.-]{1,31}:(?!:)/i;
const EMAIL = /^[\w.!#$%&'*+/=?^{}~-]+@[a-z\d](?:[a-z\d-]*[a-z\d])?(?:\.[a-z\d](?:[a-z\d-]*[a-z\d])?)*$/i;
const EDGES = /^\s+|(?<!\s)\s+$/g;
/** Counts as text to the markup around it, and shows nothing. */
const SPACE = "&#32;";

export function docComment(parts: readonly DocPart[], cells: readonly string[]): string {
  const waiting = cells.map((cell) => cell.replace(/\r\n?/g, "\n").replaceAll("\t", " "));
  // clippy warns of a comment that says nothing.
  const fixed = parts.flatMap((part) => (typeof part === "string" ? part : part.texts));
  if ([...waiting, ...fixed].every((text) => text.trim() === "")) return "";
  let markdown = "";
  parts.forEach((part, index) => {
    const isSlot = typeof part !== "string";
    const slot = isSlot ? part : (parts[index - 1] as Slot | undefined);
    const text = isSlot
      ? fill(part, waiting.splice(0, part.texts.length - 1), markdown, parts[index + 1] as string)
      : part;
    const isActive = slot?.kind === "prose" && ACTIVE_SEAM.test(`${markdown.slice(-2)}\0${text.slice(0, 2)}`);
    markdown += isActive ? `\\${text}` : text;
  });
  const guarded = markdown.replace(LINE_START, (_, digits: string = "", marker?: string) =>
    marker ? `${digits}\\${marker}` : "",
  );
  const said = withoutBlankEdges(guarded);
  return (
    said &&
    said
      .split("\n")
      .map((line) => `/// ${line}`.trimEnd())
      .join("\n")
  );
}

function lastLine(text: string): string {
  return text.slice(text.lastIndexOf("\n") + 1);
}

/** `before` is the Markdown so far, and `after` the fixed text that follows. */
function fill(slot: Slot, cells: readonly string[], before: string, after: string): string {
  const text = escaped(slot, cells, before, after);
  // `{rank}. {name}` is meant as a list.
  const start = slot.startsLine && !(/^\d+$/.test(text) && /^[.)] /.test(after)) ? START : "";
  if (slot.needsFilling && text.trim() === "") return SPACE;
  // Beside white space, a star is a star.
  return start + (slot.isEmphasised ? text.replace(EDGES, SPACE) : text);
}

function escaped(slot: Slot, cells: readonly string[], before: string, after: string): string {
  const cell = cells[0]!;
  switch (slot.kind) {
    case "prose": {
      const text = slot.continuation === undefined ? oneLine(cell) : cell.replace(EDGES, oneLine);
      const lines = text.split("\n").map((line) => inProse(line, slot));
      const prose = lines.join(`\n${slot.continuation}${START}`);
      return after.startsWith("[") ? prose.replace(/!$/, "\\!") : prose;
    }
    case "span":
      return codeSpan(slot, cells);
    case "angled":
      return angled(interleave(slot.texts, cells.map(oneLine)), slot);
    case "block":
      return inBlock(cell, slot.continuation!, lastLine(before));
    case "info":
      return inCode(oneLine(cell).replaceAll("`", ""));
    case "html": {
      const isUnquoted = /<[^<>]*=[^\s"'<>]*$/.test(lastLine(before));
      return cell.replace(isUnquoted ? /[&<>"'|`=\s]/g : /[&<>"'|\n]/g, entity).replace(UNSEEN, entity);
    }
    case "destination":
      return inDestination(cell.trim());
    case "title":
      return oneLine(cell)
        .replace(/[\\"'()&|]/g, entity)
        .replace(UNSEEN, entity);
  }
}

function oneLine(cell: string): string {
  return cell.replace(/(?<!\s)\s*\n\s*/g, " ");
}

function entity(character: string): string {
  return { "&": "&amp;", "<": "&lt;", ">": "&gt;" }[character] ?? `&#x${character.charCodeAt(0).toString(16)};`;
}

/** A table looks for `\|` before anything else is read, so a backslash must not come to stand before its pipe. */
function inProse(line: string, { isInTable }: Slot): string {
  return line
    .replace(ACTIVE, (active) => (isInTable && active === "\\" ? entity(active) : `\\${active}`))
    .replace(UNSEEN, entity);
}

function inDestination(url: string): string {
  return url
    .replace(/[\s<>|\\]/g, encodeURIComponent)
    .replace(UNSEEN, encodeURIComponent)
    .replace(/[()]|&(?=#?\w*(?:;|$))/g, "\\$&");
}

/** A link if it is an address. Anything else between `<` and `>` would be a tag. */
function angled(content: string, slot: Slot): string {
  const address = content.trim();
  if (address === "") return "";
  if (EMAIL.test(address)) return `<${address}>`;
  if (!URL.test(address)) return inProse(`<${content}>`, slot);
  const isPlain = !/[\s<>|\\`]/.test(address) && address.search(UNSEEN) < 0;
  return isPlain ? `<${address}>` : `[${inProse(address, slot)}](${inDestination(address)})`;
}

/** Code knows no escapes. */
function inCode(cell: string): string {
  return cell.replace(UNSEEN, (unseen) => `\\u{${unseen.charCodeAt(0).toString(16)}}`);
}

/** With four spaces before it, a fence closes nothing. */
function inBlock(cell: string, continuation: string, lineSoFar: string): string {
  return inCode(cell)
    .split("\n")
    .map((line, index) => {
      const mayClose = /^ {0,3}(?:`{3,}|~{3,}) *$/.test(
        (index === 0 ? lineSoFar.slice(continuation.length) : "") + line,
      );
      return (index === 0 ? "" : continuation) + (mayClose ? `    ${line}` : line);
    })
    .join("\n");
}

function codeSpan(slot: Slot, cells: readonly string[]): string {
  const texts = cells.map((cell) => inCode(oneLine(cell)));
  // Its backticks are in another comment, so they cannot grow.
  if (!slot.backticks) return texts[0]!.replaceAll("`", "\\u{60}");
  const content = interleave(slot.texts, texts);
  if (content.trim() === "") return "";
  if (slot.isInTable && texts.some((text) => text.includes("|"))) {
    const fixed = slot.texts.map((text) => text.replaceAll("\\|", "|"));
    return `<code>${inProse(interleave(fixed, texts), slot).replace(/(?<!\\)'/g, "\\'")}</code>`;
  }
  const fence = "`".repeat(1 + (content.match(/`+/g) ?? []).reduce((most, run) => Math.max(most, run.length), 0));
  const space = /^`|`$/.test(content) ? " " : "";
  // Three backticks that start a line open a block, unless they are closed on it.
  return fence + space + (fence.length < 3 ? content : content.replace(/\n[\s>]*/g, " ")) + space + fence;
}
