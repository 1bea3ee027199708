import { findTemplates, IgnoreFilter } from "./discover";
import { dialectOf, isInside } from "./paths";
import { type Project, tablePathsOf } from "./project";

/** Which tables each saved template in the workspace uses. */
export class TemplateIndex {
  private readonly tablesByTemplate = new Map<string, string[]>();
  private roots: readonly string[] = [];
  private scanning = Promise.resolve();

  constructor(
    private readonly project: Project,
    private readonly isTrusted: boolean,
  ) {}

  scan(roots = this.roots): Promise<void> {
    this.roots = roots;
    return (this.scanning = this.scanning.then(async () => {
      const found = new Set<string>();
      for (const root of roots) {
        for await (const file of findTemplates(root, {
          includesRust: true,
          staysInside: !this.isTrusted,
          mayRead: this.project.mayRead,
        })) {
          found.add(file);
          this.read(file);
        }
      }
      for (const file of this.tablesByTemplate.keys()) if (!found.has(file)) this.tablesByTemplate.delete(file);
    }));
  }

  /** After `file`, which may or may not be a template, has changed on disk. */
  update(file: string): void {
    const isSearched = this.roots.some(
      (root) => isInside(root, file) && new IgnoreFilter(root, !this.isTrusted).reaches(file),
    );
    if (isSearched) this.read(file);
  }

  async templates(): Promise<ReadonlyMap<string, readonly string[]>> {
    await this.scanning;
    return this.tablesByTemplate;
  }

  private read(file: string): void {
    this.tablesByTemplate.delete(file);
    let text: string;
    try {
      text = this.project.readTemplate(file);
    } catch {
      return;
    }
    if (dialectOf(file) === "crate" && !text.includes("csv_template")) return;
    this.tablesByTemplate.set(file, tablePathsOf(file, text));
  }
}
