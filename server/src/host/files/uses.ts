import type { Glob } from "./glob";

/** The files that a template depends on. */
export class Uses {
  /** Whether they exist or not. */
  readonly files = new Set<string>();
  readonly globs: Glob[] = [];

  /** Whether the template uses `file`, or would if it existed. */
  has(file: string): boolean {
    return this.files.has(file) || this.globs.some((glob) => glob.covers(file));
  }
}
