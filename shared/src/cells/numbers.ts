import type { Column } from "../table/column";
import type { CellStyle } from "./renderer";

export type NumberType = `${"i" | "u"}${8 | 16 | 32 | 64 | 128 | "size"}` | "f32" | "f64";

export const NUMBER_TYPES: readonly NumberType[] = [
  "u8",
  "u16",
  "u32",
  "u64",
  "u128",
  "usize",
  "i8",
  "i16",
  "i32",
  "i64",
  "i128",
  "isize",
  "f32",
  "f64",
];
export const PLAIN_STYLE: CellStyle = { impliesDecimalComma: false, splitsDigits: true };

const SUFFIX = new RegExp(`_?(${NUMBER_TYPES.join("|")})$`);
const DECIMAL = /^(-?)(\d[\d_]*)?(?:\.(\d[\d_]*)?)?([eE][+-]?_*\d[\d_]*)?$/;
const BASED = /^-?0(?:x_*[\da-fA-F][\da-fA-F_]*|o_*[0-7][0-7_]*|b_*[01][01_]*)$/;

export function numericSuffix(text: string): { suffix: string; type: NumberType } | undefined {
  const match = SUFFIX.exec(text);
  return match ? { suffix: match[0], type: match[1] as NumberType } : undefined;
}

export function isFloat(type: NumberType): boolean {
  return type.startsWith("f");
}

/** `cell` as a Rust number without suffix, or nothing if it is not one number. */
export function tidyNumber(cell: string, style: CellStyle, type?: NumberType): string | undefined {
  const text = cell.trim().replace(/^\+(?!-)/, "");
  if (BASED.test(text)) return type && isFloat(type) ? undefined : text;
  const [, sign, whole, fraction, exponent = ""] = DECIMAL.exec(withPlainMarks(text, style) ?? "") ?? [];
  if (whole === undefined && fraction === undefined) return undefined;
  const needsFraction = type !== undefined && isFloat(type) && /[.,](?:$|[eE])/.test(text);
  const decimals = fraction ?? (needsFraction ? "0" : undefined);
  return `${sign}${whole ?? "0"}${decimals === undefined ? "" : `.${decimals}`}${exponent}`;
}

function withPlainMarks(text: string, { decimal, thousands, impliesDecimalComma }: CellStyle): string | undefined {
  let plain = text;
  if (thousands !== undefined) {
    // Spreadsheets write a space between thousands as a no-break space.
    const mark = /\s/.test(thousands) ? "\\s" : `[${thousands}]`;
    const grouped = new RegExp(`^-?[1-9]\\d{0,2}(?:${mark}\\d{3})+(?!\\d)`).exec(text)?.[0] ?? "";
    plain = grouped.replace(new RegExp(mark, "g"), "") + text.slice(grouped.length);
    if (plain.includes(thousands)) return undefined;
  }
  if (decimal === ",") return plain.includes(".") ? undefined : plain.replace(",", ".");
  return decimal === undefined && (impliesDecimalComma || thousands === ".") ? plain.replace(",", ".") : plain;
}

/** Integers are exact, whatever their size. `<` works across the two kinds. */
function numberValue(tidy: string): number | bigint {
  const digits = tidy.replaceAll("_", "");
  if (!BASED.test(tidy) && (digits.length < 16 || !/^-?\d+$/.test(digits))) return Number(digits);
  return digits.startsWith("-") ? -BigInt(digits.slice(1)) : BigInt(digits);
}

export function cellNumber(cell: string, style: CellStyle): number | bigint | undefined {
  const tidy = tidyNumber(cell, style);
  return tidy === undefined ? undefined : numberValue(tidy);
}

export function literalNumber(spelling: string): number | bigint | undefined {
  const suffix = numericSuffix(spelling)?.suffix ?? "";
  return (
    cellNumber(spelling, PLAIN_STYLE) ?? cellNumber(spelling.slice(0, spelling.length - suffix.length), PLAIN_STYLE)
  );
}

/** Why a tidy number is no value of `type`, if it is not. */
export function misfit(tidy: string, type: NumberType): string | undefined {
  const value = numberValue(tidy);
  if (isFloat(type)) {
    return Number.isFinite(type === "f32" ? Math.fround(Number(value)) : Number(value))
      ? undefined
      : `is too large for \`${type}\``;
  }
  if (!BASED.test(tidy) && /[.eE]/.test(tidy)) return `is not written as a whole number, which \`${type}\` needs`;
  const bits = BigInt(type.endsWith("size") ? 64 : type.slice(1));
  const [min, max] = type.startsWith("i") ? [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n] : [0n, 2n ** bits - 1n];
  const isInside = value >= min && value <= max && !(min === 0n && tidy.startsWith("-"));
  return isInside ? undefined : `is outside \`${type}\`, which holds ${min} to ${max}`;
}

/** What to tell someone whose cell should be a number and is not. */
export function whyNoNumber(cell: string, style: CellStyle): string {
  const text = cell.trim();
  if (text === "")
    return 'is blank where a number is needed. Leave such rows out with `!= ""`, or give them an `#else`';
  if (/^[-+]?\d{1,3},\d{3}$/.test(text) && style.decimal === undefined) {
    return 'could have a decimal comma or a thousands separator. Say which with `options(decimal = ",")` or `options(thousands = ",")`';
  }
  if (/^[-+]?\d*,\d+$/.test(text) && style.decimal === undefined)
    return 'is not a number. If its comma is a decimal one, add `options(decimal = ",")`';
  if (/^[-+]?\d[\d.,'’\s]*\d$/.test(text))
    return "is not one number. If it has separators, name them with `options(thousands = …, decimal = …)`";
  return "is not a number. Mend the cell, or leave such rows out with a condition";
}

/** For each distinct value, its number if it is one. */
export function numbersOf(column: Column, style: CellStyle): (number | bigint | undefined)[] {
  return column.derived.get(`numbers ${JSON.stringify(style)}`, () =>
    column.values.map((cell) => cellNumber(cell, style)),
  );
}
