import { setTimeout } from "node:timers/promises";
import { outputPathOf } from "../host/files/paths";
import { isRegularFile } from "../host/files/read";

const PATIENCE_MILLISECONDS = 5000;
const POLL_MILLISECONDS = 50;

/**
 * The outputs that we have had moved with their templates. An undo brings the template back first,
 * and would find the output's place taken if we generated in between.
 */
export class MovedOutputs {
  /** By template: what it was renamed to. */
  private readonly targets = new Map<string, string>();

  note(from: string, to: string): void {
    this.targets.set(from, to);
  }

  /** Resolves once the output of `template` is not on its way back to it. */
  async arrived(template: string): Promise<void> {
    const target = this.targets.get(template);
    if (target === undefined) return;
    const isOnItsWay = (): boolean =>
      isRegularFile(outputPathOf(target)) && !isRegularFile(target) && !isRegularFile(outputPathOf(template));
    for (const deadline = Date.now() + PATIENCE_MILLISECONDS; isOnItsWay(); await setTimeout(POLL_MILLISECONDS))
      if (Date.now() > deadline) return void this.targets.delete(template);
  }
}
