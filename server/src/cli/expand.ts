import { Project } from "../host/files/project";
import { printDiagnostics } from "./excerpt";
import { checkFile, inputsOf } from "./inputs";
import { displayPath, Exit, printResult, say, UsageError } from "./terminal";

export function runExpand(given: string): number {
  const [file] = inputsOf([given], true).files;
  if (!file) throw new UsageError(`${given} is a folder, but expand takes one .csvt or .rs file`);
  const checked = checkFile(new Project(), file, { willExpand: true });
  if ("fault" in checked) {
    say(`${displayPath(file)} ${checked.fault}.`, "error");
    return Exit.errors;
  }
  printDiagnostics(process.stderr, checked.template, false);
  if (checked.template.error) return Exit.errors;
  printResult(checked.template.expand().text);
  return Exit.fine;
}
