// What a step declares of itself. The manual, completion and hover go by its snippet.
import type { Snippet } from "../../syntax/directives";
import type { PlainStep, Step } from "../../syntax/tree";
import type { Relation } from "../relation";
import type { Shaping } from "../shaping";

export interface StepDefinition<Parsed extends Step = PlainStep> extends Snippet {
  /** What its arguments look like. Absent for a step that has a syntax of its own. */
  takes?: {
    /** What stands between a name and its value, if each has a name. */
    binder?: "=" | "in";
    /** It takes at least one. */
    most?: number;
    hasDirections?: boolean;
  };
  /** It changes no row, so of several such steps in a row, each runs whatever the others find. */
  onlyChecks?: boolean;
  /** Binds its values at once, but must leave the rows to the function that it gives to `before.next`. */
  apply(step: Parsed, before: Relation, shaping: Shaping): Relation;
}
