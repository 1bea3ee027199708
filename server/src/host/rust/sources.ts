import { walk } from "../files/discover";
import { IgnoreFilter } from "../files/ignore-filter";
import { isSourcePath } from "../files/paths";

/** The Rust files and templates under `root` that are not ignored. */
export async function sourcesUnder(root: string): Promise<string[]> {
  const filter = new IgnoreFilter(root);
  const files: string[] = [];
  for await (const { file, type } of walk(root, filter))
    if (isSourcePath(file) && !type.isDirectory() && !filter.skips(file, false)) files.push(file);
  return files;
}
