// The editor's settings, whether it sends them or wants to be asked.
import { type ClientCapabilities, type Connection, DidChangeConfigurationNotification } from "vscode-languageserver";
import { type AnalyzerSettings, sectionOf } from "../../host/rust/analyzer-settings";
import type { EditorSettings } from "../../protocol/protocol";

const SECTIONS = ["csvTemplate", "rust-analyzer"];

export interface Settings extends EditorSettings {
  /** Absent if the editor has none to pass. */
  rustAnalyzer?: AnalyzerSettings;
}

export class Configuration {
  private pushed: unknown;
  /** By scope: the editor's last answer. */
  private readonly pulled = new Map<string, unknown>();
  private readonly waiting = new Set<() => void>();
  private folders: readonly string[] = [];
  private isAsking: boolean;

  constructor(
    private readonly connection: Connection,
    private readonly capabilities: ClientCapabilities,
  ) {
    this.isAsking = capabilities.workspace?.configuration === true;
  }

  /** Takes what `workspace/didChangeConfiguration` has sent. */
  change(settings: unknown): void {
    this.pushed = settings;
    this.pulled.clear();
    this.learn(this.folders);
  }

  /** Once the client is ready for requests. */
  start(): void {
    if (this.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration)
      this.connection.client.register(DidChangeConfigurationNotification.type, { section: SECTIONS }).catch(() => {});
  }

  /** The answers for the workspace's folders stand in for those that an editor no longer gives when it quits. */
  learn(folders: readonly string[]): void {
    this.folders = folders;
    for (const folder of [undefined, ...folders]) void this.of(folder);
  }

  async of(scopeUri: string | undefined): Promise<Settings> {
    if (this.isAsking) await this.pull(scopeUri);
    const around = [...this.pulled.keys()].filter((scope) => scope === "" || `${scopeUri}/`.startsWith(`${scope}/`));
    const pulled = this.pulled.get(around.sort((a, b) => b.length - a.length)[0] ?? "");
    const valueOf = (...path: string[]): unknown => fieldOf(pulled, ...path) ?? fieldOf(this.pushed, ...path);
    const check = valueOf("csvTemplate", "rust", "check");
    const analyzer = valueOf("csvTemplate", "rust", "analyzer");
    const rustAnalyzer = [pulled, this.pushed].map((all) => sectionOf(fieldOf(all, "rust-analyzer")));
    return {
      generateOnSave: valueOf("csvTemplate", "generateOnSave") !== false,
      rust: {
        check: check === "check" || check === "clippy" || check === "off" ? check : undefined,
        analyzer: typeof analyzer === "string" ? analyzer.trim() : "",
      },
      rustAnalyzer: rustAnalyzer.find((section) => Object.keys(section).length > 0),
    };
  }

  /** An editor that is quitting may answer nothing more, so its last answers hold from now on. */
  stopAsking(): void {
    this.isAsking = false;
    for (const resume of this.waiting) resume();
  }

  private pull(scopeUri: string | undefined): Promise<void> {
    return new Promise((resolve) => {
      const resume = (): void => {
        this.waiting.delete(resume);
        resolve();
      };
      this.waiting.add(resume);
      this.connection.workspace
        .getConfiguration(SECTIONS.map((section) => ({ scopeUri, section })))
        .then((answers: unknown[]) => Object.fromEntries(SECTIONS.map((section, index) => [section, answers[index]])))
        .then((answer) => this.pulled.set(scopeUri ?? "", answer))
        .then(resume, resume);
    });
  }
}

function fieldOf(value: unknown, ...path: string[]): unknown {
  return path.reduce((inner, name) => (inner as Record<string, unknown> | null | undefined)?.[name], value);
}
