import { isLiteral, isPlainString } from "../rust/lexer";
import { unquote } from "../rust/strings";
import type { Cursor } from "./cursor";
import type { Literal } from "./tree";

export function isLiteralNext(cursor: Cursor): boolean {
  const token = cursor.peek(cursor.sees("-") && cursor.peek(1)?.kind === "number" ? 1 : 0);
  return token !== undefined && (isLiteral(token) || token.text === "true" || token.text === "false");
}

export function parseLiteral(cursor: Cursor): Literal | undefined {
  if (!isLiteralNext(cursor)) return undefined;
  const first = cursor.here;
  const sign = cursor.take("-")?.text ?? "";
  const token = cursor.next();
  const span = cursor.since(first);
  const spelling = sign + token.text.replaceAll("\r\n", "\n");
  if (isPlainString(token)) return { span, kind: "string", spelling, value: unquote(token.text).value };
  const kind = token.kind === "number" ? "number" : token.kind === "word" ? "boolean" : "other";
  return { span, kind, spelling, value: spelling };
}
