import { evaluate } from "./evaluate";
import type { Plan } from "./plan";

const FNV_PRIME = 0x01000193;
const OTHER_PRIME = 0x85ebca6b;

/** A digest of the code that a plan gives and of the blocks that fail, for asking whether two plans differ. */
export function outcomeOf(plan: Plan, template: string, maxLength: number): string {
  let low = 0;
  let high = 0;
  let length = 0;
  let flaws = 0;
  const add = (text: string): void => {
    length += text.length || 1;
    for (let index = 0; index < text.length; index++) {
      low = Math.imul(low ^ text.charCodeAt(index), FNV_PRIME);
      high = Math.imul(high + text.charCodeAt(index) + (high >>> 13), OTHER_PRIME);
    }
  };
  evaluate(plan, {
    get isDone() {
      return length > maxLength;
    },
    text: ({ span }) => add(`${template.slice(span.start, span.end)} `),
    substitution({ rendering }, unit) {
      const text = rendering.textAt(unit);
      add(text && `${text} `);
      // A flawed cell may print nothing, so reaching it would not show in the text.
      if (rendering.flaws.has(rendering.variants.codes[unit]!)) flaws++;
    },
    grouped({ node }, _groups, isAllowed) {
      if (!isAllowed) add(`\0${node.id}`);
    },
    enter: () => true,
  });
  return length > maxLength ? "too long" : `${low} ${high} ${flaws}`;
}
