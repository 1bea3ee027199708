// One Cargo workspace as rust-analyzer sees it during a search: the editor's texts, and a draft for every template.
import { type CancellationToken, LSPErrorCodes, type Range, ResponseError } from "vscode-languageserver";
import { type AnalyzedTemplate, type Place, wordsIn } from "../../../../shared/src/engine";
import { Lines, once, type Span } from "../../../../shared/src/toolkit";
import { isRustPath, isTemplatePath, outputPathOf } from "../../host/files/paths";
import { readTextIfPossible } from "../../host/files/read";
import { workspaceRootOf } from "../../host/rust/packages";
import { sourcesUnder } from "../../host/rust/sources";
import { DraftedFile, fileOfMention, type Mention } from "../../service/mentions";
import { type AnalyzerSession, uriOf } from "../analyzer-session";
import type { Workspace } from "../editor/workspace";

/** An offset in a Rust file, or in the draft that stands in its place. */
export interface Spot {
  file: string;
  offset: number;
}

export function refusal(message: string): ResponseError {
  return new ResponseError(LSPErrorCodes.RequestFailed, message);
}

export function rustTextOf({ documents }: Workspace, file: string): string | undefined {
  return documents.unsavedText(file) ?? readTextIfPossible(file);
}

export class RustProject {
  /** By the file that their drafts stand in for. */
  readonly templates = new Map<string, AnalyzedTemplate>();
  readonly handWritten = new Map<string, string>();
  readonly words = once(() => new Set([...this.handWritten.values()].flatMap(wordsIn)));

  private constructor(
    readonly workspace: Workspace,
    readonly session: AnalyzerSession,
    readonly token: CancellationToken,
  ) {}

  static async around(
    file: string,
    workspace: Workspace,
    session: AnalyzerSession,
    token: CancellationToken,
  ): Promise<RustProject> {
    const project = new RustProject(workspace, session, token);
    const root = workspaceRootOf(file)!;
    const { index, documents } = workspace;
    const files = new Set([file, ...(await sourcesUnder(root)), ...(await index.uses()).keys(), ...documents.files()]);
    for (const template of [...files].filter(isTemplatePath))
      if (workspaceRootOf(template) === root) await project.add(template);
    for (const rust of [...files].filter((one) => isRustPath(one) && !project.templates.has(one))) {
      const text = rustTextOf(workspace, rust);
      // A call of the crate is drafted too, since its body is Rust only once it is expanded.
      if (text?.includes("csv_template") && workspaceRootOf(rust) === root) await project.add(rust);
      if (text !== undefined && !project.templates.has(rust)) project.handWritten.set(rust, text);
    }
    return project;
  }

  /** Takes in the templates of those `files` that are generated: a path dependency may have some. Whether there were any. */
  async addTemplatesOf(files: Iterable<string>): Promise<boolean> {
    const count = this.templates.size;
    for (const file of new Set(files)) {
      const template = this.templates.has(file) ? undefined : this.workspace.templateOf(file);
      if (template && outputPathOf(template) === file) await this.add(template);
    }
    return this.templates.size > count;
  }

  private async add(file: string): Promise<void> {
    const template = (await this.workspace.current(file))?.template;
    if (template && (isTemplatePath(file) || template.calls.length > 0))
      this.templates.set(outputPathOf(file), template);
  }
}

/** A project with the rows that a search for some names needs. */
export class RustView {
  readonly drafts = new Map<string, DraftedFile>();
  private readonly texts = new Map<string, string>();
  private readonly lines = new Map<string, Lines>();

  /** The body around `focus` is drafted even if no row reaches it. */
  constructor(
    readonly project: RustProject,
    names: readonly string[],
    focus?: Place,
  ) {
    const draftAll = (templates: Iterable<AnalyzedTemplate>, mentioned: ReadonlySet<string>): void => {
      for (const template of templates) {
        const sought = { names: new Set(names), mentioned };
        const draft = template.draftFor(sought, focus?.file === template.file ? focus.span.start : 0);
        this.drafts.set(outputPathOf(template.file), new DraftedFile(template, draft!));
      }
    };
    draftAll(project.templates.values(), new Set());
    const cut = [...this.drafts.values()].filter(({ draft }) => draft.isCut).map(({ template }) => template);
    if (cut.length > 0)
      draftAll(
        cut,
        new Set([...project.words(), ...[...this.drafts.values()].flatMap(({ draft }) => wordsIn(draft.text))]),
      );

    const { documents } = project.workspace;
    // Its own watcher may be late, and the edits must fit the texts that we have read.
    for (const [file, text] of project.handWritten)
      if (documents.get(file) || names.some((name) => text.includes(name))) this.texts.set(file, text);
    for (const [file, { draft }] of this.drafts) this.texts.set(file, draft.text);
  }

  spotsOf(mention: Mention): Spot[] {
    const file = outputPathOf(fileOfMention(mention));
    const offsets =
      this.drafts.get(file)?.offsetsOf(mention) ?? ("written" in mention ? [mention.written.span.start] : []);
    return offsets.map((offset) => ({ file, offset }));
  }

  /** Nothing for what only a draft has, such as a stand-in. */
  mentionAt(file: string, span: Span, name: string): Mention | undefined {
    const drafted = this.drafts.get(file);
    return drafted ? drafted.mentionAt(span, name) : { written: { file, lines: this.linesOf(file), span } };
  }

  spanOf(file: string, { start, end }: Range): Span {
    const lines = this.linesOf(file);
    return { start: lines.offsetAt(start), end: lines.offsetAt(end) };
  }

  linesOf(file: string): Lines {
    const { handWritten, workspace } = this.project;
    if (!this.lines.has(file))
      this.lines.set(
        file,
        this.drafts.get(file)?.lines ?? new Lines(handWritten.get(file) ?? rustTextOf(workspace, file) ?? ""),
      );
    return this.lines.get(file)!;
  }

  /** Throws with rust-analyzer's own words if it refuses. */
  async ask<Result>(method: string, { file, offset }: Spot, more: object = {}): Promise<Result | null> {
    const { session, token } = this.project;
    const params = { textDocument: { uri: uriOf(file) }, position: this.linesOf(file).positionAt(offset), ...more };
    try {
      return await session.request<Result>(`textDocument/${method}`, params, this.texts, token);
    } catch (error) {
      throw refusal((error as Error).message);
    }
  }
}
