// How our extension connects the server to the rust-analyzer extension. Other clients have no use for this.
import type { Diagnostic } from "vscode-languageserver-types";

export const AnalyzerMethod = {
  /** Request to the client: `null` → `boolean`, whether that extension's server runs. */
  isRunning: "csvTemplate/analyzer/isRunning",
  /** Request to the client: `AnalyzerMessage` → that server's answer. */
  request: "csvTemplate/analyzer/request",
  /** Notification to the client: `AnalyzerMessage`. */
  notify: "csvTemplate/analyzer/notify",
  /** Notification to the server: `RelayedDiagnostics`. */
  diagnostics: "csvTemplate/analyzer/diagnostics",
  /** Notification to the server: `null`. That server sees the project anew, as after loading or a change of features. */
  changed: "csvTemplate/analyzer/changed",
} as const;

export interface AnalyzerMessage {
  method: string;
  params: object;
}

/** All that cargo has told rust-analyzer of one file. */
export interface RelayedDiagnostics {
  uri: string;
  diagnostics: RelayedDiagnostic[];
}

/** Without a code, since the extension writes a link over it. */
export interface RelayedDiagnostic extends Pick<Diagnostic, "range" | "relatedInformation"> {
  message: string;
  /** As rustc prints it, without colours. */
  rendered: string;
}
