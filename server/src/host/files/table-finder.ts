import path from "node:path";
import {
  type FindTable,
  overLimit,
  type Refusal,
  refuse,
  type Settings,
  type TableNote,
  type TableRequest,
} from "../../../../shared/src/engine";
import { Glob } from "./glob";
import { isLocked } from "./locks";
import { meantPath } from "./meant-path";
import { canonical, findUp, withSlashes } from "./paths";
import { codeOf, forbidden, LOCKED_STAMP, reasonOf, stampOf } from "./read";
import { BACKSLASHES, Speller } from "./spelling";
import type { TableStore } from "./table-store";
import type { Uses } from "./uses";

export interface FinderOptions {
  template: string;
  settings: Settings;
  store: TableStore;
  mayRead(file: string): boolean;
  unsavedText?(file: string): string | undefined;
  uses: Uses;
}

/** Answers the engine's requests for tables during one check, and remembers what it saw. */
export class TableFinder {
  readonly stamps = new Map<string, string>();
  readonly listings = new Map<Glob, string>();
  private readonly speller: Speller;

  constructor(private readonly options: FinderOptions) {
    this.speller = new Speller(options.mayRead);
  }

  find(request: TableRequest): ReturnType<FindTable> {
    const { template, settings, store, mayRead, uses } = this.options;
    const file = tablePathOf(template, request);
    uses.files.add(file);
    try {
      if (!mayRead(file)) throw forbidden();
      if (!this.stamps.has(file)) this.stamps.set(file, stampOf(file));
      const { tableMegabytes } = settings.limits;
      const unsaved = this.options.unsavedText?.(file);
      const source =
        unsaved === undefined ? store.saved(file, tableMegabytes) : store.unsaved(file, unsaved, tableMegabytes);
      const isRebased = request.base === "manifest" && !path.isAbsolute(request.path);
      return {
        source,
        pathFromTemplate: isRebased ? withSlashes(path.relative(path.dirname(template), file)) : undefined,
        notes: this.notesOn(request),
      };
    } catch (error) {
      if (this.stamps.has(file) && isLocked(file)) this.stamps.set(file, LOCKED_STAMP);
      return { file, ...this.refusalOf(request, error) };
    }
  }

  list(request: TableRequest): string[] | Refusal {
    const { template, mayRead, uses } = this.options;
    const pattern = request.path;
    // A pattern that works on one system only is refused on all.
    if (pattern.includes("\\"))
      return refuse("table-missing", `${BACKSLASHES}.`, { meantPath: pattern.replaceAll("\\", "/") });
    const glob = globOf(template, request, mayRead);
    uses.globs.push(glob);
    this.listings.set(glob, listingOf(glob));
    for (const prefix of glob.prefixes) {
      const right = this.speller.respell(baseOf(template, request), prefix);
      const meant = right && pattern.startsWith(prefix) ? right.path + pattern.slice(prefix.length) : undefined;
      if (right) return refuse("table-missing", `names a folder that ${right.fault}.`, { meantPath: meant });
    }
    try {
      return glob.list().map(({ spelling }) => spelling);
    } catch (error) {
      return refuse("table-missing", `cannot be searched: ${reasonOf(error)}.`);
    }
  }

  private notesOn(request: TableRequest): TableNote[] {
    const right = this.speller.respell(baseOf(this.options.template, request), request.path);
    if (!right) return [];
    const message = `is found here, but not on every system. Its path ${right.fault}.`;
    return [{ code: "table-path", message, meantPath: right.path }];
  }

  private refusalOf(request: TableRequest, error: unknown): Refusal {
    const { template, settings, mayRead } = this.options;
    if (codeOf(error) === "TOO_LARGE") return refuse("limit", overLimit("is larger than", "tableMegabytes", settings));
    if (codeOf(error) !== "ENOENT") return refuse("table-missing", `cannot be read: ${reasonOf(error)}.`);
    const base = baseOf(template, request);
    const right = this.speller.respell(base, request.path);
    if (right) return refuse("table-missing", `does not exist. Its path ${right.fault}.`, { meantPath: right.path });
    const start = request.base === "manifest" ? "the folder of Cargo.toml" : "the folder of this file";
    return refuse("table-missing", `does not exist. The path starts from ${start}.`, {
      meantPath: meantPath(base, request.path.replaceAll("\\", "/"), mayRead),
    });
  }
}

export function tablePathOf(template: string, request: TableRequest): string {
  return canonical(path.resolve(baseOf(template, request), request.path));
}

export function globOf(template: string, request: TableRequest, mayRead: (file: string) => boolean): Glob {
  return new Glob(baseOf(template, request), request.path, mayRead);
}

/** Changes when a match appears or vanishes. */
export function listingOf(glob: Glob): string {
  return glob.files().sort().join("\0");
}

function baseOf(template: string, request: TableRequest): string {
  const manifest = request.base === "manifest" ? findUp(path.dirname(template), "Cargo.toml") : undefined;
  return path.dirname(manifest ?? template);
}
