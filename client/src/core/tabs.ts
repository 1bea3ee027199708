import { TabInputText, window, type Uri, type ViewColumn } from "vscode";

/** The editor column in which a file has a tab; one where it is in front wins. */
export function columnOf(uri: Uri): ViewColumn | undefined {
  const tabs = window.tabGroups.all
    .flatMap((group) => group.tabs)
    .filter(({ input }) => input instanceof TabInputText && input.uri.toString() === uri.toString());
  return (tabs.find((tab) => tab.isActive) ?? tabs[0])?.group.viewColumn;
}
