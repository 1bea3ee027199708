import type { Lines } from "../text/lines";
import type { Token } from "./lexer";

export const CLOSERS: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
/** How many open brackets a closing one may skip in search of its partner. */
const RECOVERY_REACH = 16;

/** The nesting of a flat list of tokens, by index. Flat, so that no depth of input can overflow the stack. */
export interface Brackets {
  /** For an opening bracket, the token before which its content ends. */
  contentEnd: Int32Array;
  /** For each token, the opening bracket around it (for a closing bracket, its partner), or -1. */
  parent: Int32Array;
  /** Brackets without a partner. */
  unmatched: number[];
}

export function closerOf(opener: string): string {
  return CLOSERS[opener]!;
}

/** Given `lines`, indentation decides which bracket of an unbalanced text is the one left open. */
export function matchBrackets(tokens: readonly Token[], lines?: Lines): Brackets {
  const contentEnd = new Int32Array(tokens.length).fill(tokens.length);
  const parent = new Int32Array(tokens.length).fill(-1);
  const unmatched: number[] = [];
  const open: number[] = [];
  tokens.forEach((token, index) => {
    if (token.kind === "close") {
      const depth = partnerDepth(token);
      if (depth < 0) unmatched.push(index);
      else {
        const closed = open.splice(depth);
        for (const opener of closed) contentEnd[opener] = index;
        unmatched.push(...closed.slice(1));
        parent[index] = closed[0]!;
        return;
      }
    }
    parent[index] = open.at(-1) ?? -1;
    if (token.kind === "open") open.push(index);
  });
  return { contentEnd, parent, unmatched: unmatched.concat(open.reverse()) };

  function partnerDepth(closer: Token): number {
    const indent = lines?.indentAt(closer.start).length;
    const startsLine = indent !== undefined && indent === lines?.positionAt(closer.start).character;
    let innermost = -1;
    for (let depth = open.length - 1; depth >= Math.max(0, open.length - RECOVERY_REACH); depth--) {
      const opener = tokens[open[depth]!]!;
      if (CLOSERS[opener.text] !== closer.text) continue;
      if (!startsLine || lines?.indentAt(opener.start).length === indent) return depth;
      if (innermost < 0) innermost = depth;
    }
    return innermost;
  }
}
