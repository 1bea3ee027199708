// A text's tokens, each with what rustfmt may do to it, ready to be paired with those of another text.
import { lastAtMost, type Span } from "../../text/span";
import type { Steps } from "../../text/steps";
import { nextToken } from "../lexer";
import { cutAtFieldAccess, endsWithRepeatedField, stableSpelling, Treatment, treatmentOf } from "./changes";

const TOKENS_PER_STEP = 20_000;

/** The tokens of a text as lists of numbers and shared strings: an output can have millions. */
export class TokenRun {
  readonly starts: number[] = [];
  readonly ends: number[] = [];
  /** The text of each, less what rustfmt may respell. */
  readonly words: string[] = [];
  readonly treatments: Treatment[] = [];
  /** For each opening bracket, its closing one. */
  readonly closers = new Map<number, number>();
  /** For each token, the same token in the other text, or -1. */
  partners = new Int32Array(0);

  static *of(text: string): Steps<TokenRun> {
    const run = new TokenRun();
    const open: number[] = [];
    const shared = new Map<string, string>();
    for (let token = nextToken(text, 0); token; token = nextToken(text, token.end)) {
      token = cutAtFieldAccess(token, run.words);
      const index = run.starts.push(token.start) - 1;
      const word = stableSpelling(token, run.words);
      run.ends.push(token.end);
      if (!shared.has(word)) shared.set(word, word);
      run.words.push(shared.get(word)!);
      run.treatments.push(treatmentOf(token));
      if (token.kind === "open") open.push(index);
      else if (token.kind === "close" && open.length > 0) run.closers.set(open.pop()!, index);
      if (endsWithRepeatedField(run.words)) run.treatments[index - 1] = Treatment.loose;
      if (index % TOKENS_PER_STEP === 0) yield;
    }
    run.partners = new Int32Array(run.starts.length).fill(-1);
    return run;
  }

  withTreatment(treatment: Treatment): number[] {
    const indices: number[] = [];
    for (let index = 0; index < this.treatments.length; index++)
      if (this.treatments[index] === treatment) indices.push(index);
    return indices;
  }

  /** The last token that starts at or before `offset`, or -1. */
  indexAt(offset: number): number {
    return lastAtMost(this.starts.length, (index) => this.starts[index]!, offset);
  }

  spanOf(index: number): Span {
    return { start: this.starts[index]!, end: this.ends[index]! };
  }
}
