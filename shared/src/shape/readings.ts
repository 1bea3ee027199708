// Expressions that can be read in two ways. Each is an error that offers the readings.
import { numberTypeOf } from "../cells/cell-tokens";
import { literalNumber } from "../cells/exact";
import { prefixOf } from "../cells/formats";
import { isComparing } from "../cells/order";
import { type Fix, type Problem, replacing } from "../diagnostics/problem";
import { ticked } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import type { Application, Block, Body, Call, Node, Substitution, Value } from "../syntax/tree";
import { joiningFix, NEVER_JOINS } from "../syntax/value-fixes";
import {
  allValuesOf,
  blocksOf,
  columnsOf,
  isArithmetic,
  isSameValue,
  outerSpanOf,
  partsOfValue,
  reachOf,
  substitutionsOf,
  summandsOf,
  valuesOfNode,
} from "../syntax/walk";
import { at, encloses, sliceOf, type Span } from "../text/span";
import type { Shaping } from "./shaping";

interface Reading {
  text: string;
  call: Call;
  shaping: Shaping;
}

/** How far from a `-` a header may reach. */
const LONGEST_HEADER = 200;

export function unclearReadings(text: string, call: Call, shaping: Shaping): Problem[] {
  const reading = { text, call, shaping };
  const applications = allValuesOf(call).filter((part) => part.kind === "application");
  const problems = [
    ...applications.flatMap(
      (value) => spelledAsHeader(reading, value) ?? stringOperand(reading, value) ?? nthOfSplit(reading, value) ?? [],
    ),
    ...substitutionsOf(call).flatMap((node) => [...leadingNumbers(reading, node), ...bareRadix(reading, node)]),
    ...blocksOf(call).flatMap((block) =>
      itemsComparedWithThemselves(block, shaping).filter(({ code }) => code === "syntax"),
    ),
    ...(call.root ? ownSummaries(reading, [call.root], undefined) : []),
  ];
  return problems.filter((problem) => problems.find(({ span }) => encloses(span, problem.span)) === problem);
}

function unclear(span: Span, message: string, fixes: Fix[]): Problem {
  return { code: "syntax", span, message, fixes };
}

function changing(span: Span, text: string, meaning: string): Fix {
  return replacing(span, text, `${meaning}: ${ticked(text)}`);
}

/** `#({1 << bit})` has the number 1, and `#({1})` the column. */
function leadingNumbers({ call }: Reading, { values }: Substitution): Problem[] {
  const goesByIndex = call.columns.some(({ form, site }) => form === "index" && site !== "bound");
  return values.flatMap((value) => {
    const number = partsOfValue(value)
      .flatMap((part) => ("literal" in part ? part.literal : []))
      .find(({ mayBeColumn }) => mayBeColumn);
    if (!number || (!goesByIndex && columnsOf(value).length > 0)) return [];
    const { span, spelling: text } = number;
    const message = `This could be column ${text} or the number. Write \`{${text}}\` for the column, and \`(${text})\` for the number.`;
    return unclear(span, message, [
      changing(span, `(${text})`, "The number"),
      changing(span, `{${text}}`, "The column"),
    ]);
  });
}

/** `"Base Address" + 4` and `prefix + "_"`. */
function stringOperand({ shaping }: Reading, value: Application): Problem | undefined {
  const string =
    isArithmetic(value) &&
    summandsOf(value).find((operand) => operand.kind === "constant" && operand.literal.kind === "string");
  if (!string || string.kind !== "constant") return undefined;
  const { span, text, literal } = string;
  const isSum = value.method.name === "+";
  const column = changing(span, `{${literal.spelling}}`, "The column");
  const isColumn = shaping.names.has(text, span.start);
  const fixes = [
    ...(isColumn ? [column] : []),
    ...(literalNumber(text) === undefined ? [] : [changing(span, `(${text})`, "The number")]),
    ...(isSum ? [joiningFix(value)] : []),
  ];
  const message = `${ticked(value.method.name)} takes numbers, and this is a string. For a column, write \`{${literal.spelling}}\`.`;
  return unclear(span, isSum ? `${message} ${NEVER_JOINS}` : message, fixes);
}

/** `ISO3166-1` and `km/h`. */
function spelledAsHeader({ text, shaping }: Reading, { form, method }: Application): Problem | undefined {
  if (form !== "binary" || (method.name !== "-" && method.name !== "/")) return undefined;
  const { start, end } = method.span;
  const before = /[\p{L}\d_]+(?: *[-/] *[\p{L}\d_]+)* *$/u.exec(
    text.slice(Math.max(0, start - LONGEST_HEADER), start),
  )?.[0];
  const after = /^ *[\p{L}\d_]+(?: *[-/] *[\p{L}\d_]+)*/u.exec(text.slice(end, end + LONGEST_HEADER))?.[0];
  if (before === undefined || after === undefined) return undefined;
  const starts = Array.from(before.matchAll(/[\p{L}\d_]+/gu), ({ index }) => start - before.length + index);
  const ends = Array.from(after.matchAll(/[\p{L}\d_]+/gu), ({ index, 0: word }) => end + index + word.length);
  const squeezed = (name: string): string => name.toLowerCase().replace(/\s/g, "");
  const headers = shaping.names
    .relationAt(start)
    .fields.flatMap(({ origin, alias, name }) => (origin && !alias ? name : []));
  for (const span of starts.flatMap((from) => ends.map((to) => ({ start: from, end: to })))) {
    const header = headers.find((name) => squeezed(name) === squeezed(sliceOf(text, span)));
    if (header === undefined || text[span.start - 1] === ".") continue;
    const column = `{${stringLiteral(header)}}`;
    const right = { start: ends[0]! - /[\p{L}\d_]+/u.exec(after)![0].length, end: ends[0]! };
    const worked = replacing(right, `(${sliceOf(text, right)})`, "Work it out");
    const message = `This could be the column ${ticked(header)} or a calculation. Write \`${column}\` for the column, or put parentheses around an operand.`;
    return unclear(span, message, [changing(span, column, "The column"), worked]);
  }
  return undefined;
}

/** `split` drops blanks, so the place of a piece is not that of its field. */
function nthOfSplit({ text, shaping }: Reading, { method, operands: [list] }: Application): Problem | undefined {
  const split = method.name === "nth" ? (shaping.notes.values.get(list!)?.definition ?? list) : undefined;
  if (split?.kind !== "application" || split.method.name !== "split") return undefined;
  const exact = replacing(split.method.span, "split_exact", "Count blank pieces too, with `split_exact`");
  const filled = { span: at(split.span.end), text: '.map(|piece| piece.trim()).filter(|piece| piece != "")' };
  const message = `${ticked(sliceOf(text, { start: split.method.span.start, end: split.span.end }))} drops blank pieces, so a blank one would shift all after it. Use \`split_exact\`, and filter it if blanks should not count.`;
  return unclear(method.span, message, [
    exact,
    { title: "Count only the filled pieces", edits: [...exact.edits, filled] },
  ]);
}

/** `#({code:04X}_u16)` would print `0010_u16`, which is ten. */
function bareRadix({ text }: Reading, { form, texts, values: [value] }: Substitution): Problem[] {
  if (form !== "tokens" || value?.kind !== "application" || !value.format?.radix || !numberTypeOf(texts)) return [];
  const prefix = prefixOf(value.format);
  if (value.format.hasPrefix || texts[0]!.includes(prefix)) return [];
  const message = `Without \`${prefix}\`, Rust would read these digits as decimal. Put it before the braces, or add \`#\` to the format.`;
  const fix = replacing(at(text.lastIndexOf("{", value.span.start - 1)), prefix, `Add \`${prefix}\``);
  return [unclear(value.method.span, message, texts[0] === "" ? [fix] : [])];
}

/** `#items(code in 0..9) { #find(code == code) … }`. The pieces of a cell often take its name, so there it only warns. */
export function itemsComparedWithThemselves({ items, body }: Block, { names }: Shaping): Problem[] {
  if (!items || !names.has(items.name.name, items.name.span.start)) return [];
  const { name, span } = items.name;
  const isItem = (value: Value): boolean => value.kind === "column" && names.fields.get(value)?.declaredAt === span;
  const parts = nodesIn(body).flatMap(valuesOfNode).flatMap(partsOfValue);
  const isSplit = items.list.kind === "application" && /^split(?:_whitespace)?$/.test(items.list.method.name);
  return parts.flatMap((part): Problem[] => {
    if (part.kind !== "application" || !isComparing(part.method.name)) return [];
    const [left, right] = part.operands.map((operand) => columnsOf(operand).filter(isItem));
    if (!left![0] || !right![0]) return [];
    if (!part.operands.some(isItem) || (isSplit && !part.operands.every(isItem))) return [];
    const other = `${name}_item`;
    const column = isItem(part.operands[1]!) ? left! : right!;
    const mentions = parts.filter((mention) => isItem(mention) && !column.some((kept) => kept === mention));
    const fix = {
      title: `Name the item \`${other}\`, and compare it with the column`,
      edits: [items.name, ...mentions].map((mention) => ({ span: mention.span, text: other })),
    };
    const message = `The item \`${name}\` hides the column of that name, so this compares the item with itself. Give the item another name.`;
    return [{ code: isSplit ? "likely-slip" : "syntax", span: part.span, message, fixes: [fix] }];
  });
}

function nodesIn({ nodes }: Body): Node[] {
  return nodes.flatMap((node) =>
    node.kind === "block"
      ? [node, ...nodesIn(node.body), ...(node.otherwise ? nodesIn(node.otherwise.body) : [])]
      : [node],
  );
}

/** `code - min(code)` where the group is one row, or is grouped by `code`. `owner` is the block that forms the group. */
function ownSummaries(reading: Reading, nodes: readonly Node[], owner: Block | undefined): Problem[] {
  return nodes.flatMap((node) => {
    if (node.kind === "text") return [];
    const isPrinted = node.kind === "substitution" || node.directive === "if";
    const own = node.kind === "block" ? [node.condition ?? [], node.items?.list ?? []].flat() : node.values;
    const problems = own.flatMap(partsOfValue).flatMap((part) => ownSummary(reading, part, owner, isPrinted) ?? []);
    if (node.kind === "substitution") return problems;
    const inner = owner?.directive === "rows" || node.directive === "if" || node.items ? owner : node;
    return [
      ...problems,
      ...ownSummaries(reading, node.body.nodes, inner),
      ...ownSummaries(reading, node.otherwise?.body.nodes ?? [], owner),
    ];
  });
}

function ownSummary(
  { text, call }: Reading,
  value: Value,
  owner: Block | undefined,
  isPrinted: boolean,
): Problem | undefined {
  const summary = isArithmetic(value) && value.operands.find((operand) => reachOf(operand) === "group");
  if (!summary || summary.kind !== "application" || !owner) return undefined;
  const [argument] = summary.operands;
  const isRow = owner.directive === "rows";
  const isKey =
    isPrinted &&
    owner.directive === "each" &&
    !owner.groupKeys &&
    summary.method.name !== "sum" &&
    summary.method.name !== "count";
  const isRepeated = argument !== undefined && value.operands.some((other) => isSameValue(other, argument));
  if (!isRow && !(isKey && isRepeated)) return undefined;
  const name = `${summary.method.name}_${argument?.kind === "column" && argument.form === "word" ? argument.name.replace("r#", "") : "all"}`;
  const ofAll = {
    title: "Take it of all rows, in a step",
    edits: [
      { span: at(call.root!.span.start), text: `compute(${name} = ${summary.text}), ` },
      { span: summary.span, text: name },
    ],
  };
  const ofOne = changing(
    summary.span,
    summary.method.name === "count" || !argument ? "(1)" : `(${sliceOf(text, outerSpanOf(argument))})`,
    "Take it of this row",
  );
  const why = isRow
    ? "In `#rows` the group is one row"
    : `This block groups by ${ticked(sliceOf(text, argument!.span))}`;
  const message = `${why}, so ${ticked(summary.text)} sees no other value. For that of all rows, name it in a \`compute\`; for that of the group around, in \`#items(${name} in [${summary.text}])\` before this block.`;
  const mayMove = columnsOf(summary).every(
    (column) => !blocksOf(call).some(({ items }) => items?.name.name === column.name),
  );
  return unclear(summary.span, message, mayMove ? [ofAll, ofOne] : [ofOne]);
}
