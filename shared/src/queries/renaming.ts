// What giving a column another name takes in one template, and in the headers of its tables.
import type { CallAnalysis } from "../analysis/analyze";
import type { PlacedEdit } from "../diagnostics/problem";
import { baseName, ticked } from "../diagnostics/wording";
import { isPlainIdentifier } from "../rust/keywords";
import { stringLiteral } from "../rust/strings";
import { type Field, headersOf, ownName } from "../shape/relation";
import type { Scope } from "../shape/shape";
import type { Name } from "../syntax/tree";
import { aliasesOf, sourcesOf } from "../syntax/walk";
import { encloses } from "../text/span";
import { type EditedTable, writingOf } from "./cell-writing";
import {
  aliasOf,
  allFields,
  type ColumnName,
  columnsNaming,
  fieldsOf,
  type FileAnalysis,
  placeIn,
  usesOf,
} from "./names";

export type Renaming = { edits: PlacedEdit[]; tables: EditedTable[] } | { obstacle: string };

export function renaming(analysis: FileAnalysis, name: ColumnName, newName: string): Renaming {
  const where = baseName(analysis.file);
  const edits: PlacedEdit[] = [];
  const tables: EditedTable[] = [];
  for (const found of analysis.calls) {
    const { scope } = found;
    const doubt = doubtIn(found, name, name.here.file === analysis.file);
    if (doubt) return { obstacle: `${where} ${doubt}. Mend that first.` };
    if (!scope) continue;
    const alias = aliasOf(analysis, scope.call, name);
    if (alias) return renamingOfAlias(analysis, alias, newName);
    const fields = fieldsOf(analysis, scope, name);
    for (const field of fields) {
      const { origin, declaredAt } = field;
      const obstacle = origin ? clashOfHeader(scope, field, newName, where) : clashOfOwnName(scope, field, newName);
      if (obstacle) return { obstacle };
      if (declaredAt) edits.push({ ...placeIn(analysis, declaredAt), text: origin ? stringLiteral(newName) : newName });
      for (const header of headersOf(field)) {
        const writing = writingOf(header, newName, origin!.sheet.source.options.encoding);
        if ("obstacle" in writing) return writing;
        edits.push(writing.edit);
        tables.push(writing.table);
      }
    }
    for (const column of columnsNaming(scope, fields).filter(({ form }) => form !== "index")) {
      const text = scope.dialect.spellColumn(newName, column.site);
      const reason = scope.dialect.say({
        crate: "the crate can name only a header that is an identifier and no keyword",
        standalone: "a raw string cannot hold it",
      });
      if (text === undefined) return { obstacle: `${where} could not use ${ticked(newName)}: ${reason}.` };
      edits.push({ ...placeIn(analysis, column.span), text });
    }
  }
  // The calls that use a named table each know its columns.
  const seen = new Set<string>();
  return { edits: edits.filter(({ file, span }) => seen.size < seen.add(`${file} ${span.start}`).size), tables };
}

/** In a call that could not be read, a mention might be missed. */
function doubtIn({ call, scope, tables }: CallAnalysis, name: ColumnName, isHome: boolean): string | undefined {
  const usesNamed = sourcesOf(call).some(({ named }) => named);
  if (!usesNamed && !tables.some(({ file }) => name.declarations.some((place) => place.file === file)))
    return undefined;
  if (!scope) return "uses this table too, and cannot read it";
  const isAsking = isHome && encloses(call.span, name.here.span);
  return call.isGarbled && !isAsking ? "has a call on this table with a missing bracket or quote" : undefined;
}

function renamingOfAlias(analysis: FileAnalysis, alias: Name, newName: string): Renaming {
  const { calls } = analysis.template;
  const isTable = calls.some(({ declares }) => declares?.name === alias);
  if (!isPlainIdentifier(newName))
    return { obstacle: `A ${isTable ? "table" : "join"}'s name must be an identifier that is no keyword.` };
  const rivals = calls.flatMap((call) =>
    isTable ? (call.declares?.name ?? []) : aliasesOf(call).includes(alias) ? aliasesOf(call) : [],
  );
  if (rivals.some((other) => other !== alias && other.name === newName))
    return { obstacle: `${ticked(newName)} is taken in this ${isTable ? "file" : "call"}.` };
  const mentions = [alias, ...calls.flatMap((call) => usesOf(call, alias))];
  return { edits: mentions.map(({ span }) => ({ ...placeIn(analysis, span), text: newName })), tables: [] };
}

const OWN_NAMES: Record<Field["role"], string> = {
  key: "pivot",
  value: "pivot",
  computed: "computed column",
  piece: "piece",
  column: "column",
};

function clashOfOwnName(scope: Scope, field: Field, newName: string): string | undefined {
  if (!isPlainIdentifier(newName)) return `A ${OWN_NAMES[field.role]}'s name must be an identifier that is no keyword.`;
  const isTaken =
    allFields(scope).some((other) => other !== field && other.alias === field.alias && ownName(other) === newName) ||
    [...scope.fields].some(
      ([{ name, qualifier }, other]) => name === newName && qualifier?.name === field.alias && other !== field,
    );
  return isTaken ? `${ticked(newName)} is taken in this call.` : undefined;
}

function clashOfHeader(scope: Scope, field: Field, newName: string, where: string): string | undefined {
  const { sheet, index } = field.origin!;
  const { alias } = field;
  if (sheet.headers.some((header, other) => header === newName && other !== index))
    return `The table has a column ${ticked(newName)} already.`;
  const own =
    alias === undefined ? allFields(scope).find(({ origin, name }) => !origin && name === newName) : undefined;
  if (own)
    return `${ticked(newName)} is the name of a ${OWN_NAMES[own.role]} in ${where}, and one would hide the other.`;
  const headers = sheet.headers.with(index, newName);
  for (const [column, { origin, name }] of scope.fields) {
    if (
      origin?.sheet === sheet &&
      origin.index !== index &&
      scope.dialect.findHeaders(column, headers).join() !== String(origin.index)
    )
      return `${ticked(column.name)} in ${where} would no longer mean the column ${ticked(name)}.`;
  }
  return undefined;
}
