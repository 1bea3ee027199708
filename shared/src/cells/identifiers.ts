import { ticked } from "../diagnostics/wording";
import { isKeyword, isPathKeyword } from "../rust/keywords";
import { lexCell } from "../rust/lex-cell";
import { type Casing, convertCase } from "./casing";
import { type Flawed, interleave, textOf } from "./renderer";

const NONE: Flawed = {
  text: "none",
  code: "empty-identifier",
  reason: "has nothing to make a name of, so the name is `none`. Leave such rows out with a condition",
};

/** Any text gives an identifier. */
export function standaloneIdentifier(
  casing: Casing,
  texts: readonly string[],
  cells: readonly string[],
  splitsDigits: boolean,
): string | Flawed {
  const words = cells.map((cell) => wordsOf(cell, casing, splitsDigits));
  return usableName(interleave(texts, words)) ?? NONE;
}

/** Keeps the letters as they are, and puts `_` for what a name cannot hold. */
export function plainIdentifier(cell: string): string | undefined {
  return usableName(lettersOf(cell).trim().replace(/ +/g, "_"));
}

function usableName(letters: string): string | undefined {
  const name = letters.normalize("NFC");
  if (name === "" || name === "_") return undefined;
  if (!/^[\p{XID_Start}_]/u.test(name)) return `_${name}`;
  if (isPathKeyword(name)) return `${name}_`;
  return isKeyword(name) || name === "gen" ? `r#${name}` : name;
}

function wordsOf(cell: string, casing: Casing, splitsDigits: boolean): string {
  if (/^[ -~]*$/.test(cell)) return convertCase(cell.replaceAll("'", "").replace(/\W/g, " "), casing, splitsDigits);
  // A space stays in its word if it is one grapheme with a letter, as with Thai `ำ`.
  return convertCase(lettersOf(cell), casing, splitsDigits).replace(/\P{XID_Continue}/gu, "");
}

/** With a space for each character that parts words. */
function lettersOf(cell: string): string {
  return (
    cell
      .replace(/['’]/g, "")
      .replace(/\P{XID_Continue}|\p{Extended_Pictographic}/gu, " ")
      // What is left of an emoji: joiners and selectors, which no one sees, and marks on nothing.
      .replace(/\p{Default_Ignorable_Code_Point}/gu, "")
      .replace(/(?<![^ _])\p{M}+/gu, "")
  );
}

/** The crate keeps punctuation, and then asks that the result lex as one identifier. */
export function crateIdentifier(casing: Casing, texts: readonly string[], cells: readonly string[]): string | Flawed {
  const converted = interleave(
    texts,
    cells.map((cell) => convertCase(cell, casing)),
  );
  if (converted === "") return NONE;
  const { tokens, error } = lexCell(converted);
  const [token] = tokens;
  const text = token?.text.normalize("NFC") ?? "";
  const expected = textOf(standaloneIdentifier(casing, texts, cells, true));
  if (tokens.length !== 1 || token?.kind !== "word" || error || isKeyword(text) || text === "_") {
    const fault = isKeyword(text) && tokens.length === 1 ? "a keyword" : "no identifier";
    const reason = `becomes ${ticked(converted)}, which is ${fault}, so the crate fails. Change the cell, or use a .csvt template, where it is ${ticked(expected)}`;
    return { text: converted, code: "bad-identifier", reason };
  }
  if (text === expected) return text;
  const effect = text === "gen" ? "a keyword from edition 2024 on" : "since the crate lexes it as Rust";
  return {
    text,
    code: "identifier-changed",
    reason: `becomes ${ticked(text)}, ${effect}. In a .csvt template it is ${ticked(expected)}`,
  };
}
