import { existsSync } from "node:fs";
import { rm, writeFile } from "node:fs/promises";
import path from "node:path";
import type { AnalyzedTemplate } from "../../../../shared/src/engine";
import { pace } from "../files/pace";
import { isRustPath, templatePathsOf } from "../files/paths";
import type { Project } from "../files/project";
import { tokenDigest } from "./digest";

/** What converting needs of whoever asked for it. */
export interface Converter {
  hasUnsavedEdits(file: string): boolean;
  confirm(question: string): Promise<boolean>;
  /** Overwrites the Rust file from the new template, and says whether it did. */
  generate(template: string): Promise<boolean>;
}

/**
 * Turns `name.rs`, which calls the crate, into `name.csvt` and a generated `name.rs`, and gives the template's path.
 * Nothing if it was called off. Throws with the reason if it cannot be done.
 */
export async function convertToTemplate(
  project: Project,
  file: string,
  converter: Converter,
): Promise<string | undefined> {
  const name = path.basename(file);
  const [template] = templatePathsOf(file) as [string];
  const taken = templatePathsOf(file).find((candidate) => existsSync(candidate));
  if (!isRustPath(file)) throw new Error(`${name} is not a Rust file.`);
  if (taken) throw new Error(`${name} cannot be converted, since ${path.basename(taken)} exists already.`);
  const text = project.readTemplate(file);
  const requireSaved = (): void => {
    if (converter.hasUnsavedEdits(file) || project.readTemplate(file) !== text)
      throw new Error(`Save ${name}, then convert it.`);
  };
  requireSaved();

  const before = (await pace(project.check(file, text))).template;
  if (before.calls.length === 0) throw new Error(`${name} has no csv_template! call.`);
  const converted = before.withoutCrate();
  const after = (await pace(project.check(template, converted))).template;
  const { error } = after;
  if (error) throw new Error(`${name} is not converted, since the template would have an error. ${error.message}`);

  const digestOf = (one: AnalyzedTemplate): Promise<string> => pace(tokenDigest(one.expand().text));
  if (before.error || (await digestOf(before)) !== (await digestOf(after))) {
    const cause = before.diagnostics.find(({ severity }) => severity === "error" || severity === "warning");
    const question = `As a template, ${name} would give other code than the crate gives now. ${cause?.message ?? ""}`;
    if (!(await converter.confirm(question.trim()))) return undefined;
    requireSaved();
  }

  await writeFile(template, converted, { flag: "wx" });
  if (await converter.generate(template)) return template;
  await rm(template);
  return undefined;
}
