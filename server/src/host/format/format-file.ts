import type { Diagnostic } from "../../../../shared/src/engine";
import { applyEdits, Lines } from "../../../../shared/src/toolkit";
import { realPath } from "../files/paths";
import { Project } from "../files/project";
import { readRegularFile, reasonOf, stampOf } from "../files/read";
import { vendoringOf } from "../files/tool-folders";
import { writeAtomically } from "../files/write";
import type { Unformatted } from "../tools/rustfmt";
import { formatText } from "./format-text";

/** So many templates share each start of rustfmt. */
const AT_ONCE = 16;

export type FormatOutcome =
  | { state: "unchanged" | "written"; shortfall?: Unformatted }
  /** `line` is the first that would change, from 1. */
  | { state: "unformatted"; line: number; shortfall?: Unformatted }
  | { state: "broken"; error: Diagnostic; lines: Lines }
  /** `fault` continues a sentence that begins with the file's name. */
  | { state: "failed"; fault: string };

/** Lays out templates on disk, each once however many links lead to it. With `isDry`, only says which would change. */
export async function* formatFiles(
  templates: readonly string[],
  isDry: boolean,
): AsyncGenerator<{ file: string; outcome: FormatOutcome }> {
  const project = new Project();
  const files = [...new Map(templates.map((file) => [realPath(file), file])).values()];
  for (let first = 0; first < files.length; first += AT_ONCE) {
    const batch = files.slice(first, first + AT_ONCE);
    yield* await Promise.all(batch.map(async (file) => ({ file, outcome: await formatFile(project, file, isDry) })));
  }
}

async function formatFile(project: Project, file: string, isDry: boolean): Promise<FormatOutcome> {
  const stamp = stampOf(file);
  let text: string;
  let mark: string;
  try {
    text = project.readTemplate(file);
    mark = readRegularFile(file).toString("utf8", 0, 3) === "\ufeff" ? "\ufeff" : "";
  } catch (error) {
    return { state: "failed", fault: `cannot be read: ${reasonOf(error)}` };
  }
  const { edits, error, shortfall, failure } = await formatText(file, text);
  const lines = new Lines(text);
  if (error) return { state: "broken", error, lines };
  if (failure) return { state: "failed", fault: `is not formatted: ${failure}` };
  if (edits.length === 0) return { state: "unchanged", shortfall };
  if (isDry) return { state: "unformatted", line: lines.positionAt(edits[0]!.span.end).line + 1, shortfall };
  const vendoring = vendoringOf(file);
  if (vendoring) return { state: "failed", fault: vendoring };
  try {
    const isWritten = await writeAtomically(file, mark + applyEdits(text, edits), () => stampOf(file) === stamp);
    return isWritten ? { state: "written", shortfall } : { state: "failed", fault: "changed while it was formatted" };
  } catch (error) {
    return { state: "failed", fault: `cannot be written: ${reasonOf(error)}` };
  }
}
