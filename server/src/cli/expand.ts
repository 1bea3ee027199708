import { printDocument } from "../../../shared/src/print/document";
import { Project } from "../files/project";
import { printDiagnostics } from "./excerpt";
import { checkFile, inputsOf } from "./inputs";
import { Exit, UsageError } from "./terminal";

export function runExpand(given: string): number {
  const [file] = inputsOf([given], true).files;
  if (!file) throw new UsageError(`${given} is a folder, but expand takes one .csvt or .rs file`);
  const checked = checkFile(new Project(), file);
  if (checked) printDiagnostics(process.stderr, checked, false);
  if (!checked || checked.analysis.hasErrors) return Exit.errors;
  process.stdout.write(printDocument(checked.analysis).text);
  return Exit.fine;
}
