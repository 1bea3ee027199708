import type { Predicate } from "../dialect/dialect";
import { blankWhereUnfilled } from "../shape/as-numbers";
import { groupedContext, oneGroup, type ValueContext } from "../shape/context";
import { combine } from "../shape/distinct";
import { orderOf } from "../shape/order";
import { asPrintedNumber } from "../shape/printed-numbers";
import { withoutBareSpaces } from "../shape/quoted-spaces";
import type { Field, Relation } from "../shape/relation";
import type { Scope } from "../shape/shape";
import { fieldTaken } from "../shape/values";
import type { Block, Body, Node, Substitution } from "../syntax/tree";
import { ownNodes } from "../syntax/walk";
import { Column } from "../table/column";
import { Derived, identityOf } from "../text/memo";
import { ConditionBinder, type DialectAt } from "./conditions";
import { firstUnitsOf, membersOf, placesIn } from "./current-groups";
import { type Candidates, candidatesOf, itemContextOf, type ItemScope, itemScopeOf } from "./items";
import { keyFieldsOf, printedKeysOf } from "./keys";
import type { BlockPlan, BodyPlan, NodePlan, Plan, SubstitutionPlan } from "./plan";
import { Rendering } from "./rendering";

/** What the nodes of a body see. */
interface Setting {
  /** The block whose group they are printed for. */
  block?: BlockPlan;
  context: ValueContext;
  /** That group is an item. */
  items?: ItemScope;
  /** The blocks in whose `#else` they stand. */
  untaken: BlockPlan[];
}

const RENDERINGS = new Derived<Rendering>(24);

/** `dialectAt` lets a check ask what would change if one part of the call followed the other dialect. */
export function bind(scope: Scope, dialectAt: DialectAt = () => scope.dialect): Plan {
  const { call, dialect, shaping } = scope;
  const conditions = new ConditionBinder(scope, dialectAt);
  const blocks: BlockPlan[] = [];
  const substitutions: SubstitutionPlan[] = [];
  const owners: Plan["owners"] = [];
  const knownCandidates = new Map<Block, Candidates>();
  const whole = oneGroup(scope.relation);
  const outermost: Setting = {
    context: groupedContext(shaping.contextOf(scope.relation), whole, whole, scope.relation.size === 0),
    untaken: [],
  };
  const root = bindBlock(call.root!, outermost);
  const own = [...conditions.comparisons.values()];
  // Working out the values of groups has tried rows that the evaluation may never reach.
  for (const { failures } of own) failures.clear();
  return { ...scope, root, blocks, substitutions, owners, comparisons: [...shaping.comparisons, ...own] };

  function bindBlock(node: Block, around: Setting): BlockPlan {
    const { block: parent, context: outer } = around;
    const firsts = (): number[] => firstUnitsOf(parent, around.untaken, scope.relation);
    const items = node.items && itemScopeOf(node.items, outer, around.items, firsts);
    const isIf = node.directive === "if";
    const candidates = items || isIf ? undefined : candidatesIn(around, node);
    const relation = (items ?? candidates ?? outer).relation;
    const choosing = { ...outer, relation };
    const statedKeys = node.groupKeys?.map(({ value }) => fieldTaken(value, "single", choosing));
    const printed = items || isIf ? [] : printedKeysOf(node.body, choosing);
    const keyFields = statedKeys ?? keyFieldsOf(printed, relation);
    const filter = conditions.filter(node, candidates ? candidates.rest : node.condition, choosing);
    const outermostElse = parent || node === call.root ? undefined : call.root!.otherwise!.body;
    const hasRows = !outermostElse || dialectAt(outermostElse).outermostElseHasRows;
    const plan: BlockPlan = {
      kind: "block",
      node,
      parent,
      relation,
      items,
      candidates,
      runsEmpty:
        node.directive === "bare" &&
        keyFields.length === 0 &&
        relation.size === 0 &&
        (relation.sheet.rowCount > 0 || call.declares !== undefined),
      pivotRule: conditions.pivotRule(node, relation, keyFields),
      filter: hasRows ? filter : () => false,
      keyFields,
      keys: keyFields.map((field) => relation.columnOf(field)),
      printed,
      havings: [],
      orderKeys: node.order ?? node.groupKeys,
      orderFields: [],
      order: undefined,
      body: { nodes: [] },
      otherwise: undefined,
    };
    blocks.push(plan);
    const places = placesIn(plan, scope.relation);
    const context = isIf
      ? outer
      : items
        ? itemContextOf(items, outer, places, node.header)
        : groupedContext(outer, membersOf(plan, scope.relation), places, plan.runsEmpty);
    const inside: Setting = { block: plan, context, items: isIf ? around.items : items, untaken: [] };
    plan.havings = ownNodes(node.body)
      .filter(isHaving)
      .map((having) => groupTest(having, inside));
    plan.orderFields = (plan.orderKeys ?? []).map(({ value }) => fieldTaken(value, "ordered", context));
    plan.order = plan.orderKeys && orderOf(relation, plan.orderKeys, plan.orderFields);
    plan.body = bindBody(node.body, inside);
    plan.otherwise = node.otherwise && bindBody(node.otherwise.body, { ...around, untaken: [...around.untaken, plan] });
    return plan;
  }

  function candidatesIn({ items, context }: Setting, node: Block): Candidates | undefined {
    if (items && !knownCandidates.has(node)) knownCandidates.set(node, candidatesOf(node, items, context));
    return knownCandidates.get(node);
  }

  /** Tells the units of a group for which a `#having` keeps it. */
  function groupTest(having: Block, around: Setting): Predicate {
    const candidates = candidatesIn(around, having);
    if (!candidates) return conditions.groupTest(having, around.context);
    const { relation, rest, starts } = candidates;
    const isMet = conditions.filter(having, rest, { ...around.context, relation }) ?? (() => true);
    return (item) => {
      for (let pair = starts[item]!; pair < starts[item + 1]!; pair++) if (isMet(pair)) return true;
      return false;
    };
  }

  function bindBody({ nodes }: Body, around: Setting): BodyPlan {
    const { block: owner, context } = around;
    const body: BodyPlan = { nodes: [] };
    body.nodes = nodes.map((node): NodePlan => {
      owners[node.id] = owner;
      if (node.kind === "text") return node;
      if (node.kind === "block") return bindBlock(node, around);
      const fields = node.values.map((_, index) => printedField(node, index, context));
      const rendering = renderingOf(node, fields, context.relation);
      substitutions.push({ kind: "substitution", node, fields, rendering, body, owner: owner! });
      return substitutions.at(-1)!;
    });
    return body;
  }

  function renderingOf(node: Substitution, fields: readonly Field[], relation: Relation): Rendering {
    const columns = fields.map((field) => relation.columnOf(field));
    const variants = columns.length > 0 ? combine(columns) : new Column([""], new Int32Array(relation.size || 1));
    const styles = (fields.length > 0 ? fields : [relation.sheet]).map(({ style }) => style);
    const { form, texts, isOptional, surrounds, docParts } = node;
    const key = [dialect.name, form, texts, isOptional, surrounds, docParts, styles, columns.map(identityOf)];
    return RENDERINGS.get(variants, key, () => new Rendering(variants, columns, dialect.renderer(node, styles)));
  }
}

function printedField(node: Substitution, index: number, context: ValueContext): Field {
  const { form, isOptional, values } = node;
  const { relation } = context;
  const taken = fieldTaken(values[index]!, form === "tokens" ? "numeral" : "single", context);
  const field = asPrintedNumber(node, index, taken, relation);
  if (!isOptional) return field;
  const filled = blankWhereUnfilled(field, relation);
  return form.endsWith("string") ? withoutBareSpaces(filled, relation) : filled;
}

function isHaving(node: Node): node is Block {
  return node.kind === "block" && node.directive === "having";
}
