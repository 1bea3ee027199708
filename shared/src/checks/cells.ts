import { type Code, isFatal } from "../diagnostics/catalogue";
import { type Fix, type Problem, replacing } from "../diagnostics/problem";
import { quoted, ticked } from "../diagnostics/wording";
import type { Plan, SubstitutionPlan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import type { TokenList } from "../rust/token-list";
import { firstSentence, reportCells } from "../shape/cell-links";
import { distinctUnits, unitsWhere } from "../shape/distinct";
import { faultsOf } from "../shape/faults";
import type { Value } from "../syntax/tree";
import { applying } from "../syntax/value-fixes";
import { sliceOf } from "../text/span";
import { printedMarks } from "./marks";
import { numberFixes, sourceOf } from "./number-fixes";
import { nonNumbers } from "./numbers";
import { pinning } from "./option-fixes";

/** What is wrong with the code that substitutions make of the cells they reach. */
export function checkCells(plan: Plan, survey: Survey, source: TokenList): Problem[] {
  const problems = plan.substitutions.flatMap((substitution) => {
    const { owner, fields } = substitution;
    const printed = survey.printed(substitution);
    const evaluated = plan.dialect.rendersUntakenElse ? survey.tally(owner).reached[0] : printed;
    if (!evaluated || fields.length === 0) return [];
    const flawed = [
      ...fields.flatMap((field) => faultsOf(owner.relation, field, evaluated)),
      ...flaws(plan, substitution, evaluated, printed, source),
    ];
    if (!printed || flawed.some(({ code }) => isFatal(code))) return flawed;
    const doubts = [collisions, nonNumbers, printedMarks, spelledBooleans].map((check) =>
      check(plan, substitution, printed, source),
    );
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
  source: TokenList,
): Problem[] {
  const { rendering, node, fields } = substitution;
  const { codes } = rendering.variants;
  if (evaluated !== printed) evaluated.forEach((isReached, unit) => isReached && rendering.textAt(unit));
  if (rendering.flaws.size === 0) return [];

  const unitsByCode = new Map<Code, number[]>();
  for (const unit of unitsWhere(codes.length, (unit) => rendering.flaws.has(codes[unit]!), evaluated)) {
    const { code } = rendering.flaws.get(codes[unit]!)!;
    if (code === "stray-spaces" && meansSpaces(plan, substitution, unit)) continue;
    if (code === "bad-value" || (!isFatal(code) && !printed?.[unit])) continue;
    if (!unitsByCode.has(code)) unitsByCode.set(code, []);
    unitsByCode.get(code)!.push(unit);
  }
  return [...unitsByCode].map(([code, units]) => {
    const first = units[0]!;
    const cells = rendering.cellsAt(first);
    const culprit =
      code === "stray-spaces"
        ? Math.max(
            0,
            cells.findIndex((cell) => cell !== cell.trim()),
          )
        : 0;
    const reasonOf = (unit: number): string => rendering.flaws.get(codes[unit]!)!.reason;
    const cellsOf = (unit: number): string => rendering.cellsAt(unit).map(quoted).join(" with ");
    const { subject, others, related } = reportCells(
      substitution.owner.relation,
      fields[culprit]!,
      units,
      (unit) => `${cellsOf(unit)} ${firstSentence(reasonOf(unit))}`,
    );
    const partners = cells
      .toSpliced(culprit, 1)
      .map((cell) => ` with ${quoted(cell)}`)
      .join("");
    const untaken = printed?.[first] ? "" : " The crate does this even where the `#else` is not taken.";
    const fixes = fixesFor(
      code,
      plan,
      substitution,
      { cell: cells[culprit]!, value: node.values[culprit]!, unit: first },
      source,
    );
    return {
      code,
      span: node.span,
      message: `${subject}${partners} ${reasonOf(first)}.${untaken}${others}`,
      related,
      fixes,
    };
  });
}

function meansSpaces(plan: Plan, { fields, owner: { relation } }: SubstitutionPlan, unit: number): boolean {
  if (fields.some((field) => sourceOf(plan, field).options.trim === false)) return true;
  return fields.every((field) => {
    const text = relation.columnOf(field).cell(unit);
    if (text === text.trim()) return true;
    const cells = relation.cellsOf(field, unit);
    if (cells[0]?.table.quotesSpaces(cells[0].row, cells[0].column)) return true;
    return !cells.some(({ table, row, column }) => lendsSpaces(table.cell(row, column), text));
  });
}

/** Whether the spaces around `text` may be those of `cell`, and not of a width, a string or `to_char`. */
function lendsSpaces(cell: string, text: string): boolean {
  return cell !== cell.trim() || (text.trim() !== "" && cell.toLowerCase().includes(text.toLowerCase()));
}

function fixesFor(
  code: Code,
  plan: Plan,
  substitution: SubstitutionPlan,
  at: { cell: string; value: Value; unit: number },
  source: TokenList,
): Fix[] {
  const { node } = substitution;
  if (code === "stray-spaces") {
    const { relation } = substitution.owner;
    const field = substitution.fields[node.values.indexOf(at.value)]!;
    const cell = field.origin && relation.placeOf(field, at.unit);
    const isPadding = cell && !sliceOf(cell.lines.text, cell.span).startsWith('"') && /^[ \t]|[ \t]$/.test(at.cell);
    const own = sourceOf(plan, field);
    return [
      applying("trim()", at.value),
      ...(isPadding && !("trim" in own.options) ? [pinning(own, { trim: true })] : []),
    ];
  }
  if (code === "cell-precedence")
    return [replacing(node.span, `(${sliceOf(source.text, node.span)})`, "Put it in parentheses")];
  return numberFixes(plan, substitution, at.cell, source);
}

/** Spreadsheets write `TRUE`, which to Rust is an unknown name. */
function spelledBooleans(
  { dialect }: Plan,
  { node, rendering, fields, owner }: SubstitutionPlan,
  printed: Uint8Array,
  source: TokenList,
): Problem | undefined {
  const column = rendering.variants;
  if (node.form !== "tokens" || fields.length !== 1 || node.texts.join("") !== "") return undefined;
  const isVariant = source.spells(source.indexBefore(node.span.start) - 1, "::");
  if (isVariant || !column.values.every((cell) => /^\s*(?:true|false)?\s*$/i.test(cell))) return undefined;
  const units = unitsWhere(column.codes.length, (unit) => /[A-Z]/.test(column.cell(unit)), printed);
  if (units.length === 0) return undefined;
  const { subject, others, related } = reportCells(
    owner.relation,
    fields[0]!,
    units,
    (unit) => `${quoted(column.cell(unit))} is no \`bool\` in Rust`,
  );
  const advice = dialect.say({
    crate: "Change the cells, or use `.to_bool()` in a .csvt template",
    standalone: "Add `.to_bool()`",
  });
  const message = `${subject} is printed as it is, but Rust knows only \`true\` and \`false\`. ${advice}.${others}`;
  const fixes = dialect.offer([applying("to_bool()", node.values[0]!)]);
  return { code: "spelled-boolean", span: node.span, message, related, fixes };
}

function collisions(
  _plan: Plan,
  { node, rendering, fields, owner: { relation } }: SubstitutionPlan,
  printed: Uint8Array,
): Problem | undefined {
  if (node.form !== "ident" && node.form !== "CONST" && node.form !== "Type") return undefined;
  const firstUnits = new Map<string, number>();
  const clashing = new Set<number>();
  for (const unit of distinctUnits(rendering.variants, printed)) {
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
