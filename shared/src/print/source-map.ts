import type { Place } from "../diagnostics/problem";
import { type TableOrigin, tableOriginOf } from "../evaluate/origin";
import { lex, type Token } from "../rust/lexer";
import { at, type Edit, encloses, join, lastAtMost, sliceOf, type Span, touches } from "../text/span";
import type { NodeLayout, PrintableCall } from "./layout";
import type { Piece, Pieces } from "./pieces";
import { type Stretch, templateEditOf } from "./template-edit";

export interface Mapping {
  output: Span;
  template: Span;
  /** The cell behind a substitution, or the first row of the group behind other repeated text. */
  table?: Place;
}

/** Where a stretch of an expansion comes from. */
export interface Origin {
  template: Span;
  /** Those that it prints, unless it runs over several repetitions. */
  cells: Place[];
  /** The first row of the group that it belongs to. */
  row?: Place;
  /** How often the expansion has that part of the template. */
  repetitions: number;
}

interface CallSegment {
  start: number;
  call: PrintableCall;
  pieces: Pieces;
}

type Segment = CallSegment | { start: number; copyOf: Span };

/** Relates an expansion to its template and tables, both ways. */
export class SourceMap {
  private readonly segments: Segment[] = [];
  /** Of copied text: its tokens as printed, and in the template. */
  private readonly tokens = new Map<NodeLayout, [Token[], Token[]]>();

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
    const template = this.templateAt(offset);
    if (!template) return undefined;
    const segment = this.segments[this.indexAt(offset)]!;
    if ("copyOf" in segment) return { template };
    return { ...mappingOf(segment, segment.pieces.get(segment.pieces.indexAt(offset - segment.start))), template };
  }

  /** Where `span` of the expansion comes from. */
  originOf(span: Span): Origin | undefined {
    const copied = this.copiedFrom(span);
    if (copied) return { template: copied, cells: [], repetitions: 1 };
    const lastOffset = Math.max(span.start, span.end - 1);
    const [first, last] = [this.templateAt(span.start), this.templateAt(lastOffset)];
    if (!first || !last) return undefined;
    const end = last.start === last.end ? last.end + 1 : last.end;
    // From the end of one repetition into the next, the template runs backwards.
    const template = end > first.start ? join(first, at(end)) : first;
    const segment = this.segments[this.indexAt(span.start)]!;
    if ("copyOf" in segment || segment !== this.segments[this.indexAt(lastOffset)])
      return { template, cells: [], repetitions: 1 };
    const { pieces, start } = segment;
    return { template, ...rowsOf(segment, pieces.indexAt(span.start - start), pieces.indexAt(lastOffset - start)) };
  }

  /** The very same text in the template, if `span` was copied in one piece from outside a call. */
  copiedFrom(span: Span): Span | undefined {
    const index = this.indexAt(span.start);
    // An empty span may stand at the end of a copy.
    for (const segment of [this.segments[index - 1], this.segments[index]]) {
      if (!segment || !("copyOf" in segment)) continue;
      const copied = shifted(span, segment.copyOf.start - segment.start);
      if (encloses(segment.copyOf, copied)) return copied;
    }
    return undefined;
  }

  /**
   * The one edit of the template's fixed text that makes `edit` of the expansion, in every repetition.
   * Nothing if it changes a value, or runs from one repetition into another.
   */
  templateEdit(edit: Edit): Edit | undefined {
    return templateEditOf(this.template, this.stretchesAround(edit.span), edit);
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

  private templateAt(offset: number): Span | undefined {
    const segment = this.segments[this.indexAt(offset)];
    if (!segment) return undefined;
    if ("copyOf" in segment) return at(Math.min(segment.copyOf.end, segment.copyOf.start + offset - segment.start));
    const index = segment.pieces.indexAt(offset - segment.start);
    if (index < 0) return undefined;
    const piece = segment.pieces.get(index);
    const { kind, span } = segment.call.call.nodes[piece.nodeId]!;
    if (kind !== "text") return span;
    const [printed, written] = this.tokensOf(segment, piece);
    const place = lastAtMost(printed.length, (token) => printed[token]!.start, offset - segment.start - piece.start);
    return written[place] ? shifted(written[place], span.start) : span;
  }

  /** Copied text differs from its source only in white space, so its tokens correspond one to one. */
  private tokensOf({ call: { call, evaluation } }: CallSegment, { nodeId }: Piece): [Token[], Token[]] {
    const layout = evaluation!.layouts[nodeId]!;
    if (!this.tokens.has(layout))
      this.tokens.set(layout, [lex(layout.text), lex(sliceOf(this.template, call.nodes[nodeId]!.span))]);
    return this.tokens.get(layout)!;
  }

  /** Those that `span` touches, and at least one more on each side. */
  stretchesAround(span: Span): Stretch[] {
    const { segments } = this;
    return segments
      .slice(Math.max(0, this.indexAt(span.start - 1) - 1), this.indexAt(span.end) + 2)
      .flatMap((segment): Stretch[] => {
        if ("copyOf" in segment)
          return [
            {
              ...shifted(segment.copyOf, segment.start - segment.copyOf.start),
              template: segment.copyOf,
              repetitions: 1,
            },
          ];
        const { pieces, start } = segment;
        const first = Math.max(0, pieces.indexAt(span.start - start) - 1);
        const length = Math.min(pieces.count, pieces.indexAt(span.end - start) + 2) - first;
        return Array.from({ length }, (_, index) => this.stretchOf(segment, pieces.get(first + index)));
      })
      .filter(({ start, end }) => start < end);
  }

  private stretchOf(segment: CallSegment, piece: Piece): Stretch {
    const { call, evaluation } = segment.call;
    const { kind, span } = call.nodes[piece.nodeId]!;
    const stretch = {
      ...shifted(piece, segment.start),
      template: span,
      repetitions: segment.pieces.countOf(piece.nodeId),
    };
    if (kind === "text") return { ...stretch, tokens: this.tokensOf(segment, piece) };
    const { node, rendering } = evaluation!.plan.substitutions.find((one) => one.node.id === piece.nodeId)!;
    return { ...stretch, substitution: node, value: rendering.textAt(piece.unit) };
  }

  private indexAt(offset: number): number {
    return lastAtMost(this.segments.length, (index) => this.segments[index]!.start, offset);
  }
}

/** What the pieces from `from` to `to` have of the table. */
function rowsOf(segment: CallSegment, from: number, to: number): Omit<Origin, "template"> {
  const { pieces } = segment;
  const first = pieces.get(from);
  const origin = mappingOf(segment, first);
  const { row } = origin;
  const lastRow = to === from ? row : mappingOf(segment, pieces.get(to)).row;
  const shared = row?.file === lastRow?.file && row?.span.start === lastRow?.span.start ? row : undefined;
  const repetitions = pieces.countOf(first.nodeId);
  const cells: Place[] = [];
  const seen = new Set<number>();
  for (let index = from; index <= to; index++) {
    const piece = pieces.get(index);
    if (seen.has(piece.nodeId)) return { cells: [], row: shared, repetitions };
    seen.add(piece.nodeId);
    for (const cell of (index === from ? origin : mappingOf(segment, piece)).cells)
      if (!cells.some(({ file, span }) => file === cell.file && span.start === cell.span.start)) cells.push(cell);
  }
  return { cells, row: shared, repetitions };
}

function mappingOf({ start, call }: CallSegment, piece: Piece): Mapping & TableOrigin {
  const { cells, row } = tableOriginOf(call.evaluation!.plan, piece.nodeId, piece.unit);
  const template = call.call.nodes[piece.nodeId]!.span;
  return { output: shifted(piece, start), template, table: cells[0] ?? row, cells, row };
}

function shifted({ start, end }: Span, by: number): Span {
  return { start: start + by, end: end + by };
}
