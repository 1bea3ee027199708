// Takes the fixed text of each `#doc` apart, into what is copied and the slots that cells fill.
import { MARK, type MarkdownPlace, markOf, placesIn } from "./markdown-places";

/** Before the text of a list item, a quote, a heading, a footnote or a row of a table. */
const MARKERS = /^(?:\s*(?:[-+*>|]|#+|(?:\d+|\udffe\d+\udfff)[.)]|\[\^[^\]]+\]:))*\s*$/;
/** A `<` that a cell could make a tag of. */
const OPEN_TAG = /(?<!\\)<(?=(?:[/a-z][^<>`\n]*)?$)/i;

export type DocPart = string | Slot;

export interface Slot extends Omit<MarkdownPlace, "kind"> {
  /** A `span` is all between its backticks, and `angled` all between `<` and `>`. */
  kind: MarkdownPlace["kind"] | "angled";
  /** The fixed texts around its cells. */
  texts: string[];
  /** A cell could start a heading or a list here. */
  startsLine: boolean;
  /** Left empty, it would change the markup around it. */
  needsFilling: boolean;
}

/** `comments` are all that document one item, in order, each as the fixed texts around its cells. */
export function partsOfDocs(comments: readonly (readonly string[])[]): DocPart[][] {
  let count = 0;
  const formats = comments.map((texts) =>
    withoutBlankEdges(texts.reduce((format, text) => format + markOf(count++) + text).replace(/\r\n?/g, "\n")),
  );
  const places = count === 0 ? new Map<number, MarkdownPlace>() : placesIn(formats.join("\n"));
  return formats.map((format) => partsOf(format, places));
}

export function withoutBlankEdges(text: string): string {
  return text.trimEnd().replace(/^\s*\n/, "");
}

function partsOf(format: string, places: ReadonlyMap<number, MarkdownPlace>): DocPart[] {
  const parts: DocPart[] = [];
  let done = 0;
  let previous: Slot | undefined;
  for (const { 0: mark, 1: number, index } of format.matchAll(MARK)) {
    if (index < done) continue;
    const place = places.get(Number(number)) ?? { kind: "prose" };
    const [before, after] = [format.slice(done, index), format.slice(index + mark.length)];
    const [opening, closing] = enclosureOf(place, before, after) ?? ["", ""];
    const start = index - opening.length;
    const line = format.slice(format.slice(0, start).lastIndexOf("\n") + 1, start);
    const edge = opening === "" ? 0 : (place.backticks?.length ?? 1);
    const whole = opening + mark + closing;
    const kind = place.kind === "prose" && edge > 0 ? "angled" : place.kind;
    const isInline = kind === "prose" || kind === "span" || kind === "angled";
    const startsLine = isInline && MARKERS.test(line);
    const isAlone = line.trim() === "" && /^[ \t]*(?:\n|$)/.test(after);
    const opensBlock = startsLine && (place.isInTable ? !line.includes("|") : /[^\s|]/.test(line));
    const slot: Slot = {
      ...place,
      kind,
      backticks: opening === "" ? undefined : place.backticks,
      texts: whole.slice(edge, whole.length - edge).split(/\udffe\d+\udfff/),
      startsLine,
      needsFilling: place.isEmphasised === true || opensBlock || (kind === "html" && isAlone),
      isInTable: place.isInTable || /^[\s>]*\|/.test(line),
    };
    parts.push(fixedText(format.slice(done, start), previous, slot), slot);
    done = start + whole.length;
    previous = slot;
  }
  return [...parts, fixedText(format.slice(done), previous)];
}

/** The fixed text on both sides of a cell that is rewritten along with it. */
function enclosureOf({ kind, backticks }: MarkdownPlace, before: string, after: string): [string, string] | undefined {
  const run = `(?<!\`)${backticks}(?!\`)`;
  const [opening, closing] =
    kind === "span"
      ? [new RegExp(`${run}(?:(?!${run})[^])*$`).exec(before), new RegExp(`^[^]*?${run}`).exec(after)]
      : kind === "prose"
        ? [/(?<!\\)<[^\s<>`]*$/.exec(before), /^[^\s<>`]*>/.exec(after)]
        : [];
  return opening && closing ? [opening[0], closing[0]] : undefined;
}

/** The text between two slots, made safe from what they may hold. */
function fixedText(text: string, previous: Slot | undefined, next?: Slot): string {
  // After a cell that ends its paragraph, an indented line would be a doctest.
  const margins = [previous, next].map((slot) => (slot?.kind === "prose" ? slot.continuation : undefined));
  if (margins[0] !== undefined) text = text.replace(new RegExp(`(?<=^.*\n${margins[0]}) {4,}(?=\\S|$)`), "");
  if (margins[1] !== undefined)
    text = text.replace(new RegExp(`(?<=(?:${previous ? "" : "^|"}\n)${margins[1]}) {4,}(?=.*$)`), "");
  if (!next || /^(?:block|info|html)$/.test(next.kind) || (next.kind === "span" && !next.backticks)) return text;
  // As in `C:\{folder}`, where it would take the cell's own backslash.
  const unescaping = text.replace(/(?<!\\)(?:\\\\)*\\$/, "$&\\");
  return next.kind === "prose" ? unescaping.replace(OPEN_TAG, "\\<") : unescaping;
}
