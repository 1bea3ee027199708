// Decimal numbers of any size, without rounding.
import { looksHexadecimal, tidyNumber } from "./numbers";
import type { CellStyle } from "./renderer";

/** `digits` times ten to the power of `-scale`. */
export interface Exact {
  digits: bigint;
  scale: number;
}

/** No Rust type reaches further, and a larger power would take long to write out. */
const MAX_EXPONENT = 400;

export function exactNumber(cell: string, style: CellStyle): Exact | undefined {
  const [, sign, rest] = /^(-?)(.*)$/.exec(tidyNumber(cell, style)?.replaceAll("_", "") ?? "")!;
  const signed = (digits: bigint): bigint => (sign ? -digits : digits);
  if (/^0[xob]/.test(rest!)) return { digits: signed(BigInt(rest!)), scale: 0 };
  const [, whole, fraction = "", exponent = "0"] = /^(\d+)(?:\.(\d*))?(?:[eE]([-+]?\d+))?$/.exec(rest!) ?? [];
  if (whole === undefined || looksHexadecimal(cell) || Math.abs(Number(exponent)) > MAX_EXPONENT) return undefined;
  const number = { digits: signed(BigInt(whole + fraction)), scale: fraction.length - Number(exponent) };
  return number.scale < 0 ? { digits: digitsAt(number, 0), scale: 0 } : number;
}

export function addExact(a: Exact, b: Exact): Exact {
  const scale = Math.max(a.scale, b.scale);
  return { digits: digitsAt(a, scale) + digitsAt(b, scale), scale };
}

export function compareExact(a: Exact, b: Exact): number {
  const { digits } = addExact(a, { ...b, digits: -b.digits });
  return Number(digits > 0n) - Number(digits < 0n);
}

export function withoutTrailingZeros({ digits, scale }: Exact): Exact {
  while (scale > 0 && digits % 10n === 0n) [digits, scale] = [digits / 10n, scale - 1];
  return { digits, scale };
}

export function spellExact({ digits, scale }: Exact): string {
  const text = String(digits < 0n ? -digits : digits).padStart(scale + 1, "0");
  return `${digits < 0n ? "-" : ""}${scale > 0 ? `${text.slice(0, -scale)}.${text.slice(-scale)}` : text}`;
}

function digitsAt({ digits, scale }: Exact, wanted: number): bigint {
  return wanted === scale ? digits : digits * 10n ** BigInt(wanted - scale);
}
