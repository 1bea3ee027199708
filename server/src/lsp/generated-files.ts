// Generated files in the editor: where their tokens come from, and the warning on those whose template is gone.
import type { Hover } from "vscode-languageserver";
import type { AnalyzedTemplate, OutputMap, Place } from "../../../shared/src/engine";
import { at, Lines, type Position, type Range } from "../../../shared/src/toolkit";
import { pace } from "../host/files/pace";
import { outputPathOf } from "../host/files/paths";
import { readTextIfPossible } from "../host/files/read";
import { originHover, placesOf } from "../service/origins";
import { placeIn } from "../service/snapshot";
import type { Publisher } from "./editor/publisher";
import type { Workspace } from "./editor/workspace";

interface Mapped {
  template: AnalyzedTemplate;
  lines: Lines;
  map: Promise<OutputMap>;
}

/** For each analysis, the map of the text that was last asked about. */
const maps = new WeakMap<AnalyzedTemplate, Mapped>();

/** Where the token at `position` in a generated file comes from. */
export async function originInOutput(
  workspace: Workspace,
  file: string,
  position: Position,
): Promise<{ template: Place; cell?: Place } | undefined> {
  const mapped = await mappedOutput(workspace, file);
  const origin = mapped && (await mapped.map).originOf(at(mapped.lines.offsetAt(position)));
  return origin && { template: placeIn(mapped.template, origin.template), cell: origin.cells[0] ?? origin.row };
}

export async function hoverInOutput(workspace: Workspace, file: string, position: Position): Promise<Hover | null> {
  const mapped = await mappedOutput(workspace, file);
  const offset = mapped?.lines.offsetAt(position) ?? 0;
  const character = mapped?.lines.text[offset] ?? " ";
  const origin = /\s/.test(character) ? undefined : (await mapped!.map).originOf({ start: offset, end: offset + 1 });
  // The punctuation that rustfmt adds belongs to its neighbour; a word that the template does not give belongs to nobody.
  if (!origin || (origin.isGuess && !",;{}|".includes(character))) return null;
  return originHover(mapped!.template, origin, workspace.client.abilities);
}

/** The template and cells behind `range`. Nothing if `file` is no output, or its template does not give that text. */
export async function placesBehind(workspace: Workspace, file: string, range: Range): Promise<Place[] | undefined> {
  const mapped = await mappedOutput(workspace, file);
  const span = mapped && { start: mapped.lines.offsetAt(range.start), end: mapped.lines.offsetAt(range.end) };
  const origin = span && (await mapped.map).originOf(span);
  return origin && !origin.isGuess ? placesOf(mapped.template, origin) : undefined;
}

/** Names the generated files whose template is gone. */
export async function showOrphans({ index, project }: Workspace, publisher: Publisher): Promise<void> {
  const code = "output-orphaned";
  const diagnostics = (await index.orphans()).flatMap(({ output: file, message, firstLine }) => {
    const severity = project.severityOf(file, code);
    const lines = new Lines(firstLine);
    return severity ? [{ file, lines, diagnostic: { code, severity, span: lines.lineSpan(0), message } }] : [];
  });
  publisher.show("orphans", diagnostics);
}

/** The template whose output `file` is. */
export function sourceOf(workspace: Workspace, file: string): string | undefined {
  const source = workspace.templateOf(file);
  // A copy of a generated file has its header too.
  return source && outputPathOf(source) === file && workspace.files.exists(source) ? source : undefined;
}

/** Nothing while the template has errors. */
export async function mappedOutput(workspace: Workspace, file: string, text?: string): Promise<Mapped | undefined> {
  const source = sourceOf(workspace, file);
  const template = source && (await workspace.current(source))?.template;
  text ??= workspace.documents.get(file)?.content.getText() ?? (source && readTextIfPossible(file));
  if (!template || template.error || text === undefined) return undefined;
  if (maps.get(template)?.lines.text !== text)
    maps.set(template, { template, lines: new Lines(text), map: pace(template.mapOutput(text)) });
  return maps.get(template);
}
