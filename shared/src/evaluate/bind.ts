import { asNumbers } from "../shape/as-numbers";
import { combine } from "../shape/distinct";
import { withoutBareSpaces } from "../shape/quoted-spaces";
import type { Field, Relation } from "../shape/relation";
import type { Scope } from "../shape/shape";
import { blankWhereUnfilled, fieldOfNumber, fieldOfValue, type ValueContext } from "../shape/values";
import type { Block, Body, Node, Substitution } from "../syntax/tree";
import { ownNodes } from "../syntax/walk";
import { Column } from "../table/column";
import { identityOf } from "../text/memo";
import { ConditionBinder, type DialectAt } from "./conditions";
import { currentGroupsOf } from "./current-groups";
import { keyFieldsOf } from "./keys";
import { bindOrder } from "./order";
import type { BlockPlan, BodyPlan, NodePlan, Plan, SubstitutionPlan } from "./plan";
import { Rendering } from "./rendering";

/** `dialectAt` lets a check ask what would change if one part of the call followed the other dialect. */
export function bind(scope: Scope, dialectAt: DialectAt = () => scope.dialect): Plan {
  const { call, dialect, shaping } = scope;
  const conditions = new ConditionBinder(scope, dialectAt);
  const blocks: BlockPlan[] = [];
  const substitutions: SubstitutionPlan[] = [];
  const owners: Plan["owners"] = [];
  const contexts = new Map<BlockPlan | undefined, ValueContext>();
  const root = bindBlock(call.root!, undefined);
  const own = [...conditions.comparisons.values()];
  // Working out the values of groups has tried rows that the evaluation may never reach.
  for (const { failures } of own) failures.clear();
  return { ...scope, root, blocks, substitutions, owners, comparisons: [...shaping.comparisons, ...own] };

  /** For the values that see the groups of `block`. */
  function contextIn(block: BlockPlan | undefined): ValueContext {
    const relation = block?.relation ?? scope.relation;
    if (!contexts.has(block)) contexts.set(block, shaping.contextOf(relation, currentGroupsOf(block, scope.relation)));
    return contexts.get(block)!;
  }

  function bindBlock(node: Block, parent: BlockPlan | undefined): BlockPlan {
    const outer = contextIn(parent);
    const items = scope.items.get(node);
    const relation = items?.relation ?? outer.relation;
    const keyFields = items ? [] : keyFieldsOf(node.body, outer);
    const filter = conditions.filter(node, outer);
    const outermostElse = parent || node === call.root ? undefined : call.root!.otherwise!.body;
    const hasRows = !outermostElse || dialectAt(outermostElse).outermostElseHasRows;
    const plan: BlockPlan = {
      kind: "block",
      node,
      parent,
      relation,
      items,
      runsEmpty:
        node.directive === "bare" && keyFields.length === 0 && relation.size === 0 && relation.sheet.rowCount > 0,
      pivotRule: conditions.pivotRule(node, relation, keyFields),
      filter: hasRows ? filter : () => false,
      keyFields,
      keys: keyFields.map((field) => relation.columnOf(field)),
      havings: [],
      orderFields: [],
      order: undefined,
      body: { nodes: [] },
      otherwise: undefined,
    };
    blocks.push(plan);
    const inner = contextIn(plan);
    plan.havings = ownNodes(node.body)
      .filter(isHaving)
      .map((having) => conditions.groupTest(having, inner));
    plan.orderFields = (node.order ?? []).map(({ value }) => fieldOfNumber(value, inner));
    plan.order = node.order && bindOrder(relation, node.order, plan.orderFields);
    plan.body = bindBody(node.body, plan);
    plan.otherwise = node.otherwise && bindBody(node.otherwise.body, parent);
    return plan;
  }

  function bindBody({ nodes }: Body, owner: BlockPlan | undefined): BodyPlan {
    const body: BodyPlan = { nodes: [] };
    body.nodes = nodes.map((node): NodePlan => {
      owners[node.id] = owner;
      if (node.kind === "text") return node;
      if (node.kind === "block") return bindBlock(node, owner);
      const fields = node.values
        .map((value) => fieldOfValue(value, contextIn(owner)))
        .map((field) => (node.form === "tokens" ? asNumbers(field, owner!.relation) : field))
        .map((field) => (node.isOptional ? blankWhereUnfilled(field, owner!.relation) : field))
        .map((field) =>
          node.isOptional && node.form.endsWith("string") ? withoutBareSpaces(field, owner!.relation) : field,
        );
      const rendering = renderingOf(node, fields, owner!.relation);
      substitutions.push({ kind: "substitution", node, fields, rendering, body, owner: owner! });
      return substitutions.at(-1)!;
    });
    return body;
  }

  function renderingOf(node: Substitution, fields: readonly Field[], relation: Relation): Rendering {
    const columns = fields.map((field) => relation.columnOf(field));
    const variants = columns.length > 0 ? combine(columns) : new Column([""], new Int32Array(relation.size || 1));
    const styles = (fields.length > 0 ? fields : [relation.sheet]).map(({ style }) => style);
    const { form, texts, isOptional, surrounds } = node;
    const key = `rendering ${JSON.stringify([dialect.name, form, texts, isOptional, surrounds, styles, columns.map(identityOf)])}`;
    return variants.derived.get(key, () => new Rendering(variants, columns, dialect.renderer(node, styles)));
  }
}

function isHaving(node: Node): node is Block {
  return node.kind === "block" && node.directive === "having";
}
