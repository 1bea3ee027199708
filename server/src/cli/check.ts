import type { Report } from "../../../shared/src/engine";
import { counted } from "../../../shared/src/toolkit";
import { Project } from "../host/files/project";
import { printDiagnostics } from "./excerpt";
import { checkFile, inputsOf, type Unreadable } from "./inputs";
import { templatesOf } from "./search";
import { displayPath, Exit, printableJson, printResult, say } from "./terminal";

export interface CheckFlags {
  format: "human" | "json";
  denyWarnings?: boolean;
}

export async function runCheck(paths: string[], flags: CheckFlags): Promise<number> {
  const project = new Project();
  const files = await templatesOf(inputsOf(paths, true), true);
  const reports: Report[] = [];
  for (const file of files) {
    const checked = checkFile(project, file);
    if ("fault" in checked) {
      reports.push(reportOfUnreadable(file, checked));
      if (flags.format === "human") say(`${displayPath(file)} ${checked.fault}.`, "error");
      continue;
    }
    reports.push(...checked.template.reports(displayPath));
    if (flags.format === "human") printDiagnostics(process.stdout, checked.template, true);
  }
  const errors = reports.filter(({ severity }) => severity === "error").length;
  const warnings = reports.filter(({ severity }) => severity === "warning").length;
  if (flags.format === "json") printResult(`${printableJson(reports)}\n`);
  else if (files.length === 0) say("Found no .csvt template, and no .rs file that calls csv_template!.");
  else say(`Checked ${counted(files.length, "file")}: ${counted(errors, "error")}, ${counted(warnings, "warning")}.`);
  return errors > 0 || (flags.denyWarnings && warnings > 0) ? Exit.errors : Exit.fine;
}

/** A tool that reads only the JSON must not take the file for sound. */
function reportOfUnreadable(file: string, { code, fault }: Unreadable): Report {
  const start = { line: 1, column: 1, endLine: 1, endColumn: 1 };
  return { file: displayPath(file), ...start, severity: "error", code, message: `This file ${fault}.`, related: [] };
}
