import type { AnalyzedTemplate } from "../../../shared/src/engine";
import { baseName, type Range } from "../../../shared/src/toolkit";
import type { Abilities, Intent } from "./snapshot";

export interface Lens {
  range: Range;
  title: string;
  intent: Intent;
}

/** `output` is the file that the template generates, if it can. */
export function templateLenses(
  { calls, lines }: AnalyzedTemplate,
  output: string | undefined,
  abilities: Abilities,
): Lens[] {
  const offers = [
    ...(abilities.hasOurCommands ? [{ title: "Preview", intent: "preview" as const }] : []),
    ...(output && abilities.mayWrite ? [{ title: `Generate ${baseName(output)}`, intent: "generate" as const }] : []),
  ];
  return calls.flatMap(({ name }) => offers.map((offer) => ({ range: lines.rangeOf(name), ...offer })));
}

export function outputLenses(template: string): Lens[] {
  const start = { line: 0, character: 0 };
  return [{ range: { start, end: start }, title: `Go to ${baseName(template)}`, intent: "showTemplate" }];
}
