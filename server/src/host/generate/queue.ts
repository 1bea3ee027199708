// Expands templates one at a time, formats and writes them in batches, and reports them in order.
// Of the requests for one template only the newest is run, and answers them all.
import { outputPathOf } from "../files/paths";
import type { Project } from "../files/project";
import { rustfmtSetup, type RustfmtSetup } from "../tools/rustfmt-setup";
import { type Batch, generate, type GenerateOptions, type Outcome } from "./generate";

/** What has been expanded stays in memory until it is written, so a batch is bounded by the work that went into it. */
const BATCH_CPU_MILLISECONDS = 250;
const BATCH_SIZE = 100;

interface Job {
  template: string;
  options: GenerateOptions;
  abort: AbortController;
  waiting: ((outcome: Outcome) => void)[];
  /** Of a run that this one replaced too late to keep it from writing. */
  written?: Outcome;
}

export class GenerationQueue {
  /** By template, until it is reported. */
  private readonly newest = new Map<string, Job>();
  private readonly due = new Set<Job>();
  private readonly running = new Map<string, Promise<unknown>>();
  private reported = Promise.resolve();
  private draining?: Promise<void>;

  constructor(
    private readonly project: Project,
    private readonly report: (outcome: Outcome) => void = () => {},
  ) {}

  request(template: string, options: GenerateOptions = {}): Promise<Outcome> {
    const older = this.newest.get(template);
    older?.abort.abort();
    if (older) this.due.delete(older);
    return new Promise((resolve) => {
      const job = {
        template,
        options: { ...options, force: options.force || older?.options.force },
        abort: new AbortController(),
        waiting: [...(older?.waiting ?? []), resolve],
        written: older?.written,
      };
      this.newest.set(template, job);
      this.due.add(job);
      options.signal?.addEventListener("abort", () => {
        job.abort.abort();
        if (this.due.delete(job)) this.finish(job, stopped(template));
      });
      this.draining ??= this.drain();
    });
  }

  /** Resolves once nothing is being generated. */
  async idle(): Promise<void> {
    do {
      await this.draining;
      await this.reported;
    } while (this.draining);
  }

  /** One batch is expanded while the one before is formatted and written. */
  private async drain(): Promise<void> {
    while (this.due.size > 0) {
      const before = this.reported;
      await this.startBatch();
      await before;
    }
    this.draining = undefined;
  }

  private async startBatch(): Promise<void> {
    const setups = new Map<string, RustfmtSetup>();
    const setupOf: Batch["setupOf"] = (folder) =>
      setups.get(folder) ?? setups.set(folder, rustfmtSetup(folder)).get(folder)!;
    let release!: () => void;
    const released = new Promise<void>((resolve) => (release = resolve));
    const start = process.cpuUsage();
    let size = 0;
    // A set's iterator also visits what is added while it runs.
    for (const job of this.due) {
      // An aborted run may be in mid-write, or waiting in this very batch.
      if (this.running.has(job.template) && size > 0) break;
      await this.running.get(job.template);
      if (!this.due.delete(job)) continue;
      await new Promise<void>((isExpanded) => {
        const ready = (): Promise<void> => (isExpanded(), released);
        void this.run(job, { setupOf, ready }).then(isExpanded);
      });
      if (++size >= BATCH_SIZE || process.cpuUsage(start).user > BATCH_CPU_MILLISECONDS * 1000) break;
    }
    release();
  }

  private async run(job: Job, batch: Batch): Promise<void> {
    const { template, options, abort } = job;
    const running = generate(this.project, template, { ...options, signal: abort.signal, batch })
      .catch(() => stopped(template))
      .finally(() => this.running.delete(template));
    this.running.set(template, running);
    this.reported = this.reported.then(async () => this.finish(job, await running));
    await running;
  }

  private finish(job: Job, found: Outcome): void {
    const newest = this.newest.get(job.template);
    if (newest && found.state === "written") newest.written = found;
    if (newest !== job) return;
    const outcome =
      found.state === "unchanged" && job.written
        ? { ...job.written, checked: found.checked, diagnostics: found.diagnostics }
        : found;
    this.newest.delete(job.template);
    this.report(outcome);
    for (const resolve of job.waiting) resolve(outcome);
  }
}

function stopped(template: string): Outcome {
  return {
    template,
    output: outputPathOf(template),
    state: "failed",
    message: "was not generated, since the run was stopped",
  };
}
