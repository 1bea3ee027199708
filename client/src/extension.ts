// The entry point. It runs in every workspace, so it only listens: the server starts when something needs it.
import type { ExtensionContext } from "vscode";
import { Server } from "./core/server";
import { PreviewContent } from "./preview/content";
import { registerPreviewHighlight } from "./preview/highlight";
import { registerNavigation } from "./preview/navigation";
import { placePreviews } from "./preview/placement";
import { startOnDemand } from "./workbench/autostart";
import { registerCommands } from "./workbench/commands";
import { trackRustFiles } from "./workbench/menus";
import { saveMovedPaths } from "./workbench/moves";
import { answerRequests } from "./workbench/requests";
import { showStatus } from "./workbench/status";

let server: Server | undefined;

export function activate(context: ExtensionContext): void {
  server = new Server(context.asAbsolutePath("dist/server.js"));
  const content = new PreviewContent(server);
  context.subscriptions.push(
    ...registerCommands(server),
    ...answerRequests(server),
    ...content.register(),
    ...registerPreviewHighlight(server, content),
    ...registerNavigation(server, content),
    ...showStatus(server),
    ...trackRustFiles(),
    ...saveMovedPaths(server),
    ...placePreviews(server, context.workspaceState),
    ...startOnDemand(server),
  );
}

export async function deactivate(): Promise<void> {
  await server?.dispose();
}
