// An operation as a column, worked out once for each distinct input.
import { literalNumber } from "../cells/exact";
import type { Failure, Method } from "../cells/methods/method";
import { hasSameMarks, plainStyle } from "../cells/numbers";
import type { CellStyle } from "../cells/renderer";
import type { Type } from "../cells/types";
import type { Operation } from "../syntax/tree";
import type { Column } from "../table/column";
import { Derived, identityOf, once } from "../text/memo";
import { combine, mapDistinct } from "./distinct";
import { FAILED, type Field, type Relation } from "./relation";
import { type Cell, distinctCells } from "./sheet";

const RESULTS = new Derived<Column>(24);

export function computed(
  value: Operation,
  meaning: Method,
  inputs: readonly Field[],
  type: Type,
  home: Relation,
): Field {
  const columns = once(() => inputs.map((input) => home.columnOf(input)));
  const textsAt = (unit: number): string[] => columns().map((column) => column.cell(unit));
  const all = [...inputs.keys()];
  const needed = (texts: readonly string[]): number[] =>
    texts[0] === FAILED ? [0] : (meaning.needs?.(texts, inputs) ?? all);
  const resultOf = (texts: readonly string[]): string | Failure => meaning.apply!(texts, inputs);
  const resultAt = (unit: number): string => {
    const texts = textsAt(unit);
    const result =
      texts.includes(FAILED) && needed(texts).some((index) => texts[index] === FAILED) ? FAILED : resultOf(texts);
    return typeof result === "string" ? result : FAILED;
  };
  const read = (): Column => {
    const empty = columns().find(({ codes }) => codes.length === 0);
    if (empty) return empty;
    const varying = columns().filter(({ values }) => values.length > 1);
    const variants = combine(varying.length > 0 ? varying : columns());
    const given = columns().map((column) => (column.values.length > 1 ? identityOf(column) : column.values));
    const key = [meaning.key ?? identityOf(meaning), given, inputs.map(({ type, style }) => [type, style])];
    return RESULTS.get(variants, key, () => mapDistinct(variants, resultAt));
  };
  const cellsAt = (unit: number): Cell[] =>
    distinctCells(needed(textsAt(unit)).flatMap((index) => home.cellsOf(inputs[index]!, unit)));
  return {
    role: "computed",
    name: value.text,
    home,
    type,
    isOfGroup: inputs.some((input) => input.isOfGroup),
    ...spellingOf(value, meaning, inputs, (unit) => needed(textsAt(unit))[0]!, home),
    read: once(read),
    cellsAt: rememberingLast(cellsAt),
    faultAt(unit) {
      const texts = textsAt(unit);
      const broken = needed(texts).find((index) => texts[index] === FAILED);
      if (broken !== undefined) return home.faultOf(inputs[broken]!, unit);
      const failure = resultOf(texts) as Failure;
      const { operand = 0 } = failure;
      return {
        ...failure,
        value,
        input: texts[operand]!,
        cell: home.cellOf(inputs[operand]!, unit) ?? cellsAt(unit)[0],
      };
    },
  };
}

/** Columns that each use the one before twice would otherwise take exponential time. */
function rememberingLast(cellsAt: Field["cellsAt"]): Field["cellsAt"] {
  let last: { unit: number; item?: number; cells: Cell[] } | undefined;
  return (unit, item) => {
    if (last?.unit !== unit || last.item !== item) last = { unit, item, cells: cellsAt(unit, item) };
    return last.cells;
  };
}

/** A number in a template is Rust's, however its tables spell theirs. Only a point can tell them apart. */
export function isRustFraction(text: string): boolean {
  return text.includes(".") && literalNumber(text) !== undefined;
}

/** How the result spells its numbers: as the input does that is `chosenAt` a unit. */
function spellingOf(
  value: Operation,
  meaning: Method,
  inputs: readonly Field[],
  chosenAt: (unit: number) => number,
  home: Relation,
): Pick<Field, "style" | "mixed"> {
  const { style } = inputs[0]!;
  const texts = value.operands.map((operand) => (operand.kind === "constant" ? operand.text : undefined));
  const writesPoint = value.method.name === "replace" && texts[1] === "," && texts[2] === ".";
  if (typeof meaning.gives === "string" || writesPoint) return { style: plainStyle(style) };
  // Any other text of the template goes with the cells that it stands in for.
  const hasOwnStyle = (index: number): boolean => texts[index] === undefined || isRustFraction(texts[index]);
  const choices = [...inputs.keys()].filter((index) => meaning.chooses?.(index, inputs.length) ?? index === 0);
  const parts = new Set(choices.filter(hasOwnStyle).flatMap((index) => inputs[index]!.mixed?.parts ?? inputs[index]!));
  if ([...parts].every((part) => hasSameMarks(part.style, style))) return { style };
  const styleAt = (unit: number): CellStyle => {
    const index = meaning.chooses ? chosenAt(unit) : 0;
    return hasOwnStyle(index) ? home.styleOf(inputs[index]!, unit) : style;
  };
  return { style, mixed: { value, parts: [...parts], styleAt } };
}
