// Exact arithmetic. Nothing here checks its operands: the operators do.
import { addExact, type Exact, fromInteger, magnitude, type Ratio, ratioOf } from "./exact";

export function negate(number: Exact): Exact {
  return typeof number === "number" ? -number : { ...number, numerator: -number.numerator };
}

export function subtract(left: Exact, right: Exact): Exact {
  return addExact(left, negate(right));
}

export function multiply(left: Exact, right: Exact): Exact {
  if (typeof left === "number" && typeof right === "number" && Number.isSafeInteger(left * right)) return left * right;
  const [a, b] = [ratioOf(left), ratioOf(right)];
  return { numerator: a.numerator * b.numerator, denominator: a.denominator * b.denominator };
}

export function divide(left: Exact, right: Exact): Exact {
  const { numerator, denominator } = ratioOf(right);
  return multiply(left, { numerator: numerator < 0n ? -denominator : denominator, denominator: magnitude(numerator) });
}

export function floor(number: Exact): Exact {
  const { numerator, denominator } = ratioOf(number);
  return fromInteger(numerator / denominator - (numerator % denominator < 0n ? 1n : 0n));
}

export function ceil(number: Exact): Exact {
  return negate(floor(negate(number)));
}

/** A half goes away from zero, as in Rust's `round`. */
export function round(number: Exact): Exact {
  const { numerator, denominator } = ratioOf(number);
  const size = (2n * magnitude(numerator) + denominator) / (2n * denominator);
  return fromInteger(numerator < 0n ? -size : size);
}

/** For a number that is not negative. A half goes to the even side, as in floats and in `format!`. */
export function roundToEven({ numerator, denominator }: Ratio): bigint {
  const whole = numerator / denominator;
  const twiceRest = 2n * (numerator % denominator);
  return twiceRest > denominator || (twiceRest === denominator && whole % 2n === 1n) ? whole + 1n : whole;
}
