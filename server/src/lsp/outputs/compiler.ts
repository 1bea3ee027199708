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
  /** With `hasNeighbour`, a server that we cannot hear runs cargo whenever a Rust file is saved. */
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
  /** By template whose output had no parent module when we last asked: whether no crate held it either. */
  private readonly parentless = new Map<string, boolean>();

  constructor(
    private readonly workspace: Workspace,
    publisher: Publisher,
    private readonly worker: Worker,
  ) {
    this.analyzer = new EditorsAnalyzer(workspace);
    this.handWritten = new HandWrittenErrors(workspace, publisher, ({ file, text }) =>
      (this.analyzer.diagnostics.get(file) ?? []).some((one) => errorOf(one) === text),
    );
  }

  async planFor(root: string, { rust: { check }, rustAnalyzer }: Settings): Promise<Plan> {
    const settings = rustAnalyzer ?? {};
    if (check === "off") return { by: "nobody" };
    if (!check && (await this.analyzer.serves(root, settings))) return { by: "editor", settings };
    if (!check && !checksOnSave(settings)) return { by: "nobody" };
    // Another editor shows that it runs rust-analyzer by passing its settings.
    const isBeside = !this.workspace.client.hasOurCommands && rustAnalyzer !== undefined;
    const hasNeighbour = isBeside && checksOnSave(settings);
    return { by: "us", options: cargoOptionsOf(settings, root, check), hasNeighbour };
  }

  /** Whether the last run there was our own. */
  isOurs(root: string | undefined): boolean {
    return this.plans.get(root)?.by === "us";
  }

  /** Each result replaces the one before. */
  async *findings(subject: Subject, plan: Plan, token: CancellationToken): AsyncGenerator<Found, void, void> {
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
    this.handWritten.found(root, elsewhere);
    this.handWritten.show(root, hasNeighbour && !this.handWritten.isAfterGeneration(root) ? [] : elsewhere);
    return new Map(findings);
  }

  /** The diagnostics do not wait for what rust-analyzer may be slow to say. Until then, its last answers stand. */
  private async *hearsay(templates: readonly string[], token: CancellationToken): AsyncGenerator<Found, void, void> {
    const { analyzer, parentless } = this;
    const read = async (news: Hearsay[]): Promise<CargoReport["findings"]> => {
      const notable = news.filter(({ diagnostics, isLeftOut }) => diagnostics.length > 0 || isLeftOut !== undefined);
      return notable.length > 0 ? this.worker.run("readHearsay", notable, token) : [];
    };
    const outputs = templates.map((template) => ({
      template,
      diagnostics: analyzer.diagnostics.get(outputPathOf(template)) ?? [],
      isLeftOut: parentless.get(template),
    }));
    const found = new Map(await read(outputs));
    yield found;
    for (const output of outputs) {
      const { template, diagnostics } = output;
      const file = outputPathOf(template);
      const withFixes = await analyzer.withFixes(file, diagnostics);
      const isHeld = diagnostics.length > 0 || (await hasParentModule(analyzer.about(file)));
      const isLeftOut = isHeld ? undefined : await isUnlinked(analyzer.about(file));
      if (token.isCancellationRequested) return;
      if (isLeftOut === undefined) parentless.delete(template);
      else parentless.set(template, isLeftOut);
      if (!withFixes && isLeftOut === output.isLeftOut) continue;
      found.delete(template);
      for (const entry of await read([{ template, diagnostics: withFixes ?? diagnostics, isLeftOut }]))
        found.set(...entry);
      yield found;
    }
  }

  private relayedErrors(root: string): RustError[] {
    return [...this.analyzer.diagnostics]
      .filter(([file]) => isInside(root, file) && !this.workspace.templateOf(file))
      .flatMap(([file, list]) => list.flatMap((one) => errorOf(one) ?? []).map((text) => ({ file, text })));
  }
}
