import path from "node:path";
import { CONFIG_NAME } from "../../../shared/src/engine";
import { ancestors, isInside, isRustPath, isSourcePath, isTemplatePath, outputPathOf } from "../host/files/paths";
import { stampOf } from "../host/files/read";
import type { Freshness } from "./freshness";
import type { Generation } from "./generation";
import type { Orphans } from "./orphans";
import type { Refresher } from "./refresher";
import type { Workspace } from "./workspace";

export interface Followers {
  workspace: Workspace;
  generation: Generation;
  freshness: Freshness;
  orphans: Orphans;
  refresher: Refresher;
}

/** Does all that follows from files and folders having appeared, changed or vanished. Resolves when that is done. */
export async function followDisk(followers: Followers, paths: readonly string[]): Promise<void> {
  const { workspace, freshness, orphans, refresher } = followers;
  const changed = new Set(paths);
  const newFolders: string[] = [];
  for (const file of changed) {
    workspace.project.tables.distrust(file);
    if (workspace.index.update(file)) newFolders.push(file);
    if (path.basename(file) === CONFIG_NAME) workspace.invalidateAll();
    else if (!isSourcePath(file) || !workspace.documents.get(file)) workspace.invalidate(file);
    workspace.noteChange(file, true);
  }
  // Of a folder that moves, an editor reports only the folder.
  const isInChangedFolder = (file: string): boolean => ancestors(path.dirname(file)).some((one) => changed.has(one));
  forgetDeleted(followers, (template) => changed.has(template) || isInChangedFolder(template));

  const tables = [...changed].filter((file) => !isSourcePath(file));
  const users = workspace.savedUsersOf(tables);
  const configured = tables.filter((file) => path.basename(file) === CONFIG_NAME).map((file) => path.dirname(file));
  const verifyMoved = async (): Promise<void> => {
    const moved = [...(await workspace.index.uses())].filter(
      ([template, { files }]) =>
        [template, ...files].some(isInChangedFolder) || configured.some((folder) => isInside(folder, template)),
    );
    await freshness.verify(moved.map(([template]) => template));
  };
  await Promise.all([
    freshness.onSaved(users.then((found) => [...changed, ...found, ...rivalsOf(followers, changed)])),
    users.then((found) => refresher.noteTablesChanged(found)),
    verifyMoved(),
    ...[...changed].filter(isRustPath).map((file) => freshness.onOutputChanged(file)),
    ...[...changed].filter(isSourcePath).map((file) => orphans.update(outputPathOf(file))),
    newFolders.length + configured.length > 0 || orphans.isAnyShown(isInChangedFolder)
      ? orphans.search([...newFolders, ...configured])
      : undefined,
  ]);
}

function forgetDeleted({ generation }: Followers, mayBeGone: (template: string) => boolean): void {
  for (const template of generation.results.templates())
    if (mayBeGone(template) && stampOf(template) === "ENOENT") generation.forget(template, template);
}

/** Two templates that claim one output both fail, and the one that stays works again. */
function rivalsOf({ generation }: Followers, changed: ReadonlySet<string>): string[] {
  const outputs = new Set([...changed].filter(isTemplatePath).map(outputPathOf));
  return generation.results.troubled().filter((template) => outputs.has(outputPathOf(template)));
}
