import path from "node:path";
import { GitConfig } from "./git-config";
import { type GitIndex, parseGitIndex } from "./git-index";
import { entryAt, isSourcePath, withSlashes } from "./paths";

/** Nothing for a file that is missing, or that may not be read. */
export type ReadBytes = (file: string) => Buffer | undefined;

/** What a git checkout knows, beyond its `.gitignore` files, of which files belong to it. */
export class GitRepository {
  readonly ignoresCase: boolean;
  /** The files with ignore rules for the whole checkout, the strongest first. */
  readonly excludeFiles: string[];
  readonly configFiles: string[];
  readonly indexFile: string;
  private readonly hashBytes: number;
  private tracked?: Set<string>;

  static at(folder: string, read: ReadBytes): GitRepository | undefined {
    return entryAt(path.join(folder, ".git")) && new GitRepository(folder, read);
  }

  private constructor(
    readonly root: string,
    private readonly read: ReadBytes,
  ) {
    const textOf = (file: string): string => read(file)?.toString() ?? "";
    // In a submodule or a linked work tree, `.git` is a file that names the folder.
    const own = path.resolve(root, /^gitdir: (.+)/.exec(textOf(path.join(root, ".git")))?.[1] ?? ".git");
    const common = path.resolve(own, textOf(path.join(own, "commondir")).trim());
    const config = new GitConfig({ root, own, common }, textOf);
    const excludes = config.text("core.excludesfile") ?? path.join(config.userFolder, "ignore");

    this.ignoresCase = config.isOn("core.ignorecase");
    this.excludeFiles = [path.join(common, "info", "exclude"), ...(excludes ? [config.resolve(excludes)] : [])];
    this.configFiles = [...config.files];
    this.indexFile = path.join(own, "index");
    this.hashBytes = config.text("extensions.objectformat") === "sha256" ? 32 : 20;
  }

  /** Whether `file` is a tracked template or Rust file, a submodule, or a folder that holds one. */
  tracks(file: string): boolean {
    this.tracked ??= this.readTracked();
    return this.tracked.has(withSlashes(path.relative(this.root, file)));
  }

  get hashName(): "sha1" | "sha256" {
    return this.hashBytes === 32 ? "sha256" : "sha1";
  }

  /** Whether the index has a file with one of these ids, under any name and on any side of a conflict. */
  holdsAny(ids: readonly Buffer[]): boolean {
    const entries = this.entries();
    return ids.some((id) => entries.some((entry) => entry.id.equals(id)));
  }

  private entries(): GitIndex["entries"] {
    const index = this.readIndex(this.indexFile);
    const shared = index?.sharedName ? this.readIndex(path.join(this.indexFile, "..", index.sharedName)) : undefined;
    return [index, shared].flatMap((part) => part?.entries ?? []);
  }

  private readTracked(): Set<string> {
    const tracked = new Set<string>();
    for (const { name, isSubmodule } of this.entries()) {
      if (!isSubmodule && !isSourcePath(name)) continue;
      for (let part = name; part !== "." && !tracked.has(part); part = path.posix.dirname(part)) tracked.add(part);
    }
    return tracked;
  }

  private readIndex(file: string): GitIndex | undefined {
    const bytes = this.read(file);
    return bytes && parseGitIndex(bytes, this.hashBytes);
  }
}
