// Starts rust-analyzer when it is first needed, once for each Cargo workspace.
import path from "node:path";
import { isDeepStrictEqual } from "node:util";
import { type CancellationToken, MessageType } from "vscode-languageserver";
import { outputPathOf } from "../host/files/paths";
import { findAnalyzer } from "../host/rust/analyzer";
import { type AnalyzerSettings, withArguments } from "../host/rust/analyzer-settings";
import { parseArguments } from "../host/rust/arguments";
import { reachOf } from "../host/rust/modules";
import { manifestOf, workspaceRootOf } from "../host/rust/packages";
import { MANIFEST } from "../host/tools/manifest";
import { type Ask, hasParentModule, isUnlinked } from "./analyzer-probes";
import { AnalyzerSession, uriOf } from "./analyzer-session";
import type { Workspace } from "./editor/workspace";

/** One that dies this often is not started again until the setting changes. */
const MAX_DEATHS = 3;

interface Choice {
  /** `csvTemplate.rust.analyzer` */
  chosen: string;
  settings: AnalyzerSettings;
}

/** What holds for one choice in one Cargo workspace. */
interface Slot {
  choice: Choice;
  program: Promise<string | undefined>;
  session?: AnalyzerSession;
  loading?: Promise<void>;
  deaths: number;
}

export class Analyzers {
  /** By template: asking the editor at each keystroke would cost a round trip. */
  private readonly settings = new Map<string, Promise<Choice>>();
  private readonly slots = new Map<string, Slot>();
  private readonly explained = new Set<string>();
  private isStopped = false;

  constructor(private readonly workspace: Workspace) {}

  settingsChanged(): void {
    const templates = [...this.settings.keys()];
    this.settings.clear();
    for (const template of templates) this.workspace.client.inBackground(this.slotFor(template));
  }

  /** Whether one could answer for this template, as far as that is known without running anything. */
  mayServe(template: string): boolean {
    const { client, documents } = this.workspace;
    return client.isTrusted && documents.uriOf(template).startsWith("file:") && manifestOf(template) !== undefined;
  }

  /** Loaded and ready, or nothing. */
  async sessionFor(template: string): Promise<AnalyzerSession | undefined> {
    const found = this.mayServe(template) ? await this.slotFor(template) : undefined;
    const program = await found?.slot.program;
    if (!found || !program || this.isStopped || this.slots.get(found.root) !== found.slot) return undefined;
    const { slot, root } = found;
    if (!slot.session && slot.deaths < MAX_DEATHS) this.start(slot, program, root);
    await slot.loading;
    return slot.session;
  }

  isLoadedFor(template: string): boolean {
    return this.slots.get(workspaceRootOf(template) ?? "")?.session?.isLoaded === true;
  }

  /** Call it after an empty answer. If no crate holds the output, every answer will be empty, and the user is told why. */
  async explainSilence(
    template: string,
    session: AnalyzerSession,
    texts: ReadonlyMap<string, string>,
    token: CancellationToken,
  ): Promise<void> {
    if (this.explained.has(template)) return;
    const output = outputPathOf(template);
    const ask: Ask = (method, params) =>
      session.ask(method, { textDocument: { uri: uriOf(output) }, ...params }, texts, token);
    if ((await hasParentModule(ask)) || !(session.hasFailed || (await isUnlinked(ask)))) return;
    this.explained.add(template);
    // A pop-up shows only the start of a message, so the cause comes first.
    const [cause, advice] = causeOfSilence(output, session.hasFailed);
    const message = `${cause}, so rust-analyzer cannot answer in ${path.basename(template)}. ${advice}`;
    this.workspace.client.showOnce(MessageType.Info, message);
  }

  stop(): void {
    this.isStopped = true;
    for (const { session } of this.slots.values()) session?.stop();
  }

  /** Stops the one that runs if the settings have changed. */
  private async slotFor(template: string): Promise<{ root: string; slot: Slot } | undefined> {
    const { client, documents, project } = this.workspace;
    const root = workspaceRootOf(template);
    if (!root) return undefined;
    if (!this.settings.has(template))
      this.settings.set(
        template,
        client
          .settings(documents.uriOf(template))
          .then(({ rust, rustAnalyzer = {} }) => ({ chosen: rust.analyzer, settings: rustAnalyzer })),
      );
    const { chosen, settings } = await this.settings.get(template)!;
    const args = project.settingsOf(path.join(root, MANIFEST)).cargo?.args ?? [];
    const choice = { chosen, settings: withArguments(settings, parseArguments(args, root)) };
    if (!isDeepStrictEqual(this.slots.get(root)?.choice, choice)) {
      this.slots.get(root)?.session?.stop();
      this.slots.set(root, { choice, program: this.find(chosen, root), deaths: 0 });
    }
    return { root, slot: this.slots.get(root)! };
  }

  private async find(chosen: string, root: string): Promise<string | undefined> {
    if (chosen === "off") return undefined;
    const { client, roots } = this.workspace;
    const program = await findAnalyzer({ chosen, ofEditor: client.rustAnalyzer, base: roots[0] ?? root }, root);
    const cause = chosen ? `${chosen} cannot be run` : "rust-analyzer was not found";
    const advice = chosen ? "Check" : "Run `rustup component add rust-analyzer`, or set";
    if (!program)
      client.showOnce(
        MessageType.Info,
        `${cause}, so templates get no completion or hover for their Rust. ${advice} csvTemplate.rust.analyzer.`,
      );
    return program;
  }

  private start(slot: Slot, program: string, root: string): void {
    const { client } = this.workspace;
    const session = (slot.session = new AnalyzerSession(program, root, client.capabilities, slot.choice.settings));
    slot.loading = client.withProgress("Loading the Rust project", session.ready);
    void session.ended.then((cause) => {
      slot.session = undefined;
      if (cause === undefined) return;
      if (++slot.deaths > 1) return;
      const message = `The rust-analyzer behind templates has stopped (${cause}). All else goes on working.`;
      client.showOnce(MessageType.Info, message);
    });
  }
}

function causeOfSilence(output: string, hasFailed: boolean): [cause: string, advice: string] {
  const name = path.basename(output);
  if (hasFailed) return ["The project does not load", "Run `cargo check` to see why."];
  if (reachOf(output).kind !== "reached") return [`No \`mod\` or \`include!\` reaches ${name}`, "Add one."];
  return [`A \`cfg\` leaves ${name} out`, "To turn on a feature, add it to rust-analyzer.cargo.features."];
}
