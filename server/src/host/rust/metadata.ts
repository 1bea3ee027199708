// What `cargo metadata` says of workspaces and their members.
import path from "node:path";
import { walk } from "../files/discover";
import { IgnoreFilter } from "../files/ignore-filter";
import { canonical, realPath } from "../files/paths";
import { MANIFEST } from "../tools/manifest";
import { type CargoFault, faultOf, type Invocation, runCargo, type Target } from "./cargo";
import { ModuleTree } from "./modules";
import { manifestOf, workspaceRootOf } from "./packages";

export interface Package {
  id: string;
  name: string;
  version: string;
  manifest_path: string;
  features: Record<string, unknown>;
  dependencies: { name: string; rename: string | null; path?: string }[];
  targets: Target[];
}

export interface Crate {
  member: Package;
  target: Target;
}

interface Metadata {
  workspace_root: string;
  packages: Package[];
  /** Since Rust 1.71. */
  workspace_default_members?: string[];
}

export class CargoWorkspace {
  /** The paths in rustc's messages start there. */
  readonly root: string;
  readonly members: Package[];
  /** What a plain `cargo check` takes, in the folder where cargo was asked. */
  readonly defaults: Package[];
  /** By crate root. */
  private readonly sources = new Map<string, Set<string>>();
  /** By manifest. */
  private readonly trees = new Map<string, ModuleTree>();

  constructor({ workspace_root, packages, workspace_default_members: ids }: Metadata) {
    this.root = workspace_root;
    this.members = packages;
    this.defaults = packages.filter(({ id }) => ids?.includes(id) ?? true);
  }

  /** The member whose manifest is the nearest above `file`. */
  ownerOf(file: string): Package | undefined {
    const manifest = manifestOf(file);
    const folder = manifest && identityOf(path.dirname(manifest));
    return this.members.find((member) => identityOf(folderOf(member)) === folder);
  }

  cratesReaching(file: string): Crate[] {
    const real = identityOf(file);
    return this.members
      .flatMap(cratesOf)
      .filter(({ member, target }) => this.sourcesOf(member.manifest_path, target).has(real));
  }

  /** The real paths of a crate's modules, whatever `cfg` they are under. */
  sourcesOf(manifest: string, { src_path }: Target): ReadonlySet<string> {
    if (!this.trees.has(manifest)) this.trees.set(manifest, new ModuleTree(manifest));
    if (!this.sources.has(src_path)) {
      const modules = this.trees.get(manifest)!.modules([], [src_path]);
      this.sources.set(src_path, new Set(Array.from(modules, ({ real }) => canonical(real))));
    }
    return this.sources.get(src_path)!;
  }
}

/** Asks cargo once in each folder. It neither resolves dependencies nor writes anything for that. */
export class Workspaces {
  private readonly known = new Map<string, Promise<CargoWorkspace | CargoFault>>();

  constructor(private readonly invocation: Invocation) {}

  /** Nothing for a file under no manifest, or in a dependency. */
  async of(file: string): Promise<CargoWorkspace | CargoFault | undefined> {
    const root = workspaceRootOf(file);
    if (!root) return undefined;
    // The root comes first, since cargo does not find it from a member that is a link.
    const found = await this.at(root);
    return "members" in found && found.ownerOf(file) ? found : this.at(path.dirname(manifestOf(file)!));
  }

  /** Those that cargo can read, with a manifest in or under one of `folders` that is not ignored. */
  async below(folders: readonly string[]): Promise<CargoWorkspace[]> {
    const workspaces = new Set<CargoWorkspace>();
    for (const folder of new Set(folders)) {
      for await (const { file } of walk(folder, new IgnoreFilter(folder))) {
        const found = path.basename(file) === MANIFEST && (await this.of(file));
        if (found && "members" in found) workspaces.add(found);
      }
    }
    return [...workspaces];
  }

  private at(folder: string): Promise<CargoWorkspace | CargoFault> {
    if (!this.known.has(folder)) this.known.set(folder, this.ask(folder));
    return this.known.get(folder)!;
  }

  private async ask(folder: string): Promise<CargoWorkspace | CargoFault> {
    const run = await runCargo(this.invocation, ["metadata", "--no-deps", "--format-version=1"], { folder });
    if ("fault" in run || run.status !== 0) return faultOf("metadata", folder, run);
    try {
      return new CargoWorkspace(JSON.parse(/^\{.*/m.exec(run.stdout)?.[0] ?? "") as Metadata);
    } catch {
      return { summary: "cargo metadata did not describe a workspace", folder };
    }
  }
}

export function cratesOf(member: Package): Crate[] {
  return member.targets.map((target) => ({ member, target }));
}

export function folderOf({ manifest_path }: Package): string {
  return path.dirname(manifest_path);
}

/** The same for all names of a file. */
export function identityOf(file: string): string {
  return canonical(realPath(file));
}
