// Stands in for the rust-analyzer extension, which no registry offers: it runs the real server, and exports its client.
import { Uri, workspace } from "vscode";
import { LanguageClient } from "vscode-languageclient/node";

export async function activate(): Promise<{ client: LanguageClient }> {
  const settings = workspace.getConfiguration("rust-analyzer");
  const client = new LanguageClient(
    "rust-analyzer",
    { command: settings.get<string>("server.path")! },
    {
      documentSelector: [{ scheme: "file", language: "rust" }],
      initializationOptions: settings,
      synchronize: { configurationSection: "rust-analyzer" },
      middleware: {
        handleDiagnostics(uri, diagnostics, next) {
          // That extension, too, puts a link in the place of cargo's codes.
          for (const diagnostic of diagnostics.filter((one) => "data" in one && one.data))
            diagnostic.code = { value: "full text", target: Uri.parse("about:blank") };
          next(uri, diagnostics);
        },
      },
    },
  );
  await client.start();
  return { client };
}
