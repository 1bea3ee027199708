// The one search of a folder, for the CLI and the server: a single walk gives its templates and its orphaned outputs.
import path from "node:path";
import { type Entry, isTemplate, type SearchOptions, walk } from "../files/discover";
import { IgnoreFilter } from "../files/ignore-filter";
import { ancestors, entryAt, isInside, isRustPath, isTemplatePath, outputPathOf, realPath } from "../files/paths";
import { isToolFolder } from "../files/tool-folders";
import { generatedStartOf, hasTemplate, type Orphan, orphanOf } from "../generate/orphans";
import { HiddenTemplates } from "./hidden-templates";

export interface Wanted extends SearchOptions {
  /** Also read the start of each Rust file, which `orphans` needs. */
  includesOrphans?: boolean;
}

/** What was found under one root. */
export class Search {
  private readonly visible = new Set<string>();
  private readonly hidden?: HiddenTemplates;
  /** The start of each generated file. */
  private readonly generated = new Map<string, string>();
  private readonly rustLinks = new Set<string>();

  static async run(root: string, options: Wanted): Promise<Search> {
    const search = new Search(root, options);
    const filter = search.currentFilter();
    for await (const entry of walk(root, filter, options)) search.add(entry, () => filter.skips(entry.file, false));
    return search;
  }

  private constructor(
    readonly root: string,
    private readonly options: Wanted,
  ) {
    // Links and modules may lead anywhere.
    if (!options.staysInside) this.hidden = new HiddenTemplates(root);
  }

  /** Those that the walk found, and then the hidden ones whose output is compiled. */
  templates(): string[] {
    return [...this.visible, ...(this.hidden?.compiled(this.visible) ?? [])];
  }

  /** The generated files that none of `templates` writes, nor any other template. */
  orphans(templates: readonly string[]): Orphan[] {
    const outputs = new Set(templates.filter(isTemplatePath).map(outputPathOf));
    const orphans = [...this.generated].flatMap(([file, start]) =>
      outputs.has(file) ? [] : (orphanOf(file, start) ?? []),
    );
    if (orphans.length === 0) return [];
    // An output that is a link is written through, into a file with no template beside it.
    const written = [...outputs, ...[...this.rustLinks].filter(hasTemplate)];
    const targets = new Set(written.filter((file) => this.options.mayRead?.(file) ?? true).map(realPath));
    const filter = this.currentFilter();
    return orphans.filter(({ output }) => filter.reaches(output) && !targets.has(realPath(output)));
  }

  /** Follows changes under the root. A new folder that is not ignored needs a new search instead. */
  update(changed: readonly string[]): void {
    const filter = this.currentFilter();
    // An output that we wrote ourselves may not have been reported yet when its template goes.
    for (const file of new Set([...changed, ...changed.filter(isTemplatePath).map(outputPathOf)])) {
      for (const known of [this.visible, this.generated, this.rustLinks])
        for (const key of known.keys()) if (key.startsWith(file) && isInside(file, key)) known.delete(key);
      this.hidden?.forget(file);
      const type = entryAt(file);
      const folders = ancestors(path.dirname(file)).filter((folder) => folder.length > this.root.length);
      if (!type || (!filter.reaches(file) && folders.some(isToolFolder))) continue;
      this.add({ file, type, isReadable: this.options.mayRead?.(file) ?? true }, () => !filter.reaches(file));
    }
  }

  private add(entry: Entry, isIgnored: () => boolean): void {
    const { file, type, isReadable } = entry;
    if (isTemplate(entry, this.options) && !isIgnored()) this.visible.add(file);
    else this.hidden?.add(entry);
    if (!this.options.includesOrphans || !isReadable || !isRustPath(file)) return;
    if (type.isSymbolicLink()) this.rustLinks.add(file);
    const start = type.isFile() ? generatedStartOf(file) : undefined;
    if (start !== undefined) this.generated.set(file, start);
  }

  /** A filter keeps the rules that it has read, and they may have changed since. */
  private currentFilter(): IgnoreFilter {
    return new IgnoreFilter(this.root, this.options.staysInside);
  }
}
