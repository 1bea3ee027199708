// The methods that write the words of a text in another letter case.
import { camelCase, constantCase, kebabCase, type Options, pascalCase, snakeCase, split } from "change-case";
import { method, type Method } from "./method";

export const CASING_METHODS: Record<string, Method> = {
  to_snake_case: casing("snake_case", snakeCase),
  to_kebab_case: casing("kebab-case", kebabCase),
  to_camel_case: casing("camelCase", camelCase),
  to_pascal_case: casing("PascalCase", pascalCase),
  to_constant_case: casing("CONSTANT_CASE", constantCase),
};

function casing(example: string, convert: (text: string, options: Options) => string): Method {
  const options = { locale: false as const, mergeAmbiguousCharacters: true, split: wordsOf };
  return method([], `The words of the text, as in ${example}`, (text) => convert(text, options));
}

/** change-case would break words at accents and vowel signs and drop those, so a caseless letter stands in for them. */
function wordsOf(text: string): string[] {
  const hidden: string[] = [];
  const masked = text.normalize("NFC").replace(/[\p{M}\ua66e]|(?!\d)\p{N}/gu, (mark) => (hidden.push(mark), "\ua66e"));
  let next = 0;
  return split(masked).map((word) => word.replace(/\ua66e/g, () => hidden[next++]!));
}
