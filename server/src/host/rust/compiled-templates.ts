// A template whose output is compiled counts even where a search would not look, or that output would go stale unseen.
import path from "node:path";
import { isColumnTypesFile } from "../files/column-types";
import { findTemplates, type SearchOptions } from "../files/discover";
import { isInside, isRustPath, realPath, templatePathsOf } from "../files/paths";
import { isRegularFile } from "../files/read";
import { MANIFEST } from "../tools/manifest";
import { sourcesOf } from "./modules";
import { manifestOf } from "./packages";

/** What a search of `root` finds, and then the templates that only the modules of its packages lead to. */
export async function* findAllTemplates(root: string, options: SearchOptions = {}): AsyncGenerator<string> {
  const manifests = new Set([manifestOf(path.join(root, MANIFEST)) ?? []].flat());
  const found = new Set<string>();
  const onOther = (file: string): unknown => path.basename(file) === MANIFEST && manifests.add(file);
  for await (const file of findTemplates(root, { ...options, onOther })) {
    found.add(realPath(file));
    yield file;
  }
  // Modules may lead anywhere.
  if (options.staysInside) return;
  for (const manifest of manifests) {
    for (const source of sourcesOf(manifest).filter((file) => isRustPath(file) && isInside(root, file))) {
      for (const template of templatePathsOf(source).filter(isRegularFile))
        if (found.size < found.add(realPath(template)).size && !isColumnTypesFile(template)) yield template;
    }
  }
}
