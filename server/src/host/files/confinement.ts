import { readlinkSync } from "node:fs";
import path from "node:path";
import { entryAt, isInside, realPath } from "./paths";

/** As many as Linux follows. */
const MAX_LINKS = 40;

/**
 * Whether `file` lies in one of `roots`, wherever its links lead. Nothing outside them is touched to find that out:
 * on Windows, a mere look at `\\server\share` connects to that server and offers it the user's credentials.
 */
export function isConfinedTo(roots: readonly string[], file: string): boolean {
  const fences = [...roots, ...roots.map(realPath)];
  const isFenced = (place: string): boolean => fences.some((fence) => isInside(fence, place));
  const isOnTheWay = (place: string): boolean => fences.some((fence) => isInside(place, fence));
  if (!isFenced(file)) return false;

  let place = path.parse(file).root;
  const ahead = namesOf(file);
  for (let links = 0; ahead.length > 0;) {
    const next = path.resolve(place, ahead.shift()!);
    if (!isFenced(next) && !isOnTheWay(next)) return false;
    // The links that lead to a root are the user's own.
    if (roots.some((root) => path.relative(root, next) === "")) {
      place = realPath(next);
      continue;
    }
    const target = isFenced(next) ? targetOf(next) : undefined;
    if (target === undefined) place = next;
    else if (++links > MAX_LINKS) return false;
    else {
      place = path.parse(target).root || place;
      ahead.unshift(...namesOf(target));
    }
  }
  return isFenced(place);
}

function namesOf(file: string): string[] {
  return file.slice(path.parse(file).root.length).split(path.sep === "/" ? "/" : /[\\/]/);
}

function targetOf(file: string): string | undefined {
  try {
    return entryAt(file)?.isSymbolicLink() ? readlinkSync(file) : undefined;
  } catch {
    return undefined;
  }
}
