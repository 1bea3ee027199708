// Frozen by header format 1: hides the spellings that rustfmt replaces.
import { END, type Sink } from "./words";

/** Words that rustfmt replaces by others that mean the same. */
const RESPELLINGS = [
  ["extern %22C%22", "extern"],
  ["pub ( in", "pub ("],
  [":: <", "<"],
  ["< >", ""],
  ["where {", "{"],
  ["where ;", ";"],
  ["+ ,", ","],
  ["+ >", ">"],
  ["+ {", "{"],
  ["+ ;", ";"],
].map(([from, to]) => ({ from: from!.split(" "), to: to ? to.split(" ") : [] }));
const LAST_WORDS = new Set(RESPELLINGS.map(({ from }) => from.at(-1)));
const FIRST_WORDS = new Set(RESPELLINGS.map(({ from }) => from[0]));
const NEXT_DERIVE = [")", "]", "#", "[", "derive", "("];

/** Gives one spelling to what has two, and joins `#[derive]` attributes that follow each other. */
export function respell(sink: Sink): Sink {
  const next = mergeDerives(sink);
  const held: string[] = [];
  return (word) => {
    if (held.length === 0 && !FIRST_WORDS.has(word)) return next(word);
    held.push(word);
    const rule = LAST_WORDS.has(word)
      ? RESPELLINGS.find(({ from }) => from.every((part, index) => held.at(index - from.length) === part))
      : undefined;
    if (rule) held.splice(-rule.from.length, Infinity, ...rule.to);
    while (held.length > 0 && (word === END || !RESPELLINGS.some(({ from }) => begins(from, held))))
      next(held.shift()!);
  };
}

function mergeDerives(next: Sink): Sink {
  let isInDerive = false;
  let previous = "";
  const held: string[] = [];
  return (word) => {
    if (isInDerive && word === NEXT_DERIVE[held.length]) {
      if (held.push(word) < NEXT_DERIVE.length) return;
      held.length = 0;
      return next(",");
    }
    if (held.length > 0) isInDerive = false;
    while (held.length > 0) next(held.shift()!);
    isInDerive ||= word === "derive" && previous === "[";
    previous = word;
    next(word);
  };
}

function begins(words: string[], start: string[]): boolean {
  return start.length < words.length && start.every((word, index) => word === words[index]);
}
