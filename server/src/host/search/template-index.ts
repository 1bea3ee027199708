// What the server and `generate --watch` know of the saved files: the templates, the tables that each uses, and the
// orphaned outputs. A search fills it, and the stream of changed paths keeps it up.
import path from "node:path";
import { isColumnTypes } from "../files/column-types";
import type { SearchOptions } from "../files/discover";
import { IgnoreFilter } from "../files/ignore-filter";
import { ancestors, dialectOf, entryAt, isInside } from "../files/paths";
import type { Project } from "../files/project";
import type { Uses } from "../files/uses";
import type { Orphan } from "../generate/orphans";
import { Search } from "./search";

export class TemplateIndex {
  private readonly usesByTemplate = new Map<string, Uses>();
  /** Also those that cannot be read. */
  private found = new Set<string>();
  /** Those that stay known though git ignores them or a link leads to them. */
  private readonly kept = new Set<string>();
  /** The changes that have not been followed yet. */
  private readonly changed = new Set<string>();
  private roots: readonly string[] = [];
  private searches: Search[] = [];
  /** Scans and changes take turns, so that no scan overwrites newer knowledge. */
  private work = Promise.resolve();
  /** A scan that has not begun, and so serves all who ask meanwhile. */
  private waitingScan?: Promise<void>;

  constructor(
    private readonly project: Project,
    private readonly isTrusted: boolean,
    private readonly options: SearchOptions = { includesRust: true },
  ) {}

  scan(roots = this.roots): Promise<void> {
    this.roots = roots;
    this.waitingScan ??= this.work = this.work.then(async () => {
      this.waitingScan = undefined;
      const { mayRead } = this.project;
      const options = { ...this.options, includesOrphans: true, staysInside: !this.isTrusted, mayRead };
      this.searches = await Promise.all(this.roots.map((root) => Search.run(root, options)));
      this.readTemplates(() => true);
    });
    return this.waitingScan;
  }

  /** For a template that the user works on. */
  keep(template: string): void {
    if (this.project.mayRead(template)) this.kept.add(template);
  }

  /** After anything has changed on disk at `changed`. Gives a promise if that takes a scan, as a new folder does. */
  update(changed: string): Promise<void> | undefined {
    const roots = this.roots.filter((root) => isInside(root, changed));
    if (roots.length === 0) return undefined;
    const folder = path.basename(changed) === ".gitignore" ? path.dirname(changed) : changed;
    const isSearched = (root: string): boolean => new IgnoreFilter(root, !this.isTrusted).reaches(folder, true);
    if ((folder !== changed || entryAt(changed)?.isDirectory()) && roots.some(isSearched)) return this.scan();
    if (this.changed.size === 0) this.work = this.work.then(() => this.followChanges());
    this.changed.add(changed);
    return undefined;
  }

  /** By template, after all scans and changes so far. */
  async uses(): Promise<ReadonlyMap<string, Uses>> {
    await this.work;
    return this.usesByTemplate;
  }

  /** Unlike `uses`, this also has the templates that cannot be read. */
  async templates(): Promise<ReadonlySet<string>> {
    await this.work;
    return this.found;
  }

  async orphans(): Promise<Orphan[]> {
    const templates = [...(await this.uses()).keys()];
    const orphans = this.searches.flatMap((search) => search.orphans(templates));
    // One root may lie inside another.
    return [...new Map(orphans.map((orphan) => [orphan.output, orphan])).values()];
  }

  private followChanges(): void {
    const changed = new Set(this.changed);
    this.changed.clear();
    for (const search of this.searches) search.update([...changed].filter((file) => isInside(search.root, file)));
    this.readTemplates((template) => ancestors(template).some((place) => changed.has(place)));
  }

  private readTemplates(hasChanged: (template: string) => boolean): void {
    const kept = [...this.kept].filter((file) => this.roots.some((root) => isInside(root, file)));
    this.found = new Set([...this.searches.flatMap((search) => search.templates()), ...kept]);
    for (const file of this.usesByTemplate.keys())
      if (!this.found.has(file) || hasChanged(file)) this.usesByTemplate.delete(file);
    for (const file of this.found) if (!this.usesByTemplate.has(file)) this.read(file);
  }

  private read(file: string): void {
    let text: string;
    try {
      text = this.project.readTemplate(file);
    } catch {
      return;
    }
    if (dialectOf(file) === "crate" ? !text.includes("csv_template") : isColumnTypes(text)) return;
    this.usesByTemplate.set(file, this.project.usesOf(file, text));
  }
}
