// On a large table, the analysis after a keystroke takes longer than rust-analyzer does. A question about Rust needs only
// a sketch, which is the text analysed without its tables, and the rows of an earlier analysis. So the two run side by side.
import { type AnalyzedTemplate, analyzeTemplate, DEFAULT_SETTINGS, refuse } from "../../../shared/src/engine";
import { finish, type Position } from "../../../shared/src/toolkit";
import { isSourcePath } from "../host/files/paths";
import { isCurrent } from "../host/files/project";
import type { Current } from "./editor/events";
import type { Workspace } from "./editor/workspace";

export class Sketches {
  /** By open template: its last analysis without errors that a question has met. */
  private readonly sound = new Map<string, Current>();
  /** The open templates on large tables that rust-analyzer has answered for. */
  private readonly large = new Set<string>();

  constructor(private readonly workspace: Workspace) {}

  changed(file: string): void {
    if (!isSourcePath(file)) this.sound.clear();
    else if (!this.workspace.documents.get(file)) for (const known of [this.sound, this.large]) known.delete(file);
  }

  /** Where a call that is half-typed can take its rows from. */
  earlierOf(file: string): AnalyzedTemplate | undefined {
    const earlier = this.sound.get(file);
    return earlier && isCurrent(earlier) ? earlier.template : undefined;
  }

  noteLarge(file: string): void {
    this.large.add(file);
  }

  /** Gives `ask` the template: without its tables if the question is not `isOurs` and can do without them. */
  async answer<Result>(
    file: string,
    position: Position,
    isOurs: (template: AnalyzedTemplate, offset: number) => boolean,
    ask: (template: AnalyzedTemplate, offset: number) => Promise<Result>,
  ): Promise<Result | null> {
    const sketch = this.large.has(file) ? this.sketchOf(file) : undefined;
    const offset = sketch?.lines.offsetAt(position) ?? 0;
    if (sketch && !isOurs(sketch, offset) && sketch.draftAt(offset, this.earlierOf(file))?.lacksRows === false)
      return ask(sketch, offset);
    const current = await this.workspace.current(file);
    if (!current) return null;
    if (!current.template.error && current.version !== undefined) this.sound.set(file, current);
    return ask(current.template, current.template.lines.offsetAt(position));
  }

  private sketchOf(file: string): AnalyzedTemplate | undefined {
    const text = this.workspace.textOf(file);
    const surroundings = {
      findTable: () => refuse("table-missing", "is not read."),
      config: { settings: DEFAULT_SETTINGS, problems: [] },
    };
    return text === undefined
      ? undefined
      : finish(analyzeTemplate({ file, text, dialect: "standalone" }, surroundings));
  }
}
