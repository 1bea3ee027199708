// Substitutions that put a cell into the code as tokens, with or without a numeric suffix.
import { quoted, ticked } from "../diagnostics/wording";
import { lexCell } from "../rust/lex-cell";
import type { Token } from "../rust/lexer";
import { stringLiteral } from "../rust/strings";
import {
  asInteger,
  floatConstant,
  isFloat,
  isWrittenAsFloat,
  misfit,
  type NumberType,
  numericSuffix,
  PLAIN_STYLE,
  tidyNumber,
  whyNoNumber,
  whyUnsureInteger,
} from "./numbers";
import { type CellStyle, type Flawed, interleave, type Renderer, textOf } from "./renderer";

const SIMPLE = /^(?:-?\d+(?:\.\d+)?|[A-Za-z_]\w*)$/;

/** Nothing if the cell is no number. */
type NumberWriter = (
  cell: string,
  typed: { suffix: string; type: NumberType },
  style: CellStyle,
) => string | Flawed | undefined;

export function standaloneTokens(texts: readonly string[], styles: readonly CellStyle[]): Renderer {
  return (
    numberRenderer(texts, styles[0]!, meantNumber) ??
    ((cells) =>
      asTokens(
        interleave(
          texts,
          cells.map((cell, index) => tidyMarks(cell, styles[index]!)),
        ),
      ))
  );
}

/** Reads a number's separators as the table means them. Left as tokens, `1,5` would silently be two numbers. */
function tidyMarks(cell: string, style: CellStyle): string {
  const tidy = tidyNumber(cell, style);
  if (tidy === undefined) return cell;
  return tidy === tidyNumber(cell, PLAIN_STYLE) && !/[−–]/.test(cell) ? cell : tidy;
}

export function crateTokens(texts: readonly string[]): Renderer {
  const checked = numberRenderer(texts, PLAIN_STYLE, writtenNumber);
  return (cells) => {
    const raw = interleave(texts, cells);
    const number = checked?.(cells);
    if (number === raw) return raw;
    const tokens = asTokens(raw);
    if (number === undefined || (typeof tokens !== "string" && tokens.code === "bad-tokens")) return tokens;
    const text = textOf(tokens);
    const isNumber = typeof number === "string" || number.code !== "bad-number";
    if (isNumber && text === textOf(number)) return number;
    const advice = isNumber
      ? `In a .csvt template it is ${ticked(textOf(number))}`
      : "Mend the cell, or leave such rows out with a condition";
    return {
      text,
      code: "unchecked-number",
      reason: `gives ${ticked(text)}, which is not one number; the crate does not check. ${advice}`,
    };
  };
}

/** Nothing unless the fixed text makes the result a number with a type. */
function numberRenderer(texts: readonly string[], style: CellStyle, write: NumberWriter): Renderer | undefined {
  const typed = numberTypeOf(texts);
  if (!typed) return undefined;
  const { suffix, type } = typed;
  const bare = texts.with(-1, texts.at(-1)!.slice(0, -suffix.length));
  const isAlone = bare.length === 2 && bare.every((text) => text === "");
  // So few digits fit the type whatever they are, which spares most cells the exact check.
  const surelyFits = new RegExp(`^\\d{1,${isFloat(type) ? 30 : ({ 8: 2, 16: 4, 32: 9 }[type.slice(1)] ?? 18)}}$`);
  return (cells) => {
    if (isAlone && surelyFits.test(cells[0]!)) return cells[0]! + suffix;
    const cell = interleave(
      bare,
      cells.map((text) => text.trim()),
    );
    const blank = cells.find((text) => text.trim() === "");
    const number = blank === undefined ? write(cell, typed, style) : undefined;
    if (number !== undefined) return number;
    const isJoined = !isAlone && blank === undefined;
    const reason = isJoined ? whyNoJoinedNumber(cell, style) : whyNoNumber(blank ?? cell, style);
    return { text: cell + suffix, code: "bad-number", reason };
  };
}

function whyNoJoinedNumber(joined: string, style: CellStyle): string {
  const prefix = /^-?(0[xob])\1/i.exec(joined)?.[1];
  const why = prefix
    ? `is not a number. The cell has its own \`${prefix}\`, so remove the one before the column`
    : whyNoNumber(joined, style);
  return `gives ${quoted(joined)}, which ${why}`;
}

/** The value that the cell means, however a spreadsheet wrote it. */
const meantNumber: NumberWriter = (cell, { suffix, type }, style) => {
  const tidy = tidyNumber(cell, style, type);
  if (tidy === undefined) {
    const constant = isFloat(type) ? floatConstant(cell) : undefined;
    return constant && `${type}::${constant}`;
  }
  if (!isFloat(type) && /^-0+$/.test(tidy)) return tidy.slice(1) + suffix;
  if (isFloat(type) || !isWrittenAsFloat(tidy)) return inRange(tidy, suffix, misfit(tidy, type));
  const doubt = whyUnsureInteger(cell, style);
  const integer = asInteger(tidy);
  if (integer !== undefined && !doubt) return inRange(integer, suffix, misfit(integer, type));
  return { text: tidy + suffix, code: "bad-number", reason: doubt ?? `${misfit(tidy, type)}. Choose another suffix` };
};

/** The number as rustc will see it. */
const writtenNumber: NumberWriter = (cell, { suffix, type }, style) => {
  const tidy = tidyNumber(cell, style, type);
  if (tidy === undefined) return undefined;
  const isNoInteger = !isFloat(type) && isWrittenAsFloat(tidy);
  return inRange(
    tidy,
    suffix,
    isNoInteger ? `is not written as a whole number, which \`${type}\` needs` : misfit(tidy, type),
  );
};

function inRange(number: string, suffix: string, fault: string | undefined): string | Flawed {
  return fault
    ? { text: number + suffix, code: "number-range", reason: `${fault}. Choose another suffix` }
    : number + suffix;
}

export function numberTypeOf(texts: readonly string[]): { suffix: string; type: NumberType } | undefined {
  const last = texts.at(-1)!;
  const typed = numericSuffix(last);
  const isNumeric = typed && /^[-\d]|^$/.test(texts[0]!) && /^[\d.eE_+-]*$/.test(last.slice(0, -typed.suffix.length));
  return isNumeric ? typed : undefined;
}

/** The result is balanced and free of comments, so it cannot reach into the code around it. */
function asTokens(raw: string): string | Flawed {
  if (SIMPLE.test(raw)) return raw;
  const { tokens, hasComment, error } = lexCell(raw);
  if (error) {
    return {
      text: "",
      code: "bad-tokens",
      reason: `is not Rust code. ${error}. For text, write a string substitution: \`#("{column}")\``,
    };
  }
  // A doc comment is written as an attribute, whose `#` must not touch a word.
  const isApart = (token: Token, previous: Token | undefined): boolean =>
    previous !== undefined && (previous.end < token.start || token.kind === "doc");
  const text = tokens.map((token, index) => (isApart(token, tokens[index - 1]) ? " " : "") + spell(token)).join("");
  if (!hasComment) return text;
  return {
    text,
    code: "cell-comment",
    reason: `gives only ${ticked(text)}, since Rust takes the rest for a comment. For text, write \`#("{column}")\``,
  };
}

function spell({ kind, text }: Token): string {
  if (kind === "word" || kind === "lifetime") return text.normalize("NFC");
  if (kind !== "doc") return text;
  return `#${text[2] === "!" ? "!" : ""}[doc = ${stringLiteral(text[1] === "*" ? text.slice(3, -2) : text.slice(3))}]`;
}
