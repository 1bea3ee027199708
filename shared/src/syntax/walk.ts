import type { Method } from "../cells/methods/method";
import type { Span } from "../text/span";
import type {
  Block,
  Body,
  Call,
  ColumnRef,
  Comparison,
  Join,
  Name,
  Node,
  Operation,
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

export function isOperation(value: Value): value is Operation {
  return "operands" in value;
}

export function operandsOf(value: Value): Value[] {
  return isOperation(value) ? value.operands : [];
}

export function outerSpanOf(value: Value): Span {
  return value.outer ?? value.span;
}

/** A value and all inside it, outermost first. */
export function partsOfValue(value: Value): Value[] {
  return [value, ...operandsOf(value).flatMap(partsOfValue)];
}

export function columnsOf(value: Value): ColumnRef[] {
  return partsOfValue(value).filter((part) => part.kind === "column");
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

export function sourcesOf(call: Call): Source[] {
  return [call, ...joinsOf(call)];
}

/** The names that a call gives to new columns. */
export function declaredNames(call: Call): Name[] {
  const ofStep = (step: Step): Name[] => {
    if (step.kind === "pivot") return [step.key, step.value];
    return step.kind === "plain" ? step.arguments.flatMap(({ name }) => name ?? []) : [];
  };
  return [...call.steps.flatMap(ofStep), ...blocksOf(call).flatMap(({ items }) => items?.name ?? [])];
}

/** The mentions of the columns of one of a call's sources. */
function columnsOfSource(call: Call, source: Source): ColumnRef[] {
  const alias = joinsOf(call).find((join) => join === source)?.alias.name;
  return call.columns.filter(({ qualifier }) => qualifier?.name === alias);
}

/** The headers that a call needs of one of its sources by name. */
export function wantedHeaders(call: Call, source: Source): string[] {
  const declared = new Set(source === call ? declaredNames(call).map(({ name }) => name) : []);
  return columnsOfSource(call, source)
    .filter(({ form, name, site }) => form !== "index" && (site === "bound" || !declared.has(name)))
    .map(({ name }) => name);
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

export function valuesOfStep(step: Step): Value[] {
  if (step.kind === "plain") return step.arguments.map(({ value }) => value);
  return step.kind === "join" && step.condition ? [step.condition] : [];
}

export function valuesOfNode(node: Node): Value[] {
  if (node.kind !== "block") return node.kind === "text" ? [] : node.values;
  const values = [node.items?.list, node.condition, ...(node.order ?? []).map(({ value }) => value)];
  return values.filter((value) => value !== undefined);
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
