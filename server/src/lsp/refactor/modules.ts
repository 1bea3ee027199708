// Keeps the `mod`, `#[path]` or `include!` that leads to an output true when the output moves.
import path from "node:path";
import type { Place, PlacedEdit } from "../../../../shared/src/engine";
import {
  at,
  lineEndOf,
  Lines,
  type Position,
  sliceOf,
  stringLiteral,
  touches,
  unquote,
} from "../../../../shared/src/toolkit";
import { templatePathsOf, withSlashes } from "../../host/files/paths";
import { moduleNameOf, modulePathOf } from "../../host/rust/declarations";
import { declarationsAround } from "../../host/rust/modules";
import { manifestOf } from "../../host/rust/packages";
import { type Move, movedPath } from "../../service/moves";
import type { Workspace } from "../editor/workspace";
import { rustTextOf } from "./rust-project";

interface Declared extends Place {
  target: string;
  base: string;
  itemStart?: number;
}

export interface ModuleChanges {
  /** The `mod` lines that get another name. Its uses must follow. */
  renames: { word: Place; newName: string }[];
  edits: PlacedEdit[];
}

export function templateFor({ files }: Workspace, output: string): string | undefined {
  return templatePathsOf(output).find((template) => files.exists(template));
}

/** The name in a `mod name;` whose file a template generates. */
export function generatedModuleAt(workspace: Workspace, file: string, position: Position): Declared | undefined {
  const lines = new Lines(rustTextOf(workspace, file) ?? "");
  if (!/\bmod\b/.test(sliceOf(lines.text, lines.lineSpan(position.line)))) return undefined;
  return declaredAround(workspace, file).find(
    (one) =>
      one.file === file &&
      one.itemStart !== undefined &&
      touches(one.span, lines.offsetAt(position)) &&
      templateFor(workspace, one.target),
  );
}

/** `others` are all that moves at the same time. */
export function moduleChanges(workspace: Workspace, { from, to }: Move, others: readonly Move[]): ModuleChanges {
  const changes: ModuleChanges = { renames: [], edits: [] };
  const [own, newOwn] = [modulePathOf(from), modulePathOf(to)];
  const { name, isFound } = moduleNameOf(path.basename(newOwn));
  for (const { target, base, itemStart, ...place } of declaredAround(workspace, from)) {
    if (target !== from || movedPath(place.file, others, path) !== place.file) continue;
    const relative = withSlashes(path.relative(base, to));
    if (itemStart === undefined) {
      // The last part of a `concat!` may start with the separator.
      const old = unquote(sliceOf(place.lines.text, place.span)).value;
      const isJoined = old.startsWith("/") && path.join(base, old) === from;
      changes.edits.push({ ...place, text: stringLiteral(isJoined ? `/${relative}` : relative) });
    } else if (own === newOwn) continue;
    else if (isFound && path.dirname(own) === path.dirname(newOwn))
      changes.renames.push({ word: place, newName: name });
    else if (manifestOf(from) === manifestOf(to))
      changes.edits.push(attribute(place, itemStart, `#[path = ${stringLiteral(relative)}]`));
  }
  return changes;
}

/** On a line of its own, if the item starts one. */
function attribute({ file, lines }: Place, offset: number, text: string): PlacedEdit {
  const [gap = " "] = /\r?\n[ \t]*$/.exec(lines.text.slice(0, offset)) ?? (offset === 0 ? [lineEndOf(lines.text)] : []);
  return { file, lines, span: at(offset), text: text + gap };
}

/** A template is read in the place of its output, since that is where a `mod` line in it has to change. */
function declaredAround(workspace: Workspace, file: string): Declared[] {
  const sources = new Map<string, { file: string; lines: Lines }>();
  const read = (rust: string): string | undefined => {
    const template = templateFor(workspace, rust);
    const text = template ? workspace.textOf(template) : rustTextOf(workspace, rust);
    if (text !== undefined) sources.set(rust, { file: template ?? rust, lines: new Lines(text) });
    return text;
  };
  return declarationsAround(file, read).map(({ span: { start, end }, ...rest }) => ({
    ...rest,
    ...sources.get(rest.file)!,
    span: { start, end },
  }));
}
