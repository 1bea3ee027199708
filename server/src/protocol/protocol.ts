// What the server offers beyond standard LSP. The extension imports this file too, so it holds only names and types.
import type { Location, Position, Range, TextDocumentIdentifier } from "vscode-languageserver-types";

/** Started with one of these and some folders, the server only looks in them. It exits with 0 if it finds something. */
export const Search = {
  /** A `.csvt` file, or a Rust file with a call. */
  templates: "--find-templates",
  /** A `.csvt` file. No Rust file is read for this. */
  standalone: "--find-standalone",
} as const;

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
    /** What cargo runs after each generation. If the user has not set it, rust-analyzer's settings decide. */
    check?: "check" | "clippy" | "off";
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
  /** `[tableUri]`. Opens the table's template, after writing a starter if it has none. */
  createTemplate: "csvTemplate.createTemplate",
  /** `[rustFileUri]` */
  convertToTemplate: "csvTemplate.convertToTemplate",
  /** `[generatedFileUri]` */
  showTemplate: "csvTemplate.showTemplate",
  /** `[generatedFileUri]`. Moves the edit of that file into its template and cells, with `workspace/applyEdit`. */
  moveEdit: "csvTemplate.moveEdit",
  /** `[edit]`. What a code action runs for a client that takes only commands. */
  applyEdit: "csvTemplate.applyEdit",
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
  /** Request: `PreviewPositionParams` with a position in the expansion, or in a generated file → `Origin | null`. */
  origin: "csvTemplate/origin",
  /** Notification: `ExpandParams`. The template or one of its tables changed, so its expansion may have. */
  expansionChanged: "csvTemplate/expansionChanged",
  /** Notification: `GenerationStatus`. */
  generationStatus: "csvTemplate/generationStatus",
  /** Request: `ExpandParams` → `string | null`, the text that generating would write now. */
  proposedOutput: "csvTemplate/proposedOutput",
  /** Request to the client: `ExpandParams` → `null`, once the template is open with its preview. */
  showWithPreview: "csvTemplate/showWithPreview",
  /** Request to the client: `DiffParams` → `null`, once it shows what overwriting the output would change. */
  showDiff: "csvTemplate/showDiff",
  /** Request to the client: `SaveParams` → `null`, once those documents are saved, in that order. */
  save: "csvTemplate/save",
  /** Request to the client: `ChooseParams` → `string | null`, the user's choice. */
  choose: "csvTemplate/choose",
} as const;

export interface ExpandParams {
  textDocument: TextDocumentIdentifier;
  /** Cuts the expansion soon after this many characters, rather than after 1 MB. */
  maxLength?: number;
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
  /**
   * `stale`: the output is not what the template gives, and was not to be written.
   * `unknown`: the last result says nothing any more, since a file was deleted or there is an `unsavedError`.
   */
  state: "generating" | "generated" | "stale" | "failed" | "unknown";
  message: string;
  /** While `generated`: why the output is known not to compile. */
  compileError?: string;
  /** While `unknown`: the output is fresh, but the text in the editor has this error. */
  unsavedError?: string;
}

export interface DiffParams {
  template: string;
  output: string;
}

export interface SaveParams {
  uris: string[];
}

/** Added to `window/showMessageRequest` for our extension. */
export interface QuestionOptions {
  /** A command waits for the answer, so the question must not fade. */
  isModal?: boolean;
}

export interface ChooseParams {
  question: string;
  choices: string[];
}
