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
