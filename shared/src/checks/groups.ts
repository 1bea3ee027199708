import { type Fix, type Problem, type Related, replacing } from "../diagnostics/problem";
import { counted, formatCount, listed, ticked } from "../diagnostics/wording";
import { keyLabel, pathLabel } from "../evaluate/labels";
import type { BlockPlan, Plan } from "../evaluate/plan";
import type { Incident, Survey } from "../evaluate/survey";
import { faultsOf } from "../shape/faults";
import { at } from "../text/span";
import { rulesOut, suggestionFor } from "./comparisons";

/** Blocks that need exactly one group and found another number. */
export function checkGroups(plan: Plan, survey: Survey): Problem[] {
  return plan.blocks.flatMap((block) => {
    const { none, many, merged, reached } = survey.tally(block);
    return [
      ...(block.items && reached[0] ? faultsOf(block.relation, block.items.list, reached[0]) : []),
      none && noGroup(plan, block, none),
      many && manyGroups(plan, block, many),
      merged && mergedRows(block, merged),
    ].filter((problem) => problem !== undefined);
  });
}

function noGroup(plan: Plan, block: BlockPlan, incident: Incident): Problem {
  const { directive, header: span, body } = block.node;
  const related = rowLinks(
    block,
    incident,
    (unit) => `a block finds no row in the group ${keyLabel(block.parent!, unit)}`,
  );
  const orDropped = block.havings.length > 0 ? " that its `#having` keeps" : "";
  if (directive === "bare") {
    const cause =
      plan.relation.sheet.rowCount === 0
        ? "The table has no rows"
        : plan.relation.size === 0
          ? "The steps leave no row"
          : `No group is left${orDropped}`;
    const message = `${cause}, but a body outside any block needs one. With \`#each\` before it, it gives nothing instead.`;
    return { code: "body-no-rows", span, message, fixes: [wrapInEach(block)] };
  }
  const [slip] = plan.comparisons
    .filter((comparison) => comparison.block === block.node && rulesOut(plan, comparison))
    .flatMap((comparison) => suggestionFor(plan, comparison) ?? []);
  if (slip) {
    const message = `\`#${directive}\` matches no row. ${slip.advice}`;
    return { code: directive === "find" ? "find-no-match" : "having-no-match", span, message, fixes: slip.fixes };
  }
  if (directive === "having") {
    const advice = block.parent
      ? "Use `#each` if it may give nothing"
      : "It has no enclosing group to drop, so use `#each`";
    const message = `\`#having\` finds no row${orDropped}${where(incident)}. ${advice}.`;
    return { code: "having-no-match", span, message, related, fixes: [changeToEach(block)] };
  }
  const message = `\`#find\` matches no row${orDropped}${where(incident)}. Add an \`#else\`, or use \`#each\` if it may give nothing.`;
  return {
    code: "find-no-match",
    span,
    message,
    related,
    fixes: [replacing(at(body.span.end), " #else {}", "Add an `#else`"), changeToEach(block)],
  };
}

function manyGroups(plan: Plan, block: BlockPlan, incident: Incident): Problem {
  const { directive, header: span } = block.node;
  const related = rowLinks(
    block,
    incident,
    (unit) => `one of several groups where one is needed: ${keyLabel(block, unit)}`,
  );
  const groups = `${formatCount(incident.size)} groups by ${listed(block.keyFields.map(({ name }) => ticked(name)))}`;
  if (directive === "bare") {
    const first = block.printed[0]!.node;
    const message = `This stands outside any block, where there must be one group, but the table has ${groups}. Put \`#each { … }\` around what should repeat.`;
    return {
      code: "body-many",
      span: first.kind === "block" ? first.header : first.span,
      message,
      related,
      fixes: [wrapInEach(block)],
    };
  }
  const advice =
    directive === "find"
      ? "Narrow the condition, or use `#each` to repeat"
      : "Narrow the condition, or put an `#each` inside it";
  const message = `\`#${directive}\` must match one group, but matches ${groups}${where(incident)}. ${advice}.`;
  return {
    code: directive === "find" ? "find-many" : "having-many",
    span,
    message,
    related,
    fixes: directive === "find" ? [changeToEach(block)] : [],
  };
}

function mergedRows(block: BlockPlan, incident: Incident): Problem {
  const message = `\`#find\` matches ${counted(incident.size, "row")}${where(incident)}. They count as one, since they agree on every column that it prints.`;
  return {
    code: "find-merged",
    span: block.node.header,
    message,
    related: rowLinks(block, incident, (unit) => `one of several rows that count as one: ${keyLabel(block, unit)}`),
  };
}

function where({ path, count }: Incident): string {
  const label = pathLabel(path);
  const others = count > 1 ? ` (and in ${counted(count - 1, "more group")})` : "";
  return label === "" ? others : ` in the group ${label}${others}`;
}

function rowLinks({ relation }: BlockPlan, { units }: Incident, describe: (unit: number) => string): Related[] {
  return units.map((unit) => ({ ...relation.rowPlace(unit), message: describe(unit) }));
}

function changeToEach({ node }: BlockPlan): Fix {
  return replacing(node.keyword, "#each", "Change to `#each`");
}

function wrapInEach({ node }: BlockPlan): Fix {
  const { start, end } = node.span;
  const edits = node.body.isImplied
    ? [
        { span: at(start), text: "#each { " },
        { span: at(end), text: " }" },
      ]
    : [{ span: at(start), text: "#each " }];
  return { title: "Wrap the body in `#each`", edits };
}
