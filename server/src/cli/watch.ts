// `csv-template generate --watch`: generates again whatever a change on disk affects.
import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { CONFIG_NAME } from "../../../shared/src/engine";
import { counted } from "../../../shared/src/toolkit";
import { IgnoreFilter } from "../host/files/ignore-filter";
import { ancestors, isTemplatePath, outputPathOf, templatePathsOf } from "../host/files/paths";
import { Project } from "../host/files/project";
import { reasonOf } from "../host/files/read";
import { Uses } from "../host/files/uses";
import { Watcher } from "../host/files/watcher";
import type { Orphan } from "../host/generate/orphans";
import { GenerationQueue } from "../host/generate/queue";
import type { Inputs } from "./inputs";
import { OutcomePrinter, withProgress } from "./outcome";
import { searchInputs, warnOfOrphans } from "./search";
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
  let sources = new Map<string, Uses>();
  let orphans: Orphan[] = [];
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
    const outerRules = folders.flatMap((folder) => new IgnoreFilter(folder).outerSources());
    const hasNewRules = [...changed].some((file) => isIgnoreFile(file) || outerRules.includes(file));
    if (nowWatched !== watched || hasNewRules) await watcher.setFolders([], () => false);
    watched = nowWatched;
    await watcher.setFolders(folders, (file) => isTemplatePath(file) || isIgnoreFile(file));

    const before = sources;
    const found = await searchInputs({ ...inputs, folders }, { includesOrphans: !hasStarted });
    orphans = found.orphans;
    const templates = found.templates.filter((template) => existsSync(template));
    sources = new Map(templates.map((template) => [template, sourcesOf(project, template)]));
    const used = [...sources.values()].flatMap(({ files }) => [...files]);
    const globs = [...sources.values()].flatMap((uses) => uses.globs);
    await watcher.setFiles([...inputs.files, ...inputs.folders, ...outerRules, ...used], globs);
    project.tables.keepOnly(new Set([...used, ...globs.flatMap((glob) => glob.files())]));

    for (const template of before.keys()) {
      if (!existsSync(template)) say(`${displayPath(template)} is gone. Its output is left as it is.`, "note");
    }
    // An output is reported only when its lock has gone.
    const isAffected = (template: string): boolean =>
      changed.has(outputPathOf(template)) || [...changed].some((file) => sources.get(template)!.has(file));
    const due = templates.filter((template) => !before.has(template) || isAffected(template));
    const subject = due.length === 1 ? displayPath(due[0]!) : counted(due.length, "template");
    void withProgress(subject, Promise.all(due.map((template) => queue.request(template, { force }))));
  }

  await watcher.setFiles([...inputs.files, ...inputs.folders]);
  await (turn = turn.then(() => react(new Set())));
  await queue.idle();
  warnOfOrphans(project, orphans);
  hasStarted = true;
  say(`Watching ${counted(sources.size, "template")} and their tables. Press Ctrl+C to stop.`);
  return new Promise(() => {});
}

/** All that decides how a template's generation ends, whether it exists or not. */
function sourcesOf(project: Project, template: string): Uses {
  const uses = tablesOf(project, template);
  const configs = ancestors(path.dirname(template)).map((folder) => path.join(folder, CONFIG_NAME));
  for (const file of [...templatePathsOf(outputPathOf(template)), ...configs]) uses.files.add(file);
  return uses;
}

function tablesOf(project: Project, template: string): Uses {
  try {
    return project.usesOf(template, project.readTemplate(template));
  } catch {
    // Generating says why it cannot be read.
    return new Uses();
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
