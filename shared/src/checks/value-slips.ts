// Values and conditions that parse and evaluate, but are hardly ever meant.
import { isComparing } from "../cells/order";
import { type Fix, type Problem, replacing } from "../diagnostics/problem";
import { ticked } from "../diagnostics/wording";
import type { Plan } from "../evaluate/plan";
import { stringLiteral } from "../rust/strings";
import { fieldsNamed } from "../shape/names";
import type { ColumnRef, Value } from "../syntax/tree";
import { columnsOf, isOfGroup, isOperation, joinsOf, operandsOf, partsOfValue, valuesOf } from "../syntax/walk";
import type { Span } from "../text/span";

export function checkValueSlips(plan: Plan): Problem[] {
  return [
    ...quotedColumns(plan),
    ...unfilledStrings(plan),
    ...oneSidedJoins(plan),
    ...earlyCounts(plan),
    ...rebasedNumbers(plan),
  ];
}

function slip(span: Span, message: string, fixes?: Fix[]): Problem {
  return { code: "likely-slip", span, message, fixes };
}

function namesColumn({ shaping, dialect }: Plan, name: string, span: Span): boolean {
  const column: ColumnRef = { kind: "column", form: "quoted", site: "braced", name, span };
  return fieldsNamed(column, shaping.names.relationAt(span.start), dialect).length > 0;
}

/** `"Unit Name".trim()`. A text is usual only as an argument or as what an arm gives. */
function quotedColumns(plan: Plan): Problem[] {
  const subjectsOf = (value: Value): Value[] => {
    const isComparison = isOperation(value) && isComparing(value.method.name);
    return isComparison ? [] : operandsOf(value).slice(0, 1);
  };
  return valuesOf(plan.call)
    .flatMap((value) => [value, ...partsOfValue(value).flatMap(subjectsOf)])
    .flatMap((value) => {
      if (value.kind !== "constant" || !/\p{L}/u.test(value.text) || !namesColumn(plan, value.text, value.span))
        return [];
      const meant = `{${stringLiteral(value.text)}}`;
      return slip(value.span, `Inside a value, a string is text. For the column, write \`${meant}\`.`, [
        replacing(value.span, meant, `Change to ${ticked(meant)}`),
      ]);
    });
}

function unfilledStrings(plan: Plan): Problem[] {
  const results = valuesOf(plan.call).flatMap((value) => [
    value,
    ...partsOfValue(value).flatMap((part) => (part.kind === "match" ? operandsOf(part) : [])),
  ]);
  return results.flatMap((value) => {
    const names =
      value.kind === "constant" ? Array.from(value.text.matchAll(/\{([^{}]+)\}/g), ([, name]) => name!) : [];
    const name = names.find((one) => namesColumn(plan, one, value.span));
    if (name === undefined) return [];
    return slip(
      value.span,
      `Nothing is substituted in the string of a value, so \`{${name}}\` stays as typed. Join cells where they are printed, as in \`#("{a}_{b}")\`.`,
    );
  });
}

function oneSidedJoins({ call }: Plan): Problem[] {
  return joinsOf(call).flatMap(({ alias, condition }) => {
    const columns = columnsOf(condition!);
    if (columns.some(({ qualifier }) => qualifier?.name === alias.name)) return [];
    return slip(
      condition!.span,
      `This names no column of ${ticked(alias.name)}, so a row is paired with all of its rows. Write those as \`${alias.name}.column\`.`,
    );
  });
}

/** `#each(count() > 1)`, which asks about the group around the block. */
function earlyCounts({ comparisons }: Plan): Problem[] {
  return comparisons.flatMap(({ node, block }) => {
    if (block?.directive !== "each" || node.kind !== "comparison" || !isOfGroup(node.value)) return [];
    const message =
      "A condition is tested before the rows are grouped, so this is about the group around the block. To sift the block's own groups, put `#having(…) {}` inside it.";
    return slip(node.span, message);
  });
}

/** `0x{code.from_hex()}` */
function rebasedNumbers({ substitutions }: Plan): Problem[] {
  return substitutions.flatMap(({ node, fields }) => {
    const index = fields.findIndex(
      ({ type }, place) => type === "number" && node.form === "tokens" && /\b0[xob]$/.test(node.texts[place]!),
    );
    return index < 0
      ? []
      : slip(
          node.span,
          `This value is a decimal number, which \`${node.texts[index]!.slice(-2)}\` before it turns into another. Remove the prefix.`,
        );
  });
}
