// A value is a column that we compute. Binding finds its kind and its mistakes at once, and looks at no row.
import { equalityOf } from "../cells/equality";
import { type Method, takenAt, type Takes } from "../cells/methods/method";
import { plainStyle } from "../cells/numbers";
import { type Type, typeOfLiteral } from "../cells/types";
import { baseName } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import { mistakeInFormat } from "../syntax/parse-format";
import type { Operation, Value } from "../syntax/tree";
import { reachOf } from "../syntax/walk";
import { Column } from "../table/column";
import { Derived, once } from "../text/memo";
import { asKeys, asNumbers, inOneStyle } from "./as-numbers";
import { bindClosure } from "./closures";
import { computed, isRustFraction } from "./computed";
import type { ValueContext } from "./context";
import { followerOf, placesOf, summaryOf } from "./group-values";
import { meaningOf, mixedKinds, typeGiven, wrongKind } from "./kinds";
import type { Field, Relation } from "./relation";

const CONSTANTS = new Derived<Column>(64);
const TABLE_NAMES = new Derived<Column>(1);

export function fieldOfValue(value: Value, context: ValueContext): Field {
  const field = context.given?.get(value) ?? bindValue(value, context);
  context.notes.values.set(value, field);
  return field;
}

/** For a place that takes only some kinds of value. `user` is the operation that takes it, if one does. */
export function fieldTaken(value: Value, takes: Takes, context: ValueContext, user?: Operation): Field {
  return handedOver(value, fieldOfValue(value, context), takes, context, user);
}

/** The operands of an operation, as its meaning takes them, each in its context. */
export function operandFields(
  operation: Operation,
  contextOf: (operand: number) => ValueContext,
): { meaning: Method; inputs: Field[] } {
  const { operands } = operation;
  const bound = operands.map((operand, index) => fieldOfValue(operand, contextOf(index)));
  const meaning = meaningOf(operation, bound[0]?.type);
  const inputs = bound.map((field, index) => {
    const [takes, context] = [takenAt(meaning, index), contextOf(index)];
    const input = handedOver(operands[index]!, field, takes, context, operation);
    return takes === "key" ? asKeys(input, equalityOf(field.type, bound[1 - index]!.type), context.relation) : input;
  });
  return { meaning, inputs };
}

function handedOver(
  value: Value,
  field: Field,
  takes: Takes,
  { relation, notes }: ValueContext,
  user?: Operation,
): Field {
  const mistake = wrongKind(value, field.type, takes, user);
  if (mistake) notes.mistakes.set(value, mistake);
  if (takes === "number" || takes === "ordered") notes.readAsNumbers.set(value, { field, relation });
  return takes === "number" || takes === "ordered" || takes === "numeral" ? asNumbers(field, relation) : field;
}

function bindValue(value: Value, context: ValueContext): Field {
  if (value.kind === "column") {
    const field = value.parameter ? context.parameters?.get(value.parameter) : context.fieldOf(value);
    return field ?? constant("", "unknown", context);
  }
  if (value.kind === "constant") return constant(value.text, typeOfLiteral(value.literal), context);
  if (reachOf(value)) return bindFunction(value, context);
  if (value.kind === "application" && value.parameter) return bindClosure(value, context, fieldTaken);
  if (value.kind === "application" && value.format) {
    const [operand] = value.operands as [Value];
    if (operand.kind === "column" && operand.whole && context.fieldOf(operand.whole))
      return fieldOfValue(operand, context);
    const mistake = mistakeInFormat(value);
    if (mistake) return (context.notes.mistakes.set(value, mistake), constant("", "unknown", context));
  }
  const { meaning, inputs } = operandFields(value, () => context);
  const type = typeGiven(meaning, inputs);
  if (!type) context.notes.mistakes.set(value, mixedKinds(value));
  if (inputs.length === 0) return constant(meaning.apply!([], []) as string, type!, context);
  const { relation } = context;
  return computed(
    value,
    meaning,
    meaning.collects ? inOneStyle(inputs, relation) : inputs,
    type ?? "unknown",
    relation,
  );
}

function bindFunction(value: Operation, context: ValueContext): Field {
  const reach = reachOf(value);
  if (reach === "table") return tableNames(value, context.relation.first);
  if (reach === "place") return placesOf(value, context.groups);
  const rows = reach === "group" ? context.groups.seeing(value.operands[0]) : undefined;
  const { meaning, inputs } = operandFields(value, () => rows?.context ?? context);
  if (!rows) return followerOf(value, meaning, inputs[0]!, context.relation);
  return summaryOf(value, meaning, (meaning.collects ? inOneStyle(inputs, rows.members.relation) : inputs)[0], rows);
}

function constant(text: string, type: Type, { relation: home, groups }: ValueContext): Field {
  const read = (): Column => {
    const size = groups.isEmpty ? 1 : home.size;
    return CONSTANTS.get(home.units, [size, text], () => new Column(size > 0 ? [text] : [], new Int32Array(size)));
  };
  const style = isRustFraction(text) ? plainStyle(home.sheet.style) : home.sheet.style;
  return { role: "computed", name: stringLiteral(text), home, type, style, read: once(read), cellsAt: () => [] };
}

function tableNames({ text }: Operation, home: Relation): Field {
  const { sheet } = home;
  const names = new Map(sheet.tables.map((table) => [table, baseName(table.file).replace(/(?<=.)\.[^.]*$/, "")]));
  const read = (): Column =>
    TABLE_NAMES.get(sheet.units, "", () => Column.of(sheet.rowCount, (row) => names.get(sheet.rowAt(row).table)!));
  return { role: "computed", name: text, home, type: "text", style: sheet.style, read: once(read), cellsAt: () => [] };
}
