// The entry point. It runs in every workspace, so it only listens: the server starts when something needs it.
import type { ExtensionContext } from "vscode";
import { Server } from "./core/server";
import { registerPreviewContent } from "./preview/content";
import { registerPreviewHighlight } from "./preview/highlight";
import { registerPreviewNavigation } from "./preview/navigation";
import { startOnDemand } from "./workbench/autostart";
import { registerCommands } from "./workbench/commands";
import { trackRustTemplates } from "./workbench/menus";
import { showStatus } from "./workbench/status";

let server: Server | undefined;

export function activate(context: ExtensionContext): void {
  server = new Server(context.asAbsolutePath("dist/server.js"));
  context.subscriptions.push(
    ...registerCommands(server),
    ...registerPreviewContent(server),
    ...registerPreviewHighlight(server),
    ...registerPreviewNavigation(server),
    ...showStatus(server),
    ...trackRustTemplates(),
    ...startOnDemand(server),
  );
}

export async function deactivate(): Promise<void> {
  await server?.dispose();
}
