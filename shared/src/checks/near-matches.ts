// Cells that miss a literal of the template only by a slip: after `==`, in the arms of `match`, or in a list.
import { equalTo } from "../cells/equality";
import { FAILED } from "../cells/lists";
import { codeOf, type Difference, nearMiss, remedyFor, Spellings } from "../cells/nearness";
import { PLAIN_STYLE } from "../cells/numbers";
import { isEquating } from "../cells/order";
import { textOfLiteral } from "../cells/types";
import { type Fix, type Problem, replacing } from "../diagnostics/problem";
import { quoted, ticked } from "../diagnostics/wording";
import type { Plan } from "../evaluate/plan";
import { reportCells } from "../shape/cell-links";
import { unitsWhere } from "../shape/distinct";
import { spellOperand } from "../syntax/spell";
import type { Literal, Value } from "../syntax/tree";
import { applying } from "../syntax/value-fixes";
import { allValuesOf, equalityTestsOf } from "../syntax/walk";
import { Derived } from "../text/memo";
import { at, type Span } from "../text/span";

/** A value that is tested against literals. */
interface Test {
  whole: Value;
  subject: Value;
  literals: Literal[];
  /** Makes the test take `spelled` as it takes `literal`. */
  widened(literal: Literal, spelled: string): { span: Span; text: string };
}

const SPELLINGS = new Derived<Spellings>(1);

export function checkNearMatches(plan: Plan): Problem[] {
  const tests = allValuesOf(plan.call).flatMap(testsOf);
  // A spelling that the call names elsewhere is known to its author.
  const named = new Set(tests.flatMap(({ literals }) => literals.map(textOfLiteral)));
  return tests.flatMap((test) => problemOf(plan, test, named) ?? []);
}

function testsOf(whole: Value): Test[] {
  const after = (mark: string): Test["widened"] => {
    return ({ span }, spelled) => ({ span: at(span.end), text: mark + spelled });
  };
  if (whole.kind === "match") {
    const literals = whole.arms.flatMap(({ patterns = [] }) => patterns);
    // Without `_`, a cell that fits no arm is an error already.
    const isTotal = whole.arms.some(({ patterns }) => !patterns);
    return isTotal ? [{ whole, subject: whole.subject, literals, widened: after(" | ") }] : [];
  }
  const listed = whole.kind === "application" ? equalityTestsOf(whole) : [];
  if (listed[0])
    return [{ whole, subject: listed[0][0], literals: listed.map(([, literal]) => literal), widened: after(", ") }];
  if (whole.kind !== "comparison" || !isEquating(whole.operator)) return [];
  const { value: subject, operator, span, text } = whole;
  const widened: Test["widened"] = (_, spelled) => ({
    span,
    text: `(${text} ${operator === "==" ? "||" : "&&"} ${spellOperand(subject)} ${operator} ${spelled})`,
  });
  return [{ whole, subject, literals: [whole.literal], widened }];
}

function problemOf({ shaping, dialect }: Plan, test: Test, named: ReadonlySet<string>): Problem | undefined {
  const { whole, subject } = test;
  const [field, relation] = [shaping.notes.values.get(subject), shaping.notes.values.get(whole)?.home];
  if (!field || !relation?.has(field) || field.isOfGroup) return undefined;
  const literals = test.literals.filter(({ kind, value }) => kind !== "boolean" && value !== "");
  if (literals.length === 0) return undefined;
  const column = relation.columnOf(field);
  const cells = SPELLINGS.get(column, field.style, () => new Spellings(column.values, field.style));
  const keys = new Spellings(literals.map(textOfLiteral), PLAIN_STYLE);
  const equalities = test.literals.map((literal) => equalTo(literal, field));
  const misses = new Map<string, Difference & { literal: Literal }>();
  for (const literal of literals) {
    const key = textOfLiteral(literal);
    for (const text of cells.near({ text: key, style: PLAIN_STYLE })) {
      const isKnown = text === FAILED || named.has(text) || equalities.some((isEqual) => isEqual(text));
      const miss = isKnown ? undefined : nearMiss(text, key, cells, keys, literal.kind === "number");
      if (miss) misses.set(text, { ...miss, literal });
    }
  }
  if (misses.size === 0) return undefined;

  const units = unitsWhere(relation.size, (unit) => misses.has(column.cell(unit)));
  const describe = (unit: number): string => {
    const { literal, words } = misses.get(column.cell(unit))!;
    return `this differs from ${literal.spelling} only by ${words}`;
  };
  const report = reportCells(relation, field, units, describe);
  const text = column.cell(units[0]!);
  const miss = misses.get(text)!;
  const effect = whole.kind === "match" ? "misses the arm" : "is not equal to";
  const message = `${report.subject} ${effect} ${miss.literal.spelling}, but only because of ${miss.words}. Mend the cell, or name that spelling too.${report.others}`;
  const spelled = dialect.spellValue(text, field.style);
  const fixes = dialect.offer(fixesOf(test, text, miss.literal, spelled ?? quoted(text)));
  const span = whole.kind === "match" ? miss.literal.span : whole.span;
  return { code: codeOf(miss), span, message, related: report.related, fixes };
}

function fixesOf({ subject, literals, widened }: Test, cell: string, literal: Literal, spelled: string): Fix[] {
  const method = literal.kind === "string" ? remedyFor(cell, literal.value) : undefined;
  // The literals must be what the method gives, or it would make them match nothing.
  const suits =
    method === "trim()" || (method === "to_lowercase()" && literals.every(({ value }) => !/\p{Lu}/u.test(value)));
  const { span, text } = widened(literal, spelled);
  return [suits ? applying(method, subject) : replacing(span, text, `Also take ${ticked(spelled)}`)];
}
