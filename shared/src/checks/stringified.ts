// Cells that become text by way of Rust's tokens, in `stringify!` or `concat!`, and are spelled otherwise after it.
import { interleave } from "../cells/renderer";
import { type Fix, type Problem, replacing } from "../diagnostics/problem";
import { quoted, ticked } from "../diagnostics/wording";
import type { Plan } from "../evaluate/plan";
import type { Survey } from "../evaluate/survey";
import { hasWideGap, isRespaced } from "../rust/respacing";
import { stringLiteral } from "../rust/strings";
import type { TokenList } from "../rust/token-list";
import { reportCells } from "../shape/cell-links";
import { distinctUnits } from "../shape/distinct";
import type { Substitution } from "../syntax/tree";
import { columnsOf, outerSpanOf } from "../syntax/walk";
import { join, sliceOf, type Span } from "../text/span";

/** An integer that is not in its plainest spelling. */
const SPELLED_INTEGER = /^-?(?:0[\d_]+|0[xob][\da-fA-F_]+|\d+_[\d_]*)$/;

interface Site {
  macro: string;
  /** Why the code loses its spelling here, if it does. */
  changeOf: (code: string) => string | undefined;
  /** What a string can take the place of. */
  whole?: Span;
}

export function checkStringified(plan: Plan, survey: Survey, source: TokenList, isFormatted: boolean): Problem[] {
  return plan.substitutions.flatMap((substitution): Problem[] => {
    const { node, rendering, fields, owner } = substitution;
    const isCode = node.form === "tokens" && !node.isOptional && fields.length > 0;
    const site = isCode ? siteOf(node.span, source, isFormatted) : undefined;
    const printed = site && survey.printed(substitution);
    if (!site || !printed) return [];
    const codeAt = (unit: number): string => interleave(node.texts, rendering.cellsAt(unit)).trim();
    const units = [...distinctUnits(rendering.variants, printed)].filter(
      (unit) => !rendering.flaws.has(rendering.variants.codes[unit]!) && site.changeOf(codeAt(unit)),
    );
    if (units.length === 0) return [];
    const describe = (unit: number): string => `${quoted(codeAt(unit))} is spelled otherwise by \`${site.macro}!\``;
    const { subject, others, related } = reportCells(owner.relation, fields[0]!, units, describe);
    const why = site.changeOf(codeAt(units[0]!))!;
    const message = `${subject} loses its spelling in \`${site.macro}!\`, since ${why}. For its text, write \`#("{column}")\`.${others}`;
    const fixes = site.whole ? asString(node, site.whole, source.text) : [];
    return [{ code: "stringified-cell", span: node.span, message, related, fixes }];
  });
}

function siteOf(span: Span, source: TokenList, isFormatted: boolean): Site | undefined {
  const { tokens } = source;
  const [before, after] = [source.indexBefore(span.start), source.indexBefore(span.end) + 1];
  const macroAt = (opener: number): string | undefined =>
    source.textAt(opener - 1) === "!" ? source.textAt(opener - 2) : undefined;
  const parent = source.parentOf(before + 1);
  let opener = parent;
  while (opener >= 0 && macroAt(opener) !== "stringify") opener = source.parentOf(opener);
  if (opener < 0) {
    const changeOf: Site["changeOf"] = (code) =>
      SPELLED_INTEGER.test(code) ? "that writes the value of an integer" : undefined;
    return macroAt(parent) === "concat" ? { macro: "concat", changeOf, whole: span } : undefined;
  }
  // Beside a word, the cell is no expression that rustfmt could read.
  const isApart = [before, after].every((index) => /^(?:punct|open|close)$/.test(tokens[index]?.kind ?? ""));
  const isLaidOut = isFormatted && isApart && source.textAt(opener) !== "{" && source.textAt(after) !== "#";
  let name = opener - 2;
  while (source.spells(name - 2, "::")) name -= /^(?:std|core)$/.test(source.textAt(name - 3) ?? "") ? 3 : 2;
  return {
    macro: "stringify",
    changeOf(code) {
      if (hasWideGap(code)) return "that makes one space of any white space";
      return isLaidOut && isRespaced(code) ? "rustfmt spaces it as an expression" : undefined;
    },
    whole: before === opener && tokens[after]?.kind === "close" ? join(tokens[name]!, tokens[after]) : undefined,
  };
}

function asString({ texts, values }: Substitution, whole: Span, text: string): Fix[] {
  const spelled = values.map((value) => sliceOf(text, value.kind === "column" ? value.span : outerSpanOf(value)));
  const isInline = values.every((value, index) => value.kind === "column" && /^\w+$/.test(spelled[index]!));
  // Outside braces, a column that goes by index or by a string would be a literal.
  const needsBraces = values.flatMap(columnsOf).some(({ form }) => form === "index" || form === "quoted");
  if (!isInline && needsBraces) return [];
  const slots = spelled.map((name) => (isInline ? `{${name}}` : "{}"));
  const string = `#(${[stringLiteral(interleave(texts, slots)), ...(isInline ? [] : spelled)].join(", ")})`;
  return [replacing(whole, string, `Change to ${ticked(string)}`)];
}
