// `csv-template check`: reports the problems of templates and of calls in Rust files, and writes nothing.
import path from "node:path";
import type { AnalyzedTemplate, Report } from "../../../shared/src/engine";
import { counted } from "../../../shared/src/toolkit";
import { Project } from "../host/files/project";
import { levelOf, printDiagnostics } from "./excerpt";
import { checkFile, inputsOf, type Unreadable } from "./inputs";
import { orphanReports, sayNoneFound, searchInputs, warnOfOrphans } from "./search";
import { annotate, displayPath, Exit, printable, printableJson, printResult, say, startAnnotating } from "./terminal";

export interface CheckFlags {
  format: "human" | "json" | "github";
  denyWarnings?: boolean;
  cargo?: "check" | "clippy";
}

export async function runCheck(paths: string[], flags: CheckFlags, cargoArgs: string[]): Promise<number> {
  if (flags.format === "github") startAnnotating();
  const project = new Project();
  const inputs = inputsOf(paths, true);
  const { templates: files, orphans } = await searchInputs(inputs, { includesRust: true, includesOrphans: true });
  const reports: Report[] = [];
  const report = (template: AnalyzedTemplate, diagnostics = template.diagnostics): void => {
    const { file, lines } = template;
    reports.push(...template.reports(displayPath, diagnostics));
    if (flags.format !== "json") printDiagnostics(process.stdout, { file, lines, diagnostics }, true);
  };
  /** Their diagnostics wait for the compiler's, which may say the same. */
  const waiting: AnalyzedTemplate[] = [];
  for (const file of files) {
    const checked = checkFile(project, file);
    if ("fault" in checked) {
      reports.push(reportOfUnreadable(file, checked));
      if (flags.format !== "json") say(`${displayPath(file)} ${checked.fault}.`, "error", file);
    } else if (flags.cargo) waiting.push(checked.template);
    else report(checked.template);
  }
  if (flags.cargo) {
    const { checkWithCargo } = await import("./cargo");
    const options = { tool: flags.cargo, args: cargoArgs, searched: inputs.folders };
    const { templates, passedOn } = await checkWithCargo(project, waiting, options);
    for (const { template, diagnostics } of templates) report(template, diagnostics);
    for (const passed of passedOn) {
      reports.push(passed.report);
      if (flags.format === "human") process.stdout.write(`${passed.text.trimEnd().replace(/.+/g, printable)}\n\n`);
      else if (flags.format === "github") annotateReport(passed.report);
    }
  }
  reports.push(...(flags.format === "json" ? orphanReports : warnOfOrphans)(project, orphans));
  const errors = reports.filter(({ severity }) => severity === "error").length;
  const warnings = reports.filter(({ severity }) => severity === "warning").length;
  if (flags.format === "json") printResult(`${printableJson(reports)}\n`);
  if (files.length === 0) sayNoneFound(inputs, ".csvt template, and no .rs file that calls csv_template!,");
  else if (flags.format !== "json")
    say(`Checked ${counted(files.length, "file")}: ${counted(errors, "error")}, ${counted(warnings, "warning")}.`);
  return errors > 0 || (flags.denyWarnings && warnings > 0) ? Exit.errors : Exit.fine;
}

function annotateReport({ file, line, column, endLine, endColumn, severity, code, message }: Report): void {
  const range = {
    start: { line: line - 1, character: column - 1 },
    end: { line: endLine - 1, character: endColumn - 1 },
  };
  annotate({
    level: levelOf(severity),
    title: code,
    file: path.resolve(file),
    range,
    message: `${file}:${line}:${column}: ${message}`,
  });
}

/** A tool that reads only the JSON must not take the file for sound. */
function reportOfUnreadable(file: string, { code, fault }: Unreadable): Report {
  const start = { line: 1, column: 1, endLine: 1, endColumn: 1 };
  return { file: displayPath(file), ...start, severity: "error", code, message: `This file ${fault}.`, related: [] };
}
