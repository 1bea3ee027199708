// Where the preview stands: beside its template, on whichever template is active, and there again after a reload.
import { Uri, ViewColumn, window, workspace } from "vscode";
import type { Disposable, Memento, Tab, TextDocument, TextEditor } from "vscode";
import { isTemplate } from "../core/documents";
import type { Server } from "../core/server";
import { allTabs, columnOf, tabsOf, uriOf } from "../core/tabs";
import { previewOf, templateOf } from "./address";

const storageKey = "previews";

interface Placed {
  template: string;
  column: ViewColumn;
}

export async function openPreview(template: TextDocument): Promise<void> {
  if (!window.visibleTextEditors.some(({ document }) => document === template)) {
    await window.showTextDocument(template, { viewColumn: columnOf(template.uri) });
  }
  const column = window.visibleTextEditors.find(({ document }) => document === template)?.viewColumn;
  await inTurn(async () => {
    const follower = followerBeside(column);
    if (follower) await turn(follower, template.uri);
    else await show(template.uri, columnOf(previewOf(template.uri)) ?? ViewColumn.Beside);
  });
}

export function placePreviews(server: Server, storage: Memento): Disposable[] {
  const report = (error: unknown): void => server.log.error("Could not show a preview.", error);
  const remember = (): Thenable<void> => storage.update(storageKey, placedPreviews());
  const restored = inTurn(() => restore(storage.get<Placed[]>(storageKey, []))).catch(report);
  return [
    window.tabGroups.onDidChangeTabs(() => void restored.then(remember)),
    window.tabGroups.onDidChangeTabGroups(() => void restored.then(remember)),
    window.onDidChangeActiveTextEditor(() => void inTurn(() => follow(window.activeTextEditor)).catch(report)),
  ];
}

let lastMove: Promise<unknown> = Promise.resolve();

/** Each move must see the tabs as the one before left them. */
function inTurn(move: () => Promise<void>): Promise<void> {
  const moving = lastMove.then(move);
  lastMove = moving.catch(() => undefined);
  return moving;
}

async function follow(active: TextEditor | undefined): Promise<void> {
  const follower = active?.viewColumn && isTemplate(active.document) && followerBeside(active.viewColumn);
  if (follower) await turn(follower, active.document.uri);
}

/** A preview in sight, in another column. One whose tab is pinned keeps its template. */
function followerBeside(column: ViewColumn | undefined): Tab | undefined {
  return allTabs().find((tab) => templateIn(tab) && tab.isActive && !tab.isPinned && tab.group.viewColumn !== column);
}

/** A document cannot change its name, so another takes the place of the preview in `tab`. */
async function turn(tab: Tab, template: Uri): Promise<void> {
  if (tabsOf(previewOf(template)).some(({ isActive }) => isActive)) return;
  const [old, column] = [uriOf(tab)!, tab.group.viewColumn];
  await show(template, column);
  await window.tabGroups.close(
    tabsOf(old).filter(({ group }) => group.viewColumn === column),
    true,
  );
}

async function show(template: Uri, viewColumn: ViewColumn): Promise<void> {
  const preview = await workspace.openTextDocument(previewOf(template));
  await window.showTextDocument(preview, { viewColumn, preserveFocus: true, preview: false });
}

function templateIn(tab: Tab): Uri | undefined {
  const uri = uriOf(tab);
  return uri && templateOf(uri);
}

/** Only those in sight: one that came back from behind other tabs would cover them. */
function placedPreviews(): Placed[] {
  return allTabs().flatMap((tab) => {
    const template = tab.isActive && templateIn(tab);
    return template ? [{ template: template.toString(), column: tab.group.viewColumn }] : [];
  });
}

/** VS Code brings back the group of a preview, but no document that an extension provides. */
async function restore(previews: readonly Placed[]): Promise<void> {
  for (const { template, column } of previews) {
    const uri = Uri.parse(template);
    const exists = await workspace.openTextDocument(uri).then(isTemplate, () => false);
    if (exists && tabsOf(previewOf(uri)).length === 0) await show(uri, column);
  }
}
