// The warning `output-edited` on an open generated file, and its quick fix, which the template offers too.
import { type CodeAction, type CodeActionContext, CodeActionKind } from "vscode-languageserver";
import { at, changeBetween, Lines } from "../../../../shared/src/toolkit";
import { isTemplatePath, outputPathOf } from "../../host/files/paths";
import { readTextIfPossible } from "../../host/files/read";
import { ServerCommand } from "../../protocol/protocol";
import { wants } from "../../service/code-actions";
import { editWarning, placesOf } from "../../service/origins";
import { placeIn } from "../../service/snapshot";
import type { Publisher } from "../editor/publisher";
import { workspaceEdit } from "../editor/translate";
import type { Workspace } from "../editor/workspace";
import { mappedOutput, sourceOf } from "../generated-files";
import type { EditMoves, EditVerdict } from "./edit-moves";

/** The codes that an edited output draws, on itself and on its template. */
const EDITED = new Set<unknown>(["output-edited", "generation-failed", "output-stale"]);

export class EditWarnings {
  /** The files that have the warning. */
  private readonly warned = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly publisher: Publisher,
    private readonly moves: EditMoves,
  ) {}

  /** Whether an edit can move depends on the sources and on the other outputs, so all warnings are looked at again. */
  async reconsider(changed: readonly string[]): Promise<void> {
    await Promise.all([...new Set([...changed, ...this.warned])].map((file) => this.warn(file)));
  }

  async fixes(file: string, context: CodeActionContext): Promise<CodeAction[]> {
    const { workspace } = this;
    const { client, documents } = workspace;
    const kind = CodeActionKind.QuickFix;
    const diagnostics = context.diagnostics.filter(({ code }) => EDITED.has(code));
    // A rename edits outputs that are not open. When its question has gone, only their templates show a problem.
    const output = isTemplatePath(file) && diagnostics.length > 0 ? outputPathOf(file) : file;
    const source = wants(context, kind) ? sourceOf(workspace, output) : undefined;
    const verdict = source === undefined ? undefined : await this.moves.verdictOn(source);
    if (verdict?.kind !== "movable") return [];
    const { title, edits } = verdict;
    // Only our extension can be asked to save the sources afterwards.
    const how = client.hasOurCommands
      ? { command: { title, command: ServerCommand.moveEdit, arguments: [documents.uriOf(output)] } }
      : { edit: workspaceEdit(workspace, edits) };
    return [{ title, kind, diagnostics, isPreferred: true, ...how }];
  }

  private async warn(file: string): Promise<void> {
    const { workspace, warned } = this;
    const text = workspace.documents.get(file)?.content.getText();
    const source = text === undefined ? undefined : sourceOf(workspace, file);
    const isUnsaved = workspace.documents.unsavedText(file) !== undefined;
    // Planning a move takes a while on a large table, and the first key should draw the warning.
    if (source && isUnsaved && !warned.has(file)) await this.show(file, source, text!);
    const verdict = source === undefined ? undefined : await this.moves.verdictOn(source);
    if (workspace.documents.get(file)?.content.getText() !== text) return;
    if (source && (verdict || (workspace.documents.unsavedText(file) !== undefined && !this.moves.isUndone(source))))
      await this.show(file, source, text!, verdict);
    else if (warned.delete(file)) this.publisher.show(`edited ${file}`, []);
  }

  private async show(file: string, source: string, text: string, verdict?: EditVerdict): Promise<void> {
    const { workspace } = this;
    const template = (await workspace.current(source))?.template;
    const saved = workspace.documents.unsavedText(file) === undefined ? undefined : readTextIfPossible(file);
    const typed = saved === undefined ? undefined : changeBetween(saved, text);
    const span = verdict?.kind === "stuck" ? verdict.span : (typed?.after ?? verdict?.span);
    // The saved text stays as it is while one types, and so does its map.
    const mapped = await mappedOutput(workspace, file, saved);
    const origin = span && mapped && (await mapped.map).originOf(at((typed?.before ?? span).start));
    if (!template || !span || workspace.documents.get(file)?.content.getText() !== text) return;
    const places = origin
      ? placesOf(mapped.template, origin.isGuess ? { ...origin, cells: [] } : origin)
      : [placeIn(template, at(0))];
    const lines = new Lines(text);
    this.warned.add(file);
    this.publisher.show(
      `edited ${file}`,
      template
        .diagnose([editWarning(places, verdict?.message)])
        .map((warning) => ({ file, lines, diagnostic: { ...warning, span } })),
    );
  }
}
