// The one form of a number: exact, of any size, and a fraction where need be.
import type { Column } from "../table/column";
import { Derived, once } from "../text/memo";
import { integerOf, isWrittenAsFloat, looksHexadecimal, numericSuffix, PLAIN_STYLE, tidyNumber } from "./numbers";
import type { CellStyle } from "./renderer";

/** A safe integer is kept as it is, which spares most cells the cost of a `bigint`. */
export type Exact = number | Ratio;

/** The denominator is positive. As read from a cell it is a power of ten, so that a sum keeps its decimal places. */
export interface Ratio {
  numerator: bigint;
  denominator: bigint;
}

/** No Rust type reaches nearly so far, and a larger power would take long to write out. */
const MAX_EXPONENT = 1200;
/** Half a surrogate pair, which no cell has, marks a result such as 1/3 that has no decimal spelling. */
const FRACTION = "\udffe";
const SHORT_INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;
const NUMBERS = new Derived<(Exact | undefined)[]>(4);

export function exactNumber(cell: string, style: CellStyle): Exact | undefined {
  if (SHORT_INTEGER.test(cell)) return Number(cell);
  if (isFraction(cell)) {
    const [numerator, denominator] = cell.slice(1).split("/").map(BigInt) as [bigint, bigint];
    return { numerator, denominator };
  }
  const tidy = tidyNumber(cell, style)?.replaceAll("_", "");
  if (tidy === undefined || looksHexadecimal(cell)) return undefined;
  if (!isWrittenAsFloat(tidy)) return fromInteger(integerOf(tidy));
  const [, whole, fraction = "", exponent = "0"] = /^(-?\d+)(?:\.(\d*))?(?:[eE]([-+]?\d+))?$/.exec(tidy)!;
  if (Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
  const digits = BigInt(whole! + fraction);
  const places = fraction.length - Number(exponent);
  return places > 0
    ? { numerator: digits, denominator: powerOfTen(places) }
    : fromInteger(digits * powerOfTen(-places));
}

/** A number in the template, which may have a suffix. */
export function literalNumber(spelling: string): Exact | undefined {
  const suffix = numericSuffix(spelling)?.suffix ?? "";
  return (
    exactNumber(spelling, PLAIN_STYLE) ?? exactNumber(spelling.slice(0, spelling.length - suffix.length), PLAIN_STYLE)
  );
}

/** For each distinct value, its number if it is one. */
export function numbersOf(column: Column, style: CellStyle): (Exact | undefined)[] {
  return NUMBERS.get(column, style, () => {
    // Beside `0041`, the cell `0B11` is hexadecimal digits.
    const isHex = (cell: string): boolean => cell.startsWith("0B") && hexLengths().has(cell.length);
    const hexLengths = once(
      () => new Set(column.values.filter((cell) => /^(?!0B[01]+$)[\dA-F]+$/.test(cell)).map(({ length }) => length)),
    );
    return column.values.map((cell) => (isHex(cell) ? undefined : exactNumber(cell, style)));
  });
}

export function fromInteger(integer: bigint): Exact {
  const short = Number(integer);
  return Number.isSafeInteger(short) ? short : { numerator: integer, denominator: 1n };
}

export function ratioOf(number: Exact): Ratio {
  return typeof number === "number" ? { numerator: BigInt(number), denominator: 1n } : number;
}

/** Nothing for a fraction. */
export function wholeOf(number: Exact): bigint | undefined {
  const { numerator, denominator } = ratioOf(number);
  return numerator % denominator === 0n ? numerator / denominator : undefined;
}

export function addExact(left: Exact, right: Exact): Exact {
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left + right)) return left + right;
  const [a, b] = [ratioOf(left), ratioOf(right)];
  const denominator = (a.denominator / greatestDivisor(a.denominator, b.denominator)) * b.denominator;
  return {
    numerator: a.numerator * (denominator / a.denominator) + b.numerator * (denominator / b.denominator),
    denominator,
  };
}

export function compareExact(left: Exact, right: Exact): number {
  if (typeof left === "number" && typeof right === "number") return Math.sign(left - right);
  const a = ratioOf(left);
  const b = ratioOf(right);
  const isAlike = a.denominator === b.denominator;
  const first = isAlike ? a.numerator : a.numerator * b.denominator;
  const second = isAlike ? b.numerator : b.numerator * a.denominator;
  return first < second ? -1 : first > second ? 1 : 0;
}

export function inLowestTerms(number: Exact): Exact {
  if (typeof number === "number") return number;
  const divisor = greatestDivisor(magnitude(number.numerator), number.denominator);
  return { numerator: number.numerator / divisor, denominator: number.denominator / divisor };
}

/** With the decimal places that it was read with. In lowest terms, each number has one spelling. */
export function spellExact(number: Exact): string {
  if (typeof number === "number") return String(number);
  const isDecimal = /^10*$/.test(String(number.denominator));
  const { numerator, denominator } = isDecimal ? number : ratioOf(inLowestTerms(number));
  let places = 0;
  for (let rest = denominator; rest > 1n; places++) {
    const factor = greatestDivisor(rest, 10n);
    if (factor === 1n) return `${FRACTION}${numerator}/${denominator}`;
    rest /= factor;
  }
  return (numerator < 0n ? "-" : "") + withPoint((magnitude(numerator) * powerOfTen(places)) / denominator, places);
}

/** Whether this is what `spellExact` gives for a number without a decimal spelling. */
export function isFraction(text: string): boolean {
  return text[0] === FRACTION;
}

export function withPoint(digits: bigint, places: number): string {
  const text = String(digits).padStart(places + 1, "0");
  return places > 0 ? `${text.slice(0, -places)}.${text.slice(-places)}` : text;
}

export function magnitude(integer: bigint): bigint {
  return integer < 0n ? -integer : integer;
}

const POWERS_OF_TEN = Array.from({ length: 20 }, (_, exponent) => 10n ** BigInt(exponent));

export function powerOfTen(exponent: number): bigint {
  return POWERS_OF_TEN[exponent] ?? 10n ** BigInt(exponent);
}

function greatestDivisor(a: bigint, b: bigint): bigint {
  while (b !== 0n) [a, b] = [b, a % b];
  return a;
}
