import { homedir } from "node:os";
import path from "node:path";
import { ConfigurationTarget, workspace, type Uri } from "vscode";

export function generatesOnSave(scope: Uri | undefined): boolean {
  return workspace.getConfiguration("csvTemplate", scope).get("generateOnSave", true);
}

export async function setGenerateOnSave(scope: Uri | undefined, on: boolean): Promise<void> {
  const settings = workspace.getConfiguration("csvTemplate", scope);
  const current = settings.inspect<boolean>("generateOnSave");
  // Write where the value in force stands, or it would go on hiding the new one.
  let target = ConfigurationTarget.Global;
  if (current?.workspaceValue !== undefined) target = ConfigurationTarget.Workspace;
  if (current?.workspaceFolderValue !== undefined) target = ConfigurationTarget.WorkspaceFolder;
  await settings.update("generateOnSave", on, target);
}

/** A section as the server is to see it. */
export function settingsForServer(section: string | undefined, value: unknown, scope: Uri | undefined): unknown {
  const settings = JSON.parse(JSON.stringify(value ?? null), (_, inner: unknown) =>
    section === "rust-analyzer" && typeof inner === "string" ? withVariablesFilled(inner) : inner,
  ) as { rust?: { check?: string } } | null;
  if (section !== "csvTemplate" || !settings?.rust) return settings;
  // Only a value that the user has set overrules rust-analyzer, so the default is left out.
  const check = workspace.getConfiguration(section, scope).inspect<string>("rust.check");
  if (!(check?.workspaceFolderValue ?? check?.workspaceValue ?? check?.globalValue)) delete settings.rust.check;
  return settings;
}

/** The rust-analyzer extension knows these variables in its settings. */
export function withVariablesFilled(setting: string): string {
  const folder = workspace.workspaceFolders?.[0];
  const known: Record<string, string | undefined> = {
    userHome: homedir(),
    workspaceFolder: folder?.uri.fsPath,
    workspaceFolderBasename: folder && path.basename(folder.uri.fsPath),
    pathSeparator: path.sep,
  };
  return setting.replace(/\$\{(env:)?([^}]+)\}/g, (variable, isOfEnvironment: string | undefined, name: string) =>
    isOfEnvironment ? (process.env[name] ?? "") : (known[name] ?? variable),
  );
}
