import iconv from "iconv-lite";
import type { Related } from "../diagnostics/problem";
import { quoted } from "../diagnostics/wording";
import { Lines } from "../text/lines";
import { firstDoubt, NOT_WESTERN, readingsAt } from "./code-pages";
import { binaryFormat } from "./formats";
import { type Refusal, refuse, type TableNote } from "./note";

export interface Decoded {
  file: string;
  /** The text as an editor shows it: without its byte-order mark. */
  lines: Lines;
  encoding: string;
  /** Neither a byte-order mark nor an option gave the encoding, and it is not UTF-8. */
  isGuess: boolean;
  /** U+FFFD stands in it for bytes that could not be read. */
  hasLostBytes?: boolean;
  /** Why the encoding may well be another. */
  doubt?: TableNote;
}

const MARKS: [encoding: string, start: RegExp][] = [
  ["utf-8", /^\xef\xbb\xbf/],
  ["utf-32le", /^\xff\xfe\0\0/],
  ["utf-32be", /^\0\0\xfe\xff/],
  ["utf-16le", /^\xff\xfe/],
  ["utf-16be", /^\xfe\xff/],
];

const UTF8_READ_AS_WESTERN = /[ÂÃÄÅ][\xa1-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]|â€/;

/** `content` is a string when an editor has decoded it already. */
export function decode(
  file: string,
  content: Uint8Array | string,
  pinned?: string,
  isLossy = false,
): Decoded | Refusal {
  const decoded = (text: string, encoding: string, isGuess = false): Decoded => {
    return { file, lines: new Lines(text.startsWith("\ufeff") ? text.slice(1) : text), encoding, isGuess };
  };
  if (typeof content === "string")
    return { ...decoded(content, "utf-8"), hasLostBytes: isLossy && content.includes("\ufffd") };

  const start = String.fromCharCode(...content.subarray(0, 4096));
  const binary = binaryFormat(start);
  if (binary) return binary;

  // A mark outranks the option: it is there because the file was saved anew.
  const declared = MARKS.find(([, mark]) => mark.test(start))?.[0] ?? pinned;
  const wide = declared ? undefined : unmarkedUtf16(start);
  const encoding = declared ?? wide ?? "utf-8";
  const result = decoded(decodeAs(content, encoding), encoding, wide !== undefined);
  const fault = firstUndecodable(result, content);
  if (fault < 0) return declared === pinned && !/^utf/i.test(encoding) ? withDoubtOfPin(result, content) : result;
  if (isLossy) {
    const text = result.lines.text.replace(/\p{Surrogate}/gu, "\ufffd");
    const isCut = fault === text.length || (/^utf-?16/i.test(encoding) && content.length % 2 === 1);
    return { ...result, lines: new Lines(isCut ? `${text}\ufffd` : text), hasLostBytes: true };
  }
  if (declared ?? wide)
    return refuseAt(
      result,
      fault,
      `is not valid ${encoding}`,
      'Name its encoding with `options(encoding = "…")`, save it as UTF-8, or let `options(lossy = true)` replace such bytes.',
    );

  const western = decoded(iconv.decode(content, "windows-1252"), "windows-1252", true);
  const { text } = western.lines;
  const seemsMixed = UTF8_READ_AS_WESTERN.test(text);
  const unlikely = text.search(NOT_WESTERN);
  // Text in another alphabet has some pairs of bytes that are UTF-8 by chance.
  if (seemsMixed && (unlikely < 0 || /[^\0-\x7f]/.test(result.lines.text.replace(/^.*\ufffd.*$/gm, ""))))
    return refuseAt(
      result,
      fault,
      "mixes UTF-8 with another encoding",
      "Retype that character and save the table as UTF-8, or let `options(lossy = true)` replace it.",
    );
  const offset = unlikely < 0 ? firstDoubt(text) : unlikely;
  if (offset < 0) return western;
  const note = doubtAt(western, content, offset);
  if (unlikely >= 0) return { refusal: { ...note, code: "table-encoding" } };
  return { ...western, doubt: { ...note, pins: [...note.pins!, { encoding: western.encoding }] } };
}

/** A table that was saved anew as UTF-8 decodes in its old code page too, to nonsense. */
function withDoubtOfPin(pinned: Decoded, bytes: Uint8Array): Decoded {
  const text = decodeAs(bytes, "utf-8");
  const offset = text.search(/[^\0-\x7f]/);
  if (offset < 0 || text.includes("\ufffd")) return pinned;
  const message = `is read as ${pinned.encoding}, as \`encoding\` says, but is valid UTF-8, in which line ${pinned.lines.positionAt(offset).line + 1} has ${quoted(/^[^,;\t\r\n]*/.exec(text.slice(offset))![0])}. Remove the option if the table was saved anew.`;
  const related = linkTo(pinned, offset, "this would be another character in UTF-8");
  return { ...pinned, doubt: { code: "doubtful-encoding", message, related } };
}

function doubtAt(western: Decoded, bytes: Uint8Array, offset: number): TableNote {
  const { lines } = western;
  const { sample, others } = readingsAt(bytes, lines.text, offset);
  const offers = others.map((other) => `${quoted(other.sample)} in ${other.encoding}`).join(", or ");
  return {
    code: "doubtful-encoding",
    message:
      `is not UTF-8, and does not read well as Windows-1252: line ${lines.positionAt(offset).line + 1} has ${quoted(sample)}` +
      `${offers && `, which is ${offers}`}. Name its encoding with \`options(encoding = "…")\`, or save it as UTF-8.`,
    related: linkTo(western, offset, "this is unlikely in Windows-1252"),
    pins: others.map(({ encoding }) => ({ encoding })),
  };
}

function decodeAs(bytes: Uint8Array, encoding: string): string {
  return encoding === "utf-8"
    ? new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes)
    : iconv.decode(bytes, encoding, { stripBOM: false });
}

/** In UTF-16, separators and line ends have a zero as their other byte. */
function unmarkedUtf16(start: string): string | undefined {
  if (!start.includes("\0")) return undefined;
  const marks = Array.from(start.matchAll(/[,;\t\r\n]/g), ({ index }) => index);
  const fits = (parity: number, partner: number): boolean =>
    marks.filter((index) => index % 2 === parity && start[index + partner] === "\0").length > marks.length / 2;
  return fits(0, 1) ? "utf-16le" : fits(1, -1) ? "utf-16be" : undefined;
}

function firstUndecodable({ lines: { text }, encoding }: Decoded, bytes: Uint8Array): number {
  if (encoding.startsWith("utf-16") && bytes.length % 2 === 1) return text.length;
  const replaced = encoding === "utf-8" ? text.indexOf("\ufffd") : text.search(/\ufffd|\p{Surrogate}/u);
  if (replaced < 0 || !/^utf-?\d/i.test(encoding) || text[replaced] !== "\ufffd") return replaced;
  // U+FFFD may also stand in the file itself.
  const again = iconv.encode(text, encoding);
  const markLength = bytes.length - again.length;
  return markLength >= 0 && markLength <= 4 && again.equals(bytes.subarray(markLength)) ? -1 : replaced;
}

function refuseAt(decoded: Decoded, offset: number, fault: string, advice: string): Refusal {
  const message = `${fault}: see line ${decoded.lines.positionAt(offset).line + 1}. ${advice}`;
  return refuse("table-encoding", message, {
    related: linkTo(decoded, offset, "this cannot be decoded"),
    pins: [{ lossy: true }],
  });
}

function linkTo({ file, lines }: Decoded, offset: number, message: string): Related[] {
  return [{ file, lines, span: { start: offset, end: Math.min(offset + 1, lines.text.length) }, message }];
}
