// Keeps current what the editor shows: the open templates, the closed ones behind open tables, and those with a preview.
import { isSourcePath } from "../../host/files/paths";
import { Method } from "../../protocol/protocol";
import type { Post } from "./events";
import type { Workspace } from "./workspace";

export class Refresher {
  private readonly previewed = new Set<string>();
  private readonly refreshing = new Set<string>();
  /** Of each open template, when it was last refreshed. */
  private readonly versions = new Map<string, number>();
  private shown = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly post: Post,
  ) {}

  /** LSP does not say when a preview closes. Remembering its name is cheap; its analysis is not kept. */
  notePreview(file: string): void {
    this.previewed.add(file);
  }

  /** After documents have opened or closed, or templates have changed on disk. */
  async reconsider(): Promise<void> {
    const { workspace } = this;
    const saved = await workspace.index.uses();
    const tables = workspace.documents.files().filter((file) => !isSourcePath(file));
    const behindTables = [...saved].filter(([, used]) => tables.some((table) => used.has(table))).map(([file]) => file);
    const before = this.shown;
    this.shown = new Set([...workspace.openTemplates(), ...behindTables]);
    for (const file of before) if (!this.shown.has(file)) this.post({ kind: "analyzed", file });
    for (const file of this.shown) if (!before.has(file)) this.refresh(file);
    workspace.client.inBackground(workspace.keepOnly(this.shown));
  }

  /** A previewed template that is closed may have no analysis that would notice a change to its table. */
  noteTablesChanged(users: readonly string[]): void {
    for (const file of users) if (!this.shown.has(file)) this.announce(file);
  }

  /** An editor asks for hints again when their own document changes, but knows nothing of its tables. */
  private refreshHints(): void {
    const { client } = this.workspace;
    if (client.capabilities.workspace?.inlayHint?.refreshSupport)
      client.inBackground(client.connection.languages.inlayHint.refresh());
  }

  refresh(file: string): void {
    const { workspace } = this;
    if (workspace.documents.get(file)) this.shown.add(file);
    this.announce(file);
    // A refresh that is under way waits for the newest analysis by itself.
    if (!this.shown.has(file) || this.refreshing.has(file)) return;
    this.refreshing.add(file);
    workspace.client.inBackground(
      workspace.current(file).then((current) => {
        this.refreshing.delete(file);
        this.post({ kind: "analyzed", file, current: this.shown.has(file) ? current : undefined });
        if (current?.version !== undefined && current.version === this.versions.get(file)) this.refreshHints();
        if (current?.version === undefined) this.versions.delete(file);
        else this.versions.set(file, current.version);
        // Closing a template while it is being refreshed starts one more analysis, which nothing else would free.
        if (!this.shown.has(file)) workspace.client.inBackground(workspace.keepOnly(this.shown));
      }),
    );
  }

  private announce(file: string): void {
    const { client, documents } = this.workspace;
    if (this.previewed.has(file))
      client.notify(Method.expansionChanged, { textDocument: { uri: documents.uriOf(file) } });
  }
}
