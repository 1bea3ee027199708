// The crate's recorded answers. Each is filed under its whole question, so a changed fixture has none.
import { readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import type { Answer, Case } from "./case";

const FILE = path.join(__dirname, "answers.json");

export function questionOf({ rest, table }: Case): string {
  return `${rest} ON ${typeof table === "string" ? table : `bytes ${Buffer.from(table).toString("hex")}`}`;
}

export function readAnswers(): Record<string, Answer> {
  return JSON.parse(readFileSync(FILE, "utf8"));
}

export function writeAnswers(cases: readonly Case[], answers: readonly Answer[]): void {
  const entries = cases.map((one, index) => [questionOf(one), answers[index]]);
  writeFileSync(FILE, `${JSON.stringify(Object.fromEntries(entries), null, 2)}\n`);
}
