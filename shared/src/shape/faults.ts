// Values that cannot be had for a row that reaches them.
import { displayed, FAILED } from "../cells/lists";
import { isComparing } from "../cells/order";
import { type Fix, type Problem, replacing } from "../diagnostics/problem";
import { quoted, ticked } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import type { Match, Value } from "../syntax/tree";
import { applying, joiningFix, NEVER_JOINS } from "../syntax/value-fixes";
import { isOperation, operandsOf } from "../syntax/walk";
import { at, type Span } from "../text/span";
import { firstSentence, reportOrigins } from "./cell-links";
import { unitsWhere } from "./distinct";
import type { Fault, Field, Relation } from "./relation";
import { distinctCells, placeOfCell } from "./sheet";

const MAX_ADDED_ARMS = 200;

/** One problem for each method or `match` in `field` that fails, on all units or on those marked in `reached`. */
export function faultsOf(relation: Relation, field: Field, reached?: Uint8Array | ReadonlySet<number>): Problem[] {
  const { values, codes } = relation.columnOf(field);
  const failed = field.faultAt ? values.indexOf(FAILED) : -1;
  if (failed < 0) return [];
  const isReached = (unit: number): boolean =>
    reached instanceof Uint8Array ? reached[unit] === 1 : (reached?.has(unit) ?? true);
  const byValue = new Map<Value, Map<number, Fault>>();
  for (const unit of unitsWhere(codes.length, (unit) => codes[unit] === failed && isReached(unit))) {
    const fault = relation.faultOf(field, unit);
    byValue.set(fault.value, (byValue.get(fault.value) ?? new Map<number, Fault>()).set(unit, fault));
  }
  return Array.from(byValue.values(), (faults) => problemOf(relation, faults));
}

function problemOf(relation: Relation, faults: ReadonlyMap<number, Fault>): Problem {
  const all = [...faults.values()];
  const { value, reason, code = "bad-value" } = all[0]!;
  const describe = (unit: number): string =>
    `${quoted(displayed(faults.get(unit)!.input))} ${firstSentence(faults.get(unit)!.reason)}`;
  const { subject, others, related } = reportOrigins(relation, faults.keys(), (unit) => faults.get(unit)!, describe);
  const message = `${subject} ${reason}.${others}`;
  if (value.kind !== "match") {
    const fixes = remediesOf(all[0]!);
    const isNamed =
      isOperation(value) &&
      !all[0]!.subject &&
      (isComparing(value.method.name) || (value.kind === "application" && value.form === "method"));
    if (isNamed)
      return { code, span: { start: value.method.span.start, end: value.span.end }, message, related, fixes };
    const isCalculated = value.kind === "application" && value.form !== "function";
    if (!isCalculated) return { code, span: value.span, message, related, fixes };
    const { cell, otherCells } = all[0]!;
    const rest = distinctCells([...(cell ? [cell] : []), ...(otherCells?.() ?? [])]).slice(1);
    const context = rest.map((other) => ({
      ...placeOfCell(other),
      message: "a cell that goes into it too",
      isContext: true,
    }));
    const joining = mayMeanJoining(all[0]!) ? joiningFix(value) : undefined;
    return {
      code,
      span: value.span,
      message: `${ticked(value.text.replace(/\s+/g, " "))} fails. ${message}${joining ? ` ${NEVER_JOINS}` : ""}`,
      related: [...related, ...context],
      fixes: [...fixes, ...(joining ? [joining] : [])],
    };
  }
  const missing = [...new Set(all.map(({ input }) => input))];
  const fixes = [
    ...(missing.length > MAX_ADDED_ARMS
      ? []
      : [addingArms(value, missing.map(armFor), `Add the missing ${missing.length > 1 ? "arms" : "arm"}`)]),
    addingArms(value, [`_ => ${subjectOf(value)}`], "Add an arm for all else"),
  ];
  return { code: "bad-value", span: { start: value.span.start, end: value.subject.span.end }, message, related, fixes };
}

function remediesOf({ value, subject, remedies = [], operand = 0 }: Fault): Fix[] {
  return remedies.map((remedy) => applying(remedy, subject ?? operandsOf(value)[operand]!));
}

function mayMeanJoining({ value, input, code, subject }: Fault): boolean {
  return isOperation(value) && value.method.name === "+" && !code && !subject && /\p{L}/u.test(input);
}

/** It gives the text itself, until its author says otherwise. */
export function armFor(text: string): string {
  return `${stringLiteral(text)} => ${stringLiteral(text)}`;
}

function subjectOf(match: Match): string {
  return writtenIn(match, { start: match.span.start + "match".length, end: match.body.start }).trim();
}

function writtenIn({ text, span }: Match, { start, end }: Span): string {
  return text.slice(start - span.start, end - span.start);
}

function addingArms(match: Match, arms: readonly string[], title: string): Fix {
  const last = match.arms.at(-1);
  if (!last) return replacing(match.body, `{ ${arms.join(", ")} }`, title);
  const gap = /\r?\n[ \t]*$/.exec(writtenIn(match, { start: match.body.start, end: last.span.start }))?.[0] ?? " ";
  return replacing(at(last.span.end), arms.map((arm) => `,${gap}${arm}`).join(""), title);
}
