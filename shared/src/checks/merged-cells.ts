// A spreadsheet exports a merged cell as its first row, with blanks below.
import { type Fix, replacing } from "../diagnostics/problem";
import type { SubstitutionPlan } from "../evaluate/plan";
import { isPlainIdentifier } from "../rust/keywords";
import type { Field } from "../shape/relation";
import { spellHeader } from "../syntax/spell";
import type { Call } from "../syntax/tree";
import { at } from "../text/span";

/** Such a column heads the others: it stands before them, starts filled, and names each group once. */
export function looksMerged({ node, fields }: SubstitutionPlan, { origin }: Field): boolean {
  if (!origin || node.isOptional || !/^(?:ident|CONST|Type|string)$/.test(node.form)) return false;
  const { sheet, index } = origin;
  // In `{prefix}{unit}` a blank leaves no stray separator, and is likely meant.
  const isPart = fields.some(
    (other, place) => other.origin?.sheet === sheet && other.origin.index > index && node.texts[place] !== "",
  );
  if (!isPart && index > 0) return false;
  const column = sheet.column(index);
  const blanks = column.counts[column.values.indexOf("")] ?? 0;
  const filled = sheet.rowCount - blanks;
  if (column.cell(0) === "" || filled !== column.values.length - 1 || 2 * blanks < filled) return false;
  return isPart || (filled > 1 && blanks >= filled);
}

/** As the first step, before any has dropped a row. */
export function fillingDown({ steps, root }: Call, { origin, alias }: Field): Fix[] {
  const name = spellHeader(origin!.sheet.headers, origin!.index, "bare");
  if (alias !== undefined || !isPlainIdentifier(name)) return [];
  const step = `compute(${name} = fill_down(${name}))`;
  return [replacing(at((steps[0] ?? root!).span.start), `${step}, `, `Add \`${step}\``)];
}
