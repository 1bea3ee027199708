// From a name back to a cell: the words of the name, written as the cell writes its own.
import { loosely } from "../diagnostics/wording";
import { convertCase } from "./casing";

/**
 * `MISSING_PAGE` like `Not found` is `Missing page`. A word that `model` has too stays as it is there, and `others`, more
 * cells of its column, show how words are joined if `model` has only one.
 */
export function restyled(name: string, model: string, others: readonly string[] = []): string {
  const example = [model, ...others].find((cell) => wordsOf(cell).length > 1) ?? model;
  const separator = /[ _-]/.exec(example.trim())?.[0] ?? (wordsOf(example).length > 1 ? "" : " ");
  const typed = separator === "" ? [] : model.split(/[ _-]+/);
  const isUpper = model === model.toUpperCase() && model !== model.toLowerCase();
  const startsUpper = /^\P{L}*\p{Lu}/u.test(model);
  const goesOnUpper = separator === "" || (startsUpper && /[ _-]\p{Lu}/u.test(example));
  return wordsOf(name)
    .map((word, index) => {
      const kept = typed.find((old) => loosely(old) === loosely(word));
      const isCapitalized = index === 0 ? startsUpper : goesOnUpper;
      // A capital that only began the cell does not move along with its word.
      if (kept !== undefined && (typed[index] === kept || !/^\p{Lu}?\p{Ll}*$/u.test(kept))) return kept;
      return isUpper ? word.toUpperCase() : isCapitalized ? convertCase(word, "Type", false) : word;
    })
    .join(separator);
}

function wordsOf(text: string): string[] {
  return convertCase(text, "ident", false).split("_");
}
