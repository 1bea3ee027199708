import { type Code, isFatal } from "../diagnostics/catalogue";
import type { Problem } from "../diagnostics/problem";
import { quoted, ticked } from "../diagnostics/wording";
import type { Plan, SubstitutionPlan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { reportCells, unitsWhere } from "./cell-links";
import { mixedMarks, nonNumbers, numberFixes } from "./numbers";

/** What is wrong with the code that substitutions make of the cells they reach. */
export function checkCells(plan: Plan, survey: Survey, template: string): Problem[] {
  const problems = plan.substitutions.flatMap((substitution) => {
    const printed = survey.printed(substitution);
    const evaluated = plan.dialect.rendersUntakenElse ? survey.tally(substitution.owner).reached[0] : printed;
    if (!evaluated || substitution.fields.length === 0) return [];
    const flawed = flaws(plan, substitution, evaluated, printed, template);
    if (!printed || flawed.some(({ code }) => isFatal(code))) return flawed;
    const doubts = [collisions, nonNumbers, mixedMarks].map((check) => check(plan, substitution, printed));
    return [...flawed, ...doubts.filter((problem) => problem !== undefined)];
  });
  // One bad cell is one mistake, however often the template uses it in the same way.
  const seen = new Set<string>();
  return problems.filter(({ message }) => seen.size < seen.add(message).size);
}

function flaws(
  plan: Plan,
  substitution: SubstitutionPlan,
  evaluated: Uint8Array,
  printed: Uint8Array | undefined,
  template: string,
): Problem[] {
  const { rendering, node, fields } = substitution;
  const { codes } = rendering.variants;
  if (evaluated !== printed) evaluated.forEach((isReached, unit) => isReached && rendering.textAt(unit));
  if (rendering.flaws.size === 0) return [];

  const unitsByCode = new Map<Code, number[]>();
  for (const unit of unitsWhere(codes.length, (unit) => rendering.flaws.has(codes[unit]!), evaluated)) {
    const { code } = rendering.flaws.get(codes[unit]!)!;
    if (!isFatal(code) && !printed?.[unit]) continue;
    if (!unitsByCode.has(code)) unitsByCode.set(code, []);
    unitsByCode.get(code)!.push(unit);
  }
  return [...unitsByCode].map(([code, units]) => {
    const first = units[0]!;
    const reasonOf = (unit: number): string => rendering.flaws.get(codes[unit]!)!.reason;
    const cellsOf = (unit: number): string => rendering.cellsAt(unit).map(quoted).join(" with ");
    const { subject, others, related } = reportCells(
      plan.relation,
      fields[0]!,
      units,
      (unit) => `${cellsOf(unit)} ${reasonOf(unit).split(/\. (?=[A-Z])/, 1)[0]}`,
    );
    const partners = rendering
      .cellsAt(first)
      .slice(1)
      .map((cell) => ` with ${quoted(cell)}`)
      .join("");
    const untaken = printed?.[first] ? "" : " The crate does this even where the `#else` is not taken.";
    const fixes = numberFixes(plan, substitution, rendering.cellsAt(first)[0]!, template);
    return {
      code,
      span: node.span,
      message: `${subject}${partners} ${reasonOf(first)}.${untaken}${others}`,
      related,
      fixes,
    };
  });
}

function collisions(
  { relation }: Plan,
  { node, rendering, fields }: SubstitutionPlan,
  printed: Uint8Array,
): Problem | undefined {
  if (node.form === "tokens" || node.form === "string") return undefined;
  const firstUnits = new Map<string, number>();
  const clashing = new Set<number>();
  for (const unit of rendering.distinctUnits(printed)) {
    const earlier = firstUnits.get(rendering.textAt(unit));
    if (earlier === undefined) firstUnits.set(rendering.textAt(unit), unit);
    else clashing.add(earlier).add(unit);
  }
  const [first, second] = clashing;
  if (first === undefined || second === undefined) return undefined;
  const cellsOf = (unit: number): string => rendering.cellsAt(unit).map(quoted).join(" with ");
  const { others, related } = reportCells(
    relation,
    fields[0]!,
    clashing,
    (unit) => `${cellsOf(unit)} gives ${ticked(rendering.textAt(unit))}, as another cell does`,
  );
  const message = `${cellsOf(first)} and ${cellsOf(second)} both give the name ${ticked(rendering.textAt(first))}. Tell them apart, or leave one out.`;
  return {
    code: "identifier-collision",
    span: node.span,
    message: message + (clashing.size > 2 ? others : ""),
    related,
  };
}
