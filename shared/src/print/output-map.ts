import { clingsToPrevious } from "../rust/spacing";
import type { Edit, Span } from "../text/span";
import type { Steps } from "../text/steps";
import { Alignment } from "./alignment";
import type { Expansion } from "./document";
import type { Origin, SourceMap } from "./source-map";

/** Relates a generated file, as rustfmt or an editor left it, to its template and tables, both ways. */
export class OutputMap {
  private constructor(
    private readonly sourceMap: SourceMap,
    private readonly alignment: Alignment,
  ) {}

  static *of({ text, sourceMap }: Expansion, output: string): Steps<OutputMap> {
    return new OutputMap(sourceMap, yield* Alignment.of(text, output));
  }

  /** With `isGuess`, the expansion has nothing of `span`, and this is the origin of a neighbour. */
  originOf(span: Span): (Origin & { isGuess: boolean }) | undefined {
    const expanded = this.alignment.back(span);
    const origin = expanded && this.sourceMap.originOf(expanded);
    return origin && { ...origin, isGuess: expanded.isGuess };
  }

  /** The one edit of the template's fixed text that makes `edit` of the output, if it has one place there. */
  templateEdit({ span, text }: Edit): Edit | undefined {
    for (const expanded of this.alignment.placesBefore(span, clingsToPrevious(text))) {
      const edit = this.sourceMap.templateEdit({ span: expanded, text });
      if (edit) return edit;
    }
    return undefined;
  }

  /** What the innermost part of the template at `offset` produced: at most `limit` stretches. */
  producedAt(offset: number, limit: number): Span[] {
    return this.sourceMap.producedAt(offset, limit).flatMap((span) => {
      const found = this.alignment.forth(span);
      return found && !found.isGuess ? [{ start: found.start, end: found.end }] : [];
    });
  }
}
