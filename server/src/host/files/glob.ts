import { type Dirent, readdirSync, statSync } from "node:fs";
import path from "node:path";
import picomatch from "picomatch/posix";
import { formatCount } from "../../../../shared/src/toolkit";
import { canonical, isInside, isSourcePath, withSlashes } from "./paths";
import { codeOf, FileError, forbidden, reasonOf } from "./read";
import { isToolFolder } from "./tool-folders";

const MAX_ALTERNATIVES = 1000;
const WILDCARD = /[*?[]/;
/** What programs leave beside a table: lock files, backups, and the sides of a merge. A pattern must ask for them. */
const LITTER =
  /^~\$|~$|^#.*#$|\.(?:bak|orig|rej|swp|tmp)$|_(?:BACKUP|BASE|LOCAL|REMOTE)_(?:\d+|\*)\.|^(?:Thumbs\.db|desktop\.ini)$/;

/** One way to choose among a pattern's braces. */
interface Alternative {
  /** The folders before the first wildcard, as typed. */
  prefix: string;
  folder: string;
  segments: Segment[];
}

type Segment = "**" | ((name: string) => boolean);

export interface Match {
  file: string;
  /** As a call would spell it. */
  spelling: string;
}

/** The tables that a pattern stands for. It matches alike on every system, so letter case counts. */
export class Glob {
  /** Equal for globs that have the same matches. */
  readonly key: string;
  private readonly alternatives?: Alternative[];

  constructor(
    base: string,
    pattern: string,
    private readonly mayRead: (file: string) => boolean,
  ) {
    this.key = `${base}\0${pattern}`;
    this.alternatives = withoutBraces(pattern)?.map((plain) => alternativeOf(base, plain));
  }

  /** The folders in which the search starts, as typed. */
  get prefixes(): string[] {
    return [...new Set(this.alternatives?.map(({ prefix }) => prefix))];
  }

  /** Whether `file` is a match, or would be if it existed. */
  covers(file: string): boolean {
    return (
      !isSourcePath(file) &&
      (this.alternatives ?? []).some(
        ({ folder, segments }) =>
          isInside(folder, file) && fits(withSlashes(path.relative(folder, file)).split("/"), segments),
      )
    );
  }

  /** Throws if a match may be hidden from us, since the output would lack its rows in silence. */
  list(): Match[] {
    if (!this.alternatives)
      throw new FileError(`its braces give more than ${formatCount(MAX_ALTERNATIVES)} patterns`, "TOO_LARGE");
    const spellings = new Map<string, string>();
    for (const { prefix, folder, segments } of this.alternatives) {
      if (!this.mayRead(folder)) throw forbidden();
      for (const file of this.search(folder, segments, new Set([0])))
        if (!spellings.has(file)) spellings.set(file, prefix + withSlashes(path.relative(folder, file)));
    }
    return [...spellings].map(([file, spelling]) => ({ file, spelling }));
  }

  /** The matches, or none if they cannot be listed. */
  files(): string[] {
    try {
      return this.list().map(({ file }) => file);
    } catch {
      return [];
    }
  }

  private *search(folder: string, segments: Segment[], positions: Set<number>): Generator<string> {
    for (const entry of entriesOf(folder)) {
      const file = path.join(folder, entry.name);
      // `**` follows no link, so it cannot go round in circles.
      const isCrossed = (): boolean => entry.isDirectory() && !isToolFolder(file);
      const reached = advance(positions, segments, entry.name, isCrossed);
      const isMatch = reached.delete(segments.length) && !isSourcePath(file);
      if (!isMatch && reached.size === 0) continue;
      if (entry.isSymbolicLink() && !this.mayRead(file)) throw forbidden();
      const kind = entry.isSymbolicLink() ? statSync(file, { throwIfNoEntry: false }) : entry;
      if (isMatch && kind?.isFile()) yield file;
      else if (reached.size > 0 && kind?.isDirectory()) yield* this.search(file, segments, reached);
    }
  }
}

function fits(names: string[], segments: Segment[]): boolean {
  return names
    .reduce((positions, name) => advance(positions, segments, name, () => true), new Set([0]))
    .has(segments.length);
}

/** Where in the pattern one can be after `name`, having been at `positions` before it. */
function advance(positions: Set<number>, segments: Segment[], name: string, isCrossed: () => boolean): Set<number> {
  const reached = new Set<number>();
  for (let position of positions) {
    for (; segments[position] === "**"; position++) if (!name.startsWith(".") && isCrossed()) reached.add(position);
    const segment = segments[position];
    if (typeof segment === "function" && segment(name)) reached.add(position + 1);
  }
  return reached;
}

function entriesOf(folder: string): Dirent[] {
  try {
    return readdirSync(folder, { withFileTypes: true });
  } catch (error) {
    if (codeOf(error) === "ENOENT" || codeOf(error) === "ENOTDIR") return [];
    throw new Error(`in the folder ${path.basename(folder)}, ${reasonOf(error)}`, { cause: error });
  }
}

function alternativeOf(base: string, pattern: string): Alternative {
  const wildcard = pattern.search(WILDCARD);
  const prefix = pattern.slice(0, pattern.lastIndexOf("/", wildcard < 0 ? Infinity : wildcard) + 1);
  const names = pattern
    .slice(prefix.length)
    .split("/")
    .filter((name) => name !== "" && name !== ".");
  if (names.at(-1) === "**") names.push("*");
  return { prefix, folder: canonical(path.resolve(base, prefix)), segments: names.map(segmentOf) };
}

function segmentOf(pattern: string): Segment {
  if (pattern === "**") return pattern;
  if (!WILDCARD.test(pattern)) return (name) => name === pattern;
  // picomatch would take these for parts of a regular expression, but they are common in the names of files.
  const escaped = pattern.replace(/[()|+"]/g, "[$&]");
  const options = { nobrace: true, noextglob: true, nonegate: true, posix: true, literalBrackets: false };
  const isMatch = picomatch(escaped, options);
  return LITTER.test(pattern) ? (name) => isMatch(name) : (name) => isMatch(name) && !LITTER.test(name);
}

/** Each alternative gets its own folder to start from, so that `{a,../b}/*.csv` searches only those two. */
function withoutBraces(pattern: string): string[] | undefined {
  const plain = new Set<string>();
  const waiting = [pattern];
  for (let work = 0; waiting.length > 0; work++) {
    if (plain.size > MAX_ALTERNATIVES || work > 4 * MAX_ALTERNATIVES) return undefined;
    const next = waiting.pop()!;
    const braces = /\{([^{},]*,[^{}]*)\}/.exec(next);
    if (!braces) plain.add(next);
    for (const choice of braces?.[1]!.split(",").reverse() ?? [])
      waiting.push(next.slice(0, braces!.index) + choice + next.slice(braces!.index + braces![0].length));
  }
  return [...plain];
}
