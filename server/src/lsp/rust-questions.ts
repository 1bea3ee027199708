// The questions about a template's Rust, which rust-analyzer answers from a draft that stands in for the output.
import {
  type CancellationToken,
  type CodeAction,
  CodeActionKind,
  type CompletionItem,
  type CompletionList,
  type Hover,
  type Location,
  type Position,
  type SignatureHelp,
  TextDocumentEdit,
  TextEdit,
} from "vscode-languageserver";
import type { AnalyzedTemplate, Fix } from "../../../shared/src/engine";
import { isRustPath, isTemplatePath, outputPathOf } from "../host/files/paths";
import { Forwarding } from "../service/forwarded";
import { type AnalyzerSession, uriOf } from "./analyzer-session";
import { Analyzers } from "./analyzers";
import { placesBehind } from "./generated-files";
import { locationOf } from "./editor/translate";
import { Sketches } from "./sketches";
import type { Workspace } from "./editor/workspace";

export const RUST_TRIGGERS = [".", ":"];

interface Answer<Result> {
  result: Result;
  forwarding: Forwarding;
  session: AnalyzerSession;
  texts: Map<string, string>;
}

export class RustQuestions {
  /** The newest list. Its items carry its number and their place in it, and are resolved from it. */
  private completions?: Answer<CompletionItem[]>;
  private listNumber = 0;
  readonly analyzers: Analyzers;
  readonly sketches: Sketches;

  constructor(private readonly workspace: Workspace) {
    this.analyzers = new Analyzers(workspace);
    this.sketches = new Sketches(workspace);
  }

  async hover(template: AnalyzedTemplate, offset: number, token: CancellationToken): Promise<Hover | null> {
    if (/\s/.test(template.lines.text[offset] ?? " ") && !/\w/.test(template.lines.text[offset - 1] ?? "")) return null;
    const answer = await this.ask<Hover>("hover", template, offset, token);
    return answer ? answer.forwarding.hover(answer.result) : null;
  }

  async signature(template: AnalyzedTemplate, offset: number, token: CancellationToken): Promise<SignatureHelp | null> {
    return (await this.ask<SignatureHelp>("signatureHelp", template, offset, token))?.result ?? null;
  }

  async definitions(template: AnalyzedTemplate, offset: number, token: CancellationToken): Promise<Location[]> {
    const { workspace } = this;
    const answer = await this.ask<Location | Location[]>("definition", template, offset, token);
    const found: Location[] = [];
    for (const location of [answer?.result ?? []].flat()) {
      const file = workspace.documents.fileOf(location.uri);
      const places =
        file === outputPathOf(template.file)
          ? answer!.forwarding.places(location.range)
          : await placesBehind(workspace, file, location.range);
      found.push(...(places?.map((place) => locationOf(workspace, place)) ?? [location]));
    }
    return found;
  }

  /** `own` is what we offer there ourselves. */
  async complete(
    template: AnalyzedTemplate,
    offset: number,
    trigger: string | undefined,
    own: CompletionList | null,
    token: CancellationToken,
  ): Promise<CompletionList | null> {
    const before = template.lines.text.slice(Math.max(0, offset - 2), offset);
    const followsPath = /(?:[^.]\.|::)$/.test(before);
    if ((trigger !== undefined && !followsPath) || !this.serves(template)) return own;
    if (own) {
      // Only the directives that we offer unasked stand where Rust can. The next letter asks again, for Rust.
      const isAnywhere = template.choicesAt(offset, false) === undefined;
      if (!isAnywhere || !followsPath) return { ...own, isIncomplete: own.isIncomplete || isAnywhere };
    }
    const answer = await this.ask<CompletionList | CompletionItem[]>("completion", template, offset, token);
    if (!answer) return own;
    const { result, forwarding } = answer;
    const offered = Array.isArray(result) ? result : result.items;
    const list = ++this.listNumber;
    this.completions = { ...answer, result: offered };
    const items = offered.flatMap((item, index) => forwarding.completion({ ...item, data: { list, index } }) ?? []);
    const isIncomplete = forwarding.draft.isCut || (!Array.isArray(result) && result.isIncomplete);
    return {
      isIncomplete,
      items: [...items, ...(own?.items.map((item) => ({ ...item, sortText: `~${item.sortText}` })) ?? [])],
    };
  }

  /** Adds the documentation, and the import that the item needs. */
  async resolve(item: CompletionItem, token: CancellationToken): Promise<CompletionItem> {
    const { list, index = -1 } = (item.data ?? {}) as { list?: number; index?: number };
    const offered = list === this.listNumber ? this.completions?.result[index] : undefined;
    if (!offered) return item;
    const { session, texts, forwarding } = this.completions!;
    const resolved = await session.ask<CompletionItem>("completionItem/resolve", offered, texts, token);
    return (resolved && forwarding.completion({ ...resolved, data: { list, index } })) ?? item;
  }

  /** Those that change only the template's own text. */
  async quickFixes(template: AnalyzedTemplate, offset: number, token: CancellationToken): Promise<Fix[]> {
    const answer = await this.ask<CodeAction[]>("codeAction", template, offset, token, (position) => ({
      range: { start: position, end: position },
      context: { diagnostics: [], only: [CodeActionKind.QuickFix] },
    }));
    const output = outputPathOf(template.file);
    return (answer?.result ?? []).flatMap(({ title, edit }) => {
      const [first, ...others] = edit?.documentChanges ?? [];
      const isHere =
        TextDocumentEdit.is(first) &&
        others.length === 0 &&
        this.workspace.documents.fileOf(first.textDocument.uri) === output;
      const edits = isHere && answer!.forwarding.edits(first.edits.filter((one) => TextEdit.is(one)));
      return edits ? [{ title, edits }] : [];
    });
  }

  private serves({ file }: AnalyzedTemplate): boolean {
    return isTemplatePath(file) && this.analyzers.mayServe(file);
  }

  private async ask<Result>(
    method: string,
    template: AnalyzedTemplate,
    offset: number,
    token: CancellationToken,
    paramsAt = (position: Position): object => ({ position }),
  ): Promise<Answer<Result> | undefined> {
    const draft = this.serves(template) ? template.draftAt(offset, this.sketches.earlierOf(template.file)) : undefined;
    const session = draft && (await this.analyzers.sessionFor(template.file));
    if (!session) return undefined;
    if (draft.isCut) this.sketches.noteLarge(template.file);
    const forwarding = new Forwarding(template, draft, this.workspace.client.abilities);
    const output = outputPathOf(template.file);
    const texts = this.unsavedRust().set(output, draft.text);
    const params = { textDocument: { uri: uriOf(output) }, ...paramsAt(forwarding.position) };
    const result = await session.ask<Result>(`textDocument/${method}`, params, texts, token);
    if (!result) await this.analyzers.explainSilence(template.file, session, texts, token);
    return result ? { result, forwarding, session, texts } : undefined;
  }

  private unsavedRust(): Map<string, string> {
    const { documents } = this.workspace;
    const texts = new Map<string, string>();
    for (const file of documents.files().filter(isRustPath)) {
      const text = documents.unsavedText(file);
      if (text !== undefined) texts.set(file, text);
    }
    return texts;
  }
}
