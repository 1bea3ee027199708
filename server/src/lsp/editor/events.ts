// All that can happen to the server, other than a request. Each part posts its events, and the main loop acts on them.
import type { Checked } from "../../host/files/project";
import type { RelayedDiagnostic } from "../../protocol/analyzer";

/** A template as the editor has it now. */
export interface Current extends Checked {
  /** Absent for a template that is not open. */
  version?: number;
}

export type Event =
  /** The client is ready for requests. */
  | { kind: "initialized" }
  | { kind: "opened" | "edited" | "closed"; file: string }
  /** Files or folders have appeared, changed or vanished, whoever noticed. */
  | { kind: "changedOnDisk"; paths: readonly string[] }
  | { kind: "foldersChanged"; added: string[]; removed: string[] }
  | { kind: "settingsChanged" }
  /** The editor's rust-analyzer shows other diagnostics of cargo's in this file. */
  | { kind: "relayed"; file: string; diagnostics: RelayedDiagnostic[] }
  /** It sees the project anew, and may hold other outputs than before. */
  | { kind: "analyzerChanged" }
  | { kind: "analysisOutdated"; file: string }
  /** Without `current`, the editor no longer shows anything of this template. */
  | { kind: "analyzed"; file: string; current?: Current }
  /** The worker has looked at the output of `template`. With `needsCargo`, the compiler should see it too. */
  | { kind: "jobFinished"; template: string; needsCargo: boolean };

export type Post = (event: Event) => void;
