import type { Report } from "../../../shared/src/engine";
import { isColumnTypesFile } from "../host/files/column-types";
import { isRustPath, isTemplatePath } from "../host/files/paths";
import type { Project } from "../host/files/project";
import { readTextIfPossible, reasonOf } from "../host/files/read";
import { findOrphans, orphanOf } from "../host/generate/orphans";
import { findAllTemplates } from "../host/rust/compiled-templates";
import type { Inputs } from "./inputs";
import { displayPath, say } from "./terminal";

/** The named files and those found in the named folders, each once. */
export async function templatesOf({ files, folders }: Inputs, includesRust: boolean): Promise<string[]> {
  const found = new Set<string>();
  for (const file of files) {
    if (isTemplatePath(file) && isColumnTypesFile(file))
      say(`${displayPath(file)} holds the column types of a CSV file, as GDAL writes them, and is left alone.`, "note");
    else found.add(file);
  }
  const onUnreadable = (folder: string, error: unknown): void =>
    say(`${displayPath(folder)} is not searched: ${reasonOf(error)}.`, "warning");
  for (const folder of folders)
    for await (const file of findAllTemplates(folder, { includesRust, onUnreadable })) found.add(file);
  return [...found];
}

/** A report on each generated file, among those named and in the named folders, whose template is gone. */
export async function orphanReports(project: Project, { files, folders }: Inputs): Promise<Report[]> {
  const orphans = files.filter(isRustPath).flatMap((file) => orphanOf(file, readTextIfPossible(file) ?? "") ?? []);
  for (const folder of folders) orphans.push(...(await findOrphans(folder)));
  const messages = new Map(orphans.map(({ output, message }) => [output, message]));
  return [...messages].flatMap(([output, message]): Report[] => {
    const code = "output-orphaned";
    const severity = project.severityOf(output, code);
    const start = { line: 1, column: 1, endLine: 1, endColumn: 1 };
    return severity ? [{ file: displayPath(output), ...start, severity, code, message, related: [] }] : [];
  });
}

/** Says those reports on stderr, and gives them. */
export async function warnOfOrphans(project: Project, inputs: Inputs): Promise<Report[]> {
  const reports = await orphanReports(project, inputs);
  for (const { file, severity, code, message } of reports)
    say(`${file}: ${message} [${code}]`, severity === "error" || severity === "warning" ? severity : "note");
  return reports;
}
