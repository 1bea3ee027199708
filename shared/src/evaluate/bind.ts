import type { Field } from "../shape/relation";
import { combine } from "../shape/selection";
import type { Scope } from "../shape/shape";
import type { Block, Body, Node, Substitution } from "../syntax/tree";
import { ownNodes } from "../syntax/walk";
import { Column } from "../table/column";
import { ConditionBinder, type DialectAt } from "./conditions";
import { bindOrder } from "./order";
import type { BlockPlan, BodyPlan, NodePlan, Plan, SubstitutionPlan } from "./plan";
import { Rendering } from "./rendering";

/** `dialectAt` lets a check ask what would change if one part of the call followed the other dialect. */
export function bind(scope: Scope, dialectAt: DialectAt = () => scope.dialect): Plan {
  const { relation, fields, dialect, style } = scope;
  const conditions = new ConditionBinder(scope, dialectAt);
  const blocks: BlockPlan[] = [];
  const substitutions: SubstitutionPlan[] = [];
  const root = bindBlock(scope.call.root!, undefined);
  return { ...scope, root, blocks, substitutions, comparisons: [...conditions.comparisons.values()] };

  function bindBlock(node: Block, parent: BlockPlan | undefined): BlockPlan {
    const own = ownNodes(node.body);
    const named = own.flatMap((child) => (child.kind === "substitution" ? fieldsOf(child) : []));
    const keyFields = [...new Set(named)];
    const filter = conditions.filter(node);
    const outermostElse = parent || node === scope.call.root ? undefined : scope.call.root!.otherwise!.body;
    const hasRows = !outermostElse || dialectAt(outermostElse).outermostElseHasRows;
    const plan: BlockPlan = {
      kind: "block",
      node,
      parent,
      pivotRule: conditions.pivotRule(node, keyFields),
      filter: hasRows ? filter : () => false,
      keyFields,
      keys: keyFields.map((field) => relation.columnOf(field)),
      havings: own.filter(isHaving).map((having) => conditions.groupTest(having)),
      order: node.order && bindOrder(scope, node.order),
      body: { nodes: [] },
    };
    blocks.push(plan);
    plan.body = bindBody(node.body, plan);
    plan.otherwise = node.otherwise && bindBody(node.otherwise.body, parent);
    return plan;
  }

  function bindBody({ nodes }: Body, owner: BlockPlan | undefined): BodyPlan {
    const body: BodyPlan = { nodes: [] };
    body.nodes = nodes.map((node): NodePlan => {
      if (node.kind === "text") return node;
      if (node.kind === "block") return bindBlock(node, owner);
      substitutions.push({
        kind: "substitution",
        node,
        fields: fieldsOf(node),
        rendering: renderingOf(node),
        body,
        owner: owner!,
      });
      return substitutions.at(-1)!;
    });
    return body;
  }

  function renderingOf(node: Substitution): Rendering {
    const named = fieldsOf(node);
    const columns = named.map((field) => relation.columnOf(field));
    const variants = columns.length > 0 ? combine(columns) : new Column([""], new Int32Array(relation.size));
    const key = `rendering ${JSON.stringify([dialect.name, node.form, node.texts, style])}`;
    return variants.derived.get(key, () => new Rendering(variants, columns, dialect.renderer(node, style)));
  }

  function fieldsOf(node: Substitution): Field[] {
    return node.columns.map((column) => fields.get(column)!);
  }
}

function isHaving(node: Node): node is Block {
  return node.kind === "block" && node.directive === "having";
}
