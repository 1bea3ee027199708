// The functions, which look beyond one row.
import type { Method } from "./method";

export const FUNCTIONS: Record<string, Method> = {
  file: {
    parameters: [],
    isFunction: true,
    of: "table",
    about: "The name of the row's table, without folder and extension",
  },
  index: ofGroup([], "The place of this group in the nearest block that repeats, from 0"),
  count: ofGroup(["value?"], "The number of rows in this group, or of the distinct values in it"),
  min: ofGroup(["value"], "The smallest number in this group"),
  max: ofGroup(["value"], "The largest number in this group"),
  sum: ofGroup(["value"], "The exact sum of the numbers in this group"),
};

function ofGroup(parameters: string[], about: string): Method {
  return { parameters, about, isFunction: true, gives: "number", of: "group", takesNumber: parameters[0] === "value" };
}
