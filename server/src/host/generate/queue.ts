import type { Project } from "../files/project";
import { generate, type GenerateOptions, type Outcome } from "./generate";

interface Job {
  options: GenerateOptions;
  abort: AbortController;
  waiting: ((outcome: Outcome) => void)[];
}

/** Runs generations one at a time. Of the requests for one template only the newest is run, and answers them all. */
export class GenerationQueue {
  private readonly jobs = new Map<string, Job>();
  private draining?: Promise<void>;

  constructor(
    private readonly project: Project,
    private readonly report: (outcome: Outcome) => void,
  ) {}

  request(template: string, options: GenerateOptions = {}): Promise<Outcome> {
    const older = this.jobs.get(template);
    older?.abort.abort();
    return new Promise((resolve) => {
      const merged = { ...options, force: options.force || older?.options.force };
      this.jobs.delete(template);
      this.jobs.set(template, {
        options: merged,
        abort: new AbortController(),
        waiting: [...(older?.waiting ?? []), resolve],
      });
      this.draining ??= this.drain();
    });
  }

  /** Resolves once nothing is being generated. */
  async idle(): Promise<void> {
    await this.draining;
  }

  private async drain(): Promise<void> {
    // A map's iterator also visits what is added while it runs.
    for (const [template, job] of this.jobs) {
      const outcome = await generate(this.project, template, { ...job.options, signal: job.abort.signal }).catch(
        () => undefined,
      );
      if (!outcome || this.jobs.get(template) !== job) continue;
      this.jobs.delete(template);
      this.report(outcome);
      for (const resolve of job.waiting) resolve(outcome);
    }
    this.draining = undefined;
  }
}
