// Values and conditions that parse and evaluate, but are hardly ever meant.
import { type Fix, type Problem, replacing } from "../diagnostics/problem";
import { baseName, quoted, ticked } from "../diagnostics/wording";
import type { Plan } from "../evaluate/plan";
import { stringLiteral } from "../rust/strings";
import { itemsComparedWithThemselves } from "../shape/readings";
import type { Value } from "../syntax/tree";
import {
  allValuesOf,
  blocksOf,
  columnsOf,
  isOfGroup,
  isOperation,
  joinsOf,
  operandsOf,
  partsOfValue,
  valuesOf,
} from "../syntax/walk";
import type { Span } from "../text/span";

export function checkValueSlips(plan: Plan): Problem[] {
  return [
    ...quotedColumns(plan),
    ...unfilledStrings(plan),
    ...oneSidedJoins(plan),
    ...earlyCounts(plan),
    ...rebasedNumbers(plan),
    ...sameFileNames(plan),
    ...blocksOf(plan.call).flatMap((block) => itemsComparedWithThemselves(block, plan.shaping)),
  ];
}

function slip(span: Span, message: string, fixes?: Fix[]): Problem {
  return { code: "likely-slip", span, message, fixes };
}

/** `"Unit Name".trim()`. A text is usual only as an argument or as what an arm gives. */
function quotedColumns(plan: Plan): Problem[] {
  const subjectsOf = (value: Value): Value[] => {
    const hasSubject =
      value.kind === "match" || (value.kind === "application" && /^(?:method|function)$/.test(value.form));
    return hasSubject ? operandsOf(value).slice(0, 1) : [];
  };
  return valuesOf(plan.call)
    .flatMap((value) => [value, ...partsOfValue(value).flatMap(subjectsOf)])
    .flatMap((value) => {
      if (
        value.kind !== "constant" ||
        !/\p{L}/u.test(value.text) ||
        !plan.shaping.names.has(value.text, value.span.start)
      )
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
    ...partsOfValue(value).flatMap((part) =>
      isOperation(part) && /^(?:match|if|\[…\])$/.test(part.method.name) ? operandsOf(part) : [],
    ),
  ]);
  return results.flatMap((value) => {
    const names =
      value.kind === "constant" ? Array.from(value.text.matchAll(/\{([^{}]+)\}/g), ([, name]) => name!) : [];
    const name = names.find((one) => plan.shaping.names.has(one, value.span.start));
    if (name === undefined || value.kind !== "constant") return [];
    return slip(
      value.span,
      `Nothing is substituted in the string of a value, so \`{${name}}\` stays as typed. To join cells, write \`format!("{a}_{b}")\`.`,
      [replacing(value.span, `format!(${value.literal.spelling})`, "Put it in `format!`")],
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

/** `file()` over tables that differ only in their folders. */
function sameFileNames({ call, shaping }: Plan): Problem[] {
  const names = shaping.sheets[0]!.tables.map(({ file }) => baseName(file));
  if (names.length < 2 || new Set(names).size > 1) return [];
  const message = `\`file()\` leaves out the folder, and all these tables are named ${quoted(names[0]!)}. To tell them apart, write a call for each.`;
  return allValuesOf(call)
    .filter((part) => part.kind === "application" && part.form === "function" && part.method.name === "file")
    .slice(0, 1)
    .map(({ span }) => slip(span, message));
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
