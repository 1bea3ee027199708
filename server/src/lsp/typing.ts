// On a large table, the analysis after a keystroke takes longer than rust-analyzer does. A question about Rust needs only
// the text and the rows of an earlier analysis, so it goes first.
import { performance } from "node:perf_hooks";
import { setTimeout } from "node:timers/promises";
import { type AnalyzedTemplate, analyzeTemplate, DEFAULT_SETTINGS, refuse } from "../../../shared/src/engine";
import { finish, type Position } from "../../../shared/src/toolkit";
import { isSourcePath } from "../host/files/paths";
import { isCurrent } from "../host/files/project";
import type { Current, Workspace } from "./workspace";

/** An editor sends its question right behind the edit. */
const QUESTION_MILLISECONDS = 5;
/** The longest that an analysis waits. After a slower answer it waits for none, until one is quick again. */
const ANSWER_MILLISECONDS = 150;

export class Typing {
  /** By open template: its last analysis without errors that a question has met. */
  private readonly sound = new Map<string, Current>();
  /** The open templates on large tables that rust-analyzer has answered for. */
  private readonly large = new Set<string>();
  private answering?: Promise<unknown>;
  private isQuick = false;

  constructor(private readonly workspace: Workspace) {
    workspace.beforeAnalysis = (file) => (this.isQuick && this.large.has(file) ? this.letQuestionPass() : undefined);
    workspace.onChanged((file) => {
      if (!isSourcePath(file)) this.sound.clear();
      else if (!workspace.documents.get(file)) for (const known of [this.sound, this.large]) known.delete(file);
    });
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
    if (sketch && !isOurs(sketch, offset) && sketch.draftAt(offset, this.earlierOf(file))?.lacksRows === false) {
      // Only the time in which we are idle is rust-analyzer's: an analysis may get in between.
      const start = performance.eventLoopUtilization();
      const answering = ask(sketch, offset);
      this.answering = answering.catch(() => {});
      return answering.finally(
        () => (this.isQuick = performance.eventLoopUtilization(start).idle < ANSWER_MILLISECONDS),
      );
    }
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

  private async letQuestionPass(): Promise<void> {
    await setTimeout(QUESTION_MILLISECONDS);
    const isAnswered = await Promise.race([
      Promise.resolve(this.answering).then(() => true),
      setTimeout(ANSWER_MILLISECONDS, false, { ref: false }),
    ]);
    this.isQuick &&= isAnswered;
    // The answer is written in a later turn of the event loop.
    await setTimeout(1);
  }
}
