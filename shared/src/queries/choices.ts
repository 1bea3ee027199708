// What may be written at the cursor, spelled as it must be there.
import type { Analysis } from "../analysis/analyze";
import { METHODS } from "../cells/methods";
import type { Method } from "../cells/methods/method";
import { NUMBER_TYPES } from "../cells/numbers";
import { unquote } from "../rust/strings";
import type { TokenList } from "../rust/token-list";
import { fieldsNamed } from "../shape/names";
import type { Field, Relation } from "../shape/relation";
import type { Scope } from "../shape/shape";
import { fieldOfValue } from "../shape/values";
import { Cursor } from "../syntax/cursor";
import { parseValue } from "../syntax/parse-value";
import { spellColumn, spellHeader, spellValue } from "../syntax/spell";
import type { ColumnRef, DialectName } from "../syntax/tree";
import { columnsOf, joinsOf } from "../syntax/walk";
import { OPTIONS } from "../table/options";
import { type Span, touches } from "../text/span";
import { columnFacts } from "./columns";
import { completionContext } from "./completion-context";

/** `span` is what a choice replaces. */
export type Choices = { span: Span } & (
  | { kind: "column"; columns: ColumnChoice[]; functions: MethodChoice[]; opener: string; closer: string }
  /** After an operator, a column may stand too. */
  | { kind: "value"; values: ValueChoice[]; isCut: boolean; columns: ColumnChoice[] }
  /** The values that no arm of a `match` has yet. */
  | { kind: "arm"; values: ValueChoice[]; isCut: boolean }
  | { kind: "method"; methods: MethodChoice[] }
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

export interface MethodChoice {
  name: string;
  parameters: readonly string[];
  about: string;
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
  const { source, dialect } = template;
  const typed = source.text.slice(span.start, offset);
  const relation = scope?.shaping.names.relationAt(offset);
  const columnsFor = (site: ColumnRef["site"], alias?: string): ColumnChoice[] =>
    relation ? columnChoices(relation, dialect, site, alias) : [];
  const methodsWhere = (keeps: (method: Method, name: string) => boolean): MethodChoice[] =>
    [...METHODS]
      .filter(([name, method]) => dialect === "standalone" && keeps(method, name))
      .map(([name, { parameters, about }]) => ({ name, parameters, about }));
  switch (kind) {
    case "column": {
      const { site, alias, opener = "", closer = "", takesValue } = context;
      // The columns are what is wanted most, so a function joins them only once its name is begun.
      const functions = methodsWhere(
        ({ isFunction }, name) => takesValue === true && isFunction === true && typed !== "" && name.startsWith(typed),
      );
      return { kind, span, columns: columnsFor(site, alias), functions, opener, closer };
    }
    case "method":
      return {
        kind,
        span,
        methods: methodsWhere(({ isFunction, gives }) => !isFunction && (context.takesPieces || gives !== "pieces")),
      };
    case "value":
    case "arm": {
      const field = scope && fieldFrom(source, scope, context.subject, offset);
      const taken = kind === "arm" ? patternsAround(source, offset, span) : [];
      const values = field ? valueChoices(field, dialect, typed, taken) : [];
      const isWord = dialect === "standalone" && /^[\p{L}_]/u.test(typed);
      const isInJoin = joinsOf(call).some((step) => touches(step.span, offset)) && !typed.startsWith('"');
      const isCut = values.length >= MAX_VALUES;
      if (kind === "arm") return { kind, span, values, isCut };
      return {
        kind,
        span,
        values: isInJoin ? [] : values,
        isCut,
        columns: isWord || isInJoin ? columnsFor("bare") : [],
      };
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

function columnChoices(
  relation: Relation,
  dialect: DialectName,
  site: ColumnRef["site"],
  alias?: string,
): ColumnChoice[] {
  const { fields } = relation;
  const mayQualify = site !== "bound" && site !== "braced" && alias === undefined;
  const declared = alias === undefined && site !== "bound" ? fields.filter(({ origin }) => !origin) : [];
  const visible = declared.filter((field) => declared.findLast(({ name }) => name === field.name) === field);
  const headers = fields.flatMap(({ origin, role }): ColumnChoice[] => {
    const isQualified = origin !== undefined && origin.alias !== alias;
    if (!origin || (isQualified && !mayQualify)) return [];
    const { sheet, index } = origin;
    const header = sheet.headers[index]!;
    const isHidden =
      !origin.alias &&
      declared.some((field) => field.name === header && field.role !== "key" && field.role !== "value");
    const where = isQualified && site === "bare" ? "substitution" : site;
    const text = dialect === "crate" ? spellColumn(header, where, dialect) : spellHeader(sheet.headers, index, where);
    if (text === undefined || isHidden) return [];
    const isNamed = header !== "" && sheet.headers.indexOf(header) === sheet.headers.lastIndexOf(header);
    const first = sheet.cellAt(0, index);
    const samples = (first?.table.firstValues(first.column, SAMPLED_ROWS) ?? [])
      .filter((cell) => cell !== "")
      .slice(0, 4);
    const prefix = isQualified ? `${origin.alias}.` : "";
    return [{ name: prefix + header, role, text: prefix + text, index: isNamed ? undefined : index, samples }];
  });
  return [...visible.map(({ name, role }) => ({ name, role, text: name, samples: [] })), ...headers];
}

/** The value that starts at the token `first`. It is parsed anew, since what it is part of is half-typed. */
function fieldFrom(
  source: TokenList,
  { call, dialect, shaping }: Scope,
  first: number,
  offset: number,
): Field | undefined {
  const scratch = { ...call, problems: [], columns: [] };
  const cursor = new Cursor(
    { source, dialect: dialect.name, call: scratch, inMacroRules: false, excused: new Set() },
    source.parentOf(first),
  );
  cursor.index = first;
  const value = parseValue(cursor);
  const relation = shaping.names.relationAt(offset);
  const fieldOf = (column: ColumnRef): Field | undefined => fieldsNamed(column, relation, dialect)[0];
  const isKnown = value && columnsOf(value).every(fieldOf);
  const field = isKnown
    ? fieldOfValue(value, { ...shaping.contextOf(relation), fieldOf, known: new Map() })
    : undefined;
  return field?.isOfGroup ? undefined : field;
}

/** The texts that the arms around `offset` have, but for the one being typed. */
function patternsAround(source: TokenList, offset: number, typing: Span): string[] {
  const index = source.indexBefore(offset);
  const opener = source.tokens[index]!.kind === "open" ? index : source.parentOf(index);
  const patterns: string[] = [];
  for (let next = opener + 1; next < source.contentEnd(opener); next = source.after(next)) {
    const token = source.tokens[next]!;
    const isPattern =
      token.start !== typing.start && (source.textAt(next + 1) === "|" || source.spells(next + 1, "=>"));
    const sign = source.textAt(next - 1) === "-" ? "-" : "";
    if (isPattern)
      patterns.push(token.kind === "string" || token.kind === "char" ? unquote(token.text).value : sign + token.text);
  }
  return patterns;
}

function valueChoices(field: Field, dialect: DialectName, typed: string, taken: readonly string[]): ValueChoice[] {
  const { values, counts } = columnFacts(field);
  // A short list is filtered by the editor, which forgives more.
  const isNarrowed = values.length > MAX_VALUES;
  const needle = typed.replace(/^"/, "").toLowerCase();
  const choices: ValueChoice[] = [];
  for (let code = 0; code < values.length && choices.length < MAX_VALUES; code++) {
    const cell = values[code]!;
    const isOffered = !taken.includes(cell) && (!isNarrowed || cell.toLowerCase().includes(needle));
    const text = isOffered ? spellValue(cell, dialect, field.style) : undefined;
    if (text !== undefined) choices.push({ cell, text, rowCount: counts[code]! });
  }
  return choices;
}
