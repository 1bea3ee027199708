// Tells the manifest's `when` clauses which Rust files hold a call or are generated, so that only those get our commands.
import { commands, window, workspace, type Disposable, type TextDocument } from "vscode";
import { isGenerated, isRustTemplate } from "../core/documents";

export function trackRustFiles(): Disposable[] {
  return [...track("csvTemplate.rustTemplates", isRustTemplate), ...track("csvTemplate.generatedFiles", isGenerated)];
}

function track(key: string, belongs: (document: TextDocument) => boolean): Disposable[] {
  let published = "";

  function update(): void {
    const documents = window.visibleTextEditors.map(({ document }) => document).filter(belongs);
    // `resourcePath` is the first form for a local file and the second for a remote one.
    const paths = documents.flatMap(({ uri }) => [uri.fsPath, uri.path]);
    if (paths.join() === published) return;
    published = paths.join();
    void commands.executeCommand("setContext", key, paths);
  }

  update();
  return [
    window.onDidChangeVisibleTextEditors(update),
    workspace.onDidChangeTextDocument(({ document }) => {
      if (document.languageId === "rust") update();
    }),
  ];
}
