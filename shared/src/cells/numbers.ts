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

/** Numbers as Rust spells them, and words as in `style`. */
export function plainStyle({ splitsDigits }: CellStyle): CellStyle {
  return { ...PLAIN_STYLE, splitsDigits };
}

export function hasSameMarks(a: CellStyle, b: CellStyle): boolean {
  return a.decimal === b.decimal && a.thousands === b.thousands && a.impliesDecimalComma === b.impliesDecimalComma;
}

const SUFFIX = new RegExp(`_?(${NUMBER_TYPES.join("|")})$`);
const DECIMAL = /^(-?)(\d[\d_]*)?(?:\.(\d[\d_]*)?)?([eE][+-]?_*\d[\d_]*)?$/;
const BASED = /^-?0(?:x_*[\da-fA-F][\da-fA-F_]*|o_*[0-7][0-7_]*|b_*[01][01_]*)$/;
/** The digits of `u128::MAX`. */
const LONGEST_INTEGER = 39;

export function numericSuffix(text: string): { suffix: string; type: NumberType } | undefined {
  const match = SUFFIX.exec(text);
  return match ? { suffix: match[0], type: match[1] as NumberType } : undefined;
}

export function isFloat(type: NumberType): boolean {
  return type.startsWith("f");
}

/** `cell` as a Rust number without suffix, or nothing if it is not one number. */
export function tidyNumber(cell: string, style: CellStyle, type?: NumberType): string | undefined {
  const text = withPlainSigns(cell).replace(/^\+(?!-)/, "");
  if (BASED.test(text)) return type && isFloat(type) ? undefined : text;
  const [, sign, whole, fraction, exponent = ""] = DECIMAL.exec(withPlainMarks(text, style) ?? "") ?? [];
  if (whole === undefined && fraction === undefined) return undefined;
  const needsFraction = type !== undefined && isFloat(type) && /[.,](?:$|[eE])/.test(text);
  const decimals = fraction ?? (needsFraction ? "0" : undefined);
  return `${sign}${whole ?? "0"}${decimals === undefined ? "" : `.${decimals}`}${exponent}`;
}

/** Data sheets are typeset with a real minus or a dash, and spreadsheets put `0x`, `0o` and `0b` in capitals. */
function withPlainSigns(cell: string): string {
  return cell
    .trim()
    .replace(/−|^–/g, "-")
    .replace(/^[-+]?0[XOB]/, (prefix) => prefix.toLowerCase());
}

/** The constant for a cell such as `NaN` or `-inf`. */
export function floatConstant(cell: string): string | undefined {
  const [, sign, name] = /^([-+]?)(nan|inf|infinity|∞)$/i.exec(withPlainSigns(cell)) ?? [];
  if (name === undefined) return undefined;
  return name.toLowerCase() === "nan" ? "NAN" : sign === "-" ? "NEG_INFINITY" : "INFINITY";
}

/** Whether Rust would take a tidy number for a float. */
export function isWrittenAsFloat(tidy: string): boolean {
  return !BASED.test(tidy) && /[.eE]/.test(tidy);
}

/** A tidy number as an integer, exactly: `3.0` is `3`. Nothing for a fraction; as it is if no integer type holds it. */
export function asInteger(tidy: string): string | undefined {
  if (!isWrittenAsFloat(tidy)) return tidy;
  const [, sign, whole, fraction = "", exponent = "e0"] = DECIMAL.exec(tidy.replaceAll("_", ""))!;
  const digits = (whole! + fraction).replace(/^0+/, "");
  if (digits === "") return "0";
  const length = digits.length - fraction.length + Number(exponent.slice(1));
  if (length <= 0 || /[1-9]/.test(digits.slice(length))) return undefined;
  return length > LONGEST_INTEGER ? tidy : sign! + digits.slice(0, length).padEnd(length, "0");
}

/** `00E9` is no zero. */
export function looksHexadecimal(cell: string): boolean {
  return /^\s*0\d+[eE]\d+\s*$/.test(cell);
}

/** Why a cell that could be read as a whole number may well mean another one. */
export function whyUnsureInteger(cell: string, { decimal, thousands }: CellStyle): string | undefined {
  const text = withPlainSigns(cell);
  if (looksHexadecimal(text)) return "looks like hexadecimal digits. Put `0x` before the column if it is";
  const mark = decimal === undefined && thousands === undefined && /^[-+]?[1-9]\d{0,2}([.,])\d{3}$/.exec(text)?.[1];
  return mark
    ? `could have a decimal or a thousands separator. Say which with \`options(decimal = "${mark}")\` or \`options(thousands = "${mark}")\``
    : undefined;
}

function withPlainMarks(text: string, { decimal, thousands, impliesDecimalComma }: CellStyle): string | undefined {
  let plain = text;
  if (thousands !== undefined) {
    // Spreadsheets write a space between thousands as a no-break space, and an apostrophe as a curly one.
    const mark = /\s/.test(thousands) ? "\\s" : /['’]/.test(thousands) ? "['’]" : `[${thousands}]`;
    const grouped = new RegExp(`^-?[1-9]\\d{0,2}(?:${mark}\\d{3})+(?!\\d)`).exec(text)?.[0] ?? "";
    plain = grouped.replace(new RegExp(mark, "g"), "") + text.slice(grouped.length);
    if (plain.includes(thousands)) return undefined;
  }
  if (decimal === ",") return plain.includes(".") ? undefined : plain.replace(",", ".");
  return decimal === undefined && (impliesDecimalComma || thousands === ".") ? plain.replace(",", ".") : plain;
}

/** A tidy number that is not written as a float. */
export function integerOf(tidy: string): bigint {
  const digits = tidy.replaceAll("_", "");
  return digits.startsWith("-") ? -BigInt(digits.slice(1)) : BigInt(digits);
}

/** Why a tidy number is no value of `type`, if it is not. */
export function misfit(tidy: string, type: NumberType): string | undefined {
  if (isFloat(type)) {
    const float = Number(isWrittenAsFloat(tidy) ? tidy.replaceAll("_", "") : integerOf(tidy));
    const rounded = type === "f32" ? Math.fround(float) : float;
    if (rounded === 0 && /^[^eE]*[1-9]/.test(tidy)) return `is too small for \`${type}\`, where it is 0`;
    return Number.isFinite(rounded) ? undefined : `is too large for \`${type}\``;
  }
  const integer = asInteger(tidy);
  if (integer === undefined) return `is not a whole number, which \`${type}\` needs`;
  const value = isWrittenAsFloat(integer) ? Infinity : integerOf(integer);
  const bits = BigInt(type.endsWith("size") ? 64 : type.slice(1));
  const [min, max] = type.startsWith("i") ? [-(2n ** (bits - 1n)), 2n ** (bits - 1n) - 1n] : [0n, 2n ** bits - 1n];
  const isInside = value >= min && value <= max && !(min === 0n && integer.startsWith("-"));
  return isInside ? undefined : `is outside \`${type}\`, which holds ${min} to ${max}`;
}

/** `="00501"`, by which an export keeps a spreadsheet from dropping the zeros, and the method that takes the text out. */
export const TEXT_FORMULA = { pattern: /^="[^"]*"$/, remedy: `replace_regex(r#"^="(.*)"$"#, "$1")` };

/** What to tell someone whose cell should be a number and is not. */
export function whyNoNumber(cell: string, style: CellStyle): string {
  const text = withPlainSigns(cell);
  if (text === "")
    return 'is blank where a number is needed. Leave such rows out with `!= ""`, or give them an `#else`';
  if (TEXT_FORMULA.pattern.test(text))
    return `is a formula of a spreadsheet, not a number. Take the text out of its quotes with \`.${TEXT_FORMULA.remedy}\``;
  if (/^[-+]?\d{1,3},\d{3}$/.test(text) && style.decimal === undefined) {
    return 'could have a decimal comma or a thousands separator. Say which with `options(decimal = ",")` or `options(thousands = ",")`';
  }
  if (/^[-+]?\d*,\d+$/.test(text) && style.decimal === undefined)
    return 'is not a number. If its comma is a decimal one, add `options(decimal = ",")`';
  if (/^[-+]?\d[\d.,'’\s]*\d$/.test(text))
    return "is not one number. If it has separators, name them with `options(thousands = …, decimal = …)`";
  return "is not a number. Mend the cell, or leave such rows out with a condition";
}
