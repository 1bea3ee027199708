import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { isConfinedTo } from "./confinement";
import { GitRepository } from "./git-repository";
import { ancestors, entryAt, withSlashes } from "./paths";
import { readRegularFile } from "./read";
import { isToolFolder, isVendoredCrate } from "./tool-folders";

/** The rules of one file, whose paths start from `base`. */
interface Rules {
  base: string;
  patterns: Ignore;
}

/** What holds for the entries of one folder. */
interface Scope {
  repository?: GitRepository;
  /** The strongest first. */
  rules: Rules[];
  /** The folder itself is ignored, so only what git tracks in it counts. */
  isIgnored: boolean;
}

/** What a search under one root leaves out: what git ignores, and the folders of other tools. */
export class IgnoreFilter {
  private readonly scopes = new Map<string, Scope>();
  /** The highest folder whose rules count. */
  private top: string;

  constructor(
    private readonly root: string,
    private readonly staysInside = false,
  ) {
    this.top = (staysInside ? undefined : ancestors(root).find((folder) => entryAt(path.join(folder, ".git")))) ?? root;
    // A folder that was asked for by name is searched even if git ignores it.
    if (this.scopeOf(root).isIgnored) {
      this.top = root;
      this.scopes.clear();
    }
  }

  skips(file: string, isFolder: boolean): boolean {
    if (file.length <= this.root.length) return false;
    if (isFolder && ([".git", "node_modules"].includes(path.basename(file)) || isVendoredCrate(file))) return true;
    const scope = this.scopeOf(path.dirname(file));
    return isIgnored(scope, file, isFolder) && !scope.repository?.tracks(file);
  }

  /** Whether a search would get as far as `file`. */
  reaches(file: string, isFolder = false): boolean {
    return ancestors(file)
      .reverse()
      .every((part) => !this.skips(part, isFolder || part !== file));
  }

  /** The files, other than a `.gitignore` under the root, by which its verdicts can change. */
  outerSources(): string[] {
    const { repository } = this.scopeOf(this.root);
    const above = ancestors(this.root).filter((folder) => folder.length >= this.top.length && folder !== this.root);
    const ofRepository = repository
      ? [...repository.excludeFiles, ...repository.configFiles, repository.indexFile]
      : [];
    return [...above.map((folder) => path.join(folder, ".gitignore")), ...ofRepository];
  }

  private scopeOf(folder: string): Scope {
    let scope = this.scopes.get(folder);
    if (!scope) this.scopes.set(folder, (scope = this.readScope(folder)));
    return scope;
  }

  private readScope(folder: string): Scope {
    const own = GitRepository.at(folder, (file) => this.read(file));
    // The rules around a checkout do not reach into it.
    const outer = own || folder.length <= this.top.length ? undefined : this.scopeOf(path.dirname(folder));
    const repository = own ?? outer?.repository;
    const gitignore = path.join(folder, ".gitignore");
    const files = [...(entryAt(gitignore)?.isFile() ? [gitignore] : []), ...(own?.excludeFiles ?? [])];
    const rules = files.flatMap((file): Rules[] => {
      // git compares bytes, so a byte that is not UTF-8 spoils no other line.
      const text = new TextDecoder().decode(this.read(file));
      return text
        ? [{ base: folder, patterns: ignore({ ignorecase: repository?.ignoresCase ?? false }).add(text) }]
        : [];
    });
    return {
      repository,
      rules: [...rules, ...(outer?.rules ?? [])],
      isIgnored: outer !== undefined && isIgnored(outer, folder, true),
    };
  }

  private read(file: string): Buffer | undefined {
    try {
      return this.staysInside && !isConfinedTo([this.root], file) ? undefined : readRegularFile(file);
    } catch {
      return undefined;
    }
  }
}

function isIgnored(scope: Scope, file: string, isFolder: boolean): boolean {
  if (scope.isIgnored || (isFolder && isToolFolder(file))) return true;
  const relativeTo = (base: string): string => withSlashes(path.relative(base, file)) + (isFolder ? "/" : "");
  for (const [rank, { base, patterns }] of scope.rules.entries()) {
    const relative = relativeTo(base);
    const verdict = ignore.isPathValid(relative) ? patterns.test(relative) : undefined;
    if (verdict?.unignored && isFolder) {
      // Weaker rules would still ignore all that is in a folder which stronger ones have taken back.
      for (const weaker of scope.rules.slice(rank + 1)) {
        const folder = relativeTo(weaker.base);
        if (weaker.patterns.ignores(folder)) weaker.patterns.add(`!/${folder.replace(/[\\*?[]/g, "\\$&")}`);
      }
    }
    if (verdict?.ignored || verdict?.unignored) return verdict.ignored;
  }
  return false;
}
