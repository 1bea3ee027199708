// Rows that find no partner in a join, or one that is hardly meant.
import { isBlank } from "../cells/blanks";
import { codeOf, type Difference, nearKey, nearMiss, remedyFor, Spellings } from "../cells/nearness";
import { type Fix, MAX_RELATED, type Problem, replacing } from "../diagnostics/problem";
import { baseName, counted, nearest, quoted, ticked } from "../diagnostics/wording";
import { spellOperand } from "../syntax/spell";
import type { Join } from "../syntax/tree";
import { applying } from "../syntax/value-fixes";
import type { Column } from "../table/column";
import { once } from "../text/memo";
import { at } from "../text/span";
import { lineLabel, reportCells } from "./cell-links";
import { combine, distinctUnits, unitsWhere } from "./distinct";
import type { Keys } from "./pairing";
import type { Pairs, SideName } from "./pairs";

const MAX_SUGGESTION_CANDIDATES = 2000;

type BothKeys = Record<SideName, Keys>;

/** `index` tells which of the keys differs from `key`, that of the row at `partner`. */
type Miss = Difference & { key: string; index: number; partner: number };

export function noMatch({ alias, condition, span }: Join, keys: BothKeys, units: readonly number[]): Problem {
  const { relation, fields } = keys.left;
  const lack = `has no match in ${ticked(alias.name)}`;
  const toLeft = replacing(at(span.start), "left_", "Change to `left_join`, which keeps such rows");
  const advice = "Mend it, or use `left_join` to keep such rows with blanks";
  const problem = { code: "join-no-match", span: condition!.span, fixes: [toLeft] } satisfies Partial<Problem>;
  if (fields.length === 0) {
    const related = units
      .slice(0, MAX_RELATED)
      .map((unit) => ({ ...relation.rowPlace(unit), message: `this row ${lack}` }));
    const line = lineLabel(relation, relation.rowAt(units[0]!));
    const others = units.length > 1 ? ` This concerns ${counted(units.length, "row")}.` : "";
    return { ...problem, message: `The row on ${line} ${lack}. ${advice}.${others}`, related };
  }
  const miss = missFinder(keys)(units[0]!);
  const field = fields[miss?.index ?? 0]!;
  const column = relation.columnOf(field);
  const describe = (unit: number): string => `${quoted(column.cell(unit))} ${lack}`;
  const { subject, others, related } = reportCells(relation, field, units, describe);
  if (miss) {
    const message = `${subject} ${lack}. It differs from ${quoted(miss.key)} only by ${miss.words}. Mend one of them.${others}`;
    return { ...problem, message, related, fixes: [...remediesOf(miss, keys, units[0]!), toLeft] };
  }
  const typed = column.cell(units[0]!);
  const { values } = columnsOf(keys.right)[0]!;
  const isComparable = /\p{L}/u.test(typed) && !values.includes(typed);
  const meant = isComparable ? nearest(typed, values.slice(0, MAX_SUGGESTION_CANDIDATES)) : undefined;
  const message = `${subject} ${lack}${meant === undefined ? "" : `, where the nearest is ${quoted(meant)}`}. ${advice}.${others}`;
  return { ...problem, message, related };
}

/** A left join would turn a slip into blanks without a word. */
export function doubtsOfLeftJoin({ alias, condition }: Join, keys: BothKeys, units: readonly number[]): Problem[] {
  const { span } = condition!;
  const { left, right } = keys;
  const missAt = missFinder(keys);
  const first = units.find(missAt);
  if (first === undefined) {
    const message = `No row has a match in ${ticked(alias.name)}, so all its columns are blank.`;
    const isTotal = units.length === left.relation.size && right.relation.size > 0;
    return isTotal ? [{ code: "never-matches", span, message }] : [];
  }
  const miss = missAt(first)!;
  const { subject, others, related } = reportCells(
    left.relation,
    left.fields[miss.index]!,
    units.filter((unit) => missAt(unit)?.index === miss.index),
    (unit) => `this differs from ${quoted(missAt(unit)!.key)} only by ${missAt(unit)!.words}`,
  );
  const partner = right.relation.placeOf(right.fields[miss.index]!, miss.partner);
  const fixes = remediesOf(miss, keys, first);
  const advice = `Mend one of them${fixes[0] ? `, or ${fixes[0].title.replace("Add", "add")}` : ""}`;
  return [
    {
      code: codeOf(miss),
      span,
      message: `${subject} has no match in ${ticked(alias.name)}, but only because of ${miss.words}: that table has ${quoted(miss.key)}. ${advice}.${others}`,
      related: [...related, { ...partner, message: "the key that it nearly matches", isContext: true }],
      fixes,
    },
  ];
}

/** A blank says that a row has no partner, and not that it has the one whose key was left out. */
export function blankKeys({ alias, condition, keyword, span }: Join, keys: BothKeys, pairs: Pairs): Problem[] {
  const { left, right } = keys;
  const columns = columnsOf(left);
  if (columns.length === 0 || !columns.every(({ values }) => values.some(isBlank))) return [];
  const blank = unitsWhere(pairs.left.length, (pair) => columns.every((one) => isBlank(one.cell(pairs.left[pair]!))));
  if (blank.length === 0) return [];
  const units = blank.map((pair) => pairs.left[pair]!);
  const { subject, others, related } = reportCells(left.relation, left.fields[0]!, units, () => "a blank key");
  const partner = pairs.right[blank[0]!]!;
  const { table, row } = right.relation.rowAt(partner);
  const key = spellOperand(left.values[0]!);
  const test = `${key}${units.every((unit) => columns[0]!.cell(unit) === "") ? "" : ".trim()"} != ""`;
  const edits = [
    ...(keyword.name === "join" ? [{ span: at(span.start), text: "left_" }] : []),
    { span: at(condition!.span.end), text: ` && ${test}` },
  ];
  return [
    {
      code: "blank-key",
      span: condition!.span,
      message: `${subject} is blank, and so matches the row of ${ticked(alias.name)} on line ${table.lineOf(row)} of ${baseName(table.file)}, whose key is blank too. To give it no match, add \`&& ${test}\`.${others}`,
      related: [...related, { ...right.relation.placeOf(right.fields[0]!, partner), message: "its match" }],
      fixes: columns.length === 1 ? [{ title: "Give blank keys no match", edits }] : [],
    },
  ];
}

function columnsOf({ relation, fields }: Keys): Column[] {
  return fields.map((field) => relation.columnOf(field));
}

/** Tells of a row on the left the row whose keys it misses only by a slip. */
function missFinder({ left, right }: BothKeys): (unit: number) => Miss | undefined {
  if (left.fields.length === 0) return () => undefined;
  const [ours, theirs] = [left, right].map((keys) => {
    const columns = columnsOf(keys);
    const styles = keys.fields.map(({ style }) => style);
    const keyAt = (unit: number): string =>
      columns.map((column, index) => nearKey({ text: column.cell(unit), style: styles[index]! })).join("\0");
    const spellings = once(() => columns.map(({ values }, index) => new Spellings(values, styles[index]!)));
    return { columns, keyAt, spellings, variants: combine(columns) };
  });
  const partners = new Map(distinctUnits(theirs!.variants).map((unit) => [theirs!.keyAt(unit), unit]));
  const find = (unit: number): Miss | undefined => {
    const partner = partners.get(ours!.keyAt(unit));
    if (partner === undefined) return undefined;
    const index = ours!.columns.findIndex(
      (column, place) => column.cell(unit) !== theirs!.columns[place]!.cell(partner),
    );
    if (index < 0) return undefined;
    const key = theirs!.columns[index]!.cell(partner);
    const miss = nearMiss(
      ours!.columns[index]!.cell(unit),
      key,
      ours!.spellings()[index]!,
      theirs!.spellings()[index]!,
    );
    return miss && { ...miss, key, index, partner };
  };
  const known = new Map<number, Miss | undefined>();
  return (unit) => {
    const code = ours!.variants.codes[unit]!;
    return (known.has(code) ? known : known.set(code, find(unit))).get(code);
  };
}

function remediesOf(miss: Miss, { left, right }: BothKeys, unit: number): Fix[] {
  const method = remedyFor(columnsOf(left)[miss.index]!.cell(unit), miss.key);
  if (!method) return [];
  const edits = [left, right].flatMap(({ values }) => applying(method, values[miss.index]!).edits);
  return [{ title: `Add \`.${method}\` to both keys`, edits }];
}
