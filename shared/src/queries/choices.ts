// What may be written at the cursor, spelled as it must be there.
import type { Analysis } from "../analysis/analyze";
import { METHODS } from "../cells/methods";
import { IF, matching } from "../cells/methods/choices";
import { filling } from "../cells/methods/formats";
import { FUNCTIONS } from "../cells/methods/functions";
import { type Method, takenAt, takesList } from "../cells/methods/method";
import { NUMBER_TYPES } from "../cells/numbers";
import { isList, textOfLiteral } from "../cells/types";
import { groupedContext, newNotes, oneGroup, ownGroups } from "../shape/context";
import { fieldsNamed } from "../shape/names";
import { type Field, ownName, type Relation } from "../shape/relation";
import type { Scope } from "../shape/shape";
import { stepNamed, STEPS } from "../shape/steps";
import { PIVOT } from "../shape/steps/pivot";
import { fieldOfValue } from "../shape/values";
import {
  BLOCKS,
  DIRECTIONS,
  ELSE,
  GROUP_BY,
  OPTIONS_ARGUMENT,
  ORDERS,
  type Snippet,
  SUBSTITUTIONS,
} from "../syntax/directives";
import type { ColumnRef, Grammar, Value } from "../syntax/tree";
import { columnsOf, isOpen, joinsOf } from "../syntax/walk";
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
  | { kind: "table"; names: string[] }
  | { kind: "snippet"; snippets: Snippet[] }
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
  /** The call, with a tab stop for each argument. */
  snippet: string;
  about: string;
}

export interface ValueChoice {
  cell: string;
  text: string;
  rowCount: number;
}

const OUTERMOST_BLOCKS = BLOCKS.filter(({ label }) => label !== "#having" && label !== "#items");
const KEYWORDS: MethodChoice[] = [
  { name: "if", snippet: "if $1 { $2 } else { $3 }", about: IF.about },
  { name: "match", snippet: "match $1 { $2 }", about: matching([]).about },
  { name: "format!", snippet: 'format!("$1")', about: filling([]).about },
];
const MAX_VALUES = 300;
/** Sample values come from the first rows, so that no column need be read whole. */
const SAMPLED_ROWS = 200;

export function choicesAt({ template, calls }: Analysis, offset: number, isInvoked: boolean): Choices | undefined {
  const { call, scope } = calls.find((found) => touches(found.call.span, offset)) ?? {};
  const context = call && completionContext(template.source, call, offset, isInvoked);
  if (!context) return undefined;
  const { kind, span } = context;
  const { source, grammar } = template;
  const typed = source.text.slice(span.start, offset);
  const relation = scope?.shaping.names.relationAt(offset);
  const parameters = ("parameters" in context ? (context.parameters ?? []) : []).filter(({ name }) => name !== "_");
  const columnsFor = (site: ColumnRef["site"], alias?: string): ColumnChoice[] => [
    ...(alias === undefined
      ? parameters.map(({ name }): ColumnChoice => ({ name, role: "piece", text: name, samples: [] }))
      : []),
    ...(relation ? columnChoices(relation, grammar, site, alias) : []),
  ];
  const snippets = (...lists: (readonly Snippet[])[]): Choices => ({
    kind: "snippet",
    span,
    snippets: lists.flat().filter(({ isStandaloneOnly }) => grammar.hasExpressions || !isStandaloneOnly),
  });
  const isBegun = ({ name }: MethodChoice): boolean => typed !== "" && name.startsWith(typed);
  switch (kind) {
    case "column": {
      const { site, alias, lacksBraces, closer = "", takesValue, step } = context;
      // A new name is being given.
      if (step !== undefined && stepNamed(step)?.takes?.binder) return undefined;
      const isInStep = call.steps.some((other) => touches(other.span, offset));
      // The columns are what is wanted most, so a function joins them only once its name is begun.
      const functions =
        takesValue && grammar.hasExpressions
          ? [
              ...Object.entries(FUNCTIONS)
                .filter(([, { of }]) => isInStep || of !== "above")
                .map(methodChoice),
              ...KEYWORDS,
            ].filter(isBegun)
          : [];
      return { kind, span, columns: columnsFor(site, alias), functions, opener: lacksBraces ? "{" : "", closer };
    }
    case "method": {
      const isOnList = isList((scope && fieldFrom(scope, context.receiver, offset))?.type ?? "text");
      const methods = grammar.offer([...METHODS]).flatMap(([name, meanings]) => {
        const meaning = meanings.find((method) => takenAt(method, 0) === "any" || takesList(method) === isOnList);
        const choice = meaning && methodChoice([name, meaning]);
        // Where one value is wanted, a method that splits it is offered only once its name is begun.
        const isAside = typeof meaning?.gives === "object" && !context.wantsList;
        return choice && (!isAside || isBegun(choice)) ? [choice] : [];
      });
      return { kind, span, methods };
    }
    case "value":
    case "arm": {
      const field = scope && fieldFrom(scope, context.subject, offset);
      const taken =
        kind === "arm" ? context.taken.filter((literal) => literal.span.start !== span.start).map(textOfLiteral) : [];
      const values = field && !field.isOfGroup && !isList(field.type) ? valueChoices(field, grammar, typed, taken) : [];
      const isWord = grammar.hasExpressions && /^[\p{L}_]/u.test(typed);
      const isInJoin = joinsOf(call).some((step) => touches(step.span, offset)) && !typed.startsWith('"');
      const isCut = values.length >= MAX_VALUES;
      if (kind === "arm")
        return context.isAlternative
          ? { kind: "value", span, values, isCut, columns: [] }
          : { kind, span, values, isCut };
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
    case "directive": {
      // Beside the path stands one block, and there is no group yet for anything else to read.
      const others = !context.isOutermost ? [...BLOCKS, ...SUBSTITUTIONS] : context.takesElse ? [] : OUTERMOST_BLOCKS;
      if (context.followsElse)
        return snippets(grammar.offer(BLOCKS.filter(({ label }) => label === "#if" || label === "#find")));
      return snippets(context.takesElse ? [ELSE] : [], others);
    }
    case "argument":
      return snippets(
        call.root ? [] : OUTERMOST_BLOCKS,
        [OPTIONS_ARGUMENT],
        [PIVOT],
        grammar.offer(STEPS.filter((step) => step !== PIVOT)),
      );
    case "order":
      return snippets(ORDERS, context.takesKeys ? [GROUP_BY] : []);
    case "direction":
      return context.step === undefined || stepNamed(context.step)?.takes?.hasDirections
        ? snippets(DIRECTIONS)
        : undefined;
    case "table": {
      const names = template.calls.flatMap(({ declares, span }) =>
        declares && span.end <= call.span.start ? declares.name.name : [],
      );
      return names.length > 0 ? { kind, span, names: [...new Set(names)] } : undefined;
    }
    case "path":
      return context;
  }
}

function methodChoice([name, method]: [string, Method]): MethodChoice {
  const stops = method.parameters
    .filter((parameter) => !parameter.endsWith("?"))
    .map((parameter, index) => {
      const takes = takenAt(method, method.of ? index : index + 1);
      const stop = `$${index + 1}`;
      return parameter === "pattern"
        ? `r"${stop}"`
        : parameter.startsWith("|")
          ? `|x| ${stop}`
          : takes === "text"
            ? `"${stop}"`
            : stop;
    });
  return { name, snippet: `${name}(${stops.join(", ")})`, about: method.about };
}

function columnChoices(relation: Relation, grammar: Grammar, site: ColumnRef["site"], alias?: string): ColumnChoice[] {
  const { fields } = relation;
  const mayQualify = site !== "bound" && site !== "braced" && alias === undefined;
  const declared = fields.filter((field) => !field.origin && site !== "bound" && (field.alias === alias || mayQualify));
  const visible = declared.filter((field) => declared.findLast(({ name }) => name === field.name) === field);
  const headers = fields.flatMap(({ origin, role, alias: own }): ColumnChoice[] => {
    const isQualified = origin !== undefined && own !== alias;
    if (!origin || (isQualified && !mayQualify)) return [];
    const { sheet, index } = origin;
    const header = sheet.headers[index]!;
    const isHidden =
      !own && declared.some((field) => field.name === header && field.role !== "key" && field.role !== "value");
    const where = isQualified && site === "bare" ? "substitution" : site;
    const text = grammar.spellHeader(sheet.headers, index, where);
    if (text === undefined || isHidden) return [];
    const isNamed = header !== "" && sheet.headers.indexOf(header) === sheet.headers.lastIndexOf(header);
    const first = sheet.cellAt(0, index);
    const samples = (first?.table.firstValues(first.column, SAMPLED_ROWS) ?? [])
      .filter((cell) => cell !== "")
      .slice(0, 4);
    const prefix = isQualified ? `${own}.` : "";
    return [{ name: prefix + header, role, text: prefix + text, index: isNamed ? undefined : index, samples }];
  });
  const own = visible.map((field) => {
    const name = alias === undefined ? field.name : ownName(field);
    return { name, role: field.role, text: name, samples: [] };
  });
  return [...own, ...headers];
}

/** The field of a value that is part of something half-typed, and so may not have been bound. */
function fieldFrom({ dialect, shaping }: Scope, value: Value, offset: number): Field | undefined {
  const relation = shaping.names.relationAt(offset);
  const fieldOf = (column: ColumnRef): Field | undefined => fieldsNamed(column, relation, dialect)[0];
  const context = groupedContext({ fieldOf, notes: newNotes() }, oneGroup(relation), ownGroups(relation));
  const field = !isOpen(value) && columnsOf(value).every(fieldOf) ? fieldOfValue(value, context) : undefined;
  return context.notes.mistakes.size > 0 ? undefined : field;
}

function valueChoices(field: Field, grammar: Grammar, typed: string, taken: readonly string[]): ValueChoice[] {
  const { values, counts } = columnFacts(field);
  // A short list is filtered by the editor, which forgives more.
  const isNarrowed = values.length > MAX_VALUES;
  const needle = typed.replace(/^"/, "").toLowerCase();
  const choices: ValueChoice[] = [];
  for (let code = 0; code < values.length && choices.length < MAX_VALUES; code++) {
    const cell = values[code]!;
    const isOffered = !taken.includes(cell) && (!isNarrowed || cell.toLowerCase().includes(needle));
    const text = isOffered ? grammar.spellValue(cell, field.style) : undefined;
    if (text !== undefined) choices.push({ cell, text, rowCount: counts[code]! });
  }
  return choices;
}
