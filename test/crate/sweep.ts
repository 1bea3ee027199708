// Puts one cell through each thing that the crate does with cells.
import { cellLiteral } from "../../shared/src/cells/cell-literal";
import { debugLiteral } from "../../shared/src/rust/strings";
import { type Case, out, tableOf } from "./case";

const SUBSTITUTIONS = ["#ident({c})", "#CONST({c})", "#Type({c})", "#ident(p{c}S)", "#({c})", "#({c}_u8)", "#(r{c})"];

/** Every character above U+00A0, many to a case: how it is escaped for comparing, how it is cased, where it ends words. */
export function casesForCharacters(): Case[] {
  const characters: string[] = [];
  for (let code = 0xa1; code <= 0x10ffff; code++)
    if (code < 0xd800 || code > 0xdfff) characters.push(String.fromCodePoint(code));
  // With `€` before it, no text is a literal or reaches rustc.
  const escaping = chunks(characters, 200).map((chunk) => {
    const cell = `€${chunk.join("")}`;
    return { rest: out(`#find(c == ${debugLiteral(cell)}) { yes } #else { no }`), table: tableOf(["c"], [cell]) };
  });
  const letters = characters.filter((character) => /\p{XID_Continue}/u.test(character));
  const casing = chunks(letters, 50).map((chunk) => ({
    rest: out("#each { #ident({c}) #CONST({c}) #Type({c}) }"),
    table: tableOf(["c"], ...chunk.map((x) => [`a${x}B${x}b${/\p{XID_Start}/u.test(x) ? " " : ""}${x}${x}1${x}A`])),
  }));
  return [...escaping, ...casing];
}

function chunks(all: readonly string[], size: number): string[][] {
  return Array.from({ length: Math.ceil(all.length / size) }, (_, index) =>
    all.slice(index * size, (index + 1) * size),
  );
}

export function casesForCell(cell: string): Case[] {
  // One of these should match, so a wrong idea of the cell's spelling shows either way.
  const comparisons = [...new Set([cellLiteral(cell).spelling, debugLiteral(cell)])]
    .map((literal) => `#find(c == ${literal}) { yes } #else { no }`)
    .join(" ");
  const table = tableOf(["c"], [cell]);
  return [comparisons, '#("<{c}>")', ...SUBSTITUTIONS].map((body) => ({ rest: out(body), table }));
}
