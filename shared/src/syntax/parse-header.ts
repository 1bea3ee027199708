// What stands between the keyword of a block and its body.
import { replacing } from "../diagnostics/problem";
import { shortened } from "../diagnostics/wording";
import { at, join } from "../text/span";
import type { Cursor } from "./cursor";
import { parseColumn } from "./parse-column";
import { forbidGroupValues, parseCondition, parseItems } from "./parse-condition";
import { isLiteralNext } from "./parse-literal";
import { ANY_VALUE, parseValue } from "./parse-value";
import type { Block, OrderKey } from "./tree";

function parseItemsHeader(cursor: Cursor, block: Block): void {
  cursor.shapingOnly(block.keyword, "`#items`");
  const inside = cursor.enter("(");
  if (!inside)
    cursor.report("syntax", block.keyword, '`#items` needs a list, as in `#items(tag in tags.split(";")) { … }`.');
  else if (!inside.usesMacroArgument()) block.items = parseItems(inside);
}

/** Whether `x in …` comes next without parentheses, as in Rust's `for`. */
export function seesLoop(cursor: Cursor): boolean {
  return cursor.context.grammar.hasExpressions && cursor.peek()?.kind === "word" && cursor.sees("in", 1);
}

/** Whether the header lacks its parentheses, as Rust's `if` and `for` do. If so, this steps over it. */
function reportsBareHeader(cursor: Cursor, block: Block): boolean {
  const isLoop = block.directive !== "if" && seesLoop(cursor);
  const isBareIf = block.directive === "if" && !cursor.sees("(") && !cursor.sees("{");
  if (!(isLoop || isBareIf) || !cursor.seesLater("{")) return false;
  const first = cursor.here;
  while (!cursor.sees("{")) cursor.next();
  const bare = cursor.since(first);
  const keyword = isLoop ? "#items" : "#if";
  const edits = [
    { span: { start: block.keyword.start, end: bare.start }, text: `${keyword}(` },
    { span: at(bare.end), text: ")" },
  ];
  const message = `Write \`${keyword}(${shortened(cursor.textOf(bare))})\`, with parentheses.`;
  cursor.report("syntax", join(block.keyword, bare), message, [{ title: `Change to \`${keyword}(…)\``, edits }]);
  return true;
}

export function parseHeader(cursor: Cursor, block: Block): void {
  if (reportsBareHeader(cursor, block)) return;
  const namesPieces = cursor.sees("(") && cursor.sees("in", 2) && cursor.peek(3)?.kind === "word";
  const isMeantAsItems = namesPieces && block.directive !== "items" && cursor.context.grammar.hasExpressions;
  if (isMeantAsItems) {
    const fix = replacing(block.keyword, "#items", "Change to `#items`");
    cursor.report("syntax", block.keyword, "The pieces of a cell are repeated by `#items`.", [fix]);
  }
  if (isMeantAsItems || block.directive === "items") parseItemsHeader(cursor, block);
  else parseRowsHeader(cursor, block);
}

function parseRowsHeader(cursor: Cursor, block: Block): void {
  const needsCondition = /^(?:find|having|if)$/.test(block.directive);
  const inside = cursor.enter("(");
  inside?.expect(ANY_VALUE);
  if (inside && !inside.atEnd) block.condition = parseCondition(inside);
  else if (needsCondition) {
    const message = `\`#${block.directive}\` needs a condition, as in \`#${block.directive}(kind == "rocky") { … }\`.`;
    cursor.report("syntax", inside?.span ?? block.keyword, message);
  } else if (inside && !block.isLegacy) {
    cursor.report("syntax", inside.span, "Write a condition, or leave the parentheses out.", [
      replacing(inside.span, "", "Remove the parentheses"),
    ]);
  }

  if (block.directive !== "find" && block.directive !== "if") {
    const why =
      "is known only once the groups are chosen. Test it in a `#find` inside the block, or in a `filter(…)` step";
    forbidGroupValues(cursor, block.condition, why, "place");
  }
  const mayRepeat = !needsCondition && !block.isLegacy;
  if (mayRepeat) cursor.expect({ kind: "order", takesKeys: block.directive === "each" });
  parseGroupKeys(cursor, block);
  if (mayRepeat) cursor.expect({ kind: "order", takesKeys: false });
  const keyword = cursor.take("in_file_order") ?? cursor.take("order_by");
  if (!keyword) return;
  block.order = keyword.text === "order_by" ? parseOrder(cursor, keyword.text) : [];
  for (const { value } of block.order ?? [])
    forbidGroupValues(cursor, value, "follows from the order, so it cannot decide it. Use `in_file_order`", "place");
  if (needsCondition)
    cursor.report("syntax", keyword, `\`#${block.directive}\` gives one group, so it takes no order.`);
  else
    cursor.standaloneOnly("standalone-order", keyword, `\`${keyword.text}\``, "It always sorts groups by their bytes.");
  if (!block.groupKeys) parseGroupKeys(cursor, block);
}

function parseGroupKeys(cursor: Cursor, block: Block): void {
  const keyword = cursor.take("group_by");
  if (!keyword) return;
  cursor.shapingOnly(keyword, "`group_by`");
  block.groupKeys = parseOrder(cursor, keyword.text);
  for (const { value } of block.groupKeys ?? [])
    forbidGroupValues(cursor, value, "follows from the groups, so it cannot decide them");
  if (block.directive === "each") return;
  const fix = replacing(block.keyword, "#each", "Change to `#each`");
  cursor.report("syntax", keyword, "Only `#each` takes `group_by`.", block.directive === "rows" ? [fix] : []);
}

function parseOrder(cursor: Cursor, keyword: string): OrderKey[] | undefined {
  const inside = cursor.enter("(");
  if (!inside) return cursor.expected(`columns in parentheses, as in \`${keyword}(size desc, name)\``);
  const keys: OrderKey[] = [];
  do {
    inside.expect(ANY_VALUE);
    if (inside.atEnd && keys.length > 0) break;
    const isQuotedName = isLiteralNext(inside) && /^(?:,|asc|desc|)$/.test(inside.peek(1)?.text ?? "");
    const value = isQuotedName ? parseColumn(inside) : parseValue(inside);
    if (!value) return keys;
    keys.push({ value, descending: takeDirection(inside) });
  } while (inside.take(","));
  return inside.atEnd ? keys : inside.expected("`desc`, `,` or `)`");
}

/** Whether `desc` follows a key. */
export function takeDirection(cursor: Cursor, step?: string): boolean {
  cursor.expect({ kind: "direction", step });
  return (cursor.take("desc") ?? cursor.take("asc"))?.text === "desc";
}
