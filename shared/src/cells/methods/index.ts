// Every method of a value, by name. One name may have a meaning for texts and another for lists.
import { CASING_METHODS } from "./casing";
import { CONVERSIONS } from "./conversions";
import type { Method } from "./method";
import { PATTERN_METHODS } from "./patterns";
import { TEXT_METHODS } from "./text";

const FAMILIES = [TEXT_METHODS, PATTERN_METHODS, CASING_METHODS, CONVERSIONS];

export const METHODS: ReadonlyMap<string, readonly Method[]> = new Map(
  FAMILIES.flatMap(Object.keys).map((name) => [name, FAMILIES.flatMap((family) => family[name] ?? [])]),
);
