// The editor's templates and tables, and the one current analysis of each template.
import path from "node:path";
import type { AnalyzedTemplate } from "../../../../shared/src/engine";
import { isColumnTypes } from "../../host/files/column-types";
import { isConfinedTo } from "../../host/files/confinement";
import { listFolder } from "../../host/files/listing";
import { letMessagesPass, pace } from "../../host/files/pace";
import { isInside, isRustPath, isSourcePath, isTemplatePath, withSlashes } from "../../host/files/paths";
import { isCurrent, Project } from "../../host/files/project";
import { isRegularFile, readTextIfPossible, stampOf } from "../../host/files/read";
import { TemplateIndex } from "../../host/search/template-index";
import { Uses } from "../../host/files/uses";
import { templateNamedIn } from "../../host/generate/output";
import type { Files, Snapshot } from "../../service/snapshot";
import type { Client } from "./client";
import { Documents } from "./documents";
import type { Current, Post } from "./events";

interface Run {
  abort: AbortController;
  promise: Promise<Current | undefined>;
  /** The tables that it has asked for so far, and its settings file. */
  uses: Uses;
}

export class Workspace {
  readonly project = new Project((file) => this.mayRead(file));
  readonly documents = new Documents(() => this.roots[0] ?? process.cwd(), this.project.mayRead);
  readonly index: TemplateIndex;
  readonly files: Files = {
    exists: (file) => this.mayRead(file) && isRegularFile(file),
    list: (template, typed) => {
      const folder = path.resolve(path.dirname(template), typed);
      return this.mayRead(folder) ? listFolder(folder) : [];
    },
    opened: (file) => this.documents.opened(file),
  };
  private readonly runs = new Map<string, Run>();
  private kept: ReadonlySet<string> = new Set();

  constructor(
    readonly client: Client,
    public roots: string[],
    private readonly post: Post,
  ) {
    this.index = new TemplateIndex(this.project, client.isTrusted);
  }

  /** Nothing for a file that is no template. If an edit arrives meanwhile, the result is that of the newest text. */
  async current(file: string): Promise<Current | undefined> {
    for (;;) {
      const run = this.runs.get(file) ?? this.start(file);
      const current = await run.promise;
      if (this.runs.get(file) !== run) continue;
      // A closed file that is no template now may become one unnoticed.
      if (!current && !this.documents.get(file)) this.runs.delete(file);
      // A watcher may be late or missing, and an expansion that is not true must not be shown.
      if (!current || isCurrent(current)) return current;
      this.outdate(file);
    }
  }

  /** Drops the analyses that depend on `file`, finished or not. */
  invalidate(file: string): void {
    for (const [template, run] of [...this.runs]) if (template !== file && run.uses.has(file)) this.outdate(template);
    if (isSourcePath(file)) this.outdate(file);
  }

  invalidateAll(): void {
    for (const template of [...this.runs.keys()]) this.outdate(template);
  }

  /** The templates that read `table`: open ones by their text in the editor, and closed ones. */
  async usersOf(table: string): Promise<string[]> {
    const saved = [...(await this.index.uses())].filter(([file, uses]) => !this.documents.get(file) && uses.has(table));
    return [...this.openUsersOf([table]), ...saved.map(([file]) => file)];
  }

  /** Those whose saved text reads one of `tables`, and open ones that the search for templates does not reach. */
  async savedUsersOf(tables: readonly string[]): Promise<string[]> {
    if (tables.length === 0) return [];
    const saved = await this.index.uses();
    const users = [...saved].filter(([, uses]) => tables.some((table) => uses.has(table)));
    return [...users.map(([file]) => file), ...this.openUsersOf(tables, (file) => !saved.has(file))];
  }

  /** The templates among `files`, and those that read the tables among them. */
  async snapshot(...files: string[]): Promise<Snapshot> {
    const templates = new Map<string, AnalyzedTemplate>();
    for (const file of new Set(files)) {
      for (const user of isSourcePath(file) ? [file] : await this.usersOf(file)) {
        const current = await this.current(user);
        if (current) templates.set(user, current.template);
      }
    }
    return [...templates.values()];
  }

  /** The template that a generated file names in its header. */
  templateOf(file: string): string | undefined {
    if (!isRustPath(file)) return undefined;
    const text =
      this.documents.get(file)?.content.getText() ?? (this.mayRead(file) ? readTextIfPossible(file) : undefined);
    return text === undefined ? undefined : templateNamedIn(file, text);
  }

  /** For a message: the path from its workspace folder, whose name is added if there are several. */
  nameOf(file: string): string {
    const root = this.roots.find((one) => isInside(one, file));
    return root ? withSlashes(path.relative(this.roots.length > 1 ? path.dirname(root) : root, file)) : file;
  }

  openTemplates(): string[] {
    return this.documents
      .files()
      .filter((file) => isTemplatePath(file) || (isRustPath(file) && this.textOf(file) !== undefined));
  }

  usesOfAnalyses(): Uses[] {
    return [...this.runs.values()].map(({ uses }) => uses);
  }

  /** Starts again each analysis whose inputs have changed without notice. */
  async revalidate(): Promise<void> {
    await Promise.all([...this.kept].map((file) => this.current(file)));
  }

  /** Frees the analyses of all other templates, and the tables that only they used. */
  async keepOnly(templates: ReadonlySet<string>): Promise<void> {
    this.kept = templates;
    // Only a finished run has named all its tables, and whoever waits for one must get it first.
    const runs = [...this.runs];
    await Promise.all([this.revalidate(), ...runs.map(([, run]) => run.promise)]);
    await letMessagesPass();
    if (this.kept !== templates) return;
    for (const [file, run] of runs) if (!templates.has(file) && this.runs.get(file) === run) this.runs.delete(file);
    this.project.tables.keepOnly(new Set(this.usesOfAnalyses().flatMap(({ files }) => [...files])));
  }

  private openUsersOf(tables: readonly string[], isAsked: (file: string) => boolean = () => true): string[] {
    return this.openTemplates().filter((file) => {
      const uses = isAsked(file) && this.project.usesOf(file, this.textOf(file) ?? "");
      return uses && tables.some((table) => uses.has(table));
    });
  }

  private outdate(file: string): void {
    this.runs.get(file)?.abort.abort();
    this.runs.delete(file);
    this.post({ kind: "analysisOutdated", file });
  }

  private start(file: string): Run {
    const uses = new Uses();
    const abort = new AbortController();
    const promise = this.analyze(file, uses, abort.signal).catch((error: unknown) => {
      if (!abort.signal.aborted) this.client.log(error);
      return undefined;
    });
    const run = { abort, promise, uses };
    this.runs.set(file, run);
    return run;
  }

  private async analyze(file: string, uses: Uses, signal: AbortSignal): Promise<Current | undefined> {
    // Edits that have already arrived go first, and make this run useless.
    await letMessagesPass();
    signal.throwIfAborted();
    const version = this.documents.get(file)?.content.version;
    const stamp = version === undefined && this.mayRead(file) ? stampOf(file) : undefined;
    const text = this.textOf(file);
    if (text === undefined) return undefined;
    const unsavedText = (table: string): string | undefined => this.documents.unsavedText(table);
    const steps = this.project.check(file, text, { unsavedText, uses });
    const checked = await this.client.withProgress(`Reading the tables of ${path.basename(file)}`, pace(steps, signal));
    for (const input of checked.inputs.keys()) uses.files.add(input);
    // A closed template can change on disk as its tables can.
    if (stamp !== undefined) checked.inputs.set(file, stamp);
    return { ...checked, version };
  }

  /** As the editor has it. Nothing for a file that is no template. */
  textOf(file: string): string | undefined {
    if (!isSourcePath(file)) return undefined;
    try {
      const text = this.documents.get(file)?.content.getText() ?? this.project.readTemplate(file);
      return (isTemplatePath(file) ? !isColumnTypes(text) : text.includes("csv_template")) ? text : undefined;
    } catch {
      return undefined;
    }
  }

  private mayRead(file: string): boolean {
    return this.client.isTrusted || isConfinedTo(this.roots, file);
  }
}
