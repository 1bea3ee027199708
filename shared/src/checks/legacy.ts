import type { Problem } from "../diagnostics/problem";
import { stringLiteral } from "../rust/strings";
import type { TokenList } from "../rust/token-list";
import type { Block, Body, Call } from "../syntax/tree";
import { blocksOf } from "../syntax/walk";
import type { Edit } from "../text/span";

/** Version 0.1's `#for(…)( … )`, with a fix that rewrites the whole call. */
export function checkLegacy(source: TokenList, call: Call, pathFromTemplate: string | undefined): Problem[] {
  const blocks = blocksOf(call).filter(({ isLegacy }) => isLegacy);
  if (!blocks[0]) return [];
  const edits = blocks.flatMap(modernized);
  if (pathFromTemplate !== undefined) edits.push({ span: call.path!.span, text: stringLiteral(pathFromTemplate) });
  const last = source.tokens[source.contentEnd(call.opener) - 1]!;
  if (last.text === ",") edits.push({ span: last, text: "" });
  const message =
    "`#for` is the syntax of csv-codegen 0.1, and 0.2 rejects it. There it is `#each`, with braces, and the path is relative to this file.";
  const fixes = call.problems.length === 0 ? [{ title: "Rewrite for csv-codegen 0.2", edits }] : [];
  return [{ code: "legacy-syntax", span: blocks[0].keyword, message, fixes }];
}

function modernized({ keyword, header, condition, body, otherwise }: Block): Edit[] {
  const isTight = header.end === body.span.start;
  return [
    { span: condition ? keyword : header, text: "#each" },
    ...braced(body, isTight),
    ...(otherwise ? braced(otherwise.body, otherwise.keyword.end === otherwise.body.span.start) : []),
  ];
}

function braced({ span }: Body, needsSpace: boolean): Edit[] {
  return [
    { span: { start: span.start, end: span.start + 1 }, text: needsSpace ? " {" : "{" },
    { span: { start: span.end - 1, end: span.end }, text: "}" },
  ];
}
