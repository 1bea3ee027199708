// What may be written at the cursor, spelled as it must be there.
import type { Analysis } from "../analysis/analyze";
import { NUMBER_TYPES } from "../cells/numbers";
import { fieldsNamed } from "../shape/names";
import type { Field } from "../shape/relation";
import type { Scope } from "../shape/shape";
import { spellColumn, spellHeader, spellValue } from "../syntax/spell";
import type { ColumnRef } from "../syntax/tree";
import { OPTIONS } from "../table/options";
import { type Span, touches } from "../text/span";
import { columnFacts } from "./columns";
import { completionContext } from "./completion-context";

/** `span` is what a choice replaces. */
export type Choices = { span: Span } & (
  | { kind: "column"; columns: ColumnChoice[]; closer: string }
  | { kind: "value"; values: ValueChoice[]; isCut: boolean }
  | { kind: "option"; options: { name: string; takes: string; example: string }[] }
  | { kind: "suffix"; types: readonly string[] }
  | { kind: "path"; folder: string }
  | { kind: "directive"; takesElse: boolean; isOutermost: boolean }
  | { kind: "argument"; hasBody: boolean }
  | { kind: "order" | "direction" }
);

export interface ColumnChoice {
  name: string;
  role: Field["role"];
  text: string;
  /** For a column whose header is blank or stands twice. */
  index?: number;
  samples: string[];
}

export interface ValueChoice {
  cell: string;
  text: string;
  rowCount: number;
}

const MAX_VALUES = 300;
/** Sample values come from the first rows, so that no column need be read whole. */
const SAMPLED_ROWS = 200;

export function choicesAt({ template, calls }: Analysis, offset: number, isInvoked: boolean): Choices | undefined {
  const { call, scope } = calls.find((found) => touches(found.call.span, offset)) ?? {};
  const context = call && completionContext(template.source, call, offset, isInvoked);
  if (!context) return undefined;
  const { kind, span } = context;
  switch (kind) {
    case "column":
      return { kind, span, columns: scope ? columnChoices(scope, context.site) : [], closer: context.closer ?? "" };
    case "value": {
      const values = scope ? valueChoices(scope, context.column, template.source.text.slice(span.start, offset)) : [];
      return { kind, span, values, isCut: values.length >= MAX_VALUES };
    }
    case "option":
      return {
        kind,
        span,
        options: Object.entries(OPTIONS).map(([name, { takes, example }]) => ({ name, takes, example })),
      };
    case "suffix":
      return { kind, span, types: NUMBER_TYPES };
    case "argument":
      return { kind, span, hasBody: call.root !== undefined };
    case "order":
    case "direction":
      return { kind, span };
    default:
      return context;
  }
}

function columnChoices({ relation, dialect }: Scope, site: ColumnRef["site"]): ColumnChoice[] {
  const { table } = relation;
  const declared = relation.fields.filter(({ declaredAt }) => declaredAt && site !== "bound");
  const headers = table.headers.flatMap((name, index): ColumnChoice[] => {
    const isNamed = name !== "" && table.headers.indexOf(name) === table.headers.lastIndexOf(name);
    const text = dialect.name === "crate" ? spellColumn(name, site, "crate") : spellHeader(table.headers, index, site);
    if (text === undefined) return [];
    const cells = Array.from({ length: Math.min(table.rowCount, SAMPLED_ROWS) }, (_, row) => table.cell(row, index));
    const samples = [...new Set(cells)].filter((cell) => cell !== "").slice(0, 4);
    return [{ name, role: "column", text, index: isNamed ? undefined : index, samples }];
  });
  return [...declared.map(({ name, role }) => ({ name, role, text: name, samples: [] })), ...headers];
}

function valueChoices({ relation, dialect, style }: Scope, named: ColumnRef, typed: string): ValueChoice[] {
  const [field] = fieldsNamed(named, relation, dialect);
  if (!field) return [];
  const { values, counts } = columnFacts(field);
  // A short list is filtered by the editor, which forgives more.
  const isNarrowed = values.length > MAX_VALUES;
  const needle = typed.replace(/^"/, "").toLowerCase();
  const choices: ValueChoice[] = [];
  for (let code = 0; code < values.length && choices.length < MAX_VALUES; code++) {
    const cell = values[code]!;
    const text = isNarrowed && !cell.toLowerCase().includes(needle) ? undefined : spellValue(cell, dialect.name, style);
    if (text !== undefined) choices.push({ cell, text, rowCount: counts[code]! });
  }
  return choices;
}
