// Asks our engine what the oracle asks the crate.
import type { DialectName } from "../../shared/src/syntax/tree";
import { run } from "../engine/fixture";
import { type Answer, type Case, sourceOf } from "./case";
import { tokensOf } from "./tokens";

export type EngineAnswer = Answer & { errors: string[]; warnings: string[] };

export function askEngine(one: Case, dialect: DialectName = "crate"): EngineAnswer {
  const { text, diagnostics } = run(sourceOf(one), one.table, dialect);
  const at = (level: string) => diagnostics.filter(({ severity }) => severity === level);
  const codes = { errors: at("error").map(({ code }) => code), warnings: at("warning").map(({ code }) => code) };
  return text === undefined ? { error: at("error")[0].message, ...codes } : { tokens: tokensOf(text), ...codes };
}
