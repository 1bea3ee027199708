// Keeps a chain of operations that each double a text from filling the memory.
import type { Failure } from "../cells/methods/method";
import { formatCount } from "../diagnostics/wording";

const MAX_GROWTH = 50_000_000;
/** So that the limit is on long texts, and not on many rows. */
const FREE_GROWTH = 100;

export const TOO_LONG: Failure = {
  reason: `makes texts or lists grow by more than ${formatCount(MAX_GROWTH)} characters in all, which is the limit`,
  code: "limit",
};

/** What the results of one operation may still add to its inputs. */
export class Room {
  private left = MAX_GROWTH;

  get isUsedUp(): boolean {
    return this.left < 0;
  }

  takes(result: string, input: string): boolean {
    this.left -= Math.max(0, result.length - input.length - FREE_GROWTH);
    return !this.isUsedUp;
  }
}
