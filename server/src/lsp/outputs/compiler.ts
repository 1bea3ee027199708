// Gets the compiler's word on the outputs of a Cargo workspace: from the editor's rust-analyzer, or by running cargo.
import { type CancellationToken, MessageType } from "vscode-languageserver";
import { capitalized } from "../../../../shared/src/toolkit";
import { isInside, outputPathOf } from "../../host/files/paths";
import { type AnalyzerSettings, cargoOptionsOf, checksOnSave } from "../../host/rust/analyzer-settings";
import type { CargoOptions } from "../../host/rust/cargo";
import type { Hearsay } from "../../host/rust/hearsay";
import { errorOf } from "../../service/relayed";
import { hasParentModule, isUnlinked } from "../analyzer-probes";
import type { Settings } from "../editor/configuration";
import type { Publisher } from "../editor/publisher";
import type { Workspace } from "../editor/workspace";
import type { CargoReport } from "../worker/jobs";
import type { Findings } from "../worker/report";
import type { Worker } from "../worker/worker";
import { EditorsAnalyzer } from "./editors-analyzer";
import { HandWrittenErrors, type RustError } from "./hand-written";

export type Plan =
  | { by: "nobody" }
  | { by: "editor"; settings: AnalyzerSettings }
  /** With `hasNeighbour`, another server runs cargo whenever a Rust file is saved. */
  | { by: "us"; options: CargoOptions; hasNeighbour: boolean };

interface Subject {
  root: string;
  templates: string[];
  /** Those of them whose outputs are new. */
  written: string[];
}

/** By template. */
type Found = Map<string, Findings>;

export class Compiler {
  readonly analyzer: EditorsAnalyzer;
  readonly handWritten: HandWrittenErrors;
  private readonly plans = new Map<string | undefined, Plan>();

  constructor(
    private readonly workspace: Workspace,
    publisher: Publisher,
    private readonly worker: Worker,
  ) {
    this.analyzer = new EditorsAnalyzer(workspace);
    this.handWritten = new HandWrittenErrors(workspace, publisher);
  }

  async planFor(root: string, { rust: { check }, rustAnalyzer }: Settings): Promise<Plan> {
    const settings = rustAnalyzer ?? {};
    if (check === "off") return { by: "nobody" };
    const isServed = await this.analyzer.serves(root, settings);
    if (!check && isServed) return { by: "editor", settings };
    if (!check && !checksOnSave(settings)) return { by: "nobody" };
    // Another editor shows that it runs rust-analyzer by passing its settings.
    const isBeside = this.workspace.client.hasOurCommands ? isServed : rustAnalyzer !== undefined;
    const hasNeighbour = isBeside && checksOnSave(settings);
    return { by: "us", options: cargoOptionsOf(settings, root, check), hasNeighbour };
  }

  /** Whether the last run there was our own. */
  isOurs(root: string | undefined): boolean {
    return this.plans.get(root)?.by === "us";
  }

  /** Each result replaces the one before. */
  async *findings(subject: Subject, plan: Plan, token: CancellationToken): AsyncGenerator<Found> {
    const { root, written } = subject;
    this.plans.set(root, plan);
    if (written.length > 0) this.handWritten.generated(root, written);
    if (plan.by === "us") return yield await this.runCargo(subject, plan, token);
    this.handWritten.show(root, []);
    this.handWritten.found(root, plan.by === "editor" ? this.relayedErrors(root) : []);
    if (plan.by === "nobody") return yield new Map();
    if (checksOnSave(plan.settings)) this.analyzer.check(written.map(outputPathOf), plan.settings);
    yield* this.hearsay(subject.templates, token);
  }

  private async runCargo(
    { root, templates }: Subject,
    { options, hasNeighbour }: Plan & { by: "us" },
    token: CancellationToken,
  ): Promise<Found> {
    const { client, roots } = this.workspace;
    const running = this.worker.run("runCargo", { root, templates, searched: [...roots], ...options }, token);
    const { findings, missing, elsewhere } = await client.withProgress(`Running cargo ${options.tool}`, running);
    if (token.isCancellationRequested) return new Map();
    const advice = 'Install it, or set csvTemplate.rust.check to "off".';
    if (missing)
      client.showOnce(MessageType.Info, `${capitalized(missing)}, so generated files are not compiled. ${advice}`);
    const theirs = this.relayedErrors(root);
    const isShown = ({ file, text }: RustError): boolean =>
      (hasNeighbour && !this.handWritten.isAfterGeneration(root)) ||
      theirs.some((error) => error.file === file && error.text === text);
    this.handWritten.found(root, elsewhere);
    this.handWritten.show(
      root,
      elsewhere.filter((error) => !isShown(error)),
    );
    return new Map(findings);
  }

  /** The diagnostics do not wait for what rust-analyzer may be slow to say. */
  private async *hearsay(templates: readonly string[], token: CancellationToken): AsyncGenerator<Found> {
    const { analyzer } = this;
    const outputs: Hearsay[] = [];
    for (const template of templates) {
      const diagnostics = analyzer.diagnostics.get(outputPathOf(template)) ?? [];
      if (diagnostics.length > 0 || !(await hasParentModule(analyzer.about(outputPathOf(template)))))
        outputs.push({ template, diagnostics });
    }
    const read = (news: Hearsay[]): Promise<CargoReport["findings"]> => this.worker.run("readHearsay", news, token);
    const found = new Map(outputs.length > 0 ? await read(outputs) : []);
    yield found;
    for (const { template, diagnostics } of outputs) {
      const file = outputPathOf(template);
      const withFixes = await analyzer.withFixes(file, diagnostics);
      const isLeftOut = diagnostics.length === 0 && !found.has(template) && (await isUnlinked(analyzer.about(file)));
      if (!withFixes && !isLeftOut) continue;
      for (const entry of await read([{ template, diagnostics: withFixes ?? [], isLeftOut }])) found.set(...entry);
      yield found;
    }
  }

  private relayedErrors(root: string): RustError[] {
    return [...this.analyzer.diagnostics]
      .filter(([file]) => isInside(root, file) && !this.workspace.templateOf(file))
      .flatMap(([file, list]) => list.flatMap((one) => errorOf(one) ?? []).map((text) => ({ file, text })));
  }
}
