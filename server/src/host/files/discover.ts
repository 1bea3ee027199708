import { existsSync } from "node:fs";
import { readdir } from "node:fs/promises";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { mentionsMacro } from "../../../../shared/src/engine";
import { ancestors, isRustPath, isTemplatePath, withSlashes } from "./paths";
import { readRegularFile, readTextIfPossible } from "./read";

const SKIPPED_FOLDERS = new Set(["target", ".git", "node_modules"]);

export interface SearchOptions {
  /** Also find the Rust files that call the macro. */
  includesRust?: boolean;
  /** Read no `.gitignore` above the folder. */
  staysInside?: boolean;
  mayRead?(file: string): boolean;
  onUnreadable?(folder: string, error: unknown): void;
}

/** The templates under `root`, in the order of their paths. Links to folders are not followed. */
export async function* findTemplates(root: string, options: SearchOptions = {}): AsyncGenerator<string> {
  const filter = new IgnoreFilter(root, options.staysInside);
  yield* search(root);

  async function* search(folder: string): AsyncGenerator<string> {
    const entries = await readdir(folder, { withFileTypes: true }).catch((error: unknown) =>
      options.onUnreadable?.(folder, error),
    );
    for (const entry of (entries ?? []).sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const file = path.join(folder, entry.name);
      const isFolder = entry.isDirectory();
      // Emacs keeps its locks as dangling links named after the file.
      const isCandidate =
        isFolder ||
        (!entry.name.startsWith(".#") && (isTemplatePath(file) || (options.includesRust && isRustPath(file))));
      if (!isCandidate || filter.skips(file, isFolder)) continue;
      if (isFolder) yield* search(file);
      else if (isTemplatePath(file) || (options.mayRead?.(file) !== false && isRustTemplate(file))) yield file;
    }
  }
}

export async function hasTemplates(folders: readonly string[]): Promise<boolean> {
  for (const folder of folders) {
    if (!(await findTemplates(folder, { includesRust: true, staysInside: true }).next()).done) return true;
  }
  return false;
}

function isRustTemplate(file: string): boolean {
  try {
    return mentionsMacro(readRegularFile(file).toString("latin1"));
  } catch {
    return false;
  }
}

/** What a search under one root leaves out. */
export class IgnoreFilter {
  private readonly rules = new Map<string, Ignore | undefined>();
  /** The highest folder whose `.gitignore` counts. */
  private top: string;

  constructor(
    private readonly root: string,
    staysInside = false,
  ) {
    this.top =
      (staysInside ? undefined : ancestors(root).find((folder) => existsSync(path.join(folder, ".git")))) ?? root;
    // A folder that was asked for by name is searched even if git ignores it.
    if (this.isIgnored(root, true)) this.top = root;
  }

  skips(file: string, isFolder: boolean): boolean {
    if (file === this.root) return false;
    return (isFolder && SKIPPED_FOLDERS.has(path.basename(file))) || this.isIgnored(file, isFolder);
  }

  /** Whether a search would get as far as `file`. */
  reaches(file: string): boolean {
    return ancestors(file)
      .reverse()
      .every((part) => part.length <= this.root.length || !this.skips(part, part !== file));
  }

  private isIgnored(file: string, isFolder: boolean): boolean {
    for (const folder of ancestors(file).slice(1)) {
      if (folder.length < this.top.length) break;
      const relative = withSlashes(path.relative(folder, file)) + (isFolder ? "/" : "");
      const verdict = ignore.isPathValid(relative) ? this.rulesOf(folder)?.test(relative) : undefined;
      if (verdict?.unignored && isFolder) this.takeBack(file, folder);
      if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
    }
    return false;
  }

  /** Rules above `owner` would still ignore all that is in a folder which `owner` has taken back. */
  private takeBack(file: string, owner: string): void {
    for (const folder of ancestors(owner).slice(1)) {
      if (folder.length < this.top.length) break;
      const relative = `${withSlashes(path.relative(folder, file))}/`;
      const rules = this.rulesOf(folder);
      if (rules?.ignores(relative)) rules.add(`!/${relative.replace(/[\\*?[]/g, "\\$&")}`);
    }
  }

  private rulesOf(folder: string): Ignore | undefined {
    if (!this.rules.has(folder)) {
      const text = readTextIfPossible(path.join(folder, ".gitignore"));
      this.rules.set(folder, text === undefined ? undefined : ignore({ ignorecase: false }).add(text));
    }
    return this.rules.get(folder);
  }
}
