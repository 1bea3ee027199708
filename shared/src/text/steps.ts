/** Long work that pauses now and then, so that a server can answer others, or drop it, in between. */
export type Steps<Result> = Generator<void, Result, void>;

export function finish<Result>(steps: Steps<Result>): Result {
  for (;;) {
    const step = steps.next();
    if (step.done) return step.value;
  }
}

/** Work that needs no pause, where steps are expected. */
export function* atOnce<Result>(result: Result): Steps<Result> {
  yield* [];
  return result;
}
