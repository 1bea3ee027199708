// Turns `name.rs`, which calls the crate, into `name.csvt` and a generated `name.rs`.
import { existsSync } from "node:fs";
import { rm } from "node:fs/promises";
import path from "node:path";
import type { AnalyzedTemplate } from "../../../../shared/src/engine";
import { pace } from "../files/pace";
import { isRustPath, templatePathsOf } from "../files/paths";
import type { Project } from "../files/project";
import { createFile } from "../files/write";
import { tokenDigest } from "./digest";
import { hasSucceeded, type Outcome } from "./generate";

export interface Conversion {
  /** The text of the Rust file. */
  original: string;
  template: string;
  converted: string;
  /** For the user, if the code would change. */
  question?: string;
}

/** Writes nothing. Throws with the reason if the file cannot be converted. */
export async function planConversion(project: Project, file: string): Promise<Conversion> {
  const name = path.basename(file);
  const [template] = templatePathsOf(file) as [string];
  const taken = templatePathsOf(file).find((candidate) => existsSync(candidate));
  if (!isRustPath(file)) throw new Error(`${name} is not a Rust file.`);
  if (taken) throw new Error(`${name} cannot be converted, since ${path.basename(taken)} exists already.`);
  const original = project.readTemplate(file);
  const before = (await pace(project.check(file, original))).template;
  if (before.calls.length === 0) throw new Error(`${name} has no csv_template! call.`);
  const converted = before.withoutCrate();
  const after = (await pace(project.check(template, converted))).template;
  const { error } = after;
  if (error) throw new Error(`${name} is not converted, since the template would have an error. ${error.message}`);

  const digestOf = (one: AnalyzedTemplate): Promise<string> => pace(tokenDigest(one.expand().text));
  const isSame = !before.error && (await digestOf(before)) === (await digestOf(after));
  const cause = before.diagnostics.find(({ severity }) => severity === "error" || severity === "warning");
  const question = `As a template, ${name} would give other code than the crate gives now. ${cause?.message ?? ""}`;
  return { original, template, converted, question: isSame ? undefined : question.trim() };
}

/** Leaves no template behind unless `overwrite` has replaced the Rust file, and says whether it has. */
export async function carryOutConversion(
  { template, converted }: Conversion,
  overwrite: () => Promise<Pick<Outcome, "state"> | undefined>,
): Promise<boolean> {
  await createFile(template, converted);
  const outcome = await overwrite();
  if (outcome && hasSucceeded(outcome)) return true;
  await rm(template);
  return false;
}
