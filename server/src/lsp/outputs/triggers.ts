// Works out which outputs a change on disk or in the editor concerns, and tells their owner.
import path from "node:path";
import { CONFIG_NAME } from "../../../../shared/src/engine";
import { isColumnTypesFile } from "../../host/files/column-types";
import {
  ancestors,
  isInside,
  isRustPath,
  isSourcePath,
  isTemplatePath,
  outputPathOf,
  templatePathsOf,
} from "../../host/files/paths";
import { isRegularFile, stampOf } from "../../host/files/read";
import { hasSucceeded } from "../../host/generate/generate";
import type { Current } from "../editor/events";
import type { Workspace } from "../editor/workspace";
import type { Outputs } from "./outputs";
import { MISSING_STAMP, type OutputEvent, type OutputState } from "./state";

const isKnown = ({ report, running, queued }: OutputState): boolean =>
  report !== undefined || queued !== undefined || (running !== undefined && !running.isCancelled);
const isTroubled = ({ report }: OutputState): boolean => report !== undefined && !hasSucceeded(report);

export class Triggers {
  /** By template: the name that it comes from, if the editor may move it here before its output. */
  private readonly comesFrom = new Map<string, string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly outputs: Outputs,
  ) {}

  /** Once the index has heard of these paths. */
  async changedOnDisk(changed: ReadonlySet<string>): Promise<void> {
    const { workspace, outputs } = this;
    // Of a folder that moves, an editor reports only the folder.
    const isInChangedFolder = (file: string): boolean => ancestors(path.dirname(file)).some((one) => changed.has(one));
    for (const template of outputs.templatesWhere(isKnown)) {
      const isDeleted = (changed.has(template) || isInChangedFolder(template)) && stampOf(template) === MISSING_STAMP;
      if (isDeleted) outputs.dispatch(template, { kind: "removed", loss: "templateDeleted" });
    }

    const others = [...changed].filter((file) => !isSourcePath(file));
    // Two templates that claim one output both fail, and the one that stays works again.
    const claimants = [...changed].filter(isTemplatePath).flatMap((file) => templatePathsOf(outputPathOf(file)));
    const saved = new Set([...claimants, ...(await workspace.savedUsersOf(others))]);
    const configured = others.filter((file) => path.basename(file) === CONFIG_NAME).map((file) => path.dirname(file));
    const moved = [...(await workspace.index.uses())].filter(
      ([template, { files }]) =>
        [template, ...files].some(isInChangedFolder) || configured.some((folder) => isInside(folder, template)),
    );
    await Promise.all([
      this.send(saved, (mayWrite) => ({ kind: "sourcesSaved", mayWrite })),
      this.suspect(moved.map(([template]) => template).filter((template) => !saved.has(template))),
      this.outputsChanged([...changed].filter(isRustPath).flatMap(templatePathsOf)),
    ]);
  }

  /** Looks at the templates that a search has found since the last time. */
  async checkNewTemplates(): Promise<void> {
    const isNew = (template: string): boolean => !isKnown(this.outputs.stateOf(template));
    const found = [...(await this.workspace.index.uses()).keys()].filter(isNew);
    await this.send(found, (mayWrite, template) => (isNew(template) ? { kind: "suspected", mayWrite } : undefined));
  }

  settingsChanged(): Promise<void> {
    return this.suspect(this.outputs.templatesWhere(isTroubled));
  }

  forgetOutside(roots: readonly string[]): void {
    for (const template of this.outputs.templatesWhere(isKnown))
      if (!roots.some((root) => isInside(root, template)))
        this.outputs.dispatch(template, { kind: "removed", loss: "unwatched" });
  }

  /** A template that no search finds is checked while it is open. Only saving writes there. */
  async openedOrClosed(file: string): Promise<void> {
    const { index, documents } = this.workspace;
    if (!isTemplatePath(file) || (await index.uses()).has(file)) return;
    if (!documents.get(file)) this.outputs.dispatch(file, { kind: "removed", loss: "unwatched" });
    else if (this.generatesOutput(file)) this.outputs.dispatch(file, { kind: "suspected", mayWrite: false });
  }

  /** Unsaved edits of an output may have been all that kept it from being written. */
  async changedInEditor(file: string): Promise<void> {
    // Whoever edits a template no longer expects a move to bring its output.
    if (this.awaitsOutput(file) && this.workspace.documents.unsavedText(file)) this.comesFrom.delete(file);
    const waiting = isRustPath(file)
      ? templatePathsOf(file).filter((one) => isTroubled(this.outputs.stateOf(one)))
      : [];
    if (waiting.length > 0 && this.workspace.documents.unsavedText(file) === undefined)
      await this.outputsChanged(waiting);
  }

  analyzed(template: string, current: Current | undefined): void {
    const isUnsaved = (file: string): boolean => this.workspace.documents.unsavedText(file) !== undefined;
    const error = current?.template.error;
    // The error of a template that was just saved is for its generation to tell.
    const isAsReported = current?.template.lines.text === this.outputs.stateOf(template).report?.lines.text;
    const isOfEdits = error && (isUnsaved(template) || (isAsReported && [...current.inputs.keys()].some(isUnsaved)));
    this.outputs.dispatch(template, { kind: "analyzed", unsavedError: isOfEdits ? error.message : undefined });
  }

  noteEarlyArrival(template: string, from: string): void {
    this.comesFrom.set(template, from);
    this.comesFrom.delete(from);
  }

  private suspect(templates: readonly string[]): Promise<void> {
    return this.send(templates, (mayWrite) => ({ kind: "suspected", mayWrite }));
  }

  private outputsChanged(templates: readonly string[]): Promise<void> {
    return this.send(templates, (mayWrite, template) => {
      return { kind: "outputChanged", stamp: stampOf(outputPathOf(template)), mayWrite };
    });
  }

  /** All in one turn, so that cargo runs once for them all. */
  private async send(
    candidates: Iterable<string>,
    eventOf: (mayWrite: boolean, template: string) => OutputEvent | undefined,
  ): Promise<void> {
    const { client, documents } = this.workspace;
    const templates = [...candidates].filter((file) => this.generatesOutput(file));
    const settings = await Promise.all(templates.map((template) => client.settings(documents.uriOf(template))));
    for (const [index, template] of templates.entries()) {
      const mayWrite = client.isTrusted && settings[index]!.generateOnSave && !this.awaitsOutput(template);
      const event = isRegularFile(template) && eventOf(mayWrite, template);
      if (event) this.outputs.dispatch(template, event);
    }
  }

  /** The editor needs the output's place to be free. */
  private awaitsOutput(template: string): boolean {
    const from = this.comesFrom.get(template);
    if (from === undefined) return false;
    return isRegularFile(outputPathOf(from)) && !isRegularFile(from) && !isRegularFile(outputPathOf(template));
  }

  private generatesOutput(file: string): boolean {
    const output = outputPathOf(file);
    return (
      isTemplatePath(file) &&
      [output, ...templatePathsOf(output)].every((one) => this.workspace.project.mayRead(one)) &&
      isRegularFile(file) &&
      !isColumnTypesFile(file)
    );
  }
}
