// A value is a column that we compute, once for each distinct input.
import { isBlank } from "../cells/blanks";
import { METHODS } from "../cells/methods";
import type { Failure } from "../cells/methods/method";
import { hasSameMarks, literalNumber, plainStyle } from "../cells/numbers";
import type { CellStyle } from "../cells/renderer";
import { baseName } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import type { Application, ColumnRef, Match, Operator, Value } from "../syntax/tree";
import { operandsOf } from "../syntax/walk";
import { Column } from "../table/column";
import { identityOf, Memo, once } from "../text/memo";
import { asNumbers, byValue, restated } from "./as-numbers";
import { combine, mapDistinct } from "./distinct";
import { type CurrentGroups, groupValue } from "./group-values";
import { comparing, matching, type Operation } from "./operations";
import { FAILED, type Field, type Relation } from "./relation";
import type { Cell } from "./sheet";

/** Where a value stands. */
export interface ValueContext {
  relation: Relation;
  groups: CurrentGroups;
  /** Nothing for a name that is no column, which has been reported. */
  fieldOf(column: ColumnRef): Field | undefined;
  /** Learns what each value stands for. */
  known: Map<Value, Field>;
  /** Learns which are compared, sorted or summed up. */
  readAsNumbers: Map<Value, { field: Field; relation: Relation }>;
}

export function fieldOfValue(value: Value, context: ValueContext): Field {
  const field = bindValue(value, context);
  context.known.set(value, field);
  return field;
}

/** For a value whose size matters. */
export function fieldOfNumber(value: Value, context: ValueContext): Field {
  const { relation } = context;
  const field = fieldOfValue(value, context);
  context.readAsNumbers.set(value, { field, relation });
  return asNumbers(field, relation);
}

/** The two sides of an `==`, each in its context. A number that was worked out equals any spelling of it. */
export function fieldsOfEquality(sides: readonly Value[], contexts: readonly ValueContext[]): Field[] {
  const fields = sides.map((side, index) => fieldOfValue(side, contexts[index]!));
  if (!fields.some(({ isNumber }) => isNumber)) return fields;
  return fields.map((field, index) => byValue(field, contexts[index]!.relation));
}

function bindValue(value: Value, context: ValueContext): Field {
  const { relation } = context;
  if (value.kind === "column") return context.fieldOf(value) ?? constant("", context);
  if (value.kind === "constant") return constant(value.text, context);
  const bound = (bind = fieldOfValue): Field[] => operandsOf(value).map((operand) => bind(operand, context));
  if (value.kind === "match") {
    const inputs = bound();
    return computed(value, inputs, matching(value, inputs[0]!), relation);
  }
  const { name } = value.method;
  const method = METHODS.get(name);
  if (!method) {
    const isEquality = name === "==" || name === "!=";
    const sides = isEquality ? fieldsOfEquality(value.operands, [context, context]) : bound(fieldOfNumber);
    return computed(value, sides, comparing(name as Operator, sides[1]!.style), relation);
  }
  const inputs = bound(method.takesNumber ? fieldOfNumber : fieldOfValue);
  if (method.of === "table") return tableNames(value, relation.first);
  if (method.of === "group") return groupValue(value, inputs[0], relation, context.groups);
  return computed(value, inputs, { ...method, apply: method.apply!, key: name }, relation);
}

/** A number in a template is Rust's, however its tables spell theirs. Only a point can tell them apart. */
function isRustFraction(text: string): boolean {
  return text.includes(".") && literalNumber(text) !== undefined;
}

function constant(text: string, { relation: home, groups }: ValueContext): Field {
  const read = (): Column => {
    const size = groups.isEmpty ? 1 : home.size;
    return home.derived
      .get("constants", () => new Memo(64))
      .get(`${size} ${text}`, () => new Column(size > 0 ? [text] : [], new Int32Array(size)));
  };
  return {
    role: "computed",
    name: stringLiteral(text),
    home,
    style: isRustFraction(text) ? plainStyle(home.sheet.style) : home.sheet.style,
    read: once(read),
    cellAt: () => undefined,
  };
}

function tableNames({ text }: Application, home: Relation): Field {
  const { sheet } = home;
  const names = new Map(sheet.tables.map((table) => [table, baseName(table.file).replace(/(?<=.)\.[^.]*$/, "")]));
  const read = (): Column =>
    sheet.derived.get("names", () => Column.of(sheet.rowCount, (row) => names.get(sheet.rowAt(row).table)!));
  return { role: "computed", name: text, home, style: sheet.style, read: once(read), cellAt: () => undefined };
}

function computed(value: Application | Match, inputs: readonly Field[], operation: Operation, home: Relation): Field {
  const { style } = inputs[0]!;
  const columns = once(() => inputs.map((input) => home.columnOf(input)));
  const textsAt = (unit: number): string[] => columns().map((column) => column.cell(unit));
  const all = [...inputs.keys()];
  const needed = (texts: readonly string[]): number[] =>
    texts[0] === FAILED ? [0] : (operation.needs?.(texts) ?? all);
  const resultAt = (unit: number): string => {
    const texts = textsAt(unit);
    const result = needed(texts).some((index) => texts[index] === FAILED) ? FAILED : operation.apply(texts, style);
    return typeof result === "string" ? result : FAILED;
  };
  const read = (): Column => {
    const empty = columns().find(({ codes }) => codes.length === 0);
    if (empty) return empty;
    const varying = columns().filter(({ values }) => values.length > 1);
    const variants = combine(varying.length > 0 ? varying : columns());
    const given = columns().map((column) => (column.values.length > 1 ? identityOf(column) : column.values));
    return variants.derived.get(`value ${JSON.stringify([operation.key, given, style])}`, () =>
      mapDistinct(variants, resultAt),
    );
  };
  const cellAt = (unit: number): Cell | undefined =>
    needed(textsAt(unit)).reduce<Cell | undefined>(
      (cell, index) => cell ?? home.cellOf(inputs[index]!, unit),
      undefined,
    );
  return {
    role: "computed",
    name: value.text,
    home,
    isOfGroup: inputs.some((input) => input.isOfGroup),
    isNumber: operation.gives === "number",
    ...spellingOf(value, inputs, operation, (unit) => needed(textsAt(unit))[0]!, home),
    read: once(read),
    cellAt,
    faultAt(unit) {
      const texts = textsAt(unit);
      const broken = needed(texts).find((index) => texts[index] === FAILED);
      if (broken !== undefined) return home.faultOf(inputs[broken]!, unit);
      return { ...(operation.apply(texts, style) as Failure), value, input: texts[0]!, cell: cellAt(unit) };
    },
  };
}

/** How the result spells its numbers: as the input does that `chosenAt` a unit. */
function spellingOf(
  value: Application | Match,
  inputs: readonly Field[],
  operation: Operation,
  chosenAt: (unit: number) => number,
  home: Relation,
): Pick<Field, "style" | "mixed"> {
  const { style } = inputs[0]!;
  const texts = operandsOf(value).map((operand) => (operand.kind === "constant" ? operand.text : undefined));
  const writesPoint = operation.key === "replace" && texts[1] === "," && texts[2] === ".";
  if (operation.gives || writesPoint) return { style: plainStyle(style) };
  // Any other text of the template goes with the cells that it stands in for.
  const hasOwnStyle = (index: number): boolean => texts[index] === undefined || isRustFraction(texts[index]);
  const choices = value.kind === "match" ? [...inputs.keys()].slice(1) : operation.needs ? [...inputs.keys()] : [0];
  const parts = choices.filter(hasOwnStyle).flatMap((index) => inputs[index]!.mixed?.parts ?? inputs[index]!);
  if (parts.every((part) => hasSameMarks(part.style, style))) return { style };
  const styleAt = (unit: number): CellStyle => {
    const index = chosenAt(unit);
    return hasOwnStyle(index) ? home.styleOf(inputs[index]!, unit) : style;
  };
  return { style, mixed: { value, parts, styleAt } };
}

/** For `#option`: a value that fails for want of a filled cell is blank itself. */
export function blankWhereUnfilled(field: Field, home: Relation): Field {
  const column = home.columnOf(field);
  if (!field.faultAt || !column.values.includes(FAILED)) return field;
  const textAt = (unit: number): string =>
    column.cell(unit) === FAILED && isBlank(home.faultOf(field, unit).input) ? "" : column.cell(unit);
  return restated(field, home, () => Column.of(home.size, textAt));
}
