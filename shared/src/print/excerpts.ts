// Small parts of an expansion, for hovers. Only what is shown is evaluated.
import { evaluate, type Visitor } from "../evaluate/evaluate";
import type { Groups } from "../evaluate/groups";
import { pathLabel } from "../evaluate/labels";
import type { BlockPlan, BodyPlan } from "../evaluate/plan";
import { lex } from "../rust/lexer";
import type { Row } from "../shape/sheet";
import { encloses } from "../text/span";
import type { Evaluation } from "./layout";
import { Printer } from "./printer";

export interface Excerpt {
  /** The enclosing group, such as `kind = "rocky"`. */
  context: string;
  text: string;
  isCut: boolean;
  isElse: boolean;
}

export interface ExcerptLimits {
  count: number;
  /** Of all excerpts together. */
  length: number;
}

export const EXCERPT_LIMITS: ExcerptLimits = { count: 5, length: 1500 };

type GroupFilter = (block: BlockPlan, groups: Groups, group: number) => boolean;

/** The first repetitions of `target`, each printed on its own. */
export function excerptsOf(
  { plan, layouts }: Evaluation,
  target: BlockPlan,
  limits: ExcerptLimits,
  keeps: GroupFilter = () => true,
): Excerpt[] {
  const excerpts: Excerpt[] = [];
  const path: { block: BlockPlan; unit: number }[] = [];
  let room = limits.length;
  let printer: Printer | undefined;
  const visitor: Visitor = {
    get isDone() {
      return printer?.isDone ?? (room <= 0 || excerpts.length >= limits.count);
    },
    text: (node, unit) => printer?.text(node, unit),
    substitution: (substitution, unit) => printer?.substitution(substitution, unit),
    block: (block) => printer?.block(block) ?? encloses(block.node.span, target.node.span),
    enter(block: BlockPlan, body: BodyPlan, groups: Groups, group: number) {
      if (body === block.body && !keeps(block, groups, group)) return false;
      if (block === target) printer = new Printer(layouts, room);
      else if (!printer && body === block.body) path.push({ block, unit: groups.first(group) });
      return printer?.enter(block, body, groups, group) ?? true;
    },
    leave(block, body) {
      if (!printer && body === block.body) path.pop();
      printer?.leave();
      if (!printer || block !== target) return;
      const indent = /\n([ \t]*)$/.exec(layouts[target.node.id]!.text)?.[1] ?? "";
      const text = dedented(
        printer
          .finish()
          .slice(0, room + 200)
          .trimEnd(),
        indent,
      );
      excerpts.push({ context: pathLabel(path), text, isCut: printer.isDone, isElse: body !== block.body });
      room -= printer.length;
      printer = undefined;
    },
  };
  evaluate(plan, visitor);
  return excerpts;
}

/** The code that one row of the table takes part in: that of each outermost repeating block, less all other rows. */
export function excerptsOfRow(evaluation: Evaluation, row: Row, limits: ExcerptLimits): Excerpt[] {
  const { blocks } = evaluation.plan;
  const tests = new Map(blocks.map((block) => [block, block.relation.unitsWith(row)]));
  const hasRow: GroupFilter = (block, groups, group) =>
    block.items !== undefined || groups.members(group).some(tests.get(block)!);
  const readsRow = ({ keys, node }: BlockPlan): boolean => keys.length > 0 || node.directive === "rows";
  const hasReaderAbove = ({ parent }: BlockPlan): boolean =>
    parent !== undefined && (readsRow(parent) || hasReaderAbove(parent));
  return blocks
    .filter((block) => readsRow(block) && !hasReaderAbove(block))
    .flatMap((block) => excerptsOf(evaluation, block, limits, hasRow))
    .filter(({ isElse, text }) => !isElse && text !== "");
}

/** A string that spans lines would change if its lines lost their indentation, so then nothing does. */
function dedented(text: string, indent: string): string {
  if (indent === "" || lex(text).some((token) => token.kind === "string" && token.text.includes("\n"))) return text;
  return text.replaceAll(`\n${indent}`, "\n");
}
