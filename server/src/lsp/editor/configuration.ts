// The editor's settings, whether it sends them or wants to be asked.
import { type ClientCapabilities, type Connection, DidChangeConfigurationNotification } from "vscode-languageserver";
import type { EditorSettings } from "../../protocol/protocol";

const SECTION = "csvTemplate";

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
    this.pushed = fieldOf(settings, SECTION);
    this.pulled.clear();
    this.learn(this.folders);
  }

  /** Once the client is ready for requests. */
  start(): void {
    if (this.capabilities.workspace?.didChangeConfiguration?.dynamicRegistration)
      this.connection.client.register(DidChangeConfigurationNotification.type, { section: SECTION }).catch(() => {});
  }

  /** The answers for the workspace's folders stand in for those that an editor no longer gives when it quits. */
  learn(folders: readonly string[]): void {
    this.folders = folders;
    for (const folder of [undefined, ...folders]) void this.of(folder);
  }

  async of(scopeUri: string | undefined): Promise<EditorSettings> {
    if (this.isAsking) await this.pull(scopeUri);
    const around = [...this.pulled.keys()].filter((scope) => scope === "" || `${scopeUri}/`.startsWith(`${scope}/`));
    const pulled = this.pulled.get(around.sort((a, b) => b.length - a.length)[0] ?? "");
    const valueOf = (...path: string[]): unknown => fieldOf(pulled, ...path) ?? fieldOf(this.pushed, ...path);
    const check = valueOf("rust", "check");
    const analyzer = valueOf("rust", "analyzer");
    return {
      generateOnSave: valueOf("generateOnSave") !== false,
      rust: {
        check: check === "clippy" || check === "off" ? check : "check",
        analyzer: typeof analyzer === "string" ? analyzer.trim() : "",
      },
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
        .getConfiguration({ scopeUri, section: SECTION })
        .then((answer: unknown) => this.pulled.set(scopeUri ?? "", answer))
        .then(resume, resume);
    });
  }
}

function fieldOf(value: unknown, ...path: string[]): unknown {
  return path.reduce((inner, name) => (inner as Record<string, unknown> | null | undefined)?.[name], value);
}
