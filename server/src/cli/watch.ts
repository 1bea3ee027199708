import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { CONFIG_NAME } from "../../../shared/src/engine";
import { counted } from "../../../shared/src/toolkit";
import { ancestors, isTemplatePath, outputPathOf, templatePathsOf } from "../host/files/paths";
import { Project, tablePathsOf } from "../host/files/project";
import { reasonOf } from "../host/files/read";
import { Watcher } from "../host/files/watcher";
import { GenerationQueue } from "../host/generate/queue";
import type { Inputs } from "./inputs";
import { OutcomePrinter, withProgress } from "./outcome";
import { templatesOf } from "./search";
import { displayPath, say } from "./terminal";

/** Generates, and again after each change, until the process is stopped. Outputs are not watched, so it cannot wake itself. */
export async function runWatch(inputs: Inputs, force: boolean): Promise<never> {
  const project = new Project();
  const printer = new OutcomePrinter();
  let hasStarted = false;
  const queue = new GenerationQueue(project, (outcome) => {
    printer.print(outcome);
    // Otherwise a mended error would stay the last word.
    if (hasStarted && outcome.state === "unchanged") say(`${displayPath(outcome.output)} ${outcome.message}.`);
  });
  const failed = (error: unknown): void => say(`Watching failed: ${reasonOf(error)}.`, "warning");
  let sources = new Map<string, string[]>();
  let watched = "";
  let turn = Promise.resolve();
  const watcher = new Watcher({
    changed: (files) => void (turn = turn.then(() => react(new Set(files))).catch(failed)),
    failed,
  });

  /** Watches before it generates, so that no change falls in between. */
  async function react(changed: ReadonlySet<string>): Promise<void> {
    for (const file of changed) project.tables.distrust(file);
    const folders = inputs.folders.filter((folder) => existsSync(folder));
    // A folder's watcher holds on to the ignore rules, and to the very folder, that it started with.
    const nowWatched = folders.map((folder) => `${folder} ${identityOf(folder)}`).join();
    if (nowWatched !== watched || [...changed].some(isIgnoreFile)) await watcher.setFolders([], () => false);
    watched = nowWatched;
    await watcher.setFolders(folders, (file) => isTemplatePath(file) || isIgnoreFile(file));

    const before = sources;
    const templates = (await templatesOf({ ...inputs, folders }, false)).filter((template) => existsSync(template));
    sources = new Map(templates.map((template) => [template, sourcesOf(project, template)]));
    const used = new Set([...sources.values()].flat());
    await watcher.setFiles([...inputs.files, ...inputs.folders, ...used]);
    project.tables.keepOnly(used);

    for (const template of before.keys()) {
      if (!existsSync(template)) say(`${displayPath(template)} is gone. Its output is left as it is.`, "note");
    }
    const due = templates.filter((file) => !before.has(file) || sources.get(file)!.some((one) => changed.has(one)));
    const subject = due.length === 1 ? displayPath(due[0]!) : counted(due.length, "template");
    void withProgress(subject, Promise.all(due.map((template) => queue.request(template, { force }))));
  }

  await watcher.setFiles([...inputs.files, ...inputs.folders]);
  await (turn = turn.then(() => react(new Set())));
  await queue.idle();
  hasStarted = true;
  say(`Watching ${counted(sources.size, "template")} and their tables. Press Ctrl+C to stop.`);
  return new Promise(() => {});
}

/** All that decides how a template's generation ends, whether it exists or not. */
function sourcesOf(project: Project, template: string): string[] {
  const configs = ancestors(path.dirname(template)).map((folder) => path.join(folder, CONFIG_NAME));
  return [...templatePathsOf(outputPathOf(template)), ...configs, ...tablesOf(project, template)];
}

function tablesOf(project: Project, template: string): string[] {
  try {
    return tablePathsOf(template, project.readTemplate(template));
  } catch {
    // Generating says why it cannot be read.
    return [];
  }
}

function isIgnoreFile(file: string): boolean {
  return path.basename(file) === ".gitignore";
}

/** The number of a deleted folder is soon given to another. */
function identityOf(folder: string): string {
  const stats = statSync(folder, { throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.birthtimeMs}`;
}
