import { isColumnTypes } from "../files/column-types";
import { IgnoreFilter } from "../files/ignore-filter";
import { dialectOf, entryAt, isInside, isSourcePath } from "../files/paths";
import type { Project } from "../files/project";
import type { Uses } from "../files/uses";
import { findAllTemplates } from "../rust/compiled-templates";

/** Which tables each saved template in the workspace uses. */
export class TemplateIndex {
  private readonly usesByTemplate = new Map<string, Uses>();
  /** Those that stay known though git ignores them or a link leads to them. */
  private readonly kept = new Set<string>();
  private roots: readonly string[] = [];
  private scanning = Promise.resolve();
  /** A scan that has not begun, and so serves for all folders that appear meanwhile. */
  private waiting?: Promise<void>;

  constructor(
    private readonly project: Project,
    private readonly isTrusted: boolean,
  ) {}

  scan(roots = this.roots): Promise<void> {
    this.roots = roots;
    return (this.scanning = this.scanning.then(async () => {
      const found = new Set<string>();
      for (const root of roots) {
        for await (const file of findAllTemplates(root, {
          includesRust: true,
          staysInside: !this.isTrusted,
          mayRead: this.project.mayRead,
        })) {
          found.add(file);
          this.read(file);
        }
      }
      for (const file of this.usesByTemplate.keys()) if (!found.has(file)) this.usesByTemplate.delete(file);
      for (const file of this.kept) if (!found.has(file) && roots.some((root) => isInside(root, file))) this.read(file);
    }));
  }

  /** For a template that the user works on. */
  keep(template: string): void {
    if (this.project.mayRead(template)) this.kept.add(template);
  }

  /** After anything has changed on disk at `changed`. A file is read at once; a folder is searched, which `uses` waits for. */
  update(changed: string): Promise<void> | undefined {
    const roots = this.roots.filter((root) => isInside(root, changed));
    if (roots.length === 0) return undefined;
    const isFolder = entryAt(changed)?.isDirectory() === true;
    const isKnown = this.kept.has(changed) || this.usesByTemplate.has(changed);
    if (!isFolder) {
      for (const file of this.usesByTemplate.keys())
        if (file.startsWith(changed) && isInside(changed, file)) this.usesByTemplate.delete(file);
      if (!isSourcePath(changed)) return undefined;
    }
    if (!isKnown && !roots.some((root) => new IgnoreFilter(root, !this.isTrusted).reaches(changed, isFolder)))
      return undefined;
    if (isFolder) return (this.waiting ??= this.scanNext());
    this.read(changed);
    return undefined;
  }

  async uses(): Promise<ReadonlyMap<string, Uses>> {
    await this.waiting;
    await this.scanning;
    return this.usesByTemplate;
  }

  private async scanNext(): Promise<void> {
    await this.scanning;
    this.waiting = undefined;
    await this.scan();
  }

  private read(file: string): void {
    this.usesByTemplate.delete(file);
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
