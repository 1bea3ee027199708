import { type Method, takenAt } from "../cells/methods/method";
import { isEquating } from "../cells/order";
import { encloses, type Span } from "../text/span";
import type {
  Application,
  Block,
  Body,
  Call,
  ColumnRef,
  Comparison,
  Join,
  Literal,
  Name,
  Node,
  Operation,
  OrderKey,
  Pivot,
  Source,
  Step,
  Substitution,
  Value,
} from "./tree";

export function blocksOf(call: Call): Block[] {
  return call.nodes.filter((node) => node.kind === "block");
}

export function substitutionsOf(call: Call): Substitution[] {
  return call.nodes.filter((node) => node.kind === "substitution");
}

/** The nodes that see the group of `body`: its own, and those in the `#else` of the blocks directly inside it. */
export function ownNodes(body: Body): Node[] {
  return body.nodes.flatMap((node) =>
    node.kind === "block" && node.otherwise ? [node, ...ownNodes(node.otherwise.body)] : [node],
  );
}

/** It prints a line comment, so a line break must follow. */
export function printsComment({ form }: Substitution): boolean {
  return form === "doc" || form === "comment";
}

export function isNegation(value: Value): boolean {
  return value.kind === "application" && value.method.name === "!";
}

/** The comparisons and other truths that a condition joins with `&&`, `||` and `!`. */
export function leavesOf(condition: Value | undefined): Value[] {
  if (!condition) return [];
  return condition.kind === "chain" || isNegation(condition) ? operandsOf(condition).flatMap(leavesOf) : [condition];
}

export function comparisonsOf(condition: Value | undefined): Comparison[] {
  return leavesOf(condition).filter((leaf) => leaf.kind === "comparison");
}

/** The literals that an operation itself compares a value with for equality, each with that value. */
export function equalityTestsOf(value: Value): [Value, Literal][] {
  if (value.kind === "comparison") return isEquating(value.operator) ? [[value.value, value.literal]] : [];
  if (value.kind === "match")
    return value.arms.flatMap(({ patterns = [] }) =>
      patterns.map((pattern): [Value, Literal] => [value.subject, pattern]),
    );
  const [list, sought] = value.kind === "application" && value.method.name === "contains" ? value.operands : [];
  if (list?.kind !== "application" || list.form !== "list") return [];
  return list.operands.flatMap((item): [Value, Literal][] =>
    item.kind === "constant" ? [[sought!, item.literal]] : [],
  );
}

export function isOperation(value: Value): value is Operation {
  return "operands" in value;
}

export function operandsOf(value: Value): Value[] {
  return isOperation(value) ? value.operands : [];
}

/** The operands of a run of `+`, or else those of the one operation. */
export function summandsOf({ method, operands }: Operation, found: Value[] = []): Value[] {
  for (const operand of operands) {
    const continues = method.name === "+" && isOperation(operand) && operand.method.name === "+" && !operand.outer;
    if (continues) summandsOf(operand, found);
    else found.push(operand);
  }
  return found;
}

export function outerSpanOf(value: Value): Span {
  return value.outer ?? value.span;
}

/** A value and all inside it, outermost first. */
export function partsOfValue(value: Value): Value[] {
  const parts: Value[] = [];
  const visit = (part: Value): void => {
    parts.push(part);
    operandsOf(part).forEach(visit);
  };
  visit(value);
  return parts;
}

/** Without the parameters of closures. */
export function columnsOf(value: Value): ColumnRef[] {
  return partsOfValue(value).filter((part): part is ColumnRef => part.kind === "column" && !part.parameter);
}

/** Whether it uses the parameter of a closure around it. */
export function isOpen(value: Value): boolean {
  return partsOfValue(value).some(
    (part) => part.kind === "column" && part.parameter !== undefined && !encloses(value.span, part.parameter.span),
  );
}

/** An operator or a method that works out a number from numbers. */
export function isArithmetic(value: Value): value is Application {
  return readsNumbers(value) && value.form !== "format";
}

/** Arithmetic, or a format such as `:04X`. */
export function readsNumbers(value: Value): value is Application {
  return value.kind === "application" && takenAt(value.meanings[0]!, 0) === "number";
}

/** What a function looks at. */
export function reachOf(value: Value): Method["of"] {
  return value.kind === "application" ? value.meanings[0]!.of : undefined;
}

export function isOfGroup(value: Value): boolean {
  return reachOf(value) === "group" || reachOf(value) === "place";
}

export function repeats({ directive }: Block): boolean {
  return directive === "each" || directive === "rows" || directive === "items";
}

export function joinsOf({ steps }: Call): Join[] {
  return steps.filter((step) => step.kind === "join");
}

/** The names of its joins, and of those in the named table that it starts from. */
export function aliasesOf(call: Call): Name[] {
  return [...(call.named ? aliasesOf(call.named.call) : []), ...joinsOf(call).map(({ alias }) => alias)];
}

export function sourcesOf(call: Call): Source[] {
  return [call, ...joinsOf(call)];
}

/** The names that a call gives to new columns. */
export function declaredNames(call: Call): Name[] {
  const ofStep = (step: Step): Name[] => {
    if (step.kind === "pivot") return [step.key, step.value];
    return step.kind === "plain" ? step.arguments.flatMap(({ name }) => name ?? []) : [];
  };
  const inherited = call.named ? declaredNames(call.named.call) : [];
  return [...inherited, ...call.steps.flatMap(ofStep), ...blocksOf(call).flatMap(({ items }) => items?.name ?? [])];
}

/** The mentions of the columns of one of a call's sources, in the calls that use its named table too. */
function columnsOfSource(call: Call, source: Source): ColumnRef[] {
  return columnsUnder(call, joinsOf(call).find((join) => join === source)?.alias.name);
}

function columnsUnder(call: Call, alias: string | undefined): ColumnRef[] {
  const declared = new Set(alias === undefined ? declaredNames(call).map(({ name }) => name) : []);
  const ofUsers = (call.declares?.users ?? []).flatMap((user) => {
    if (user.source === user.call) return columnsUnder(user.call, alias);
    return alias === undefined ? columnsOfSource(user.call, user.source) : [];
  });
  const own = call.columns.filter(({ qualifier, parameter }) => qualifier?.name === alias && !parameter);
  return [...own, ...ofUsers].filter(({ name, site }) => site === "bound" || !declared.has(name));
}

/** The headers that a call needs of one of its sources by name. */
export function wantedHeaders(call: Call, source: Source): string[] {
  return columnsOfSource(call, source)
    .flatMap((column) => (column.whole ? [column, column.whole] : column))
    .flatMap(({ form, name }) => (form === "index" ? [] : name));
}

export function wantedIndices(call: Call, source: Source): number[] {
  return columnsOfSource(call, source).flatMap(({ form, name }) => (form === "index" ? Number(name) : []));
}

export function pivotOf({ steps }: Call): Pivot | undefined {
  return steps.find((step) => step.kind === "pivot");
}

/** Every value of a call that is not part of another. */
export function valuesOf(call: Call): Value[] {
  return [...call.steps.flatMap(valuesOfStep), ...call.nodes.flatMap(valuesOfNode)];
}

/** Every value of a call, with those that are part of another. */
export function allValuesOf(call: Call): Value[] {
  return valuesOf(call).flatMap(partsOfValue);
}

export function valuesOfStep(step: Step): Value[] {
  if (step.kind === "plain") return step.arguments.map(({ value }) => value);
  return step.kind === "join" && step.condition ? [step.condition] : [];
}

export function valuesOfNode(node: Node): Value[] {
  if (node.kind !== "block") return node.kind === "text" ? [] : node.values;
  const values = [node.items?.list, node.condition, ...keysOfBlock(node).map(({ value }) => value)];
  return values.filter((value) => value !== undefined);
}

/** What it is told to group and to sort by. */
export function keysOfBlock({ groupKeys = [], order = [] }: Block): OrderKey[] {
  return [...groupKeys, ...order];
}

/** Whether two values are written alike, but for white space and parentheses. */
export function isSameValue(a: Value, b: Value): boolean {
  if (a.kind === "column")
    return b.kind === "column" && a.name === b.name && a.form === b.form && a.qualifier?.name === b.qualifier?.name;
  if (a.kind === "constant") return b.kind === "constant" && a.text === b.text;
  const isAlike = isOperation(b) && a.method.name === b.method.name && a.meanings[0]!.key === b.meanings[0]!.key;
  return (
    isAlike &&
    a.operands.length === b.operands.length &&
    a.operands.every((operand, index) => isSameValue(operand, b.operands[index]!))
  );
}
