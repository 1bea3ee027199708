// Turns the paths of a command line into templates, and reports the orphaned outputs among them.
import path from "node:path";
import type { Report } from "../../../shared/src/engine";
import { isColumnTypesFile } from "../host/files/column-types";
import { isRustPath, isTemplatePath } from "../host/files/paths";
import type { Project } from "../host/files/project";
import { readTextIfPossible, reasonOf } from "../host/files/read";
import { type Orphan, orphanOf } from "../host/generate/orphans";
import { Search, type Wanted } from "../host/search/search";
import type { Inputs } from "./inputs";
import { displayPath, say } from "./terminal";

export interface Findings {
  templates: string[];
  orphans: Orphan[];
}

/** What is among the named files and in the named folders. Each template is given once. */
export async function searchInputs({ files, folders }: Inputs, wanted: Wanted = {}): Promise<Findings> {
  const found = new Set<string>();
  for (const file of files) {
    if (isTemplatePath(file) && isColumnTypesFile(file))
      say(`${displayPath(file)} holds the column types of a CSV file, as GDAL writes them, and is left alone.`, "note");
    else found.add(file);
  }
  const orphans = files.filter(isRustPath).flatMap((file) => orphanOf(file, readTextIfPossible(file) ?? "") ?? []);
  for (const folder of folders) {
    const search = await Search.run(folder, { ...wanted, onUnreadable: warnOfUnreadable });
    const templates = search.templates();
    for (const template of templates) found.add(template);
    orphans.push(...search.orphans(templates));
  }
  return { templates: [...found], orphans };
}

/** A run in the wrong folder must not look like a pass. */
export function sayNoneFound({ files, folders }: Inputs, wanted = ".csvt template"): void {
  const places = [...files, ...folders].map((place) =>
    displayPath(place) === "." ? process.cwd() : displayPath(place),
  );
  say(`Found no ${wanted} in ${places.join(", ")}.`, "warning");
}

export function warnOfUnreadable(folder: string, error: unknown): void {
  say(`${displayPath(folder)} is not searched: ${reasonOf(error)}.`, "warning");
}

/** One report on each orphan, unless the settings switch it off. */
export function orphanReports(project: Project, orphans: readonly Orphan[]): Report[] {
  const messages = new Map(orphans.map(({ output, message }) => [output, message]));
  return [...messages].flatMap(([output, message]): Report[] => {
    const code = "output-orphaned";
    const severity = project.severityOf(output, code);
    const start = { line: 1, column: 1, endLine: 1, endColumn: 1 };
    return severity ? [{ file: displayPath(output), ...start, severity, code, message, related: [] }] : [];
  });
}

/** Says those reports on stderr, and gives them. */
export function warnOfOrphans(project: Project, orphans: readonly Orphan[]): Report[] {
  const reports = orphanReports(project, orphans);
  for (const { file, severity, code, message } of reports)
    say(
      `${file}: ${message} [${code}]`,
      severity === "error" || severity === "warning" ? severity : "note",
      path.resolve(file),
    );
  return reports;
}
