import { TabInputText, window, type Tab, type Uri, type ViewColumn } from "vscode";

export function uriOf({ input }: Tab): Uri | undefined {
  return input instanceof TabInputText ? input.uri : undefined;
}

export function allTabs(): Tab[] {
  return window.tabGroups.all.flatMap((group) => group.tabs);
}

export function tabsOf(uri: Uri): Tab[] {
  return allTabs().filter((tab) => uriOf(tab)?.toString() === uri.toString());
}

/** The editor column in which a file has a tab, other than `except`; one where it is in front wins. */
export function columnOf(uri: Uri, except?: ViewColumn): ViewColumn | undefined {
  const tabs = tabsOf(uri).filter(({ group }) => group.viewColumn !== except);
  return (tabs.find((tab) => tab.isActive) ?? tabs[0])?.group.viewColumn;
}
