import { setImmediate } from "node:timers/promises";
import type { Steps } from "../../../../shared/src/toolkit";

const SLICE_MILLISECONDS = 20;

/** Runs long work in slices, between which other messages are handled. Throws once `signal` is aborted. */
export async function pace<Result>(steps: Steps<Result>, signal?: AbortSignal): Promise<Result> {
  for (let sliceStart = performance.now(); ;) {
    signal?.throwIfAborted();
    const step = steps.next();
    if (step.done) return step.value;
    if (performance.now() - sliceStart < SLICE_MILLISECONDS) continue;
    // Reading, dispatching and answering a request each take a turn of the event loop.
    for (let turn = 0; turn < 4; turn++) await setImmediate();
    sliceStart = performance.now();
  }
}
