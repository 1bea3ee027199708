// The tokens of a text in one spelling for all of rustfmt's layouts, so that only someone's edit makes two texts differ.
import { at, type Span } from "../../text/span";
import { closerOf } from "../brackets";
import { Treatment } from "./changes";
import type { TokenRun } from "./token-run";

/** Every list has its trailing comma. One that the text lacks has an empty span. */
export class PlainTokens {
  readonly words: string[] = [];
  private readonly starts: number[] = [];
  private readonly ends: number[] = [];

  /** Leaves out the tokens in `skipped` and, unless `keepsBraces`, the braces around a match arm or a closure's body. */
  constructor(run: TokenRun, skipped: ReadonlySet<number>, keepsBraces: boolean) {
    const { words, treatments, closers } = run;
    const open: { closer: string; body?: "arm" | "closure" }[] = [];
    /** The last token that is no comment. */
    let last = -1;
    const add = (word: string, span: Span, index = this.words.length): void => {
      this.words.splice(index, 0, word);
      this.starts.splice(index, 0, span.start);
      this.ends.splice(index, 0, span.end);
      last = index;
    };
    for (let index = 0; index < words.length; index++) {
      const [word, span] = [words[index]!, run.spanOf(index)];
      if (skipped.has(index) || (word === "," && words[index + 1] === ">")) continue;
      if (treatments[index] === Treatment.comment) {
        const before = last;
        add(word, span);
        last = before;
      } else if (closers.has(index)) {
        const isArm = words[index - 1] === ">" && words[index - 2] === "=";
        const body = word !== "{" ? undefined : isArm ? "arm" : words[index - 1] === "|" ? "closure" : undefined;
        open.push({ closer: closerOf(word), body });
        if (!body || keepsBraces) add(word, span);
      } else if (")]}".includes(word) && open.length > 0) {
        const { closer, body } = open.pop()!;
        const isKept = !body || keepsBraces;
        if (isKept && !"([{,;".includes(this.words[last] ?? ",")) add(",", at(this.ends[last]!), last + 1);
        if (isKept) add(closer, span);
        if (body === "arm" && words[index + 1] !== ",") add(",", isKept ? at(span.end) : span);
      } else add(word, span);
    }
  }

  spanOf(index: number): Span | undefined {
    return index >= 0 && index < this.words.length ? { start: this.starts[index]!, end: this.ends[index]! } : undefined;
  }

  isImplied(index: number): boolean {
    return this.words[index] === "," && this.starts[index] === this.ends[index];
  }
}
