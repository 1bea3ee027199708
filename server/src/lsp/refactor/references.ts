// The references of a Rust name in a template, and of the names that are made of a cell.
import type { Location } from "vscode-languageserver";
import type { CellValue, Place } from "../../../../shared/src/engine";
import { sliceOf } from "../../../../shared/src/toolkit";
import { bare, fileOfMention, keyOfPlace, type Mention } from "../../service/mentions";
import { placeIn } from "../../service/snapshot";
import { namesOfCell } from "./cells";
import type { RustView, Spot } from "./rust-project";
import { follow, type Found, type Hit, type RustSearch } from "./rust-search";

export async function referencesOfWord(
  search: RustSearch,
  word: Place,
  includesDeclaration: boolean,
): Promise<Place[]> {
  const name = sliceOf(word.lines.text, word.span);
  return distinct((await referencesOf(search, name, [{ written: word }], includesDeclaration)).flatMap(placesOf));
}

/** The cell counts as the declaration. What it prints itself is not written by hand, and so is left out. */
export async function referencesOfCell(
  search: RustSearch,
  given: CellValue,
  includesDeclaration: boolean,
): Promise<Place[]> {
  const { cells, names } = await namesOfCell(search.workspace, given);
  const own = new Set(cells.map(keyOfPlace));
  const uses: Place[] = [];
  for (const { name, seeds } of names) {
    for (const places of (await referencesOf(search, name, seeds, true)).map(placesOf))
      if (!places.some((place) => own.has(keyOfPlace(place)))) uses.push(...places);
  }
  return distinct([...(includesDeclaration && names.length > 0 ? cells : []), ...uses]);
}

async function referencesOf(
  search: RustSearch,
  name: string,
  seeds: readonly Mention[],
  includesDeclaration: boolean,
): Promise<Hit[]> {
  const project = await search.projectOf(fileOfMention(seeds[0]!));
  // The declaration is always asked for, since it tells which answers are about one item.
  const ask = async (view: RustView, spot: Spot): Promise<Found[]> => {
    const all = (await view.ask<Location[]>("references", spot, { context: { includeDeclaration: true } })) ?? [];
    const declared = includesDeclaration
      ? []
      : [(await view.ask<Location | Location[]>("definition", spot)) ?? []].flat();
    const keyOf = ({ uri, range: { start } }: Location): string => `${start.line} ${start.character} ${uri}`;
    return all.map((one) => ({ ...one, isDeclaration: declared.some((other) => keyOf(other) === keyOf(one)) }));
  };
  const hits = project ? await follow(project, { name: bare(name), seeds, ask }) : [];
  return hits.filter(({ isDeclaration }) => !isDeclaration);
}

function placesOf({ mention, view, file, offset }: Hit): Place[] {
  if ("written" in mention) return [mention.written];
  const cells = view.drafts.get(file)!.cellsAt(offset);
  return cells.length > 0 ? cells : [placeIn(mention.by, mention.printed.template)];
}

function distinct(places: readonly Place[]): Place[] {
  return [...new Map(places.map((place) => [keyOfPlace(place), place])).values()];
}
