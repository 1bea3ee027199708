// `list.map(|x| …)` and `.filter(|x| …)`. The items become rows, so the body is a column like any other value.
import { FAILED, listOf } from "../cells/lists";
import { TOO_MANY } from "../cells/methods/lists";
import { takenAt, type Takes } from "../cells/methods/method";
import { isList } from "../cells/types";
import type { Application, Name, Operation, Value } from "../syntax/tree";
import { operandsOf, partsOfValue } from "../syntax/walk";
import type { Column } from "../table/column";
import { once } from "../text/memo";
import { encloses } from "../text/span";
import { inOneStyle } from "./as-numbers";
import type { ValueContext } from "./context";
import { combine, distinctUnits, mapDistinct, unitsWhere } from "./distinct";
import { typeGiven } from "./kinds";
import type { Fault, Field } from "./relation";
import { Room, TOO_LONG } from "./room";
import { type Cell, distinctCells } from "./sheet";
import { unnest } from "./unnest";

type Bind = (value: Value, takes: Takes, context: ValueContext, user: Operation) => Field;

export function bindClosure(value: Application, context: ValueContext, bind: Bind): Field {
  const [listValue, body] = value.operands as [Value, Value];
  const [parameter, meaning] = [value.parameter!, value.meanings[0]!];
  const { relation: home, notes } = context;
  const list = bind(listValue, "list", context, value);
  const given = new Map(partsWithout(parameter, body).map((part) => [part, bind(part, "any", context, value)]));
  const inputs = [list, ...given.values()];
  // Rows that agree on all inputs share the calls of the closure.
  const variants = once(() => combine(inputs.map((input) => home.columnOf(input))));
  const firsts = once(() => distinctUnits(variants()));
  const { relation, item, starts } = unnest(parameter, list, value.span, home, firsts);
  if (!notes.parameters.has(parameter)) notes.parameters.set(parameter, item);
  const parameters = new Map(context.parameters).set(parameter, item);
  const bound = bind(body, takenAt(meaning, 1), { ...context, relation, given, parameters }, value);
  const [result] = inOneStyle([bound], relation) as [Field];
  const kept = meaning.sifts ? list : result;

  const [items, results] = [once(() => item.read()), once(() => relation.columnOf(result))];
  const firstOfCode = once(() => new Map(firsts().map((unit) => [variants().codes[unit]!, unit])));
  /** The units of `relation` that hold the items of a row, or of the first row that is like it. */
  const callsOf = (unit: number): number[] => {
    const first = firstOfCode().get(variants().codes[unit]!)!;
    return Array.from({ length: starts()[first + 1]! - starts()[first]! }, (_, index) => starts()[first]! + index);
  };
  const fails = (call: number): boolean => items().cell(call) === FAILED || results().cell(call) === FAILED;
  const room = new Room();
  const isRefused = (): boolean => (starts(), relation.problems.length > 0);
  const listAt = (unit: number): string => {
    const calls = callsOf(unit);
    if (isRefused() || calls.some(fails)) return FAILED;
    if (!meaning.sifts) return listOf(calls.map((call) => results().cell(call)));
    return listOf(calls.filter((call) => results().cell(call) === "true").map((call) => items().cell(call)));
  };
  const cellsOfCall = (unit: number, index?: number): Cell[] =>
    distinctCells([
      ...home.cellsOf(list, unit, index),
      ...inputs.slice(1).flatMap((input) => home.cellsOf(input, unit)),
    ]);
  const faultAt = (unit: number): Fault => {
    const input = home.columnOf(list).cell(unit);
    if (input === FAILED) return home.faultOf(list, unit);
    if (isRefused()) return { ...TOO_MANY, value, input, cell: home.cellOf(list, unit) };
    const calls = callsOf(unit);
    const index = calls.findIndex(fails);
    if (index < 0) return { ...TOO_LONG, value, input, cell: home.cellOf(list, unit) };
    const fault = relation.faultOf(result, calls[index]!);
    // It was found on the first row of its kind, so it must be moved to the same cell of this one.
    const { cell } = fault;
    const own = cellsOfCall(unit, index).find(({ table, column }) => table === cell?.table && column === cell.column);
    return { ...fault, cell: own ?? cell, otherCells: undefined };
  };
  return {
    role: "computed",
    name: value.text,
    home,
    type: (isList(list.type) && typeGiven(meaning, [list, result])) || "unknown",
    isOfGroup: inputs.some(({ isOfGroup }) => isOfGroup),
    style: kept.style,
    mixed: meaning.sifts ? home.mixedOf(list) : undefined,
    read: once((): Column =>
      mapDistinct(variants(), (unit) => {
        const made = room.isUsedUp ? FAILED : listAt(unit);
        return room.takes(made, home.columnOf(list).cell(unit)) ? made : FAILED;
      }),
    ),
    cellsAt(unit, index) {
      if (index === undefined || !meaning.sifts) return cellsOfCall(unit, index);
      const calls = callsOf(unit);
      return cellsOfCall(unit, unitsWhere(calls.length, (place) => results().cell(calls[place]!) === "true")[index]);
    },
    faultAt,
  };
}

/** The largest parts of a closure's body that do not depend on its item. They are worked out once for the row. */
function partsWithout(parameter: Name, value: Value): Value[] {
  const isInner = (name: Name): boolean => name.span.start >= parameter.span.start && !encloses(value.span, name.span);
  const depends = partsOfValue(value).some(
    (part) => part.kind === "column" && part.parameter && isInner(part.parameter),
  );
  return depends ? operandsOf(value).flatMap((operand) => partsWithout(parameter, operand)) : [value];
}
