// All that a feature can see. Files go by their paths; the server turns those into URIs.
import type { AnalyzedTemplate, Place } from "../../../shared/src/engine";
import type { Span } from "../../../shared/src/toolkit";

/** The templates that a question concerns, each analysed with its tables. */
export type Snapshot = readonly AnalyzedTemplate[];

/** What a feature may ask about files that no analysis holds. */
export interface Files {
  /** Whether it is a file that the editor may be led to. */
  exists(file: string): boolean;
  /** The tables and folders in `folder`, which starts from that of `template`. */
  list(template: string, folder: string): { name: string; isFolder: boolean }[];
  /** Nothing for a file that the editor does not have open. */
  opened(file: string): OpenFile | undefined;
}

export interface OpenFile {
  text: string;
  isModified: boolean;
  savedBytes(): Uint8Array | undefined;
}

/** What the editor can do. */
export interface Abilities {
  /** In hovers. */
  hasMarkdown: boolean;
  hasMarkdownInCompletion?: boolean;
  hasSnippets: boolean;
  hasLabelDetails: boolean;
  /** It is our own extension. */
  hasOurCommands: boolean;
  mayWrite: boolean;
}

/** What a lens or an action can ask to have done with its file. */
export type Intent = "preview" | "generate" | "convert" | "showTemplate";

export function placeIn({ file, lines }: AnalyzedTemplate, span: Span): Place {
  return { file, lines, span };
}
