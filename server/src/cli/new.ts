// `csv-template new`: from a table to a module that the crate compiles.
import path from "node:path";
import { applyEdits } from "../../../shared/src/toolkit";
import { canonical, isTemplatePath, outputPathOf, realPath } from "../host/files/paths";
import { Project } from "../host/files/project";
import { readRegularFile, reasonOf, stampOf } from "../host/files/read";
import { vendoringOf } from "../host/files/tool-folders";
import { writeAtomically } from "../host/files/write";
import { generate, hasSucceeded } from "../host/generate/generate";
import { reachOf } from "../host/rust/modules";
import { createTemplate, foldersForTemplate } from "../host/rust/new-template";
import { manifestOf } from "../host/rust/packages";
import { TemplateIndex } from "../host/search/template-index";
import { isFolder } from "./inputs";
import { OutcomePrinter } from "./outcome";
import { asArgument, displayPath, Exit, say, UsageError } from "./terminal";

export async function runNew(givenTable: string, givenFolder?: string): Promise<number> {
  if (isFolder(givenTable) || /\.(?:csvt|rs)$/.test(givenTable))
    throw new UsageError(`${givenTable} is not a table. Name a file such as data/planets.csv`);
  if (givenFolder !== undefined && !isFolder(givenFolder)) throw new UsageError(`${givenFolder} is not a folder`);
  const table = canonical(givenTable);
  const project = new Project();
  const folder = givenFolder === undefined ? await folderFor(table) : canonical(givenFolder);
  const vendoring = vendoringOf(path.join(folder, "template"));
  if (vendoring) throw new Error(`${displayPath(folder)} ${vendoring}`);

  const existing = givenFolder === undefined ? await templateOf(project, table, folder) : undefined;
  if (existing) {
    const another = `csv-template new ${asArgument(table)} ${asArgument(folder)}`;
    say(
      `${displayPath(existing)} already reads this table, so no template is written. For a second template, run \`${another}\`.`,
      "error",
    );
    return Exit.errors;
  }
  const template = await createTemplate(project, table, folder).catch((error: unknown) => {
    throw new Error(`No template is written: ${reasonOf(error).replace(/\.$/, "")}`);
  });
  say(`Created ${displayPath(template)}`);
  const outcome = await generate(project, template);
  new OutcomePrinter().print(outcome);
  // A `mod` line without its file would not compile.
  if (!hasSucceeded(outcome)) return Exit.errors;
  await declare(outputPathOf(template));
  return Exit.fine;
}

async function folderFor(table: string): Promise<string> {
  const here = canonical(".");
  const own = manifestOf(path.join(here, "file"));
  const folders = await foldersForTemplate(table, [own ? path.dirname(own) : here]);
  // Of several crates, the one in which the command is run.
  const [folder] =
    folders.length === 1 ? folders : folders.filter((one) => path.dirname(one) === (own && path.dirname(own)));
  if (folder) return folder;
  throw new UsageError(
    `Several crates could get the template. Name a folder after the table: ${folders.map(displayPath).join(" or ")}`,
  );
}

/** One that reads `table`, in the package of `folder`. */
async function templateOf(project: Project, table: string, folder: string): Promise<string | undefined> {
  const manifest = manifestOf(path.join(folder, "file"));
  const index = new TemplateIndex(project, true, {});
  await index.scan([manifest ? path.dirname(manifest) : folder]);
  return [...(await index.uses())].find(
    ([file, uses]) => isTemplatePath(file) && (uses.has(table) || uses.has(realPath(table))),
  )?.[0];
}

async function declare(output: string): Promise<void> {
  const reach = reachOf(output);
  if (reach.kind === "reached") return;
  const declaration = reach.kind === "unreached" ? reach.declaration : undefined;
  if (!declaration)
    return say(`No module declares ${displayPath(output)} yet. Add a \`mod\` line for it to your crate.`, "note");
  const { file, lines, name } = declaration;
  const stamp = stampOf(file);
  const saved = readRegularFile(file).toString();
  const mark = saved.startsWith("\ufeff") ? "\ufeff" : "";
  const isUnchanged = (): boolean => saved === mark + lines.text && stampOf(file) === stamp;
  const fault = await writeAtomically(file, mark + applyEdits(lines.text, [declaration]), isUnchanged).then(
    (isWritten) => (isWritten ? undefined : "it changed meanwhile"),
    reasonOf,
  );
  if (fault) throw new Error(`${displayPath(file)} cannot be written: ${fault}. Add \`mod ${name};\` to it yourself`);
  say(`Added \`mod ${name};\` to ${displayPath(file)}`);
}
