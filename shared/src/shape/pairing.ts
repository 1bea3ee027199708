// Which units of two relations a condition may hold for: those of a join, or the items and rows in an `#items`.
import { FAILED } from "../cells/lists";
import { connecting, type Connective } from "../cells/methods/operators";
import type { Application, Value } from "../syntax/tree";
import { operandsOf, reachOf } from "../syntax/walk";
import type { Span } from "../text/span";
import type { ValueContext } from "./context";
import { unitsWhere } from "./distinct";
import { faultsOf } from "./faults";
import { bySide, inOrder, type Pairs, pairsByKey, sharedKeys, type SideName, SIDES } from "./pairs";
import { pairsInRanges, rangeIn } from "./ranges";
import type { Field, Relation } from "./relation";
import { NO_MATCH } from "./selection";
import { fieldOfValue, operandFields } from "./values";

export interface PairedSides {
  left: ValueContext;
  right: ValueContext;
  /** For a column or a function: the sides whose units it depends on. */
  sidesOf(value: Value): SideName[];
  /** Only units with the same number can be a pair, and none with -1. */
  groups?: Record<SideName, Int32Array>;
}

/** One side of the equalities that a condition asks for. */
export interface Keys {
  relation: Relation;
  values: Value[];
  fields: Field[];
}

export interface Pairing extends Record<SideName, Keys> {
  /** Nothing if they would be too many, or a key fails. */
  pairs?: Pairs;
  /** What is left to test of each pair. */
  rest?: Value;
}

/** With more pairs than this to try for units whose keys fail, the failures are reported at once. */
const MAX_DOUBTFUL_PAIRS = 200_000;

/** Takes the time of the units and of the pairs found, up to a logarithm. Problems go to `made`, at `span`. */
export function pairUp(condition: Value | undefined, sides: PairedSides, made: Relation, span: Span): Pairing {
  const terms = condition ? termsOf(condition) : [];
  const sideOf = (value: Value): SideName | undefined => {
    const found = new Set(sidesIn(value, sides));
    return found.size > 1 ? undefined : found.has("right") ? "right" : "left";
  };
  const equalities = terms.filter(isEquality).filter(({ operands }) => {
    const [first, second] = operands.map(sideOf);
    return first && second && first !== second;
  });
  const keyed = equalities.map((term) => {
    const { inputs } = operandFields(term, (operand) => sides[sideOf(term.operands[operand]!)!]);
    return sideOf(term.operands[0]!) === "left" ? inputs : inputs.toReversed();
  });
  const keys = bySide((name, index): Keys => ({
    relation: sides[name].relation,
    values: equalities.map(({ operands }) => operands.find((operand) => sideOf(operand) === name)!),
    fields: keyed.map((pair) => pair[index]!),
  }));
  const range = rangeIn(terms, sideOf, sides);
  const columns = bySide((name) => keys[name].fields.map((field) => keys[name].relation.columnOf(field)));
  const advice =
    keyed.length > 0 || range
      ? "Compare a column that tells more rows apart"
      : "Add an `==` between a value of each side";

  // A unit whose key fails, or is text among numbers, cannot be looked up. It is tried with all that it might match.
  const odd = bySide((name) => {
    const { relation } = sides[name];
    const failing = columns[name].filter(({ values }) => values.includes(FAILED));
    const isOdd = (unit: number): boolean =>
      failing.some((column) => column.cell(unit) === FAILED) || range?.isOdd(name, unit) === true;
    return unitsWhere(relation.size, isOdd);
  });
  const codes = sharedKeys(
    columns,
    bySide((name) => sides[name].relation.size),
    sides.groups,
  );
  const plain = bySide((name) => without(codes[name], odd[name]));
  const found = range ? pairsInRanges(plain, range) : pairsByKey(plain);
  const doubtful = bySide((name) => {
    const guards = odd[name].length > 0 ? terms.filter((term) => sideOf(term) === name) : [];
    const truths = guards.map((guard) => sides[name].relation.columnOf(fieldOfValue(guard, sides[name])));
    return odd[name].filter((unit) => truths.every((truth) => truth.cell(unit) !== "false"));
  });
  if (doubtful.left.length + doubtful.right.length === 0) {
    const settled = new Set<Value>([...equalities, ...(range?.terms ?? [])]);
    const rest = allOfTerms(
      condition,
      terms.filter((term) => !settled.has(term)),
    );
    return { ...keys, pairs: made.allows(found.count, span, advice) ? found.make() : undefined, rest };
  }

  const isSound = (index: number): boolean =>
    [columns.left, columns.right].every((all) => !all[index]!.values.includes(FAILED));
  const loose = sharedKeys(
    bySide((name) => columns[name].filter((_, index) => isSound(index))),
    bySide((name) => codes[name].length),
    sides.groups,
  );
  const tried = [
    pairsByKey({ left: only(loose.left, doubtful.left), right: loose.right }),
    pairsByKey({ left: without(loose.left, doubtful.left), right: only(loose.right, doubtful.right) }),
  ];
  const triedCount = tried[0]!.count + tried[1]!.count;
  const faults = (triedCount > MAX_DOUBTFUL_PAIRS ? SIDES : []).flatMap((name) =>
    [...keys[name].fields, ...(range?.fields[name] ?? [])].flatMap((field) =>
      faultsOf(keys[name].relation, field, new Set(doubtful[name])),
    ),
  );
  made.problems.push(...faults);
  const isAllowed =
    faults.length === 0 &&
    made.allows(found.count + triedCount, span, range ? "Leave out the rows that have text among numbers" : advice);
  return {
    ...keys,
    pairs: isAllowed
      ? inOrder(
          [found, ...tried].map((pairs) => pairs.make()),
          codes.left.length,
        )
      : undefined,
    rest: condition,
  };
}

/** The parts that must all hold. */
function termsOf(condition: Value): Value[] {
  return condition.kind === "chain" && !condition.connectives.includes("||")
    ? condition.operands.flatMap(termsOf)
    : [condition];
}

function allOfTerms(condition: Value | undefined, operands: Value[]): Value | undefined {
  if (operands.length < 2 || condition?.kind !== "chain") return operands[0];
  const connectives = operands.slice(1).map((): Connective => "&&");
  return { ...condition, operands, connectives, meanings: [connecting(connectives)] };
}

function isEquality(term: Value): term is Application {
  return term.kind === "application" && term.method.name === "==";
}

function sidesIn(value: Value, sides: PairedSides): SideName[] {
  if (value.kind === "column" && value.parameter) return [];
  return value.kind === "column" || reachOf(value)
    ? sides.sidesOf(value)
    : operandsOf(value).flatMap((operand) => sidesIn(operand, sides));
}

function without(codes: Int32Array, units: readonly number[]): Int32Array {
  const kept = codes.slice();
  for (const unit of units) kept[unit] = NO_MATCH;
  return kept;
}

function only(codes: Int32Array, units: readonly number[]): Int32Array {
  const kept = new Int32Array(codes.length).fill(NO_MATCH);
  for (const unit of units) kept[unit] = codes[unit]!;
  return kept;
}
