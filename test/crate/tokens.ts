// One spelling for the tokens of rustc and for those of our output, so that equal text means equal code.
import { lex } from "../../shared/src/rust/lexer";
import { unquote } from "../../shared/src/rust/strings";

/** A token as a procedural macro sees it: punctuation comes a character at a time. */
export interface Atom {
  text: string;
  isJoint: boolean;
}

const OPERATORS = new Set(":: -> => <- == != <= >= && || << >> .. ... ..= += -= *= /= %= ^= &= |= <<= >>=".split(" "));

/** Strings are spelled by value, and punctuation that forms an operator as that operator. */
export function spell(atoms: readonly Atom[]): string {
  const tokens: string[] = [];
  atoms.forEach(({ text }, index) => {
    const last = tokens.at(-1);
    const joins = atoms[index - 1]?.isJoint && (last === "'" || OPERATORS.has(last + text));
    tokens.push(joins ? tokens.pop() + text : byValue(text));
  });
  return tokens.join(" ");
}

export function tokensOf(code: string): string {
  const tokens = lex(code.replaceAll("\r\n", "\n"));
  return spell(
    tokens.flatMap(({ kind, text, end, error }, index): Atom[] => {
      if (error) return [{ text: `‹${text}: ${error}›`, isJoint: false }];
      if (kind === "comment") return [];
      if (kind === "doc") return attributeOf(text).map((part) => ({ text: part, isJoint: false }));
      const isName = kind === "word" || kind === "lifetime";
      const next = tokens[index + 1];
      const isJoint = kind === "punct" && next?.kind === "punct" && next.start === end;
      return [{ text: isName ? text.normalize("NFC") : text, isJoint }];
    }),
  );
}

function attributeOf(doc: string): string[] {
  const content = doc[1] === "*" ? doc.slice(3, -2) : doc.slice(3);
  return ["#", ...(doc[2] === "!" ? ["!"] : []), "[", "doc", "=", `"${content.replace(/["\\]/g, "\\$&")}"`, "]"];
}

function byValue(text: string): string {
  if (!/^(?:r#*)?"/.test(text)) return text;
  const suffix = /[^"#]*$/.exec(text)![0];
  return JSON.stringify(unquote(text).value) + suffix;
}
