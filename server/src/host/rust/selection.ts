// Which members of a workspace cargo checks together, in which folder, and with which of the user's flags.
import { existsSync } from "node:fs";
import path from "node:path";
import picomatch from "picomatch/posix";
import { ancestors, isInside } from "../files/paths";
import { MANIFEST } from "../tools/manifest";
import { type Flag, hasFlag, NAMED_TARGET_FLAGS, PACKAGE_FLAGS, TARGET_FLAGS } from "./arguments";
import type { Target } from "./cargo";
import { type CargoWorkspace, folderOf, identityOf, type Package } from "./metadata";

/** cargo and rustup look for these from the folder in which they run, and not from the package. */
const SETUP_FILES = [".cargo/config.toml", ".cargo/config", "rust-toolchain.toml", "rust-toolchain"];

export interface Group {
  folder: string;
  packages: Package[];
}

export class Selection {
  readonly choosesPackages: boolean;
  readonly choosesTargets: boolean;
  /** The member in whose folder the user stands. */
  private readonly current?: Package;

  /**
   * `start` is where the user would type `flags`. A flag that names a package, feature or target goes only to the
   * runs that have it. `strays` are those that no known package has: they go to all, so that cargo says so.
   */
  constructor(
    readonly workspace: CargoWorkspace,
    start: string,
    private readonly flags: readonly Flag[],
    private readonly strays: readonly Flag[],
  ) {
    this.choosesPackages = hasFlag(flags, PACKAGE_FLAGS);
    this.choosesTargets = hasFlag(flags, TARGET_FLAGS);
    this.current = this.memberAt(path.join(start, MANIFEST));
  }

  /** The runs of the project's own `cargo check` that bear on `holders`, or all that the flags ask for. */
  groups(holders: readonly Package[]): Group[] {
    const groups = new Map<string, Group>();
    for (const member of this.chosen()) {
      const { folder } = this.alone(member);
      groups.set(folder, { folder, packages: [...(groups.get(folder)?.packages ?? []), member] });
    }
    if (groups.size === 0 && hasFlag(this.strays, PACKAGE_FLAGS))
      return [{ folder: this.workspace.root, packages: [] }];
    if (this.choosesPackages) return [...groups.values()];
    const concerned = withDependents(holders, this.workspace.members);
    return [...groups.values()].filter(({ packages }) => packages.some((member) => concerned.has(member)));
  }

  alone(member: Package): Group {
    const { root } = this.workspace;
    const hasSetup = (folder: string): boolean =>
      !isInside(folder, root) && SETUP_FILES.some((name) => existsSync(path.join(folder, name)));
    const own = folderOf(member);
    return { folder: member === this.current ? own : (ancestors(own).find(hasSetup) ?? root), packages: [member] };
  }

  /** Nothing if the user has chosen only targets that the group lacks. */
  flagsFor({ packages }: Group): Flag[] | undefined {
    const { root, members, defaults } = this.workspace;
    const kept = this.flags.filter(
      (flag) => this.strays.includes(flag) || (!PACKAGE_FLAGS.includes(flag.name) && suits(flag, packages)),
    );
    if (this.choosesTargets && !hasFlag(kept, TARGET_FLAGS)) return undefined;
    // With the first resolver, `--features` is for the package of this manifest.
    const manifest = packages.length === 1 ? packages[0]!.manifest_path : path.join(root, MANIFEST);
    const areAll = (list: readonly Package[]): boolean =>
      packages.length > 1 && list.length === packages.length && list.every((member) => packages.includes(member));
    const named = packages.map(({ name, version }) => ({ name: "--package", value: `${name}@${version}` }));
    return [
      ...(hasFlag(kept, ["--manifest-path"]) ? [] : [{ name: "--manifest-path", value: manifest }]),
      ...(areAll(defaults) ? [] : areAll(members) ? [{ name: "--workspace" }] : named),
      ...kept,
    ];
  }

  private chosen(): Package[] {
    const { members, defaults } = this.workspace;
    const isNamed = (member: Package, name: string): boolean =>
      this.flags.some((flag) => flag.name === name && suits(flag, [member]));
    const manifest = this.flags.find(({ name }) => name === "--manifest-path")?.value;
    if (manifest !== undefined && !hasManifest(this.workspace, manifest)) return [];
    if (hasFlag(this.flags, ["--workspace", "--all"])) return members.filter((member) => !isNamed(member, "--exclude"));
    if (hasFlag(this.flags, ["--package"])) return members.filter((member) => isNamed(member, "--package"));
    const current = manifest === undefined ? this.current : this.memberAt(manifest);
    return (current ? [current] : defaults).filter((member) => !isNamed(member, "--exclude"));
  }

  /** Nothing for the root, which stands for the default members. */
  private memberAt(file: string): Package | undefined {
    const member = this.workspace.ownerOf(file);
    return member && folderOf(member) !== this.workspace.root ? member : undefined;
  }
}

/** Whether the workspace has all that the flag names. */
export function isMeantFor(workspace: CargoWorkspace, flag: Flag): boolean {
  if (flag.name === "--manifest-path" && flag.value) return hasManifest(workspace, flag.value);
  // cargo only warns of excluding what is not there.
  return flag.name === "--exclude" || suits(flag, workspace.members);
}

export function isLibrary({ kind }: Target): boolean {
  return kind.some((one) => one.endsWith("lib") || one === "proc-macro");
}

function hasManifest({ root, members }: CargoWorkspace, manifest: string): boolean {
  const manifests = [path.join(root, MANIFEST), ...members.map((member) => member.manifest_path)];
  return manifests.map(identityOf).includes(identityOf(manifest));
}

function suits({ name: flag, value }: Flag, packages: readonly Package[]): boolean {
  const targets = packages.flatMap((member) => member.targets);
  if (flag === "--lib") return targets.some(isLibrary);
  if (!value) return flag !== "--package" && flag !== "--manifest-path";
  if (flag === "--features") return packages.some((member) => hasFeature(member, value));
  if (flag === "--package" || flag === "--exclude") return packages.some((member) => matchesSpec(member, value));
  if (!NAMED_TARGET_FLAGS.includes(flag)) return true;
  return targets.some(({ kind, name }) => kind.includes(flag.slice(2)) && picomatch.isMatch(name, value));
}

/** `serde`, `shop/serde` or `dependency?/serde`. */
function hasFeature({ name, features, dependencies }: Package, given: string): boolean {
  const [owner, feature] = given.split(/\??\//);
  if (feature === undefined) return given === "default" || Object.hasOwn(features, given);
  return name === owner || dependencies.some((dependency) => (dependency.rename ?? dependency.name) === owner);
}

/** A name, a pattern, `name@version` or the URL that `cargo pkgid` prints. */
function matchesSpec({ id, name, version }: Package, spec: string): boolean {
  const urlOf = (text: string): string | undefined => /file:\/\/[^#)]*/.exec(text)?.[0];
  if (spec.includes("://")) return urlOf(spec) === urlOf(id);
  const [pattern, prefix = ""] = spec.split(/[@:]/);
  return !!pattern && picomatch.isMatch(name, pattern) && version.startsWith(prefix);
}

function withDependents(holders: readonly Package[], members: readonly Package[]): Set<Package> {
  const found = new Set(holders);
  // A set's iterator also visits what is added while it runs.
  for (const used of found)
    for (const member of members)
      if (member.dependencies.some((dependency) => dependency.path === folderOf(used))) found.add(member);
  return found;
}
