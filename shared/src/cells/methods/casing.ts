// The methods that write the words of a text in another letter case.
import { camelCase, constantCase, kebabCase, type Options, pascalCase, snakeCase } from "change-case";
import { plainIdentifier } from "../identifiers";
import { GUARD, type Method, method } from "./method";

/** A digit takes the case of the letter before it, so `I2C1` is one word, and `base64URL` and `I2CBus` are two. */
const WORD_START = /(?=\p{Lu})(?:(?<=\p{Ll}[\p{M}\d]*)|(?<=[\p{Lu}\d]\p{M}*)(?=.\p{M}*\p{Ll}))/u;

export const CASING_METHODS: Record<string, Method> = {
  to_snake_case: casing("snake_case", snakeCase),
  to_kebab_case: casing("kebab-case", kebabCase),
  to_camel_case: casing("camelCase", camelCase),
  to_pascal_case: casing("PascalCase", pascalCase),
  to_constant_case: casing("CONSTANT_CASE", constantCase),
  to_ident: method(
    [],
    "A valid Rust name in the text's own letter case",
    (text) => plainIdentifier(text) ?? { reason: `has nothing to make a name of. ${GUARD}` },
  ),
};

function casing(example: string, convert: (text: string, options: Options) => string): Method {
  const options = { locale: false as const, mergeAmbiguousCharacters: true, split: wordsOf };
  return method([], `The words of the text, as in ${example}`, (text) => convert(text, options));
}

/** change-case's own would break at any capital after a digit, and drop accents and vowel signs. */
function wordsOf(text: string): string[] {
  return (text.normalize("NFC").match(/[\p{L}\p{M}\p{N}]+/gu) ?? []).flatMap((run) => run.split(WORD_START));
}
