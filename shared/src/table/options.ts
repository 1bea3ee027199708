import { stringLiteral } from "../rust/strings";
import { knowsEncoding } from "./encodings";

/** What `options(…)` can say, under the names that it uses. */
export interface TableOptions {
  /** One character, or `"whitespace"`. */
  delimiter?: string;
  encoding?: string;
  /** Whether there is a header line, or else the names of the first columns. */
  header?: boolean | string[];
  header_line?: number;
  comment?: string;
  inline_comment?: string;
  quote?: boolean;
  trim?: boolean;
  rest?: boolean;
  decimal?: string;
  thousands?: string;
  split_digits?: boolean;
}

export type OptionValue = string | number | boolean | string[];

export const WHITESPACE = "whitespace";

interface Option {
  takes: string;
  example: string;
  accepts(value: OptionValue): boolean;
}

function matching(pattern: RegExp): Option["accepts"] {
  return (value) => typeof value === "string" && pattern.test(value);
}

function flag(example: boolean): Option {
  return { takes: "`true` or `false`", example: String(example), accepts: (value) => typeof value === "boolean" };
}

const COMMENT: Option = {
  takes: "the text that starts a comment, without a space or quote in front",
  example: '"#"',
  accepts: matching(/^[^\s"][^\r\n]*$/),
};

export const OPTIONS: Record<keyof TableOptions, Option> = {
  delimiter: {
    takes: `one ASCII character other than a quote, or \`"${WHITESPACE}"\``,
    example: '";"',
    accepts: matching(new RegExp(`^(?:[\t !#-~]|${WHITESPACE})$`)),
  },
  encoding: {
    takes: "the name of an encoding",
    example: '"windows-1252"',
    accepts: (value) => typeof value === "string" && knowsEncoding(value),
  },
  header: {
    takes: "`true`, `false` or a list of names",
    example: '["code", "name"]',
    accepts: (value) => typeof value === "boolean" || (Array.isArray(value) && value.length > 0),
  },
  header_line: {
    takes: "a line number from 1",
    example: "3",
    accepts: (value) => typeof value === "number" && value >= 1,
  },
  comment: COMMENT,
  inline_comment: COMMENT,
  quote: flag(false),
  trim: flag(true),
  rest: flag(true),
  decimal: { takes: "a point or a comma", example: '","', accepts: matching(/^[.,]$/) },
  thousands: { takes: "a point, comma, apostrophe or space", example: '"."', accepts: matching(/^[.,'’ \xa0\u202f]$/) },
  split_digits: flag(false),
};

export function isOptionName(name: string): name is keyof TableOptions {
  return Object.hasOwn(OPTIONS, name);
}

/** The names of the first columns, if the table has no header line. */
export function givenNames({ header }: TableOptions): string[] | undefined {
  return Array.isArray(header) ? header : header === false ? [] : undefined;
}

/** An option that cannot hold together with the others, and why. */
export function contradictionIn(options: TableOptions): { name: keyof TableOptions; message: string } | undefined {
  const { decimal, thousands, delimiter, header, inline_comment: inlineComment } = options;
  if (decimal !== undefined && decimal === thousands)
    return { name: "thousands", message: "`decimal` and `thousands` must differ." };
  if (delimiter !== undefined && delimiter === inlineComment)
    return { name: "inline_comment", message: "`delimiter` and `inline_comment` must differ." };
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
