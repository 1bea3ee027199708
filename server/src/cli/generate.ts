import { counted, formatCount } from "../../../shared/src/toolkit";
import { Project } from "../host/files/project";
import { generate, hasSucceeded } from "../host/generate/generate";
import { inputsOf } from "./inputs";
import { OutcomePrinter, withProgress } from "./outcome";
import { templatesOf } from "./search";
import { displayPath, Exit, say } from "./terminal";

export interface GenerateFlags {
  check?: boolean;
  watch?: boolean;
  force?: boolean;
}

export async function runGenerate(paths: string[], flags: GenerateFlags): Promise<number> {
  const inputs = inputsOf(paths, false);
  if (flags.watch) return (await import("./watch")).runWatch(inputs, flags.force === true);

  const project = new Project();
  const printer = new OutcomePrinter();
  const templates = await templatesOf(inputs, false);
  let unchanged = 0;
  let failed = 0;
  for (const template of templates) {
    const outcome = await withProgress(displayPath(template), generate(project, template, flags));
    printer.print(outcome);
    if (outcome.state === "unchanged") unchanged++;
    if (!hasSucceeded(outcome)) failed++;
  }
  if (templates.length === 0) say("Found no .csvt template.");
  else if (unchanged === templates.length) say(`${counted(unchanged, "file")} up to date.`);
  else if (failed > 0 && templates.length > 1)
    say(`${formatCount(failed)} of ${counted(templates.length, "template")} failed.`);
  return failed > 0 ? Exit.errors : Exit.fine;
}
