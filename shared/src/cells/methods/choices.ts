// The forms that give one of their operands. Only that one can fail.
import { Derived } from "../../text/memo";
import { equalTo } from "../equality";
import type { LiteralText, Operand } from "../types";
import type { Method } from "./method";

export const IF: Method = {
  parameters: [],
  about: "The first block if the condition holds, and else the second. Only that one can fail",
  takes: ["truth", "any"],
  chooses: (operand) => operand > 0,
  needs: ([condition]) => [condition === "true" ? 1 : 2, 0],
  apply: ([condition, then, otherwise]) => (condition === "true" ? then! : otherwise!),
};

/** Gets the subject, and then the value of each arm. The `_` arm has no patterns. */
export function matching(arms: readonly (readonly LiteralText[] | undefined)[]): Method {
  const testsBySubject = new Derived<(((text: string) => boolean)[] | undefined)[]>(1);
  const armFor = (text: string, subject: Operand): number =>
    testsBySubject
      .get(subject, "", () => arms.map((patterns) => patterns?.map((pattern) => equalTo(pattern, subject))))
      .findIndex((tests) => tests?.some((isEqual) => isEqual(text)) ?? true) + 1;
  return {
    parameters: [],
    about: "The value of the first arm that fits",
    key: JSON.stringify(arms.map((patterns) => patterns?.map(({ spelling }) => spelling))),
    takes: ["single", "any"],
    chooses: (operand) => operand > 0,
    needs: ([text], [subject]) => [armFor(text!, subject!), 0],
    apply(texts, [subject]) {
      const arm = armFor(texts[0]!, subject!);
      return arm > 0 ? texts[arm]! : { reason: "fits no arm of this `match`. Add one for it, or `_` for all else" };
    },
  };
}
