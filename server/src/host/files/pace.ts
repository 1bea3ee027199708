// Lets a process that serves others do long work without falling silent.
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
    await letMessagesPass();
    sliceStart = performance.now();
  }
}

/** Gives way to the messages that have arrived. Reading, dispatching and answering each take a turn of the event loop. */
export async function letMessagesPass(): Promise<void> {
  for (let turn = 0; turn < 4; turn++) await setImmediate();
}
