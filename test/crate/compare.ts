// The two properties: our crate dialect is the crate, and without a warning it is the standalone dialect too.
import { type Answer, type Case, show } from "./case";
import { askEngine, type EngineAnswer } from "./engine";
import { knownDifference } from "./known-differences";
import { askCrate } from "./oracle";

export class Tally {
  readonly counts: Record<string, number> = {};
  /** Each is enough to repeat the case. */
  readonly failures: string[] = [];

  count(outcome: string): void {
    this.counts[outcome] = (this.counts[outcome] ?? 0) + 1;
  }

  share(outcome: string): number {
    return (this.counts[outcome] ?? 0) / Object.values(this.counts).reduce((sum, count) => sum + count);
  }

  fail(one: Case, answers: Record<string, Answer>): void {
    this.count("disagree");
    const lines = Object.entries(answers).map(([who, answer]) => `\n    ${who}: ${show(answer)}`);
    this.failures.push(show(one) + lines.join(""));
  }
}

export function compareWithCrate(cases: readonly Case[], tally = new Tally()): Tally {
  askCrate(cases).forEach((crate, index) => {
    const ours = askEngine(cases[index]);
    const known = ours.tokens === crate.tokens ? undefined : knownDifference(cases[index], crate, ours);
    if (ours.tokens === crate.tokens) tally.count(outcomeOf(ours));
    else if (known) tally.count(`known: ${known}`);
    else tally.fail(cases[index], { crate, ours });
  });
  return tally;
}

export function compareDialects(cases: readonly Case[], tally = new Tally()): Tally {
  for (const one of cases) {
    const crate = askEngine(one);
    const standalone = crate.errors.length === 0 ? askEngine(one, "standalone") : undefined;
    const isEqual = standalone?.tokens === crate.tokens;
    if (!standalone) tally.count("error");
    else if (crate.warnings.length > 0) tally.count(isEqual ? "warning, equal" : "warning, different");
    else if (isEqual) tally.count(outcomeOf(crate));
    else tally.fail(one, { crate, standalone });
  }
  return tally;
}

function outcomeOf({ tokens }: EngineAnswer): string {
  if (tokens === undefined) return "both fail";
  return tokens.replaceAll("out ! { }", "").trim() === "" ? "equal, empty" : "equal tokens";
}
