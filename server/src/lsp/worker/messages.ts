// What the server and its worker say to each other.
import { NotificationType, RequestType } from "vscode-languageserver";
import type { Lock } from "../../host/files/locks";
import type { Jobs } from "./jobs";

/** Started with this argument, the server's bundle is the worker. */
export const WORKER_FLAG = "--worker";

export interface JobRequest {
  name: keyof Jobs;
  input: unknown;
  /** In a workspace that is not trusted: the only folders that may be read. */
  confinedTo?: readonly string[];
}

export const RunJob = new RequestType<JobRequest, unknown, void>("runJob");
/** To the worker: these files have changed, whatever their stamps say. */
export const Changed = new NotificationType<{ paths: readonly string[] }>("changed");
/** To the server, as the last thing before an output is replaced. */
export const HasUnsavedEdits = new RequestType<{ file: string }, boolean, void>("hasUnsavedEdits");
/** To the server, which watches the file until it is free. */
export const Locked = new NotificationType<Lock>("locked");
