import type { Plan } from "../evaluate/plan";
import { lex } from "../rust/lexer";
import type { TokenList } from "../rust/token-list";
import type { Block, Body, Call } from "../syntax/tree";
import { printsComment } from "../syntax/walk";
import { lineEndOf } from "../text/lines";
import { sliceOf } from "../text/span";

/** How one node is printed. A directive's own level of indentation is taken out, so this is known before any row is. */
export interface NodeLayout {
  /** The white space before it. */
  gap: string;
  /** For text, the text. For a block, the white space between its repetitions. */
  text: string;
  /**
   * For text that ends in a line comment, and for `#doc` and `#comment`, the line break that must follow.
   * For a block on one line, the one that parts its repetitions once that line is long.
   */
  lineBreak?: string;
  /** For text of several lines, the length of the last. */
  lastLine?: number;
}

/** A call that expands. */
export interface Evaluation {
  plan: Plan;
  layouts: NodeLayout[];
  /** All that it gives, if that was printed along with the survey. */
  printed?: string;
}

export interface PrintableCall {
  call: Call;
  /** Known only if the call expands. */
  evaluation?: Evaluation;
}

/** By node id. `indent` is that of the line on which the expansion starts. */
export function layOut(source: TokenList, call: Call, indent: string): NodeLayout[] {
  const { text, lines } = source;
  const lineEnd = lineEndOf(text);
  const layouts: NodeLayout[] = [];
  const startsLine = (offset: number): boolean => lines.indentAt(offset).length === lines.positionAt(offset).character;
  layOutBlock(call.root!, "", indent, startsLine(call.span.start));
  return layouts;

  function layOutBlock(block: Block, gap: string, indent: string, isOnOwnLine: boolean): void {
    const body = sliceOf(text, block.body.span);
    const blankLine = /\S[ \t]*\r?\n\s*\n\s*\S/.test(body.slice(1, -1)) ? lineEnd : "";
    layouts[block.id] =
      isOnOwnLine || body.includes("\n")
        ? { gap, text: blankLine + lineEnd + indent }
        : { gap, text: " ", lineBreak: lineEnd + indent + (indent.endsWith("\t") ? "\t" : "    ") };
    layOutBody(block.body, indent, isOnOwnLine);
    if (block.otherwise) layOutBody(block.otherwise.body, indent, isOnOwnLine);
  }

  function layOutBody({ nodes }: Body, indent: string, isOnOwnLine: boolean): void {
    const base = lines.indentAt(nodes[0]?.span.start ?? 0).length;
    const reindented = (space: string): string => {
      const parts = space.split("\n");
      return parts.length === 1
        ? space
        : lineEnd.repeat(Math.min(2, parts.length - 1)) + indent + parts.at(-1)!.slice(base);
    };
    nodes.forEach((node, index) => {
      const gap = index === 0 ? "" : reindented(text.slice(nodes[index - 1]!.span.end, node.span.start));
      const indentAt = (offset: number): string => indent + lines.indentAt(offset).slice(base);
      if (node.kind === "block") {
        const fillsBody = nodes.length === 1 && isOnOwnLine;
        layOutBlock(node, gap, indentAt(node.span.start), fillsBody || startsLine(node.span.start));
      } else if (node.kind === "substitution") {
        layouts[node.id] = {
          gap,
          text: "",
          lineBreak: printsComment(node) ? lineEnd + indentAt(node.span.start) : undefined,
        };
      } else {
        // Only white space between tokens changes: a string that spans lines keeps its own.
        const raw = sliceOf(text, node.span);
        const tokens = lex(raw);
        const printed = tokens
          .map((token, place) => reindented(raw.slice(tokens[place - 1]?.end ?? 0, token.start)) + token.text)
          .join("");
        const lineBreak = tokens.at(-1)?.text.startsWith("//") ? lineEnd + indentAt(node.span.end) : undefined;
        const lastLine = printed.includes("\n") ? printed.length - printed.lastIndexOf("\n") : undefined;
        layouts[node.id] = { gap, text: printed, lineBreak, lastLine };
      }
    });
  }
}
