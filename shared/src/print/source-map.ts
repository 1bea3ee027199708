import type { Place } from "../diagnostics/problem";
import { NO_UNIT } from "../evaluate/evaluate";
import { lex } from "../rust/lexer";
import { at, encloses, sliceOf, type Span, touches } from "../text/span";
import type { PrintableCall } from "./layout";
import type { Piece, Pieces } from "./pieces";

export interface Mapping {
  output: Span;
  template: Span;
  /** The cell behind a substitution, or the first row of the group behind other repeated text. */
  table?: Place;
}

type Segment = { start: number } & ({ copyOf: Span } | { call: PrintableCall; pieces: Pieces });

/** Relates an expansion to its template and tables, both ways. */
export class SourceMap {
  private readonly segments: Segment[] = [];

  constructor(private readonly template: string) {}

  addCopy(start: number, copyOf: Span): void {
    this.segments.push({ start, copyOf });
  }

  addCall(start: number, call: PrintableCall, pieces: Pieces): void {
    this.segments.push({ start, call, pieces });
  }

  *mappings(): Generator<Mapping> {
    for (const segment of this.segments) {
      if ("copyOf" in segment)
        yield { output: shifted(segment.copyOf, segment.start - segment.copyOf.start), template: segment.copyOf };
      else
        for (let index = 0; index < segment.pieces.count; index++) yield mappingOf(segment, segment.pieces.get(index));
    }
  }

  /** Where the token at `offset` in the expansion comes from. */
  originAt(offset: number): Omit<Mapping, "output"> | undefined {
    const segment = this.segments.findLast(({ start }) => start <= offset);
    if (!segment) return undefined;
    if ("copyOf" in segment)
      return { template: at(Math.min(segment.copyOf.end, segment.copyOf.start + offset - segment.start)) };
    const index = segment.pieces.indexAt(offset - segment.start);
    if (index < 0) return undefined;
    const piece = segment.pieces.get(index);
    const mapping = mappingOf(segment, piece);
    if (segment.call.call.nodes[piece.nodeId]!.kind !== "text") return mapping;
    // Copied text differs from its source only in white space, so its tokens correspond one to one.
    const printed = lex(segment.call.evaluation!.layouts[piece.nodeId]!.text);
    const token = lex(sliceOf(this.template, mapping.template))[
      printed.findLastIndex(({ start }) => start <= offset - mapping.output.start)
    ];
    return token ? { ...mapping, template: shifted(token, mapping.template.start) } : mapping;
  }

  /** What the innermost part of the template at `offset` produced: at most `limit` stretches. */
  producedAt(offset: number, limit: number): Span[] {
    const segment = this.segments.find((candidate) => "call" in candidate && touches(candidate.call.call.span, offset));
    if (!segment || !("call" in segment)) return [];
    const { nodes, root } = segment.call.call;
    const touched = nodes.filter((node) => touches(node.span, offset));
    const target = touched.find((node) => node.kind === "substitution") ?? touched.at(-1) ?? root!;
    const spans: Span[] = [];
    let joinsPrevious = false;
    for (let index = 0; index < segment.pieces.count && spans.length < limit; index++) {
      const piece = segment.pieces.get(index);
      const isProduced = encloses(target.span, nodes[piece.nodeId]!.span);
      if (isProduced && joinsPrevious) spans.at(-1)!.end = segment.start + piece.end;
      else if (isProduced) spans.push(shifted(piece, segment.start));
      joinsPrevious = isProduced && target.kind === "block";
    }
    return spans;
  }
}

function mappingOf({ start, call }: { start: number; call: PrintableCall }, piece: Piece): Mapping {
  const { relation, fields, root } = call.evaluation!.plan;
  const node = call.call.nodes[piece.nodeId]!;
  const mapping: Mapping = { output: shifted(piece, start), template: node.span };
  if (node.kind === "substitution" && node.columns[0])
    return { ...mapping, table: relation.placeOf(fields.get(node.columns[0])!, piece.unit) };
  const isOfNoRow =
    piece.unit === NO_UNIT || (root.node.directive === "bare" && root.body.nodes.some((child) => child === node));
  return isOfNoRow ? mapping : { ...mapping, table: relation.rowPlace(piece.unit) };
}

function shifted({ start, end }: Span, by: number): Span {
  return { start: start + by, end: end + by };
}
