import { METHODS } from "../cells/methods";
import type {
  Block,
  Body,
  Call,
  ColumnRef,
  Comparison,
  Condition,
  Join,
  Name,
  Node,
  Pivot,
  Source,
  Step,
  Substitution,
  Test,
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

/** The comparisons and tests that a condition is made of. */
export function leavesOf(condition: Condition | undefined): (Comparison | Test)[] {
  if (!condition) return [];
  if (condition.kind === "negation") return leavesOf(condition.operand);
  return condition.kind === "chain" ? condition.operands.flatMap(leavesOf) : [condition];
}

export function comparisonsOf(condition: Condition | undefined): Comparison[] {
  return leavesOf(condition).filter((leaf) => leaf.kind === "comparison");
}

export function operandsOf(value: Value): Value[] {
  if (value.kind === "match") return [value.subject, ...value.arms.map((arm) => arm.value)];
  return value.kind === "application" ? value.operands : [];
}

/** A value and all inside it, outermost first. */
export function partsOfValue(value: Value): Value[] {
  return [value, ...operandsOf(value).flatMap(partsOfValue)];
}

export function columnsOf(value: Value): ColumnRef[] {
  return partsOfValue(value).filter((part) => part.kind === "column");
}

export function isOfGroup(value: Value): boolean {
  return value.kind === "application" && METHODS.get(value.method.name)?.of === "group";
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
    return step.kind === "compute" ? step.columns : step.kind === "unnest" ? [step.pieces.name] : [];
  };
  return [...call.steps.flatMap(ofStep), ...blocksOf(call).flatMap(({ pieces }) => pieces?.name ?? [])];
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
  const ofCondition = (condition: Condition | undefined): Value[] => leavesOf(condition).map(({ value }) => value);
  const ofSteps = call.steps.flatMap((step): Value[] => {
    if (step.kind === "compute") return step.columns.map(({ value }) => value);
    if (step.kind === "unnest") return [step.pieces.list];
    return step.kind === "unique_by" ? step.values : step.kind === "pivot" ? [] : ofCondition(step.condition);
  });
  const ofNodes = call.nodes.flatMap((node): Value[] => {
    if (node.kind !== "block") return node.kind === "text" ? [] : node.values;
    return [
      ...(node.pieces ? [node.pieces.list] : []),
      ...ofCondition(node.condition),
      ...(node.order ?? []).map(({ value }) => value),
    ];
  });
  return [...ofSteps, ...ofNodes];
}
