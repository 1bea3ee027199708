import { existsSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { extensions, workspace } from "vscode";

/** The server that the rust-analyzer extension runs, if that is installed: the one in its settings, or its own. */
export function editorsRustAnalyzer(): string | undefined {
  const extension = extensions.getExtension("rust-lang.rust-analyzer");
  if (!extension || !workspace.isTrusted) return undefined;
  const configured = workspace.getConfiguration("rust-analyzer").get<unknown>("server.path");
  if (typeof configured === "string" && configured !== "") return withVariablesFilled(configured);
  const name = process.platform === "win32" ? "rust-analyzer.exe" : "rust-analyzer";
  const bundled = path.join(extension.extensionPath, "server", name);
  return existsSync(bundled) ? bundled : undefined;
}

function withVariablesFilled(setting: string): string {
  return setting
    .replace(/^~(?=[\\/])|\$\{userHome\}/g, () => homedir())
    .replace(/\$\{workspaceFolder\}/g, (variable) => workspace.workspaceFolders?.[0]?.uri.fsPath ?? variable)
    .replace(/\$\{env:([^}]+)\}/g, (_, name: string) => process.env[name] ?? "");
}
