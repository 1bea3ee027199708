// The type that the Rust around a substitution declares for it, so that a fix can change both.
import type { TokenList } from "../rust/token-list";
import type { Substitution } from "../syntax/tree";
import type { Span } from "../text/span";

const DECLARING = /^(?:const|static|let|fn)$/;

/** Where `type` stands in that declaration, if just one place can be meant. */
export function declaredType(source: TokenList, { span }: Substitution, type: string): Span | undefined {
  let index = source.indexBefore(span.start + 1);
  if (source.textAt(index - 1) === ":" && source.textAt(index - 2) !== ":")
    return fieldType(source, source.textAt(index - 2)!, type);
  let position: number | undefined;
  for (; index >= 0; index = source.parentOf(index)) {
    const declared = declarationBefore(source, index);
    if (declared) return typeIn(source, declared, type, position);
    const parent = source.parentOf(index);
    if (source.textAt(parent) === "(" && source.tokens[parent - 1]?.kind !== "word")
      position ??= commasBetween(source, parent, index);
  }
  return undefined;
}

/** `name: type` in the one struct of the file that has it. */
function fieldType({ tokens }: TokenList, name: string, type: string): Span | undefined {
  const found = tokens.filter(
    (token, index) => token.text === type && tokens[index - 1]?.text === ":" && tokens[index - 2]?.text === name,
  );
  return found.length === 1 ? found[0] : undefined;
}

/** The tokens of the declared type, if the statement that `index` is in declares one before it. */
function declarationBefore(source: TokenList, index: number): { from: number; to: number } | undefined {
  let equals = source.textAt(index) === "{" ? index : undefined;
  let colon: number | undefined;
  for (let before = index - 1; before > source.parentOf(index) && source.textAt(before) !== ";"; before--) {
    const text = source.textAt(before)!;
    if (source.tokens[before]!.kind === "close") {
      if (text === "}" || source.parentOf(before) < 0) return undefined;
      before = source.parentOf(before);
    } else if (text === "=" && !source.spells(before, "=>")) equals = before;
    else if (text === ":" || source.spells(before, "->")) colon = before;
    else if (DECLARING.test(text))
      return colon === undefined || equals === undefined ? undefined : { from: colon, to: equals };
  }
  return undefined;
}

function typeIn(
  source: TokenList,
  { from, to }: { from: number; to: number },
  type: string,
  position: number | undefined,
): Span | undefined {
  const all = Array.from({ length: Math.max(0, to - from) }, (_, offset) => from + offset).filter(
    (index) => source.textAt(index) === type,
  );
  const isInPlace = (index: number): boolean =>
    source.textAt(source.parentOf(index)) === "(" && commasBetween(source, source.parentOf(index), index) === position;
  const found = all.length > 1 ? all.filter(isInPlace) : all;
  return found.length === 1 ? source.tokens[found[0]!] : undefined;
}

function commasBetween(source: TokenList, opener: number, end: number): number {
  let count = 0;
  for (let index = opener + 1; index < end; index = source.after(index)) if (source.textAt(index) === ",") count++;
  return count;
}
