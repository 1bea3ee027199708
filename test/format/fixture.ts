import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { after } from "node:test";
import { formatText, indentText } from "../../server/src/host/format/format-text";
import { applyEdits } from "../../shared/src/toolkit";

const folder = mkdtempSync(path.join(tmpdir(), "csv-template-format-"));
const file = path.join(folder, "a.csvt");
after(() => rmSync(folder, { recursive: true, force: true }));

/** With the real rustfmt, and its usual style. */
export async function formatted(text: string): Promise<string> {
  const { edits, failure } = await formatText(file, text);
  if (failure) throw new Error(failure);
  return applyEdits(text, edits);
}

/** Without rustfmt. */
export async function indented(text: string): Promise<string> {
  return applyEdits(text, (await indentText(file, text, () => false)).edits);
}
