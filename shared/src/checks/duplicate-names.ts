// A block that defines one name twice. Under `#each`, that is what printing one column too many leads to.
import { type Fix, MAX_RELATED, type Problem } from "../diagnostics/problem";
import { counted, listed, ticked } from "../diagnostics/wording";
import { evaluate } from "../evaluate/evaluate";
import type { BlockPlan, Plan, SubstitutionPlan } from "../evaluate/plan";
import { isPlainIdentifier } from "../rust/keywords";
import type { TokenList } from "../rust/token-list";
import { lineLabel } from "../shape/cell-links";
import type { Body, Node } from "../syntax/tree";
import { blocksOf, repeats } from "../syntax/walk";
import { at, encloses, join, sliceOf, type Span } from "../text/span";
import { isInMacro, kindOfBraces } from "./rust-context";

const DEFINING = /^(?:const|static|fn|struct|enum|union|mod|type|trait)$/;

/** A place that names an item, a variant or a field. */
interface Definition {
  span: Span;
  nodeId: number;
  substitution?: SubstitutionPlan;
  /** The body whose every repetition opens the braces around it anew. Without one, it has one scope for all. */
  scope?: Body;
  /** By name, in the current scope. */
  firstUnits: Map<number, number>;
  clashes: [first: number, again: number][];
}

export function checkDuplicateNames(source: TokenList, plan: Plan): Problem[] {
  const definitions = definitionsOf(source, plan);
  if (definitions.length === 0) return [];
  const byNode: Definition[][] = [];
  for (const definition of definitions) (byNode[definition.nodeId] ??= []).push(definition);
  // Different cells that give one name have a check of their own, so here a name goes by its cells.
  const note = ({ id }: Node, unit: number): void =>
    byNode[id]?.forEach(({ substitution, firstUnits, clashes }) => {
      const name = substitution?.rendering.variants.codes[unit] ?? 0;
      const first = firstUnits.get(name);
      if (first === undefined) firstUnits.set(name, unit);
      else clashes.push([first, unit]);
    });
  evaluate(plan, {
    isDone: false,
    text: note,
    substitution: ({ node }, unit) => note(node, unit),
    enter(block, body) {
      const entered = body === block.body ? block.node.body : block.node.otherwise!.body;
      for (const { scope, firstUnits } of definitions) if (scope === entered && firstUnits.size > 0) firstUnits.clear();
      return true;
    },
  });
  return definitions
    .filter(({ clashes }) => clashes.length > 0)
    .map((definition) => problemOf(source, plan, definition));
}

function definitionsOf(source: TokenList, plan: Plan): Definition[] {
  const { call, owners, substitutions } = plan;
  const bodies = blocksOf(call).flatMap(({ body, otherwise }) => (otherwise ? [body, otherwise.body] : [body]));
  const opensBody = (index: number): boolean => bodies.some(({ span }) => span.start === source.tokens[index]!.start);
  const definitions: Definition[] = [];
  for (const node of call.nodes) {
    const substitution = substitutions.find((candidate) => candidate.node === node);
    if (node.kind === "block" || (node.kind === "substitution" && !/^(?:ident|CONST|Type|tokens)$/.test(node.form)))
      continue;
    const first = source.indexBefore(node.span.start + 1);
    const last = substitution ? first : source.indexBefore(node.span.end);
    for (let index = Math.max(first, call.opener); index <= last; index++) {
      const token = source.tokens[index]!;
      if (!substitution && !isPlainIdentifier(token.text)) continue;
      let brace = source.parentOf(index);
      while (brace > call.opener && opensBody(brace)) brace = source.parentOf(brace);
      const isInCall = brace > call.opener;
      if (!isInCall) brace = source.parentOf(call.firstToken);
      const span = substitution ? node.span : join(token, token);
      const loop = loopInside(owners[node.id], isInCall ? source.tokens[brace]!.start : 0);
      if (!loop || !defines(source, index, span, brace, opensBody) || isInMacro(source, index, call.opener)) continue;
      if (hasVaryingCfg(source, loop.node.body)) continue;
      const scope = isInCall ? bodies.findLast((body) => encloses(body.span, source.tokens[brace]!)) : undefined;
      definitions.push({ span, nodeId: node.id, substitution, scope, firstUnits: new Map(), clashes: [] });
    }
  }
  return definitions;
}

/** Under different `#[cfg]`s, one name may well stand twice. One that is the same for every row does not excuse it. */
function hasVaryingCfg(source: TokenList, body: Body): boolean {
  for (let index = source.indexBefore(body.span.start); index < source.indexBefore(body.span.end); index++) {
    if (source.textAt(index) !== "[" || !/^(?:cfg|cfg_attr|#)$/.test(source.textAt(index + 1) ?? "")) continue;
    const attribute = join(source.tokens[index]!, source.tokens[source.after(index) - 1]!);
    const isFixed = body.nodes.some(({ kind, span }) => kind === "text" && encloses(span, attribute));
    if (source.textAt(index - 1) === "#" && !isFixed) return true;
  }
  return false;
}

/** The nearest block that repeats, if it starts after `offset`. */
function loopInside(block: BlockPlan | undefined, offset: number): BlockPlan | undefined {
  if (!block || block.node.span.start < offset) return undefined;
  return repeats(block.node) ? block : loopInside(block.parent, offset);
}

function defines(
  source: TokenList,
  index: number,
  span: Span,
  brace: number,
  opensBody: (index: number) => boolean,
): boolean {
  const keyword = index - (source.textAt(index - 1) === "mut" ? 2 : 1);
  if (brace >= 0 && source.textAt(brace) !== "{") return false;
  if (DEFINING.test(source.textAt(keyword) ?? "")) return !/^[*<]$/.test(source.textAt(keyword - 1) ?? "");

  const kind = kindOfBraces(source, brace);
  const after = source.indexBefore(span.end) + 1;
  if (kind === "struct") return source.textAt(after) === ":" && !source.spells(after, "::");
  if (kind !== "enum") return false;
  const previous = source.tokens[index - 1]!;
  const followsDirective =
    previous.text === ")" && /^(?:doc|comment)$/.test(source.textAt(source.parentOf(index - 1) - 1) ?? "");
  const endsBody = previous.text === "}" && opensBody(source.parentOf(index - 1));
  return previous.kind === "doc" || /^[{,\]]$/.test(previous.text) || followsDirective || endsBody;
}

/** Turns `#rows` into `#each`, if the rows that clash print the same code and so would merge. */
function merging({ substitutions }: Plan, block: BlockPlan, clashes: Definition["clashes"]): Fix | undefined {
  const { directive, body, keyword, header, order } = block.node;
  if (directive !== "rows" || body.nodes.some(({ kind }) => kind === "block")) return undefined;
  const isAlike = ({ owner, rendering: { variants } }: SubstitutionPlan): boolean =>
    owner !== block || clashes.every(([first, again]) => variants.codes[first] === variants.codes[again]);
  if (!substitutions.every(isAlike)) return undefined;
  const ordering = order ? [] : [{ span: at(header.end), text: " in_file_order" }];
  return { title: "Change to `#each`", edits: [{ span: keyword, text: "#each" }, ...ordering] };
}

function problemOf(source: TokenList, plan: Plan, { span, nodeId, substitution, clashes }: Definition): Problem {
  const owner = plan.owners[nodeId]!;
  const { relation } = owner;
  const [first, again] = clashes[0]!;
  const nameAt = (unit: number): string => ticked(substitution?.rendering.textAt(unit) ?? sliceOf(source.text, span));
  const [field] = substitution?.fields ?? [];
  const related = [...new Set(clashes.flat())].slice(0, MAX_RELATED).map((unit) => ({
    ...(field ? relation.placeOf(field, unit) : relation.rowPlace(unit)),
    message: `this row defines ${nameAt(unit)}, as another does`,
  }));
  const lines = [...new Set([first, again].map((unit) => lineLabel(relation, relation.rowAt(unit))))];
  const differing = owner.keyFields.filter(
    (_, index) => owner.keys[index]!.codes[first] !== owner.keys[index]!.codes[again],
  );
  const merge = substitution && merging(plan, owner, clashes);
  let advice = "Tell the rows apart, or leave one out";
  if (!substitution) advice = "Make the name from a cell, or move the item out of the block";
  else if (merge) advice = "`#rows` repeats for every row. To print each distinct value once, use `#each`";
  else if (owner.node.directive === "each" && differing.length > 0)
    advice = `\`#each\` repeats for each combination of all that it prints, and these rows differ in ${listed(differing.map(({ name }) => ticked(name)))}`;
  const names = new Set(clashes.map(([unit]) => nameAt(unit))).size;
  const others = names > 1 ? ` This concerns ${counted(names, "name")}.` : "";
  return {
    code: "duplicate-name",
    span,
    message: `${nameAt(first)} is defined more than once, by ${lines.join(" and ")}. ${advice}.${others}`,
    related,
    fixes: merge ? [merge] : [],
  };
}
