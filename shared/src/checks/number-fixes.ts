import { isBlank } from "../cells/blanks";
import { numberTypeOf } from "../cells/cell-tokens";
import { isFloat, misfit, NUMBER_TYPES, TEXT_FORMULA, tidyNumber } from "../cells/numbers";
import { type Fix, replacing } from "../diagnostics/problem";
import { ticked } from "../diagnostics/wording";
import type { Plan, SubstitutionPlan } from "../evaluate/plan";
import type { TokenList } from "../rust/token-list";
import type { Field } from "../shape/relation";
import type { Source, Substitution, Value } from "../syntax/tree";
import { applying, spelledApart } from "../syntax/value-fixes";
import { allValuesOf, isOfGroup } from "../syntax/walk";
import { at, encloses, join, sliceOf } from "../text/span";
import { declaredType } from "./declared-type";
import { pinning } from "./option-fixes";

/** For a substitution that fails on `cell`, if it has a numeric suffix. */
export function numberFixes(plan: Plan, substitution: SubstitutionPlan, cell: string, source: TokenList): Fix[] {
  const { node, fields, rendering } = substitution;
  const typed = node.form === "tokens" && fields.length === 1 ? numberTypeOf(node.texts) : undefined;
  if (!typed) return [];
  const { style } = fields[0]!;
  const declared = declaredType(source, node, typed.type);
  const withType = (fix: Fix, type: string): Fix => ({
    ...fix,
    edits: declared ? [{ span: join(declared, declared), text: type }, ...fix.edits] : fix.edits,
  });
  if (isBlank(cell)) {
    const optional = givingNone(plan, node, source.text);
    return [
      ...(optional ? [withType(optional, `Option<${typed.type}>`)] : []),
      ...leavingOut(plan, substitution, cell, source.text),
    ];
  }
  if (TEXT_FORMULA.pattern.test(cell)) return plan.dialect.offer([applying(TEXT_FORMULA.remedy, node.values[0]!)]);
  const isAmbiguous = !isFloat(typed.type) && /^[-+]?[1-9]\d{0,2}\.000$/.test(cell.trim());
  if (isAmbiguous || tidyNumber(cell, style) === undefined || node.texts.join("") !== typed.suffix) {
    const separators = separatorFixes(plan, substitution.fields[0]!, cell);
    return separators.length > 0 ? separators : leavingOut(plan, substitution, cell, source.text);
  }
  const numbers = rendering.variants.values.flatMap((value) => tidyNumber(value, style) ?? []);
  const candidates = NUMBER_TYPES.filter((type) => (isFloat(type) ? type === "f64" : !type.endsWith("size")));
  const wider = candidates.find((type) => numbers.every((number) => misfit(number, type) === undefined));
  if (!wider || wider === typed.type) return [];
  const start = node.span.start + sliceOf(source.text, node.span).lastIndexOf(typed.type);
  return [withType(replacing({ start, end: start + typed.type.length }, wider, `Change to \`${wider}\``), wider)];
}

function givingNone({ dialect }: Plan, node: Substitution, text: string): Fix | undefined {
  const title = "Give `None` for a blank cell";
  const written = sliceOf(text, node.span);
  const spelled = dialect.say({
    crate: `#find(${sliceOf(text, node.values[0]!.span)} != "") { Some(${written}) } #else { None }`,
    standalone: `#option${written[1] === "{" ? `(${written.slice(1)})` : written.slice(1).trimStart()}`,
  });
  return replacing(node.span, spelled, title);
}

/** Adds a condition to the nearest block that repeats, or a step if the rows are also counted outside that. */
function leavingOut(
  { dialect, call, relation }: Plan,
  { node, owner, fields }: SubstitutionPlan,
  cell: string,
  text: string,
): Fix[] {
  const [value] = node.values as [Value];
  const { directive, condition, keyword, isLegacy } = owner.node;
  const spelled = dialect.spellValue(cell, fields[0]!.style);
  const isMixed = condition?.kind === "chain" && condition.connectives.includes("||");
  const isFormatted = value.kind === "application" && value.form === "format";
  const canSay = (directive === "each" || directive === "rows") && !isLegacy && !fields[0]!.isOfGroup && !isFormatted;
  if (!canSay || spelled === undefined || (isMixed && !dialect.hasExpressions)) return [];
  const comparison = `${spelledApart(value, (span) => sliceOf(text, span))} != ${spelled}`;
  const title = `Leave such rows out with ${ticked(comparison)}`;
  const isCounted = allValuesOf(call).some((part) => isOfGroup(part) && !encloses(owner.node.span, part.span));
  if (isCounted && owner.relation === relation)
    return [replacing(at(call.root!.span.start), `filter(${comparison}), `, title)];
  if (!condition) return [replacing(at(keyword.end), `(${comparison})`, title)];
  const before = sliceOf(text, condition.span);
  return [replacing(condition.span, `${isMixed ? `(${before})` : before} && ${comparison}`, title)];
}

export function separatorFixes(plan: Plan, field: Field, cell: string): Fix[] {
  const source = sourceOf(plan, field);
  if (source.options.decimal ?? source.options.thousands) return [];
  const text = cell.trim();
  const thousands = /^[-+]?\d{1,3}([.,'’\s])\d{3}(?:\1\d{3})*(?:(?!\1)[.,]\d+)?$/.exec(text)?.[1]?.replace(/\s/, " ");
  const hasDecimalComma = /,\d+$/.test(text);
  return plan.dialect.offer([
    ...(/^[-+]?\d*,\d+$/.test(text) ? [pinning(source, { decimal: "," })] : []),
    ...(/^[-+]?\d{1,3}\.\d{3}$/.test(text) ? [pinning(source, { decimal: "." })] : []),
    ...(thousands
      ? [pinning(source, hasDecimalComma && thousands !== "," ? { decimal: ",", thousands } : { thousands })]
      : []),
  ]);
}

/** The source whose options say how the field's numbers are written. */
export function sourceOf({ shaping, relation }: Plan, { style }: Field): Source {
  return shaping.sheets.find((sheet) => sheet.style === style)?.source ?? relation.sheet.source;
}
