// An operation as a column, worked out once for each distinct input.
import { isFraction, literalNumber } from "../cells/exact";
import { FAILED } from "../cells/lists";
import { ENDLESS_FRACTION, type Failure, type Method, takenAt } from "../cells/methods/method";
import { hasSameMarks, plainStyle } from "../cells/numbers";
import type { CellStyle } from "../cells/renderer";
import { isList, type Type } from "../cells/types";
import type { Operation } from "../syntax/tree";
import type { Column } from "../table/column";
import { Derived, identityOf, once } from "../text/memo";
import { combine, mapDistinct } from "./distinct";
import type { Field, Relation } from "./relation";
import { Room, TOO_LONG } from "./room";
import { type Cell, distinctCells } from "./sheet";

const RESULTS = new Derived<Column>(24);
/** A constant up to this length is part of a key as it is. */
const SHORT_TEXT = 1000;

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
  const asTexts = all.filter((index) => takenAt(meaning, index) === "text" && inputs[index]!.type === "number");
  const resultOf = (texts: readonly string[]): string | Failure => {
    const operand = asTexts.find((index) => isFraction(texts[index]!));
    return operand === undefined ? applied(meaning, texts, inputs) : { ...ENDLESS_FRACTION, operand };
  };
  const [room, explaining] = [new Room(), new Room()];
  const resultAt = (unit: number): string => {
    if (room.isUsedUp) return FAILED;
    const texts = textsAt(unit);
    const result =
      texts.includes(FAILED) && needed(texts).some((index) => texts[index] === FAILED) ? FAILED : resultOf(texts);
    return typeof result === "string" && room.takes(result, texts[0]!) ? result : FAILED;
  };
  const failureOf = (texts: readonly string[]): Failure => {
    const result = explaining.isUsedUp ? TOO_LONG : resultOf(texts);
    if (typeof result !== "string") return result;
    explaining.takes(result, texts[0]!);
    return TOO_LONG;
  };
  const read = (): Column => {
    const empty = columns().find(({ codes }) => codes.length === 0);
    if (empty) return empty;
    const varying = columns().filter(({ values }) => values.length > 1);
    const variants = combine(varying.length > 0 ? varying : columns());
    const given = columns().map((column) =>
      column.values.length > 1 || column.values[0]!.length > SHORT_TEXT ? identityOf(column) : column.values,
    );
    const key = [meaning.key ?? identityOf(meaning), given, inputs.map(({ type, style }) => [type, style])];
    return RESULTS.get(variants, key, () => mapDistinct(variants, resultAt));
  };
  const cellsAt = (unit: number, item?: number): Cell[] => {
    if (meaning.collects && item !== undefined && inputs[item]) return home.cellsOf(inputs[item], unit);
    const texts = textsAt(unit);
    const wanted = meaning.chooses ? item : texts.includes(FAILED) ? undefined : meaning.picks?.(texts, inputs);
    return distinctCells(
      needed(texts).flatMap((index) =>
        home.cellsOf(inputs[index]!, unit, isList(inputs[index]!.type) ? wanted : undefined),
      ),
    );
  };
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
      const failure = failureOf(texts);
      const { operand = 0 } = failure;
      return {
        ...failure,
        value,
        input: texts[operand]!,
        cell: home.cellOf(inputs[operand]!, unit) ?? cellsAt(unit)[0],
        otherCells: () => cellsAt(unit),
      };
    },
  };
}

function applied(meaning: Method, texts: readonly string[], inputs: readonly Field[]): string | Failure {
  try {
    return meaning.apply!(texts, inputs);
  } catch (error) {
    // One result can be longer than any string.
    if (error instanceof RangeError) return TOO_LONG;
    throw error;
  }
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
  const { gives } = meaning;
  if (typeof gives === "string" || (typeof gives === "object" && gives.item === "number") || writesPoint)
    return { style: plainStyle(style) };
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
