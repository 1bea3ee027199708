// What the server offers beyond standard LSP. The extension imports this file too, so it holds only names and types.
import type { Location, Position, Range, TextDocumentIdentifier } from "vscode-languageserver-types";

/** Started with this and some folders, the server only looks for a template in them. It exits with 0 if there is one. */
export const FIND_TEMPLATES = "--find-templates";

export interface InitializationOptions {
  /** When false, nothing is written, no program is run and no file outside the workspace is read. Default: true. */
  trusted?: boolean;
  /** The client implements `ClientCommand`, and wants the notifications below. */
  clientCommands?: boolean;
  /** The rust-analyzer that the editor itself runs. It stands in for an empty `rust.analyzer` setting. */
  rustAnalyzer?: string;
}

/** The `csvTemplate` section of the editor's settings. */
export interface EditorSettings {
  generateOnSave: boolean;
  rust: {
    /** What cargo runs after each generation. */
    check: "check" | "clippy" | "off";
    /** A path, `off`, or empty for the editor's own rust-analyzer, else the one on `PATH`. */
    analyzer: string;
  };
}

/** Run with `workspace/executeCommand`. The server shows failures itself, with `window/showMessage`. */
export const ServerCommand = {
  /** `[templateUri]`. Generates from what is saved. */
  generateFile: "csvTemplate.generateFile",
  /** `[]` */
  generateWorkspace: "csvTemplate.generateWorkspace",
  /** `[tableUri]`. Writes a starter beside the table and opens it. */
  createTemplate: "csvTemplate.createTemplate",
  /** `[rustFileUri]` */
  convertToTemplate: "csvTemplate.convertToTemplate",
  /** `[generatedFileUri]` */
  showTemplate: "csvTemplate.showTemplate",
} as const;

export const ClientCommand = {
  /** `[templateUri]`, as a string. */
  openPreview: "csvTemplate.openPreview",
} as const;

export const Method = {
  /** Request: `ExpandParams` → `ExpandResult`. */
  expand: "csvTemplate/expand",
  /** Request: `PreviewPositionParams` with a position in the template → `Range[]` in the expansion. */
  producedRanges: "csvTemplate/producedRanges",
  /** Request: `PreviewPositionParams` with a position in the expansion → `Origin | null`. */
  origin: "csvTemplate/origin",
  /** Notification: `ExpandParams`. The template or one of its tables changed, so its expansion may have. */
  expansionChanged: "csvTemplate/expansionChanged",
  /** Notification: `GenerationStatus`. */
  generationStatus: "csvTemplate/generationStatus",
} as const;

export interface ExpandParams {
  textDocument: TextDocumentIdentifier;
}

export interface ExpandResult {
  /** While `stale`, the last good text that this request returned, or nothing. */
  text: string;
  /** The template has errors, so `text` is not its expansion. */
  stale: boolean;
  /** The first error, while `stale`. */
  error?: string;
  /** `text` is only the start of a huge expansion, and ends with a comment that says so. */
  truncated: boolean;
}

export interface PreviewPositionParams extends ExpandParams {
  position: Position;
}

export type ProducedRanges = Range[];

export interface Origin {
  template: Location;
  /** The cell behind a substitution, or the first row of the group behind other repeated text. */
  cell?: Location;
}

export interface GenerationStatus {
  /** The template. */
  uri: string;
  /** `unknown`: the template or its output was deleted, so the last result says nothing any more. */
  state: "generating" | "generated" | "failed" | "unknown";
  message: string;
  /** While `generated`: why the output is known not to compile. */
  compileError?: string;
}
