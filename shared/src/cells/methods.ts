// Every method and function of a value: what it takes, what it gives, and how it is explained.
import { camelCase, constantCase, kebabCase, type Options, pascalCase, snakeCase, split } from "change-case";
import { type Exact, exactNumber, spellExact } from "./exact";
import { Pattern } from "./patterns";
import type { CellStyle } from "./renderer";

/** Why a value cannot be had. It continues a sentence that begins with the cell, and says what to do. */
export interface Failure {
  reason: string;
}

export interface Method {
  /** A `pattern` must be written out as a string. A last one with `?` may be left out. */
  parameters: readonly string[];
  /** It is called without a value before it. */
  isFunction?: boolean;
  gives?: "boolean" | "number" | "pieces";
  /** It reads its value as a number. */
  takesNumber?: boolean;
  /** It is worked out for a group of rows, or for a row's table, and so has no `apply`. */
  of?: "group" | "table";
  about: string;
  /** Gets the value, and then the arguments. */
  apply?(texts: readonly string[], style: CellStyle): string | Failure;
  /** Which of them the result depends on, if not all. It leads to the cell of the first. */
  needs?(texts: readonly string[]): number[];
}

type Apply = (text: string, first: string, second: string) => string | Failure;

const GUARD = "Mend the cell, or leave such rows out with a condition";
const BOOLEANS = new Map([
  ...["true", "yes", "y", "1"].map((text) => [text, "true"] as const),
  ...["false", "no", "n", "0"].map((text) => [text, "false"] as const),
]);

function method(parameters: string[], about: string, apply: Apply, gives?: Method["gives"]): Method {
  return { parameters, about, gives, apply: (texts) => apply(texts[0]!, texts[1]!, texts[2]!) };
}

function test(parameters: string[], about: string, holds: (text: string, other: string) => boolean): Method {
  return method(parameters, about, (text, other) => String(holds(text, other)), "boolean");
}

function withPattern(apply: (pattern: Pattern, text: string, second: string) => string | Failure): Apply {
  return (text, source, second) => {
    const pattern = Pattern.of(source) as Pattern;
    if (pattern.canJudge(text)) return apply(pattern, text, second);
    return {
      reason: "has letters beyond ASCII, beside which `\\b` is not supported. Write `(?:^|\\W)` or `(?:\\W|$)`",
    };
  };
}

function casing(example: string, convert: (text: string, options: Options) => string): Method {
  const options = { locale: false as const, mergeAmbiguousCharacters: true, split: wordsOf };
  return method([], `The words of the text, as in ${example}`, (text) => convert(text, options));
}

function ofGroup(parameters: string[], about: string): Method {
  return { parameters, about, isFunction: true, gives: "number", of: "group", takesNumber: parameters[0] === "value" };
}

export const METHODS: ReadonlyMap<string, Method> = new Map(
  Object.entries({
    trim: method([], "The text without the white space around it", trimmed),
    to_uppercase: method([], "The text in upper case", (text) => text.toUpperCase()),
    to_lowercase: method([], "The text in lower case", (text) => text.toLowerCase()),
    replace: method(["from", "to"], "The text with each `from` replaced", (text, from, to) =>
      (from === "" ? ["", ...text, ""] : text.split(from)).join(to),
    ),
    trim_start_matches: method(
      ["prefix"],
      "The text without the prefix, however often it stands there",
      (text, prefix) => {
        let start = 0;
        while (prefix !== "" && text.startsWith(prefix, start)) start += prefix.length;
        return text.slice(start);
      },
    ),
    trim_end_matches: method(
      ["suffix"],
      "The text without the suffix, however often it stands there",
      (text, suffix) => {
        let end = text.length;
        while (suffix !== "" && text.endsWith(suffix, end)) end -= suffix.length;
        return text.slice(0, end);
      },
    ),
    before: method(["mark"], "The text before the first mark, or all of it", (text, mark) =>
      text.includes(mark) ? text.slice(0, text.indexOf(mark)) : text,
    ),
    after: method(["mark"], "The text after the first mark, or blank", (text, mark) =>
      text.includes(mark) ? text.slice(text.indexOf(mark) + mark.length) : "",
    ),
    capture: method(
      ["pattern"],
      "The first group of the first match, or the match if there is no group",
      withPattern((pattern, text) => pattern.capture(text) ?? { reason: `does not match the pattern. ${GUARD}` }),
    ),
    replace_regex: method(
      ["pattern", "to"],
      "The text with each match replaced; `$1` stands for a group",
      withPattern((pattern, text, to) => pattern.replaceAll(text, to)),
    ),
    or: {
      ...method(["other"], "The other value where this one is blank", (text, other) => (isBlank(text) ? other : text)),
      needs: ([text]) => (isBlank(text!) ? [1, 0] : [0]),
    },
    to_snake_case: casing("snake_case", snakeCase),
    to_kebab_case: casing("kebab-case", kebabCase),
    to_camel_case: casing("camelCase", camelCase),
    to_pascal_case: casing("PascalCase", pascalCase),
    to_constant_case: casing("CONSTANT_CASE", constantCase),
    to_bool: method(
      [],
      "`true` or `false`, from true/false, yes/no, y/n or 1/0 in any case",
      (text) =>
        BOOLEANS.get(text.trim().toLowerCase()) ?? {
          reason: isBlank(text)
            ? 'is blank, so neither true nor false. Say which with `.or("no")`'
            : "is none of true/false, yes/no, y/n and 1/0. Mend the cell, or say what it means with `match`",
        },
      "boolean",
    ),
    from_hex: method([], "The number that hex digits spell, with or without `0x` or `U+`", fromHex, "number"),
    to_char: {
      parameters: [],
      about: "The character with this number",
      takesNumber: true,
      // With a leading zero or an `E`, it is far more likely hex.
      apply: ([text], style) => charOf(/^\s*(?:0\d|\d+e)/i.test(text!) ? undefined : exactNumber(text!, style)),
    },

    contains: test(["text"], "Whether the text stands in it", (text, part) => text.includes(part)),
    starts_with: test(["prefix"], "Whether it begins with the prefix", (text, prefix) => text.startsWith(prefix)),
    ends_with: test(["suffix"], "Whether it ends with the suffix", (text, suffix) => text.endsWith(suffix)),
    matches: method(
      ["pattern"],
      "Whether the pattern matches anywhere in it",
      withPattern((pattern, text) => String(pattern.matches(text))),
      "boolean",
    ),
    is_empty: test([], "Whether it has no text at all", (text) => text === ""),

    split: {
      parameters: ["separator"],
      gives: "pieces",
      about: "The pieces between separators, trimmed, without blank ones",
    },
    split_whitespace: { parameters: [], gives: "pieces", about: "The pieces between runs of white space" },

    file: {
      parameters: [],
      isFunction: true,
      of: "table",
      about: "The name of the row's table, without folder and extension",
    },
    index: ofGroup([], "The place of this group in the nearest block that repeats, from 0"),
    count: ofGroup(["value?"], "The number of rows in this group, or of the distinct values in it"),
    min: ofGroup(["value"], "The smallest number in this group"),
    max: ofGroup(["value"], "The largest number in this group"),
    sum: ofGroup(["value"], "The exact sum of the numbers in this group"),
  } satisfies Record<string, Method>),
);

export function isBlank(text: string): boolean {
  return text.trim() === "";
}

/** Without a separator, at white space. */
export function piecesOf(text: string, separator: string | undefined): string[] {
  const pieces =
    separator === undefined ? text.split(/\p{White_Space}/u) : separator === "" ? [...text] : text.split(separator);
  return pieces.map(trimmed).filter((piece) => piece !== "");
}

/** As in Rust, where U+0085 is white space and U+FEFF is not. */
function trimmed(text: string): string {
  const isSpace = (character: string): boolean =>
    character === "\x85" || (character !== "\ufeff" && character.trim() === "");
  let start = 0;
  let end = text.length;
  while (start < end && isSpace(text[start]!)) start++;
  while (end > start && isSpace(text[end - 1]!)) end--;
  return text.slice(start, end);
}

/** change-case would break words at accents and vowel signs and drop those, so a caseless letter stands in for them. */
function wordsOf(text: string): string[] {
  const hidden: string[] = [];
  const masked = text.normalize("NFC").replace(/[\p{M}\ua66e]|(?!\d)\p{N}/gu, (mark) => (hidden.push(mark), "\ua66e"));
  let next = 0;
  return split(masked).map((word) => word.replace(/\ua66e/g, () => hidden[next++]!));
}

function fromHex(text: string): string | Failure {
  const digits = /^(?:0x|U\+)?([\da-f]+(?:_[\da-f]+)*)$/i.exec(text.trim())?.[1];
  return digits ? String(BigInt(`0x${digits.replaceAll("_", "")}`)) : { reason: `is not a hex number. ${GUARD}` };
}

function charOf(number: Exact | undefined): string | Failure {
  if (!number) return { reason: "is not a plain number. If it is hex, put `.from_hex()` before `.to_char()`" };
  const code = Number(spellExact(number));
  const isChar = Number.isInteger(code) && code >= 0 && code <= 0x10ffff && (code < 0xd800 || code > 0xdfff);
  return isChar ? String.fromCodePoint(code) : { reason: `is not the number of a character. ${GUARD}` };
}
