import { knowsEncoding } from "./encodings";

/** What `options(…)` can say, under the names that it uses. */
export interface TableOptions {
  delimiter?: string;
  encoding?: string;
  header_line?: number;
  decimal?: string;
  thousands?: string;
  split_digits?: boolean;
}

export type OptionValue = string | number | boolean;

interface Option {
  takes: string;
  example: string;
  accepts(value: OptionValue): boolean;
}

function matching(pattern: RegExp): Option["accepts"] {
  return (value) => typeof value === "string" && pattern.test(value);
}

export const OPTIONS: Record<keyof TableOptions, Option> = {
  delimiter: { takes: "one ASCII character other than a quote", example: '";"', accepts: matching(/^[\t !#-~]$/) },
  encoding: {
    takes: "the name of an encoding",
    example: '"windows-1252"',
    accepts: (value) => typeof value === "string" && knowsEncoding(value),
  },
  header_line: {
    takes: "a line number from 1",
    example: "3",
    accepts: (value) => typeof value === "number" && value >= 1,
  },
  decimal: { takes: "a point or a comma", example: '","', accepts: matching(/^[.,]$/) },
  thousands: { takes: "a point, comma, apostrophe or space", example: '"."', accepts: matching(/^[.,'’ \xa0\u202f]$/) },
  split_digits: { takes: "`true` or `false`", example: "false", accepts: (value) => typeof value === "boolean" },
};

export function isOptionName(name: string): name is keyof TableOptions {
  return Object.hasOwn(OPTIONS, name);
}
