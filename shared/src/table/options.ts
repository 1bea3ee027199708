import { stringLiteral } from "../rust/strings";
import { knowsEncoding } from "./encodings";

/** What `options(…)` can say, under the names that it uses. */
export interface TableOptions {
  /** One character, or `"whitespace"`. */
  delimiter?: string;
  /** In characters. What is left of a line is one more column. */
  widths?: number[];
  encoding?: string;
  lossy?: boolean;
  /** Whether there is a header line, or else the names of the first columns. */
  header?: boolean | string[];
  header_line?: number;
  comment?: string;
  inline_comment?: string;
  quote?: boolean;
  escape?: string;
  newlines?: "lf" | "crlf";
  trim?: boolean;
  rest?: boolean;
  decimal?: string;
  thousands?: string;
  split_digits?: boolean;
}

export type OptionValue = string | number | boolean | string[] | number[];

export const WHITESPACE = "whitespace";

interface Option {
  /** A sentence without its full stop. */
  about: string;
  takes: string;
  example: string;
  accepts(value: OptionValue): boolean;
}

function matching(pattern: RegExp): Option["accepts"] {
  return (value) => typeof value === "string" && pattern.test(value);
}

function flag(example: boolean, about: string): Option {
  return {
    about,
    takes: "`true` or `false`",
    example: String(example),
    accepts: (value) => typeof value === "boolean",
  };
}

function isListOf(value: OptionValue, test: (item: string | number) => boolean): boolean {
  return Array.isArray(value) && value.length > 0 && value.every(test);
}

function isCount(value: OptionValue): boolean {
  return typeof value === "number" && value >= 1 && Number.isSafeInteger(value);
}

export const OPTIONS: Record<keyof TableOptions, Option> = {
  delimiter: {
    about: "What separates the cells",
    takes: `one ASCII character other than a quote, or \`"${WHITESPACE}"\``,
    example: '";"',
    accepts: matching(new RegExp(`^(?:[\t !#-~]|${WHITESPACE})$`)),
  },
  widths: {
    about: "The columns have these widths, in characters. What is left of a line is one more column",
    takes: "a list of widths from 1",
    example: "[8, 20]",
    accepts: (value) => isListOf(value, isCount),
  },
  encoding: {
    about: "The encoding of the file, unless it has a byte-order mark",
    takes: "the name of an encoding",
    example: '"windows-1252"',
    accepts: (value) => typeof value === "string" && knowsEncoding(value),
  },
  lossy: flag(true, "Whether bytes that the encoding cannot read become U+FFFD"),
  header: {
    about: "Whether there is a header line. A list says that there is none, and names the first columns",
    takes: "`true`, `false` or a list of names",
    example: '["code", "name"]',
    accepts: (value) => typeof value === "boolean" || isListOf(value, (name) => typeof name === "string"),
  },
  header_line: {
    about: "The line of the header. The lines above it are left out",
    takes: "a line number from 1",
    example: "3",
    accepts: isCount,
  },
  comment: {
    about: "A line that starts with this text is left out",
    takes: "the text that starts a comment, without a space or quote in front",
    example: '"#"',
    accepts: matching(/^[^\s"][^\r\n]*$/),
  },
  inline_comment: {
    about: "The rest of a line is left out from this text on. With a space in front, it counts only after white space",
    takes: "the text that starts a comment, with at most one space and no quote in front",
    example: '"#"',
    accepts: matching(/^ ?[^\s"][^\r\n]*$/),
  },
  quote: flag(false, "Whether quotes can enclose a cell. If not, they are ordinary text"),
  escape: {
    about: "The character that makes the quote or separator after it ordinary text",
    takes: "one ASCII punctuation mark other than a quote",
    example: '"\\\\"',
    accepts: matching(/^[!#-/:-@[-`{-~]$/),
  },
  newlines: {
    about: "How each line break inside a cell is read, however the file has it",
    takes: '`"lf"` or `"crlf"`',
    example: '"lf"',
    accepts: matching(/^(?:cr)?lf$/),
  },
  trim: flag(true, "Whether cells lose the white space around them, outside their quotes"),
  rest: flag(true, "Whether the last named column takes the rest of its line"),
  decimal: {
    about: "The decimal mark of the table's numbers",
    takes: "a point or a comma",
    example: '","',
    accepts: matching(/^[.,]$/),
  },
  thousands: {
    about: "The mark between groups of three digits",
    takes: "a point, comma, apostrophe or space",
    example: '"."',
    accepts: matching(/^[.,'’ \xa0\u202f]$/),
  },
  split_digits: flag(false, "Whether digits are a word of their own in a name"),
};

export function isOptionName(name: string): name is keyof TableOptions {
  return Object.hasOwn(OPTIONS, name);
}

/** The names of the first columns, if the table has no header line. */
export function givenNames({ header }: TableOptions): string[] | undefined {
  return Array.isArray(header) ? header : header === false ? [] : undefined;
}

const DIFFERING = [
  ["decimal", "thousands"],
  ["delimiter", "inline_comment"],
  ["delimiter", "escape"],
  ["inline_comment", "escape"],
] as const;

/** Whether the options show that the user has looked at the file, and knows how its lines are cut. */
export function sayHowToRead(options: TableOptions): boolean {
  return Boolean(options.delimiter ?? options.widths ?? givenNames(options) ?? options.rest);
}

/** An option that cannot hold together with the others, and why. */
export function contradictionIn(options: TableOptions): { name: keyof TableOptions; message: string } | undefined {
  const { header, widths } = options;
  for (const [other, name] of DIFFERING) {
    if (options[name] !== undefined && options[name] === options[other])
      return { name, message: `\`${other}\` and \`${name}\` must differ.` };
  }
  const idle = widths && (["delimiter", "quote", "escape"] as const).find((name) => options[name]);
  if (idle) return { name: idle, message: `A table with \`widths\` has no separators or quotes. Remove \`${idle}\`.` };
  if (widths && Array.isArray(header) && header.length > widths.length + 1) {
    const message = `\`header\` names ${header.length} columns, but \`widths\` gives ${widths.length + 1}, counting the rest of the line.`;
    return { name: "header", message };
  }
  if (options.header_line !== undefined && givenNames(options))
    return { name: "header_line", message: "`header` says that there is no header line. Remove one of the two." };
  if (options.rest && header === false)
    return { name: "rest", message: '`rest` is about the last named column. Name the columns: `header = ["a", "b"]`.' };
  return undefined;
}

/** As it is written in `options(…)`. */
export function spellOptions(options: TableOptions): string {
  const spell = (value: OptionValue): string =>
    Array.isArray(value)
      ? `[${value.map(spell).join(", ")}]`
      : typeof value === "string"
        ? stringLiteral(value)
        : String(value);
  return (Object.entries(options) as [string, OptionValue][])
    .map(([name, value]) => `${name} = ${spell(value)}`)
    .join(", ");
}
