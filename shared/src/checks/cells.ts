import { type Code, isFatal } from "../diagnostics/catalogue";
import type { Fix, Problem } from "../diagnostics/problem";
import { numberTypeOf } from "../dialect/cell-tokens";
import { numbersOf } from "../dialect/standalone";
import type { Plan, SubstitutionPlan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { quoted, ticked } from "../text/wording";
import { reportCells, unitsWhere } from "./cell-links";
import { pinning } from "./table-notes";

/** What is wrong with the code that substitutions make of the cells they reach. */
export function checkCells(plan: Plan, survey: Survey): Problem[] {
  const problems = plan.substitutions.flatMap((substitution) => {
    const printed = survey.printed(substitution);
    const evaluated = plan.dialect.rendersUntakenElse ? survey.tally(substitution.owner).reached[0] : printed;
    if (!evaluated || substitution.fields.length === 0) return [];
    const flawed = flaws(plan, substitution, evaluated, printed);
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
    const fixes = code === "bad-number" ? separatorFixes(plan, rendering.cellsAt(first)[0]!) : [];
    return {
      code,
      span: node.span,
      message: `${subject}${partners} ${reasonOf(first)}.${untaken}${others}`,
      related,
      fixes,
    };
  });
}

function separatorFixes({ call }: Plan, cell: string): Fix[] {
  if (call.options.decimal ?? call.options.thousands) return [];
  const text = cell.trim();
  const thousands = /^[-+]?\d{1,3}([.,'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/.exec(text)?.[1]?.replace(/\s/, " ");
  const hasDecimalComma = /,\d+$/.test(text);
  return [
    ...(/^[-+]?\d*,\d+$/.test(text) ? [pinning(call, { decimal: "," })] : []),
    ...(thousands
      ? [pinning(call, hasDecimalComma && thousands !== "," ? { decimal: ",", thousands } : { thousands })]
      : []),
  ];
}

function collisions(
  { relation }: Plan,
  { node, rendering, fields }: SubstitutionPlan,
  printed: Uint8Array,
): Problem | undefined {
  if (node.form === "tokens" || node.form === "string") return undefined;
  const { codes, values } = rendering.variants;
  const isSeen = new Uint8Array(values.length);
  const firstUnits = new Map<string, number>();
  const clashing = new Set<number>();
  printed.forEach((isPrinted, unit) => {
    if (!isPrinted || isSeen[codes[unit]!]) return;
    isSeen[codes[unit]!] = 1;
    const earlier = firstUnits.get(rendering.textAt(unit));
    if (earlier === undefined) firstUnits.set(rendering.textAt(unit), unit);
    else clashing.add(earlier).add(unit);
  });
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

function nonNumbers(
  { relation, style }: Plan,
  { node, rendering, fields }: SubstitutionPlan,
  printed: Uint8Array,
): Problem | undefined {
  if (node.form !== "tokens" || fields.length !== 1 || node.texts.join("") !== "") return undefined;
  const column = rendering.variants;
  const numbers = numbersOf(column, style);
  const odd = unitsWhere(
    relation.size,
    (unit) => numbers[column.codes[unit]!] === undefined && !/^-?\d[\d_.]*_?[iuf](?:\d+|size)$/.test(column.cell(unit)),
    printed,
  );
  if (odd.length === 0) return undefined;
  const numberCount = column.codes.filter((code) => numbers[code] !== undefined).length;
  const textCount = column.codes.filter(
    (code) => numbers[code] === undefined && column.values[code]!.trim() !== "",
  ).length;
  if (numberCount === 0 || numberCount < textCount) return undefined;
  const { subject, others, related } = reportCells(
    relation,
    fields[0]!,
    odd,
    (unit) => `${quoted(column.cell(unit))} is not a number, unlike the rest of its column`,
  );
  const result = rendering.textAt(odd[0]!);
  const message = `${subject} is not a number, unlike the rest of its column, and gives ${result === "" ? "nothing" : ticked(result)}. Mend it, or leave such rows out with a condition.${others}`;
  return { code: "not-a-number", span: node.span, message, related };
}

/** Beside `2,5`, the point in `1.200` is unlikely to be a decimal one. */
function mixedMarks(
  { relation, style, call }: Plan,
  { node, rendering, fields }: SubstitutionPlan,
  printed: Uint8Array,
): Problem | undefined {
  const isGuessing = style.impliesDecimalComma && style.decimal === undefined && style.thousands === undefined;
  if (!isGuessing || node.form !== "tokens" || fields.length !== 1) return undefined;
  const column = rendering.variants;
  const isInteger = /^[iu]/.test(numberTypeOf(node.texts)?.type ?? "");
  const has = (pattern: RegExp): boolean => column.values.some((cell) => pattern.test(cell.trim()));
  const hasComma = has(/^[-+]?[\d.]*,\d+$/);
  const hasPoint = has(/^[-+]?\d*\.\d+$/);
  const doubtful = hasPoint && (hasComma || isInteger) ? /^[-+]?[1-9]\d{0,2}[.,]\d{3}$/ : undefined;
  const units = doubtful ? unitsWhere(relation.size, (unit) => doubtful.test(column.cell(unit).trim()), printed) : [];
  if (units.length === 0) return undefined;
  const { subject, others, related } = reportCells(
    relation,
    fields[0]!,
    units,
    () => "this mark could be a decimal or a thousands separator",
  );
  const message = `${subject} could have a decimal or a thousands separator, judging by the rest of its column. Say which with \`options(decimal = …, thousands = …)\`.${others}`;
  const fixes = [pinning(call, { decimal: ",", thousands: "." }), pinning(call, { decimal: ".", thousands: "," })];
  return { code: "bad-number", span: node.span, message, related, fixes };
}
