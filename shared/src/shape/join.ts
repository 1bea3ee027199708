import type { Chain, ColumnRef, Condition, Join, Value } from "../syntax/tree";
import { columnsOf, operandsOf, partsOfValue } from "../syntax/walk";
import { once } from "../text/memo";
import { faultsOf } from "./faults";
import { doubtsOfLeftJoin, type Keys, noMatch } from "./join-problems";
import { type Pairs, pairsOf, pairsWhere, type Side, unpairedUnits, withUnpaired } from "./pairs";
import { Relation } from "./relation";
import { NO_MATCH, Selection } from "./selection";
import type { Shaping } from "./shaping";
import { fieldsOfEquality, type ValueContext } from "./values";

const NO_PAIRS: Pairs = { left: new Int32Array(0), right: new Int32Array(0) };

/** Each row becomes one for each row of the other tables that it matches. */
export function applyJoin(step: Join, before: Relation, shaping: Shaping): Relation {
  const other = Relation.of(shaping.sheets.find(({ source }) => source === step)!);
  const relation: Relation = paired(step, before, other, (made) => matches(step, made, other, shaping));
  shaping.names.open(step.span, relation);
  return relation;
}

function paired({ alias }: Join, before: Relation, other: Relation, find: (made: Relation) => Pairs): Relation {
  const pairs = once((): Pairs => find(relation));
  const relation = before.next(() => pairs().left);
  const selection = once(() => Selection.of(pairs().right, other.derived));
  relation.joined = { sheet: other.sheet, rows: () => pairs().right };
  for (const field of other.added) {
    relation.added.push({
      ...field,
      name: `${alias.name}.${field.name}`,
      home: relation,
      origin: { ...field.origin!, alias: alias.name },
      read: () => selection().gather(field.read()),
      cellAt: (unit) => (pairs().right[unit] === NO_MATCH ? undefined : field.cellAt(pairs().right[unit]!)),
    });
  }
  return relation;
}

function matches(step: Join, relation: Relation, other: Relation, shaping: Shaping): Pairs {
  const { condition, keepsUnmatched, span } = step;
  const before = relation.parent!;
  if (!condition) return NO_PAIRS;
  /** The names of the other table mean its columns in `stand`. */
  const contextIn = (stand: Relation): ValueContext => ({
    ...shaping.contextOf(stand),
    fieldOf(column) {
      const field = shaping.names.resolve(column);
      return field?.home === relation ? stand.added[field.origin!.index] : field;
    },
  });
  const { equalities, rest } = splitCondition(condition, step.alias.name);
  const keys = equalities.map((sides) => fieldsOfEquality(sides, [contextIn(before), contextIn(other)]));
  const left: Keys = { relation: before, fields: keys.map(([field]) => field!) };
  const right: Keys = { relation: other, fields: keys.map(([, field]) => field!) };
  const faults = [left, right].flatMap((side) => side.fields.flatMap((field) => faultsOf(side.relation, field)));
  relation.problems.push(...faults);
  if (faults.length > 0) return NO_PAIRS;

  const advice =
    equalities.length > 0
      ? "Join on a column that tells more rows apart"
      : "Add an `==` between a column of each table";
  const candidates = pairsOf(sideOf(left), sideOf(right), (count) => relation.allows(count, span, advice));
  if (!candidates) return NO_PAIRS;
  const pairs = rest
    ? pairsWhere(candidates, shaping.predicate(rest, contextIn(paired(step, before, other, () => candidates))))
    : candidates;

  const unpaired = unpairedUnits(pairs, before.size);
  if (unpaired.length === 0) return pairs;
  if (keepsUnmatched) relation.problems.push(...doubtsOfLeftJoin(step, left, right, unpaired));
  // A cell that could not be compared is what is wrong with its row.
  else if (!shaping.comparisons.some(({ failures }) => failures.size > 0))
    relation.problems.push(noMatch(step, left, right, unpaired));
  return keepsUnmatched ? withUnpaired(pairs, unpaired) : pairs;
}

function sideOf({ relation, fields }: Keys): Side {
  return { size: relation.size, keys: fields.map((field) => relation.columnOf(field)) };
}

/** The equalities between a value of each side that must all hold, with the call's own side first, and all else. */
function splitCondition(condition: Condition, alias: string): { equalities: [Value, Value][]; rest?: Condition } {
  const termsOf = (part: Condition): Condition[] =>
    part.kind === "chain" && !part.connectives.includes("||") ? part.operands.flatMap(termsOf) : [part];
  const isOfOther = ({ qualifier }: ColumnRef): boolean => qualifier?.name === alias;
  const isOwn = (value: Value): boolean => !columnsOf(value).some(isOfOther);
  const isOthers = (value: Value): boolean =>
    !isOwn(value) &&
    partsOfValue(value).every((part) =>
      part.kind === "column" ? isOfOther(part) : part.kind === "constant" || operandsOf(part).length > 0,
    );
  const equalities: [Value, Value][] = [];
  const operands = termsOf(condition).filter((term) => {
    if (term.kind !== "test" || term.value.kind !== "application" || term.value.method.name !== "==") return true;
    const [own, others] = [term.value.operands.find(isOwn), term.value.operands.find(isOthers)];
    if (own && others) equalities.push([own, others]);
    return !own || !others;
  });
  const rest: Chain = { kind: "chain", span: condition.span, operands, connectives: operands.slice(1).map(() => "&&") };
  return { equalities, rest: operands.length > 0 ? rest : undefined };
}
