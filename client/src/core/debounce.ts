import type { Disposable } from "vscode";

export interface Debounced extends Disposable {
  schedule(): void;
}

/** Runs `work` once `schedule` has not been called for `delay` milliseconds. */
export function debounce(delay: number, work: () => void): Debounced {
  let timer: NodeJS.Timeout | undefined;
  return {
    schedule(): void {
      clearTimeout(timer);
      timer = setTimeout(work, delay);
    },
    dispose: () => clearTimeout(timer),
  };
}
