// Makes the nodes of operations.
import type { Method } from "../cells/methods/method";
import { MAX_NESTING } from "../diagnostics/settings";
import { join, type Span } from "../text/span";
import type { Cursor } from "./cursor";
import type { Name, OperationBase, Value } from "./tree";
import { isOperation } from "./walk";

/** A deeper tree could overflow the stack of those who walk it. */
export const MAX_DEPTH = 2 * MAX_NESTING;

/** What all operations have, for one that reaches from `first` to the last token taken. */
export function operationOf(
  cursor: Cursor,
  first: Span,
  method: Name,
  meanings: readonly Method[],
  operands: Value[],
): OperationBase {
  const span = cursor.since(first);
  const depth = 1 + operands.reduce((deepest, operand) => Math.max(deepest, depthOf(operand)), 0);
  return { span, text: cursor.textOf(span), method, meanings, operands, depth };
}

export function depthOf(value: Value): number {
  return isOperation(value) ? value.depth : 0;
}

export function tooDeep(cursor: Cursor): undefined {
  const message = `An expression takes at most ${MAX_DEPTH} methods and operators, one within the other.`;
  return cursor.report("limit", cursor.here, message);
}

/** Takes the next token as a name. */
export function takeName(cursor: Cursor): Name {
  const token = cursor.next();
  return { span: join(token, token), name: token.text };
}

/** How the parts of an expression call back into the parser of a whole one. */
export interface ValueParser {
  /** Up to the first token that cannot continue it. */
  value(cursor: Cursor): Value | undefined;
  /** Without any operator around it. */
  operand(cursor: Cursor): Value | undefined;
  /** Without any method after it either. */
  primary(cursor: Cursor): Value | undefined;
  /** With commas between them, up to the closing bracket. */
  list(cursor: Cursor): Value[] | undefined;
}
