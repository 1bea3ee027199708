import type { Position } from "vscode-languageserver";
import { isError } from "../../../shared/src/diagnostics/severity";
import { type Expansion, printDocument } from "../../../shared/src/print/document";
import { MEGABYTE } from "../../../shared/src/settings";
import { Lines } from "../../../shared/src/text/lines";
import type { ExpandResult, Origin, ProducedRanges } from "../lsp/protocol";
import type { Snapshot, Workspace } from "../lsp/workspace";

/** An editor stays fluent when a document of this size is replaced at every keystroke. */
const MAX_PREVIEW_LENGTH = MEGABYTE;
const MAX_RANGES = 2000;
const CUT_NOTE = "\n\n// The preview is cut here, after 1 MB. Generating, or `csv-template expand`, gives all of it.\n";

/** The expansions that previews show, and the ways between them and their sources. */
export class Previews {
  private readonly printed = new WeakMap<Snapshot, Expansion & { lines: Lines }>();
  private readonly lastGood = new Map<string, Pick<ExpandResult, "text" | "truncated">>();

  constructor(private readonly workspace: Workspace) {}

  async expand(file: string): Promise<ExpandResult> {
    const snapshot = await this.workspace.snapshot(file);
    const expansion = this.expansionOf(snapshot);
    if (expansion) {
      const good = { text: expansion.lines.text, truncated: expansion.isCut };
      this.lastGood.set(file, good);
      return { ...good, stale: false };
    }
    const error =
      snapshot?.analysis.diagnostics.find(isError)?.message ??
      "This file cannot be read, or has no csv_template! call.";
    return { text: "", truncated: false, ...this.lastGood.get(file), stale: true, error };
  }

  producedRanges(snapshot: Snapshot | undefined, position: Position): ProducedRanges {
    const expansion = this.expansionOf(snapshot);
    if (!snapshot || !expansion) return [];
    const offset = snapshot.analysis.template.source.lines.offsetAt(position);
    return expansion.sourceMap.producedAt(offset, MAX_RANGES).map((span) => expansion.lines.rangeOf(span));
  }

  origin(snapshot: Snapshot, position: Position): Origin | null {
    const expansion = this.expansionOf(snapshot);
    const origin = expansion?.sourceMap.originAt(expansion.lines.offsetAt(position));
    if (!origin) return null;
    const { workspace } = this;
    const template = workspace.locationOf({
      file: snapshot.file,
      lines: snapshot.analysis.template.source.lines,
      span: origin.template,
    });
    return { template, cell: origin.table && workspace.locationOf(origin.table) };
  }

  private expansionOf(snapshot: Snapshot | undefined): (Expansion & { lines: Lines }) | undefined {
    if (!snapshot || snapshot.analysis.hasErrors) return undefined;
    if (!this.printed.has(snapshot)) {
      const expansion = printDocument(snapshot.analysis, { mapsSource: true, maxLength: MAX_PREVIEW_LENGTH });
      this.printed.set(snapshot, {
        ...expansion,
        lines: new Lines(expansion.isCut ? expansion.text + CUT_NOTE : expansion.text),
      });
    }
    return this.printed.get(snapshot);
  }
}
