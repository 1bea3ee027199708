import { existsSync } from "node:fs";
import path from "node:path";
import { parseTemplate } from "../../../shared/src/syntax/parse-template";
import { counted } from "../../../shared/src/text/wording";
import { CONFIG_NAME, isTemplatePath, outputPathOf, templatePathsOf } from "../files/paths";
import { Project, tablePathsOf } from "../files/project";
import { readTextIfPossible, reasonOf } from "../files/read";
import { Watcher } from "../files/watcher";
import { GenerationQueue } from "../generate/queue";
import type { Inputs } from "./inputs";
import { OutcomePrinter, withProgress } from "./outcome";
import { templatesOf } from "./search";
import { say } from "./terminal";

/** Generates, and again after each change, until the process is stopped. Outputs are not watched, so it cannot wake itself. */
export async function runWatch(inputs: Inputs, force: boolean): Promise<never> {
  const project = new Project();
  const printer = new OutcomePrinter();
  const queue = new GenerationQueue(project, (outcome) => printer.print(outcome));
  const failed = (error: unknown): void => say(`Watching failed: ${reasonOf(error)}.`, "warning");
  let sources = new Map<string, string[]>();
  let turn = Promise.resolve();
  const watcher = new Watcher({
    changed: (files) => void (turn = turn.then(() => react(files)).catch(failed)),
    failed,
  });

  /** Watches before it generates, so that no change falls in between. */
  async function react(changed: readonly string[]): Promise<void> {
    for (const file of changed) project.tables.distrust(file);
    const before = sources;
    const templates = (await templatesOf(inputs, false)).filter((template) => existsSync(template));
    sources = new Map(templates.map((template) => [template, sourcesOf(project, template)]));
    await watcher.setFiles([...inputs.files, ...[...sources.values()].flat()]);
    project.tables.keepOnly(new Set([...sources.values()].flat()));
    const isConfigChanged = changed.some((file) => path.basename(file) === CONFIG_NAME);
    for (const [template, tables] of sources) {
      const triggers = [...tables, ...templatePathsOf(outputPathOf(template))];
      if (before.has(template) && !isConfigChanged && !triggers.some((file) => changed.includes(file))) continue;
      void withProgress(template, queue.request(template, { force }));
    }
  }

  await watcher.setFolders(inputs.folders, (file) => isTemplatePath(file) || path.basename(file) === CONFIG_NAME);
  await (turn = turn.then(() => react([])));
  await queue.idle();
  say(`Watching ${counted(sources.size, "template")} and their tables. Press Ctrl+C to stop.`);
  return new Promise(() => {});
}

function sourcesOf(project: Project, template: string): string[] {
  const tables = tablePathsOf(template, parseTemplate(readTextIfPossible(template) ?? "", "standalone"));
  return [...tables, project.configOf(template) ?? path.join(path.dirname(template), CONFIG_NAME)];
}
