import { type Problem, replacing } from "../diagnostics/problem";
import { counted, ticked } from "../diagnostics/wording";
import type { Plan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import type { Token } from "../rust/lexer";
import type { TokenList } from "../rust/token-list";
import { sliceOf } from "../text/span";

/** rustc goes one call deeper for each link of a chain, and runs out of stack at a few thousand. */
const MAX_LINKS = 1000;
/** Not `|`, since the alternatives of a pattern are a flat list. */
const OPERATOR = /^(?:[-+*/%^]|&&|\|\||\.(?!\.))/;

/** A block that adds an operator and an operand for each of very many rows. */
export function checkChains(source: TokenList, plan: Plan, survey: Survey): Problem[] {
  return plan.blocks.flatMap((block): Problem[] => {
    const { most } = survey.tally(block);
    const { body, header, span, directive, condition } = block.node;
    if (most <= MAX_LINKS) return [];
    const opener = source.indexBefore(body.span.start + 1);
    const outer: Token[] = [];
    for (let index = opener + 1; index < source.contentEnd(opener); index = source.after(index))
      outer.push(source.tokens[index]!);
    const [first, last] = [outer[0], outer.at(-1)];
    if (!first || !last || outer.some(({ text }) => text === "," || text === ";")) return [];
    const endsInOperator =
      /^[-+*/%^]$/.test(last.text) || /(?:&&|\|\|)$/.test(source.text.slice(last.end - 2, last.end));
    if (!endsInOperator && !OPERATOR.test(source.text.slice(first.start, first.start + 2))) return [];

    const advice = plan.dialect.say({
      crate: "Put the values in an array, and add them up there",
      standalone: "`#({count()})` and `#({sum(column)})` give one number",
    });
    const message = `This makes a chain of ${counted(most, "operator")}, and rustc can run out of stack on one so long. ${advice}.`;
    const [sum, column, suffix = ""] =
      /^\{\s*\+\s*(?:1|#\(\{([A-Za-z_]\w*)\}(_?[iu]\w+)?\))\s*\}$/.exec(sliceOf(source.text, body.span)) ?? [];
    const total = `+ #({${column ? `sum(${column})` : "count()"}}${suffix})`;
    const replacement = condition ? `#each(${sliceOf(source.text, condition.span)}) { ${total} }` : total;
    const fixes =
      sum && directive === "rows" && !block.node.otherwise
        ? [replacing(span, replacement, `Change to ${ticked(total.slice(2))}`)]
        : [];
    return [{ code: "long-chain", span: header, message, fixes }];
  });
}
