import iconv from "iconv-lite";
import { Lines } from "../text/lines";
import { type Refusal, refuse } from "./note";

export interface Decoded {
  file: string;
  /** The text as an editor shows it: without its byte-order mark. */
  lines: Lines;
  encoding: string;
  /** Neither a byte-order mark nor an option gave the encoding, and it is not UTF-8. */
  isGuess: boolean;
}

const MARKS: [encoding: string, start: RegExp][] = [
  ["utf-8", /^\xef\xbb\xbf/],
  ["utf-32le", /^\xff\xfe\0\0/],
  ["utf-32be", /^\0\0\xfe\xff/],
  ["utf-16le", /^\xff\xfe/],
  ["utf-16be", /^\xfe\xff/],
];

const WORKBOOK = "a spreadsheet workbook";
const OTHER_FORMATS: [what: string, start: string][] = [
  [`${WORKBOOK} (.xlsx or .ods) or another zip archive`, "PK\x03\x04"],
  [`${WORKBOOK} (.xls)`, "\xd0\xcf\x11\xe0"],
  ["a gzip archive", "\x1f\x8b"],
  ["a PDF document", "%PDF-"],
];

/** What Windows-1252 makes of text in another code page: holes, runs of accents, or symbols inside words. */
const UNLIKELY_WESTERN = /\ufffd|[^\0-\x7f\xa0]{4}|[a-z][‚ƒ„†‡ˆ‰Š‹ŒŽ˜›Ÿ¢¤¥¡£¹][a-z]|[a-z][‚ŽŸ]|[a-z]³[a-z]/u;
const UTF8_READ_AS_WESTERN = /[ÂÃÄÅ][\xa1-\xbf€‚ƒ„…†‡ˆ‰Š‹ŒŽ‘’“”•–—˜™š›œžŸ]|â€/;

/** `content` is a string when an editor has decoded it already. */
export function decode(file: string, content: Uint8Array | string, pinned?: string): Decoded | Refusal {
  const decoded = (text: string, encoding: string, isGuess = false): Decoded => {
    return { file, lines: new Lines(text.startsWith("\ufeff") ? text.slice(1) : text), encoding, isGuess };
  };
  if (typeof content === "string") return decoded(content, "utf-8");

  const start = String.fromCharCode(...content.subarray(0, 4096));
  const other = OTHER_FORMATS.find(([, magic]) => start.startsWith(magic));
  if (other) return refuse("table-format", `is ${other[0]}, not CSV text. Open it and save it as CSV.`);

  // A mark outranks the option: it is there because the file was saved anew.
  const declared = MARKS.find(([, mark]) => mark.test(start))?.[0] ?? pinned;
  const wide = declared ? undefined : unmarkedUtf16(start);
  const encoding = declared ?? wide ?? "utf-8";
  const result = decoded(decodeAs(content, encoding), encoding, wide !== undefined);
  const fault = firstUndecodable(result, content);
  if (fault < 0) return result;
  if (declared ?? wide)
    return refuseAt(
      result,
      fault,
      `is not valid ${encoding}`,
      'Name its encoding with `options(encoding = "…")`, or save it as UTF-8.',
    );

  const western = decoded(iconv.decode(content, "windows-1252"), "windows-1252", true);
  const unlikely = western.lines.text.search(UNLIKELY_WESTERN);
  if (UTF8_READ_AS_WESTERN.test(western.lines.text)) {
    return refuseAt(
      result,
      fault,
      "mixes UTF-8 with another encoding",
      "Retype that character and save the table as UTF-8.",
    );
  }
  if (unlikely < 0) return western;
  const advice = 'Name its encoding, as in `options(encoding = "windows-1251")`, or save it as UTF-8.';
  return refuseAt(western, unlikely, "is not UTF-8, and does not read well as Windows-1252", advice);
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

function refuseAt({ file, lines }: Decoded, offset: number, fault: string, advice: string): Refusal {
  const span = { start: offset, end: Math.min(offset + 1, lines.text.length) };
  const message = `${fault}: see line ${lines.positionAt(offset).line + 1}. ${advice}`;
  return refuse("table-encoding", message, { related: [{ file, lines, span, message: "this cannot be decoded" }] });
}
