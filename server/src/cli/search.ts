import { findTemplates } from "../host/files/discover";
import { reasonOf } from "../host/files/read";
import type { Inputs } from "./inputs";
import { displayPath, say } from "./terminal";

/** The named files and those found in the named folders, each once. */
export async function templatesOf({ files, folders }: Inputs, includesRust: boolean): Promise<string[]> {
  const found = new Set(files);
  const onUnreadable = (folder: string, error: unknown): void =>
    say(`${displayPath(folder)} is not searched: ${reasonOf(error)}.`, "warning");
  for (const folder of folders)
    for await (const file of findTemplates(folder, { includesRust, onUnreadable })) found.add(file);
  return [...found];
}
