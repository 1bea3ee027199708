// What may come to stand before and after a substitution, also across the edges of blocks.
import { lex } from "../rust/lexer";
import { isBare, surroundOf } from "../rust/precedence";
import { applyEdits, sliceOf, type Span } from "../text/span";
import type { Call, Node } from "./tree";
import { repeats } from "./walk";

/** Stands for a substitution, which is taken for an operand. */
const OPERAND = "a";
const REACH = 40;

export function noteSurrounds(text: string, { root }: Call): void {
  if (root) visit([root], [""], [""]);

  function visit(nodes: readonly Node[], before: readonly string[], after: readonly string[]): void {
    nodes.forEach((node, index) => {
      if (node.kind === "text" || (node.kind === "substitution" && (node.form !== "tokens" || node.isOptional))) return;
      const left = edges(nodes, index - 1, -1, before);
      const right = edges(nodes, index + 1, 1, after);
      if (node.kind === "substitution") {
        const all = [...left.map((side) => surroundOf(side, "")), ...right.map((side) => surroundOf("", side))];
        node.surrounds = all.filter((surround) => !isBare(surround));
        return;
      }
      const inner = node.body.nodes;
      // One repetition stands beside the next.
      const around = (side: string[], step: number): string[] =>
        repeats(node) ? [...side, ...edges(inner, step < 0 ? inner.length - 1 : 0, step, [])] : side;
      visit(inner, around(left, -1), around(right, 1));
      if (node.otherwise) visit(node.otherwise.body.nodes, left, right);
    });
  }

  /** The texts that may be met first, going from `index` in the direction of `step`. */
  function edges(nodes: readonly Node[], index: number, step: number, beyond: readonly string[]): string[] {
    const found = new Set<string>();
    for (let node = nodes[index]; node; node = nodes[(index += step)]) {
      if (node.kind === "substitution" && node.form === "comment") continue;
      if (node.kind === "substitution") return [...found, OPERAND];
      if (node.kind === "text") {
        const code = codeOf(node.span);
        if (code === "") continue;
        return [
          ...found,
          step < 0 ? code.slice(-REACH) : (text[node.span.start - 1] === " " ? " " : "") + code.slice(0, REACH),
        ];
      }
      // A block may give nothing, so what stands beyond it counts too.
      for (const { nodes: inner } of [node.body, ...(node.otherwise ? [node.otherwise.body] : [])])
        for (const edge of edges(inner, step < 0 ? inner.length - 1 : 0, step, [])) found.add(edge);
    }
    return [...new Set([...found, ...beyond])];
  }

  function codeOf(span: Span): string {
    const raw = sliceOf(text, span);
    if (!/\/[/*]/.test(raw)) return raw;
    const comments = lex(raw).filter(({ kind }) => kind === "comment" || kind === "doc");
    return applyEdits(
      raw,
      comments.map((comment) => ({ span: comment, text: " " })),
    ).trim();
  }
}
