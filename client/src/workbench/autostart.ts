// Starts the server at the first sign of a template, so that other workspaces never pay for it.
import { posix } from "node:path";
import { workspace, type Disposable, type TextDocument, type Uri } from "vscode";
import { Search } from "../../../server/src/protocol/protocol";
import { debounce } from "../core/debounce";
import { isGenerated, isTable, isTemplate } from "../core/documents";
import type { Server } from "../core/server";

/** Builds and installs make folders by the hundred, and none with a template of the user's. */
const busyFolder = /\/(?:target|node_modules|\.git)\//;
const creationPause = 1000;
const maxNewFolders = 50;

export function startOnDemand(server: Server): Disposable[] {
  const searching = new Set<string>();
  const newFolders: Uri[] = [];
  const roots = (): Uri[] => (workspace.workspaceFolders ?? []).map(({ uri }) => uri);

  function onEdit(document: TextDocument): void {
    if (server.state === "idle" && (isTemplate(document) || isGenerated(document))) server.start();
  }

  function onOpen(document: TextDocument): void {
    onEdit(document);
    if (isTable(document)) void search(Search.templates, roots());
  }

  /** Outputs can go stale with nothing open, so any `.csvt` file in the workspace needs the server. */
  function lookAround(): void {
    workspace.textDocuments.forEach(onOpen);
    void search(Search.standalone, roots());
  }

  const searchNewFolders = debounce(creationPause, () => {
    const folders = newFolders.splice(0);
    void search(Search.standalone, folders.length > maxNewFolders ? roots() : folders);
  });

  /** Of a folder that is moved in, only the folder itself is reported. */
  function onCreate(uri: Uri): void {
    const extension = posix.extname(uri.path);
    if (extension === ".csvt" || (extension === "" && !busyFolder.test(`/${workspace.asRelativePath(uri)}`))) {
      newFolders.push(extension === "" ? uri : uri.with({ path: posix.dirname(uri.path) }));
      searchNewFolders.schedule();
    }
  }

  async function search(what: string, places: readonly Uri[]): Promise<void> {
    const folders = places.filter(({ scheme }) => scheme === "file").map(({ fsPath }) => fsPath);
    const key = [what, ...folders].join();
    if (server.state !== "idle" || folders.length === 0 || searching.has(key)) return;
    searching.add(key);
    try {
      if (await server.finds(what, folders)) server.start();
    } catch (error) {
      server.log.error("Could not search the workspace for templates.", error);
    } finally {
      searching.delete(key);
    }
  }

  const creations = workspace.createFileSystemWatcher("**", false, true, true);
  lookAround();
  return [
    creations,
    creations.onDidCreate(onCreate),
    searchNewFolders,
    server.onDidChangeState(() => void creations.dispose()),
    workspace.onDidOpenTextDocument(onOpen),
    workspace.onDidChangeTextDocument(({ document }) => onEdit(document)),
    workspace.onDidChangeWorkspaceFolders(lookAround),
    workspace.onDidGrantWorkspaceTrust(() => {
      if (server.state !== "idle") server.restart();
    }),
  ];
}
