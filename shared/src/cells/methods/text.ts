// The methods that cut, change and test a text.
import { isBlank, trimmed } from "../blanks";
import { listOf } from "../lists";
import { type Method, method, test } from "./method";

const UTF8 = new TextEncoder();

export const TEXT_METHODS: Record<string, Method> = {
  trim: method([], "The text without the white space around it", trimmed),
  to_uppercase: method([], "The text in upper case", (text) => text.toUpperCase()),
  to_lowercase: method([], "The text in lower case", (text) => text.toLowerCase()),
  replace: method(["from", "to"], "The text with each `from` replaced", (text, from, to) =>
    splitAsRust(text, from).join(to),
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
  trim_end_matches: method(["suffix"], "The text without the suffix, however often it stands there", (text, suffix) => {
    let end = text.length;
    while (suffix !== "" && text.endsWith(suffix, end)) end -= suffix.length;
    return text.slice(0, end);
  }),
  before: method(["mark"], "The text before the first mark, or all of it", (text, mark) =>
    text.includes(mark) ? text.slice(0, text.indexOf(mark)) : text,
  ),
  after: method(["mark"], "The text after the first mark, or blank", (text, mark) =>
    text.includes(mark) ? text.slice(text.indexOf(mark) + mark.length) : "",
  ),
  or: {
    ...method(["other"], "The other value where this one is blank", (text, other) => (isBlank(text) ? other : text)),
    takes: ["single"],
    chooses: () => true,
    needs: ([text]) => (isBlank(text!) ? [1, 0] : [0]),
  },
  contains: test(["text"], "Whether the text stands in it", (text, part) => text.includes(part)),
  starts_with: test(["prefix"], "Whether it begins with the prefix", (text, prefix) => text.startsWith(prefix)),
  ends_with: test(["suffix"], "Whether it ends with the suffix", (text, suffix) => text.endsWith(suffix)),
  is_empty: test([], "Whether it has no text at all", (text) => text === ""),
  len: method([], "The number of its bytes in UTF-8, as in Rust", (text) => String(UTF8.encode(text).length), "number"),

  chars: splitting([], "The list of its characters", (text) => [...text]),
  split_exact: splitting(["separator"], "The pieces between separators as they are, with the blank ones", splitAsRust),
  split: splitting(["separator"], "The pieces between separators, trimmed, without blank ones", (text, separator) =>
    filled(splitAsRust(text, separator)),
  ),
  split_whitespace: splitting([], "The pieces between runs of white space", (text) =>
    filled(text.split(/\p{White_Space}/u)),
  ),
};

function splitting(parameters: string[], about: string, split: (text: string, separator: string) => string[]): Method {
  return method(parameters, about, (text, separator) => listOf(split(text, separator)), { item: "text" });
}

function splitAsRust(text: string, separator: string): string[] {
  return separator === "" ? ["", ...text, ""] : text.split(separator);
}

function filled(pieces: readonly string[]): string[] {
  return pieces.map(trimmed).filter((piece) => piece !== "");
}
