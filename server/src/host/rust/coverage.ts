// Gets the outputs of one workspace compiled: by the project's own `cargo check`, and by further runs where that misses one.
import path from "node:path";
import type { CompilerMessage } from "../../service/compiler";
import { readTextIfPossible } from "../files/read";
import { MANIFEST } from "../tools/manifest";
import type { Flag } from "./arguments";
import { type CargoFault, type CargoMessage, compile, type Invocation, type Target } from "./cargo";
import { MessageReader } from "./messages";
import { type CargoWorkspace, type Crate, cratesOf, identityOf, type Package } from "./metadata";
import { type Group, isLibrary, type Selection } from "./selection";

export type Coverage =
  /** `hindered`: an error or a fault that is reported kept cargo from it. */
  | { kind: "compiled" | "unreached" | "hindered" }
  /** By a `cfg` or the arguments. `obstacle` stopped the further run that might have reached it. */
  | { kind: "left-out"; features: string[]; obstacle?: Obstacle }
  /** All but its tests is compiled. */
  | { kind: "untested"; obstacle: Obstacle };

export type Obstacle = CompilerMessage | CargoFault;

export interface CargoDiagnostic extends CompilerMessage {
  /** That of the workspace, which stands in for a place. */
  manifest: string;
  /** It is about a file that cannot be found, and which may be an output. */
  isLost: boolean;
}

export interface Listener {
  /** The name under which we know a file, from its real path. */
  spell(this: void, real: string): string;
  onMessage(message: CargoDiagnostic): void;
  onFault(fault: CargoFault): void;
}

type Failure = { obstacle: Obstacle; target?: Target };

/** The crate is for another platform or toolchain: a second panic handler, no `test` or `std`, a feature of nightly. */
const UNFIT = ["E0152", "E0463", "E0554"];
const TEST_CODE = /#!?\[\s*(?:(?:\w+::)*\w*test\b|cfg(?:_attr)?\s*\([^\]]*\btest\b)/;

export class Compilation {
  /** The groups that have had their plain run. */
  private readonly groups: Group[] = [];
  /** The real paths of the files that have drawn an error. */
  private readonly faulty = new Set<string>();
  /** Those, and the files that have compiled. */
  private readonly seen = new Set<string>();
  /** By crate root: remapped, one name may stand for a different file in each crate. */
  private readonly readers = new Map<string, MessageReader>();
  private readonly workspace: CargoWorkspace;
  private hasFailed = false;

  constructor(
    private readonly selection: Selection,
    private readonly invocation: Invocation,
    private readonly outputs: readonly string[],
    private readonly listener: Listener,
  ) {
    this.workspace = selection.workspace;
  }

  /** By output. Throws only when the signal is aborted. */
  async run(): Promise<Map<string, Coverage>> {
    const { selection, outputs } = this;
    const holders = new Map(outputs.map((output) => [output, this.holdersOf(output)]));
    for (const group of selection.groups([...holders.values()].flat())) await this.runPlain(group);
    for (const output of selection.choosesPackages ? [] : outputs) {
      // As another member's dependency, it was compiled without its own configuration.
      for (const group of holders.get(output)!.map((member) => selection.alone(member)))
        if (!this.isSeen(output) || !this.groups.some(({ folder }) => folder === group.folder))
          await this.runPlain(group);
      for (const { member } of this.isSeen(output) ? [] : this.workspace.cratesReaching(output))
        if (!this.isSeen(output)) await this.runPlain(selection.alone(member));
    }
    const failures = selection.choosesTargets ? new Map<string, Failure[]>() : await this.runFurtherTargets();
    return new Map(outputs.map((output) => [output, this.coverageOf(output, failures.get(output) ?? [])]));
  }

  /** The group's libraries and programs, or the targets that the user has chosen. An error in any fails the check. */
  private async runPlain(group: Group): Promise<void> {
    if (group.packages[0] && this.groupOf(group.packages[0])) return;
    this.groups.push(group);
    const fault = await this.compile(group, [], (message, { message: said }) => {
      this.hasFailed ||= message.severity === "error";
      this.report(message, said.spans.length > 0 && primaryFilesOf(message).length === 0);
    });
    this.hasFailed ||= fault !== undefined;
    if (fault) this.listener.onFault(fault);
  }

  /**
   * Tests, examples and benches, only for the outputs that need them. A sound project need not compile these, as with
   * `no_std` or a bench for nightly, so an error outside those outputs is only an obstacle. Gives the obstacles by output.
   */
  private async runFurtherTargets(): Promise<Map<string, Failure[]>> {
    const plans = new Map<Group, { flags: Map<string, Flag>; outputs: Set<string> }>();
    for (const output of this.outputs) {
      const isWanted = !this.isSeen(output) || (!this.faulty.has(identityOf(output)) && hasTests(output));
      for (const { member, target } of isWanted ? this.cratesToTry(output) : []) {
        const flag = flagFor(target);
        if (!flag || (this.isSeen(output) && flag.name !== "--tests")) continue;
        const group = this.groupOf(member) ?? (this.selection.choosesPackages ? undefined : this.adopt(member));
        if (!group) continue;
        if (!plans.has(group)) plans.set(group, { flags: new Map(), outputs: new Set() });
        plans.get(group)!.flags.set(JSON.stringify(flag), flag);
        plans.get(group)!.outputs.add(output);
      }
    }
    const byOutput = new Map<string, Failure[]>();
    for (const [group, { flags, outputs }] of plans) {
      const failures = await this.runFurther(group, [...flags.values()], outputs);
      for (const output of outputs) byOutput.set(output, [...(byOutput.get(output) ?? []), ...failures]);
    }
    return byOutput;
  }

  private async runFurther(group: Group, targets: readonly Flag[], outputs: ReadonlySet<string>): Promise<Failure[]> {
    const said: { message: CompilerMessage; target: Target }[] = [];
    const fault = await this.compile(group, targets, (message, { target }) => said.push({ message, target }));
    const unfit = new Set(
      said.filter(({ message }) => UNFIT.includes(message.code)).map(({ target }) => target.src_path),
    );
    const failures: Failure[] = [];
    for (const { message, target } of said) {
      const isOfOutput = !unfit.has(target.src_path) && primaryFilesOf(message).some((file) => outputs.has(file));
      if (isOfOutput) this.report(message, false);
      else if (message.severity === "error") failures.push({ obstacle: message, target });
    }
    return fault ? [...failures, { obstacle: fault }] : failures;
  }

  private coverageOf(output: string, failures: readonly Failure[]): Coverage {
    if (this.faulty.has(identityOf(output)) || (this.isSeen(output) && failures.length === 0))
      return { kind: "compiled" };
    const targets = this.workspace.cratesReaching(output).map(({ target }) => target);
    // A library or a build script that fails may be a dependency.
    const obstacle = failures.find(
      ({ target }) =>
        !target ||
        targets.some(({ src_path }) => src_path === target.src_path) ||
        (!this.isSeen(output) && (isLibrary(target) || target.kind.includes("custom-build"))),
    )?.obstacle;
    if (this.isSeen(output)) return obstacle && !this.hasFailed ? { kind: "untested", obstacle } : { kind: "compiled" };
    if (targets.length === 0) return { kind: "unreached" };
    if (this.hasFailed || this.faulty.size > 0) return { kind: "hindered" };
    const needs = targets.map((target) => target["required-features"] ?? []);
    return { kind: "left-out", obstacle, features: needs.every((list) => list.length > 0) ? needs[0]! : [] };
  }

  private async compile(
    group: Group,
    targets: readonly Flag[],
    onMessage: (message: CompilerMessage, line: CargoMessage) => void,
  ): Promise<CargoFault | undefined> {
    const flags = this.selection.flagsFor(group);
    if (!flags) return undefined;
    const place = { root: this.workspace.root, folder: group.folder, flags: [...flags, ...targets] };
    const { compiled, fault } = await compile(this.invocation, place, (line) => {
      const message = this.readerFor(line).read(line.message);
      if (message) onMessage(message, line);
    });
    this.invocation.signal?.throwIfAborted();
    for (const file of compiled) this.seen.add(file);
    return fault;
  }

  private report(message: CompilerMessage, isLost: boolean): void {
    for (const file of message.severity === "error" ? primaryFilesOf(message) : []) {
      this.seen.add(identityOf(file));
      this.faulty.add(identityOf(file));
    }
    this.listener.onMessage({ ...message, manifest: path.join(this.workspace.root, MANIFEST), isLost });
  }

  private isSeen(output: string): boolean {
    return this.seen.has(identityOf(output));
  }

  private groupOf(member: Package): Group | undefined {
    return this.groups.find(({ packages }) => packages.includes(member));
  }

  /** For a member that has been compiled only as a dependency. */
  private adopt(member: Package): Group {
    this.groups.push(this.selection.alone(member));
    return this.groups.at(-1)!;
  }

  /** The member in whose folder it lies, which is known without reading any source. Else those that reach it. */
  private holdersOf(output: string): Package[] {
    const owner = this.workspace.ownerOf(output);
    return owner ? [owner] : this.workspace.cratesReaching(output).map(({ member }) => member);
  }

  /** A macro can declare a module, and only the compiler sees that. */
  private cratesToTry(output: string): Crate[] {
    const crates = this.workspace.cratesReaching(output);
    return crates.length > 0 ? crates : this.holdersOf(output).flatMap(cratesOf);
  }

  private readerFor({ manifest_path, target }: CargoMessage): MessageReader {
    const { spell } = this.listener;
    const suspects = (): string[] => [
      ...this.workspace.sourcesOf(manifest_path, target),
      ...this.outputs.map(identityOf),
    ];
    if (!this.readers.has(target.src_path))
      this.readers.set(target.src_path, new MessageReader(this.workspace.root, spell, suspects));
    return this.readers.get(target.src_path)!;
  }
}

function primaryFilesOf({ marks }: CompilerMessage): string[] {
  return marks.filter(({ role }) => role === "primary").map(({ file }) => file);
}

function hasTests(output: string): boolean {
  return TEST_CODE.test(readTextIfPossible(output) ?? "");
}

/** What makes cargo compile more of the target than a plain `cargo check` does. */
function flagFor({ kind: [kind], name, test, "required-features": features = [] }: Target): Flag | undefined {
  if (kind !== "example" && kind !== "test" && kind !== "bench") return test ? { name: "--tests" } : undefined;
  // cargo refuses a named target whose features are off, but skips it among all of its kind.
  return features.length > 0
    ? { name: kind === "bench" ? "--benches" : `--${kind}s` }
    : { name: `--${kind}`, value: name };
}
