// Every method and function of a value, by name.
import { CASING_METHODS } from "./casing";
import { CONVERSIONS } from "./conversions";
import { FUNCTIONS } from "./functions";
import type { Method } from "./method";
import { PATTERN_METHODS } from "./patterns";
import { TEXT_METHODS } from "./text";

export const METHODS: ReadonlyMap<string, Method> = new Map(
  [TEXT_METHODS, PATTERN_METHODS, CASING_METHODS, CONVERSIONS, FUNCTIONS].flatMap((family) => Object.entries(family)),
);
