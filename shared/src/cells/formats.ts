// What stands after the colon in `{addr:#06x}`, as in Rust's `format!`.
import { roundToEven } from "./arithmetic";
import { type Exact, magnitude, powerOfTen, ratioOf, withPoint } from "./exact";

export interface Format {
  fill: string;
  alignment?: string;
  hasSign: boolean;
  hasPrefix: boolean;
  padsWithZeros: boolean;
  width: number;
  precision?: number;
  radix?: keyof typeof RADIXES;
}

/** For a width and a precision. */
export const MAX_WIDTH = 1024;

const RADIXES = { x: 16, X: 16, o: 8, b: 2 };
const FORMAT = /^(?:(.)?([<^>]))?([-+])?(#)?(0)?(\d*)(?:\.(\d+))?([xXob])?$/su;

export function formatOf(text: string): Format | undefined {
  const match = FORMAT.exec(text);
  if (!match) return undefined;
  const [, fill = " ", alignment, sign, hash, zero, width, precision, radix] = match;
  return {
    fill,
    alignment,
    hasSign: sign === "+",
    hasPrefix: hash !== undefined,
    padsWithZeros: zero !== undefined,
    width: Number(width),
    precision: precision === undefined ? undefined : Number(precision),
    radix: radix as Format["radix"],
  };
}

export function readsNumber({ hasSign, hasPrefix, padsWithZeros, precision, radix }: Format): boolean {
  return hasSign || hasPrefix || padsWithZeros || precision !== undefined || radix !== undefined;
}

export function prefixOf({ radix }: Format): string {
  return radix ? `0${radix.toLowerCase()}` : "";
}

/** `decimal` is its spelling, which counts where there is neither a radix nor a precision. */
export function formatNumber(number: Exact, decimal: string, format: Format): string {
  const { numerator, denominator } = ratioOf(number);
  const { radix, precision, width } = format;
  const size = magnitude(numerator);
  let digits = decimal.replace("-", "");
  if (radix) digits = (size / denominator).toString(RADIXES[radix]);
  else if (precision !== undefined)
    digits = withPoint(roundToEven({ numerator: size * powerOfTen(precision), denominator }), precision);
  if (radix === "X") digits = digits.toUpperCase();
  const start = (numerator < 0n ? "-" : format.hasSign ? "+" : "") + (format.hasPrefix ? prefixOf(format) : "");
  return format.padsWithZeros
    ? start + digits.padStart(width - start.length, "0")
    : padded(start + digits, format, ">");
}

/** `usual` is the alignment of its kind of value. */
export function padded(text: string, { fill, alignment, width }: Format, usual: "<" | ">"): string {
  const room = text.length >= 2 * width ? 0 : Math.max(0, width - [...text].length);
  const side = alignment ?? usual;
  const before = side === "<" ? 0 : side === ">" ? room : Math.floor(room / 2);
  return fill.repeat(before) + text + fill.repeat(room - before);
}
