// The server's state, and what each event does to it. The parts do not call back: they post events, which come here.
import path from "node:path";
import { CONFIG_NAME } from "../../../shared/src/engine";
import { isRustPath, isSourcePath, isTemplatePath, outputPathOf } from "../host/files/paths";
import { DiskChanges } from "./disk-changes";
import type { Client } from "./editor/client";
import type { Event, Post } from "./editor/events";
import { Publisher } from "./editor/publisher";
import { Refresher } from "./editor/refresher";
import { Workspace } from "./editor/workspace";
import { showOrphans } from "./generated-files";
import { CargoChecks } from "./outputs/cargo-checks";
import { Compiler } from "./outputs/compiler";
import { EditWarnings } from "./outputs/edit-warnings";
import { Outputs } from "./outputs/outputs";
import { Triggers } from "./outputs/triggers";
import { RustQuestions } from "./rust-questions";
import { Worker } from "./worker/worker";

export class MainLoop {
  readonly workspace: Workspace;
  readonly worker: Worker;
  readonly outputs: Outputs;
  readonly triggers: Triggers;
  readonly disk: DiskChanges;
  readonly refresher: Refresher;
  readonly rust: RustQuestions;
  readonly editWarnings: EditWarnings;
  private readonly publisher: Publisher;
  private readonly compiler: Compiler;
  private readonly cargo: CargoChecks;
  /** The changes on disk that have not yet reached the outputs. */
  private readonly saves = new Set<Promise<void>>();

  constructor(client: Client, roots: string[]) {
    const workspace = (this.workspace = new Workspace(client, roots, this.post));
    this.publisher = new Publisher(workspace);
    this.worker = new Worker(workspace);
    this.outputs = new Outputs(workspace, this.publisher, this.worker, this.post);
    this.triggers = new Triggers(workspace, this.outputs);
    this.compiler = new Compiler(workspace, this.publisher, this.worker);
    this.cargo = new CargoChecks(workspace, this.outputs, this.compiler);
    this.disk = new DiskChanges(workspace, this.post);
    this.refresher = new Refresher(workspace, this.post);
    this.editWarnings = new EditWarnings(workspace, this.publisher, this.outputs.moves);
    this.rust = new RustQuestions(workspace);
  }

  readonly post: Post = (event) => this.workspace.client.inBackground(this.handle(event));

  /** Saving and quitting at once must still generate. */
  async stop(): Promise<void> {
    this.workspace.client.configuration.stopAsking();
    this.rust.analyzers.stop();
    this.cargo.stop();
    await Promise.allSettled([this.disk.stop(), ...this.saves]);
    await this.outputs.finishWriting();
    this.worker.stop();
  }

  private async handle(event: Event): Promise<unknown> {
    const { workspace, triggers, cargo } = this;
    switch (event.kind) {
      case "initialized":
        this.disk.start();
        return this.searchFolders();
      case "foldersChanged":
        workspace.roots = [...workspace.roots.filter((root) => !event.removed.includes(root)), ...event.added];
        triggers.forgetOutside(workspace.roots);
        workspace.invalidateAll();
        return this.searchFolders();
      case "settingsChanged":
        this.rust.analyzers.settingsChanged();
        cargo.settingsChanged();
        return triggers.settingsChanged();
      case "opened":
        cargo.opened(event.file);
        return Promise.all([this.changedInEditor(event.file), triggers.openedOrClosed(event.file), this.takeStock()]);
      case "edited":
        return this.changedInEditor(event.file);
      case "closed":
        workspace.project.tables.dropUnsaved(event.file);
        return Promise.all([this.changedInEditor(event.file), triggers.openedOrClosed(event.file), this.takeStock()]);
      case "changedOnDisk":
        return this.changedOnDisk(event.paths);
      case "relayed":
        return cargo.relayed(event.file, event.diagnostics);
      case "analyzerChanged":
        return cargo.listenAgain();
      case "analysisOutdated":
        return this.refresher.refresh(event.file);
      case "analyzed":
        if (isTemplatePath(event.file)) triggers.analyzed(event.file, event.current);
        this.publisher.publish(event.file, event.current);
        return this.disk.watchFilesInUse();
      case "jobFinished":
        workspace.client.inBackground(this.editWarnings.reconsider([outputPathOf(event.template)]));
        return cargo.jobFinished(event.template, event.needsCargo);
    }
  }

  private changedInEditor(file: string): Promise<unknown> {
    this.workspace.invalidate(file);
    this.outputs.followEdits(file);
    this.compiler.handWritten.showAgain(file);
    return Promise.all([this.changedAnywhere([file]), this.triggers.changedInEditor(file)]);
  }

  private async changedOnDisk(paths: readonly string[]): Promise<void> {
    const { workspace } = this;
    this.worker.noteChanges(paths);
    for (const file of paths) {
      workspace.project.tables.distrust(file);
      void workspace.index.update(file);
      if (path.basename(file) === CONFIG_NAME) workspace.invalidateAll();
      else if (!isSourcePath(file) || !workspace.documents.get(file)) workspace.invalidate(file);
      this.cargo.changedOnDisk(file);
    }
    const saving = this.triggers.changedOnDisk(new Set(paths)).finally(() => this.saves.delete(saving));
    this.saves.add(saving);
    await Promise.all([saving, this.changedAnywhere(paths), this.takeStock()]);
    await this.followIndex();
  }

  private async changedAnywhere(files: readonly string[]): Promise<void> {
    for (const file of files) this.rust.sketches.changed(file);
    this.workspace.client.inBackground(this.editWarnings.reconsider(files.filter(isRustPath)));
    this.refresher.noteTablesChanged(await this.workspace.savedUsersOf(files.filter((file) => !isSourcePath(file))));
  }

  /** Watching comes first, so that no change falls between it and the checks. */
  private async searchFolders(): Promise<void> {
    const { client, documents, index, roots } = this.workspace;
    client.configuration.learn(roots.map((root) => documents.uriOf(root)));
    await Promise.all([index.scan(roots), this.takeStock()]);
    await this.followIndex();
  }

  /** Works out anew which templates the editor shows, and which files are in use. */
  private async takeStock(): Promise<void> {
    await this.refresher.reconsider();
    await this.disk.watchFilesInUse();
  }

  private async followIndex(): Promise<void> {
    await Promise.all([this.triggers.checkNewTemplates(), showOrphans(this.workspace, this.publisher)]);
  }
}
