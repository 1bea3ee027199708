import { existsSync } from "node:fs";
import { rm, writeFile } from "node:fs/promises";
import path from "node:path";
import { MessageType } from "vscode-languageserver";
import { isError } from "../../../shared/src/diagnostics/severity";
import { crateRemovals, printDocument } from "../../../shared/src/print/document";
import { applyEdits } from "../../../shared/src/text/span";
import { pace } from "../files/pace";
import { isRustPath, templatePathsOf } from "../files/paths";
import { tokenDigest } from "../generate/digest";
import type { Workspace } from "../lsp/workspace";
import type { Generation } from "./generation";

/** Turns `name.rs`, which calls the crate, into `name.csvt` and a generated `name.rs`. Throws with the reason if it cannot. */
export async function convertToTemplate(workspace: Workspace, generation: Generation, file: string): Promise<void> {
  const { client, documents, project } = workspace;
  const name = path.basename(file);
  const [template] = templatePathsOf(file) as [string];
  const taken = templatePathsOf(file).find((candidate) => existsSync(candidate));
  if (!isRustPath(file)) throw new Error(`${name} is not a Rust file.`);
  if (taken) throw new Error(`${name} cannot be converted, since ${path.basename(taken)} exists already.`);
  const text = project.readTemplate(file);
  const requireSaved = (): void => {
    if (documents.unsavedText(file) !== undefined || project.readTemplate(file) !== text)
      throw new Error(`Save ${name}, then convert it.`);
  };
  requireSaved();

  const before = (await pace(project.check(file, text))).analysis;
  if (before.calls.length === 0) throw new Error(`${name} has no csv_template! call.`);
  const converted = applyEdits(text, crateRemovals(before.template, before.template.calls));
  const after = (await pace(project.check(template, converted))).analysis;
  const error = after.diagnostics.find(isError);
  if (error) throw new Error(`${name} is not converted, since the template would have an error. ${error.message}`);

  const digestOf = (analysis: typeof before): Promise<string> => pace(tokenDigest(printDocument(analysis).text));
  if (before.hasErrors || (await digestOf(before)) !== (await digestOf(after))) {
    const cause = before.diagnostics.find(({ severity }) => severity === "error" || severity === "warning");
    const question = `As a template, ${name} would give other code than the crate gives now. ${cause?.message ?? ""}`;
    if (!(await client.ask(question.trim(), "Convert anyway"))) return;
    requireSaved();
  }

  await writeFile(template, converted, { flag: "wx" });
  if ((await generation.onCommand(template, true))?.state !== "written") return rm(template);
  workspace.index.update(template);
  client.show(
    MessageType.Info,
    `${name} is now generated from ${path.basename(template)}. If no other file uses csv-codegen, you can remove it from Cargo.toml.`,
  );
  await client.reveal(documents.uriOf(template), path.basename(template));
}
