// A fraction such as 1/3 as a float literal. Going through a JavaScript number would round an `f32` twice.
import { roundToEven } from "./arithmetic";
import { type Exact, exactNumber, magnitude, ratioOf } from "./exact";
import { PLAIN_STYLE } from "./numbers";

const FLOATS = { f32: { bits: 24, leastExponent: -149 }, f64: { bits: 53, leastExponent: -1074 } };

/** The shortest literal that Rust reads as the float nearest to `number`. Nothing beyond the range of `f64`. */
export function spellFloat(number: Exact, type: keyof typeof FLOATS): string | undefined {
  const float = nearestFloat(number, type);
  if (!Number.isFinite(float)) return undefined;
  for (let digits = 1; type === "f32" && digits <= 9; digits++) {
    const short = String(Number(float.toPrecision(digits)));
    if (nearestFloat(exactNumber(short, PLAIN_STYLE)!, type) === float) return short.replace("e+", "e");
  }
  return String(float).replace("e+", "e");
}

function nearestFloat(number: Exact, type: keyof typeof FLOATS): number {
  const { bits, leastExponent } = FLOATS[type];
  const { numerator, denominator } = ratioOf(number);
  const size = magnitude(numerator);
  const scaled = (exponent: number): { numerator: bigint; denominator: bigint } => ({
    numerator: size << BigInt(Math.max(0, -exponent)),
    denominator: denominator << BigInt(Math.max(0, exponent)),
  });
  const estimate = size.toString(2).length - denominator.toString(2).length;
  const leading = scaled(estimate);
  const length = leading.numerator >= leading.denominator ? estimate + 1 : estimate;
  const exponent = Math.max(leastExponent, length - bits);
  return (numerator < 0n ? -1 : 1) * Number(roundToEven(scaled(exponent))) * 2 ** exponent;
}
