// Every method of a value, by name. One name may have a meaning for texts and another for lists.
import { CASING_METHODS } from "./casing";
import { CONVERSIONS } from "./conversions";
import { LIST_METHODS } from "./lists";
import type { Method } from "./method";
import { NUMBER_METHODS } from "./numbers";
import { PATTERN_METHODS } from "./patterns";
import { TEXT_METHODS } from "./text";

const FAMILIES = [TEXT_METHODS, PATTERN_METHODS, CASING_METHODS, CONVERSIONS, NUMBER_METHODS, LIST_METHODS];

export const METHODS: ReadonlyMap<string, readonly Method[]> = new Map(
  FAMILIES.flatMap(Object.keys).map((name) => [name, FAMILIES.flatMap((family) => family[name] ?? [])]),
);
