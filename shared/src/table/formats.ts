// Files in other formats than a table's, and what to do with each.
import { type Refusal, refuse } from "./note";

const SAVE = "Open it in a spreadsheet and save it as CSV";
const UNPACK = "Unpack it";
const EXPORT = "Export the table from it as CSV";

const BINARY_FORMATS: [start: string, what: string, advice: string][] = [
  ["PK\x03\x04", "a spreadsheet workbook (.xlsx or .ods) or another zip archive", "Open it and save it as CSV"],
  ["\xd0\xcf\x11\xe0", "a spreadsheet workbook (.xls)", "Open it and save it as CSV"],
  ["\x1f\x8b", "a gzip archive", UNPACK],
  ["BZh91AY&SY", "a bzip2 archive", UNPACK],
  ["\xfd7zXZ\0", "an xz archive", UNPACK],
  ["\x28\xb5\x2f\xfd", "a Zstandard archive", UNPACK],
  ["7z\xbc\xaf\x27\x1c", "a 7z archive", UNPACK],
  ["%PDF-", "a PDF document", EXPORT],
  ["SQLite format 3\0", "an SQLite database", EXPORT],
  ["PAR1\x15", "a Parquet file", EXPORT],
  ["\0GITCRYPT\0", "encrypted by git-crypt", "Run `git-crypt unlock`"],
];

/** `start` has one character for each of the file's first bytes. */
export function binaryFormat(start: string): Refusal | undefined {
  const [, what, advice] = BINARY_FORMATS.find(([magic]) => start.startsWith(magic)) ?? [];
  return what === undefined ? undefined : refuse("table-format", `is ${what}, not CSV text. ${advice}.`);
}

interface Document {
  file: string;
  text: string;
  /** Its beginning, without white space in front. */
  head: string;
}

const CONVERT = "Convert it to CSV";

const TEXT_FORMATS: [isOne: (document: Document) => boolean, what: string, advice: string][] = [
  [({ head }) => /^<[^]*<(?:Workbook|office:spreadsheet)\b/.test(head), "a spreadsheet workbook in XML", SAVE],
  [({ head }) => /^<(?:!doctype html|html|table)[\s>](?![,;\t])/i.test(head), "an HTML document", SAVE],
  [isXml, "an XML document", CONVERT],
  [isJson, "a JSON document", CONVERT],
  [({ file, head }) => /\.toml$/i.test(file) && /^\s*\[|=/m.test(head), "a TOML document", CONVERT],
  [hasSections, "a TOML or INI document", CONVERT],
  [isYaml, "a YAML document", CONVERT],
];

/** Such a file has lines, which options can tell how to read. */
export function textFormat(file: string, text: string): Refusal | undefined {
  const document = { file, text, head: text.slice(0, 4096).trimStart() };
  const [, what, advice] = TEXT_FORMATS.find(([isOne]) => isOne(document)) ?? [];
  if (what === undefined) return undefined;
  const byLine = 'read its lines in a .csvt template with `options(header = ["line"], rest = true, quote = false)`';
  return refuse("table-format", `is ${what}, not CSV text. ${advice}, or ${byLine}.`);
}

/** Some tables have headers such as `<DATE>`, so a first tag counts only if it is closed. */
function isXml({ head, text }: Document): boolean {
  if (/^<(?:\?xml|!doctype|!--)/i.test(head)) return true;
  const root = /^<([\w:.-]+)[\s>]/.exec(head)?.[1];
  return root !== undefined && text.trimEnd().endsWith(`</${root}>`);
}

/** By its start, so that one with comments or with one value on each line is found too. */
function isJson({ file, head, text }: Document): boolean {
  const start = head.replace(/^(?:\/\/.*\s+)+/, "");
  if (!/^[[{]/.test(start)) return false;
  if (/\.(?:(?:nd|geo)?json[cl5]?)$/i.test(file)) return true;
  const opensValues = /^[[\s]*\{\s*"[^"\r\n]*"\s*:|^\[\s*[[\r\n"]|^\[-?\d[^\]]*\]\s*$/.test(start);
  return opensValues && /[\]}]$/.test(text.trimEnd());
}

function hasSections({ head }: Document): boolean {
  const lines = head.split(/[\r\n]+/).filter((line) => !/^\s*(?:[#;]|$)/.test(line));
  const isSection = (line: string): boolean => /^\s*\[\[?[^[\],]+\]\]?\s*(?:#.*)?$/.test(line);
  const isEntry = (line: string): boolean => /^\s*[\w."'-]+\s*=/.test(line);
  const section = lines.findIndex(isSection);
  const entry = lines.findIndex((line, index) => index > section && !isSection(line));
  return section >= 0 && lines.slice(0, section).every(isEntry) && isEntry(lines[entry] ?? "");
}

function isYaml({ file, head }: Document): boolean {
  const entry = /^(?:- |[\w"'-]+:(?:\s|$))/m;
  return /^%YAML /.test(head) || (/\.ya?ml$/i.test(file) && entry.test(head));
}
