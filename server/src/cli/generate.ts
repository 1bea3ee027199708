// `csv-template generate`: writes or checks the output of each template.
import { counted, formatCount } from "../../../shared/src/toolkit";
import { Project } from "../host/files/project";
import { hasSucceeded, type Outcome } from "../host/generate/generate";
import type { Mismatch } from "../host/generate/mismatch";
import { GenerationQueue } from "../host/generate/queue";
import { inputsOf } from "./inputs";
import { OutcomePrinter, withProgress } from "./outcome";
import { sayNoneFound, searchInputs, warnOfOrphans } from "./search";
import { displayPath, Exit, say, startAnnotating, UsageError } from "./terminal";

export interface GenerateFlags {
  check?: boolean;
  watch?: boolean;
  force?: boolean;
  diff?: boolean;
  format?: "human" | "github";
}

export async function runGenerate(paths: string[], flags: GenerateFlags): Promise<number> {
  if (!flags.check && (flags.diff || flags.format === "github"))
    throw new UsageError(`${flags.diff ? "--diff" : "--format github"} needs --check`);
  if (flags.format === "github") startAnnotating();
  const inputs = inputsOf(paths, false);
  if (flags.watch) return (await import("./watch")).runWatch(inputs, flags.force === true);

  const printer = new OutcomePrinter();
  const { templates, orphans } = await searchInputs(inputs, { includesOrphans: true });
  let done = 0;
  let unchanged = 0;
  let failed = 0;
  const mismatches = new Map<string, Mismatch>();
  const report = (outcome: Outcome): void => {
    if (flags.diff && outcome.mismatch) mismatches.set(outcome.output, outcome.mismatch);
    printer.print(outcome);
    done++;
    if (outcome.state === "unchanged") unchanged++;
    if (!hasSucceeded(outcome)) failed++;
  };
  const project = new Project();
  const queue = new GenerationQueue(project, report);
  for (const template of templates) void queue.request(template, { ...flags, explains: true });
  const count = (): string =>
    templates.length > 1 ? ` (${formatCount(done + 1)} of ${formatCount(templates.length)})` : "";
  await withProgress(() => displayPath(templates[done] ?? ".") + count(), queue.idle());
  if (mismatches.size > 0) (await import("./patch")).printPatches(mismatches);
  const orphanReports = warnOfOrphans(project, orphans);
  if (templates.length === 0) sayNoneFound(inputs);
  else if (unchanged === templates.length) say(`${counted(unchanged, "file")} up to date.`);
  else if (failed > 0 && templates.length > 1)
    say(`${formatCount(failed)} of ${counted(templates.length, "template")} failed.`);
  return failed > 0 || orphanReports.some(({ severity }) => severity === "error") ? Exit.errors : Exit.fine;
}
