import { type Problem, replacing } from "../diagnostics/problem";
import { isPlainString } from "../rust/lexer";
import { stringLiteral, unquote } from "../rust/strings";
import type { Call, Template } from "../syntax/tree";
import { lineEndOf } from "../text/lines";
import { at } from "../text/span";

/** Cargo knows nothing of the files that a macro reads, unless one is also included. */
export function checkTracking({ source, calls }: Template, call: Call): Problem[] {
  const { span, value } = call.path!;
  if (call.root?.isLegacy || calls.find(({ path }) => path?.value === value) !== call) return [];
  const plain = (path: string): string => path.replace(/^\.\//, "");
  const isIncluded = source.tokens.some(
    (token, index) =>
      /^include_(?:bytes|str)$/.test(source.textAt(index - 3) ?? "") &&
      isPlainString(token) &&
      plain(unquote(token.text).value) === plain(value),
  );
  if (isIncluded) return [];

  // Only among a module's items is the line sure to be allowed.
  const next = source.after(call.opener);
  const followsCall = source.parentOf(call.firstToken) < 0 && source.textAt(next) === ";";
  const offset = followsCall ? source.tokens[next]!.end : source.text.trimEnd().length;
  const line = `const _: &[u8] = include_bytes!(${stringLiteral(value)});`;
  const fix = replacing(
    at(offset),
    lineEndOf(source.text).repeat(followsCall ? 1 : 2) + line,
    "Add an `include_bytes!` line",
  );
  const message = "Cargo does not rebuild when only this table changes. An `include_bytes!` line makes it notice.";
  return [{ code: "untracked-table", span, message, fixes: [fix] }];
}
