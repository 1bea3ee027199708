// What is known of one output, and the one function that changes it. Nothing here touches a disk, a clock or an editor.
import { hasSucceeded } from "../../host/generate/generate";
import type { Findings, Report } from "../worker/report";

/** From the weakest to the strongest. Each does the work of those before it, so two that wait become one. */
const JOBS = [
  "check",
  /** Writes an output that is stale, but not one that was deleted: its template may be the next to go. */
  "checkAndUpdate",
  "checkAndCreate",
  /** From here on, a job starts by writing. This one pops nothing up. */
  "write",
  /** The output was edited, and the user is asked at once what is to become of that. */
  "writeAfterEdit",
  "writeAfterSave",
  "writeOnCommand",
  "overwrite",
] as const;

export type Job = (typeof JOBS)[number];

export type Loss = "templateDeleted" | "outputDeleted" | "unwatched";

export interface OutputState {
  /** One job runs at a time, and one waits. */
  running?: { job: Job; isCancelled?: boolean };
  queued?: Job;
  /** News of the output that came while a job ran. Only its report can tell whether that was our own write. */
  news?: OutputChanged;
  /** Of the last job. */
  report?: Report & { isCheck: boolean };
  /** Why the last report says nothing any more. */
  gone?: Loss;
  /** What the compiler said of this output. */
  compiled?: Findings;
  /** An error that only the editor's text has. */
  unsavedError?: string;
  /** What last popped up. With auto-save, the same failure would otherwise do so at every pause. */
  told?: Pick<Report, "state" | "message">;
}

interface OutputChanged {
  kind: "outputChanged";
  stamp: string;
  mayWrite: boolean;
}

export type OutputEvent =
  /** The template or a table was saved, by any program. Without `mayWrite`, the output is only checked. */
  | { kind: "sourcesSaved"; mayWrite: boolean }
  /** The output may be stale, as at the start. Most are not, and checking runs no rustfmt. */
  | { kind: "suspected"; mayWrite: boolean }
  | OutputChanged
  | { kind: "commanded"; force: boolean }
  /** The user has answered a question with "Overwrite", or the sources have taken the edit over. */
  | { kind: "consented" }
  | { kind: "finished"; report: Report }
  | { kind: "compiled"; findings?: Findings }
  | { kind: "analyzed"; unsavedError?: string }
  | { kind: "removed"; loss: Loss };

export type Effect =
  | { kind: "start"; job: Job }
  | { kind: "cancel" }
  /** Pops up a failure, or asks about a conflict. */
  | { kind: "tell"; report: Report; isAfterSave: boolean }
  | { kind: "askAboutEdit"; report: Report }
  /** The conflict that a question may be open for has ended. */
  | { kind: "withdrawQuestion" }
  /** Gives the commands that wait their result. */
  | { kind: "answer"; report?: Report }
  | { kind: "compile" };

export const MISSING_STAMP = "ENOENT";

export function update(before: OutputState, event: OutputEvent): { state: OutputState; effects: Effect[] } {
  const state = { ...before };
  const effects: Effect[] = [];
  apply(state, event, effects);
  if (isInConflict(before) && !isInConflict(state)) effects.unshift({ kind: "withdrawQuestion" });
  if (!state.running && state.queued) {
    effects.push({ kind: "start", job: state.queued });
    state.running = { job: state.queued };
    state.queued = undefined;
  }
  return { state, effects };
}

export function isAtLeast(job: Job | undefined, least: Job): boolean {
  return job !== undefined && JOBS.indexOf(job) >= JOBS.indexOf(least);
}

export function isInConflict({ report }: OutputState): boolean {
  return report?.state === "protected";
}

function apply(state: OutputState, event: OutputEvent, effects: Effect[]): void {
  switch (event.kind) {
    case "sourcesSaved":
      // The job that runs has read older sources, so the next takes over its duty.
      if (state.running && !state.running.isCancelled) enqueue(state, state.running.job);
      cancel(state, effects);
      return enqueue(state, event.mayWrite ? "writeAfterSave" : "check");
    case "suspected":
      return enqueue(state, event.mayWrite ? "checkAndCreate" : "check");
    case "outputChanged":
      return noteOutput(state, event);
    case "commanded":
      return enqueue(state, event.force ? "overwrite" : "writeOnCommand");
    case "consented":
      // The file that the user agreed to lose may be gone, and another be in its place.
      if (isInConflict(state)) enqueue(state, "overwrite");
      return;
    case "finished":
      return finish(state, event.report, effects);
    case "compiled":
      state.compiled = event.findings;
      return;
    case "analyzed":
      state.unsavedError = event.unsavedError;
      return;
    case "removed":
      forget(state, event.loss);
      cancel(state, effects);
      state.queued = state.news = undefined;
      effects.push({ kind: "answer" });
  }
}

function enqueue(state: OutputState, job: Job): void {
  if (!isAtLeast(state.queued, job)) state.queued = job;
}

function cancel(state: OutputState, effects: Effect[]): void {
  if (!state.running || state.running.isCancelled) return;
  state.running = { ...state.running, isCancelled: true };
  effects.push({ kind: "cancel" });
}

function forget(state: OutputState, loss: Loss): void {
  if (state.report || state.running) state.gone = loss;
  state.report = state.compiled = state.told = undefined;
}

function noteOutput(state: OutputState, news: OutputChanged): void {
  const { running, report } = state;
  if (running) return void (state.news = news);
  const isKnown = report?.stamp === news.stamp;
  // After a failure any news is a reason to try again: the output may have been locked.
  if (isKnown && hasSucceeded(report)) return;
  if (!isKnown && news.stamp === MISSING_STAMP) forget(state, "outputDeleted");
  enqueue(state, news.mayWrite ? "checkAndUpdate" : "check");
}

function finish(state: OutputState, report: Report, effects: Effect[]): void {
  const { job, isCancelled } = state.running!;
  const { news, queued } = state;
  state.running = state.news = undefined;
  const mayMend = job === "checkAndCreate" || (job === "checkAndUpdate" && report.stamp !== MISSING_STAMP);
  if (isCancelled) {
    // It may have been too late to keep it from writing.
    if (queued && report.state === "written") record(state, job, report, effects);
  } else if (mayMend && (report.state === "stale" || report.state === "protected"))
    enqueue(state, job === "checkAndUpdate" && report.state === "protected" ? "writeAfterEdit" : "write");
  else record(state, job, report, effects);
  if (news) noteOutput(state, news);
}

function record(state: OutputState, job: Job, report: Report, effects: Effect[]): void {
  const isCheck = !isAtLeast(job, "write");
  const isFresh = hasSucceeded(report);
  // A check runs no rustfmt, so it cannot clear what that found.
  const earlier = isCheck && isFresh && state.report?.lines.text === report.lines.text ? state.report : report;
  state.report = { ...report, diagnostics: earlier.diagnostics, isCheck };
  state.gone = undefined;

  // What the compiler said was of another output, or its places have moved.
  if (report.state !== "unchanged") state.compiled = undefined;
  if (isFresh && (!isCheck || state.compiled)) effects.push({ kind: "compile" });

  const isCommand = isAtLeast(job, "writeOnCommand");
  if (isCommand || (isFresh && state.told && !hasSucceeded(state.told))) state.told = undefined;
  // A run that wrote nothing says nothing new about rustfmt.
  const isRepeat =
    state.told?.message === report.message || (state.told?.state === "written" && report.state === "unchanged");
  if (isAtLeast(job, "writeAfterSave") && !isRepeat) {
    state.told = { state: report.state, message: report.message };
    effects.push({ kind: "tell", report, isAfterSave: !isCommand });
  }
  if (job === "writeAfterEdit" && report.state === "protected") effects.push({ kind: "askAboutEdit", report });
  if (isCommand && !isAtLeast(state.queued, "writeOnCommand")) effects.push({ kind: "answer", report });
}
