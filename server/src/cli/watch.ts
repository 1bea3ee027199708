// `csv-template generate --watch`: generates again whatever a change on disk affects.
import { existsSync, statSync } from "node:fs";
import path from "node:path";
import { CONFIG_NAME } from "../../../shared/src/engine";
import { counted } from "../../../shared/src/toolkit";
import { IgnoreFilter } from "../host/files/ignore-filter";
import { ancestors, isRustPath, isTemplatePath, outputPathOf, templatePathsOf } from "../host/files/paths";
import { Project } from "../host/files/project";
import { reasonOf } from "../host/files/read";
import { Uses } from "../host/files/uses";
import { Watcher } from "../host/files/watcher";
import { hasTemplate } from "../host/generate/orphans";
import { GenerationQueue } from "../host/generate/queue";
import { TemplateIndex } from "../host/search/template-index";
import type { Inputs } from "./inputs";
import { OutcomePrinter, withProgress } from "./outcome";
import { sayNoneFound, searchInputs, warnOfOrphans, warnOfUnreadable } from "./search";
import { displayPath, say } from "./terminal";

/** Generates, and again after each change, until the process is stopped. Outputs are not watched, so it cannot wake itself. */
export async function runWatch(inputs: Inputs, force: boolean): Promise<never> {
  const project = new Project();
  const index = new TemplateIndex(project, true, { onUnreadable: warnOfUnreadable });
  const printer = new OutcomePrinter();
  let hasStarted = false;
  const queue = new GenerationQueue(project, (outcome) => {
    printer.print(outcome);
    // Otherwise a mended error would stay the last word.
    if (hasStarted && outcome.state === "unchanged") say(`${displayPath(outcome.output)} ${outcome.message}.`);
  });
  const failed = (error: unknown): void => say(`Watching failed: ${reasonOf(error)}.`, "warning");
  let sources = new Map<string, Uses>();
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
    const hasNewScope = nowWatched !== watched || hasNewRules;
    if (hasNewScope) await watcher.setFolders([], () => false);
    watched = nowWatched;
    await watcher.setFolders(folders, (file) => isTemplatePath(file) || isIgnoreFile(file) || isHandWritten(file));

    // The watcher reports no ignored template, and a `mod` line may lead to one that has appeared since the last scan.
    if (hasNewScope || [...changed].some(isHandWritten)) void index.scan(folders);
    else for (const file of changed) void index.update(file);
    const named = await searchInputs({ files: inputs.files, folders: [] });
    const templates = [...new Set([...named.templates, ...(await index.templates())])].filter((file) =>
      existsSync(file),
    );
    const saved = await index.uses();
    const before = sources;
    sources = new Map(templates.map((file) => [file, sourcesOf(file, saved.get(file) ?? tablesOf(project, file))]));
    const used = [...sources.values()].flatMap(({ files }) => [...files]);
    const globs = [...sources.values()].flatMap((uses) => uses.globs);
    await watcher.setFiles([...inputs.files, ...inputs.folders, ...outerRules, ...used], globs);
    project.tables.keepOnly(new Set([...used, ...globs.flatMap((glob) => glob.files())]));

    for (const template of before.keys()) {
      if (!existsSync(template)) say(`${displayPath(template)} is gone. Its generated file is not deleted.`, "note");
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
  warnOfOrphans(project, await index.orphans());
  hasStarted = true;
  if (sources.size === 0) sayNoneFound(inputs);
  say(
    `Watching ${counted(sources.size, "template")} and ${sources.size === 1 ? "its" : "their"} tables. Press Ctrl+C to stop.`,
  );
  return new Promise(() => {});
}

/** All that decides how a template's generation ends, whether it exists or not. */
function sourcesOf(template: string, tables: Uses): Uses {
  const uses = new Uses();
  uses.globs.push(...tables.globs);
  const configs = ancestors(path.dirname(template)).map((folder) => path.join(folder, CONFIG_NAME));
  for (const file of [...tables.files, ...templatePathsOf(outputPathOf(template)), ...configs]) uses.files.add(file);
  return uses;
}

/** For a template that the index has not read: one that is named, or unreadable. */
function tablesOf(project: Project, template: string): Uses {
  try {
    return project.usesOf(template, project.readTemplate(template));
  } catch {
    // Generating says why it cannot be read.
    return new Uses();
  }
}

function isHandWritten(file: string): boolean {
  return isRustPath(file) && !hasTemplate(file);
}

function isIgnoreFile(file: string): boolean {
  return path.basename(file) === ".gitignore";
}

/** The number of a deleted folder is soon given to another. */
function identityOf(folder: string): string {
  const stats = statSync(folder, { throwIfNoEntry: false });
  return `${stats?.ino} ${stats?.birthtimeMs}`;
}
