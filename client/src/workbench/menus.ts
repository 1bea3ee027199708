// Tells the manifest's `when` clauses which Rust files hold a call, so that only those get our button and key.
import { commands, window, workspace, type Disposable } from "vscode";
import { isRustTemplate } from "../core/documents";

export function trackRustTemplates(): Disposable[] {
  let published = "";

  function update(): void {
    const templates = window.visibleTextEditors.map(({ document }) => document).filter(isRustTemplate);
    // `resourcePath` is the first form for a local file and the second for a remote one.
    const paths = templates.flatMap(({ uri }) => [uri.fsPath, uri.path]);
    if (paths.join() === published) return;
    published = paths.join();
    void commands.executeCommand("setContext", "csvTemplate.rustTemplates", paths);
  }

  update();
  return [
    window.onDidChangeVisibleTextEditors(update),
    workspace.onDidChangeTextDocument(({ document }) => {
      if (document.languageId === "rust") update();
    }),
  ];
}
