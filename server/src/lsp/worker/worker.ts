// The server's handle on its worker. That is a process and no thread, since V8 may end a whole process that runs out
// of memory, and since only its end surely gives the memory of large tables back.
import {
  CancellationToken,
  createMessageConnection,
  IPCMessageReader,
  IPCMessageWriter,
  type MessageConnection,
} from "vscode-languageserver/node";
import { Lines } from "../../../../shared/src/toolkit";
import { noteLock } from "../../host/files/locks";
import { type Fork, forkOurselves } from "../../host/tools/fork";
import type { Workspace } from "../editor/workspace";
import type { Jobs } from "./jobs";
import { Changed, HasUnsavedEdits, type JobRequest, Locked, RunJob, WORKER_FLAG } from "./messages";

/** Saves come in bursts, and each would otherwise read its tables again. The variable is for tests. */
const IDLE_MILLISECONDS = Number(process.env.CSV_TEMPLATE_WORKER_IDLE ?? 30_000);

interface Process {
  child: Fork;
  connection: MessageConnection;
  /** For each job under way, the way to fail it. */
  failures: Set<(error: Error) => void>;
}

class WorkerDied extends Error {
  constructor(
    message: string,
    /** It had other jobs too, so this one may be innocent. */
    readonly wasShared: boolean,
  ) {
    super(message);
  }
}

export class Worker {
  private process?: Process;
  private idleTimer?: NodeJS.Timeout;
  private retries: Promise<unknown> = Promise.resolve();

  constructor(private readonly workspace: Workspace) {}

  /** Starts the worker if need be. Rejects with the reason if the job throws, or the worker dies of it. */
  async run<Name extends keyof Jobs>(
    name: Name,
    input: Parameters<Jobs[Name]>[0],
    token = CancellationToken.None,
  ): Promise<Awaited<ReturnType<Jobs[Name]>>> {
    const { client, roots } = this.workspace;
    const send = (): Promise<unknown> =>
      this.send({ name, input, confinedTo: client.isTrusted ? undefined : roots }, token);
    const result = await send().catch((error: unknown) => {
      if (!(error instanceof WorkerDied && error.wasShared)) throw error;
      // One at a time, so that only the job that is to blame fails.
      return (this.retries = this.retries.then(send, send));
    });
    restoreLines(result);
    return result as Awaited<ReturnType<Jobs[Name]>>;
  }

  noteChanges(paths: readonly string[]): void {
    this.process?.connection.sendNotification(Changed, { paths }).catch(() => {});
  }

  /** The jobs under way are never answered. */
  stop(): void {
    this.process?.failures.clear();
    this.process?.child.kill();
    this.process = undefined;
  }

  private async send(request: JobRequest, token: CancellationToken): Promise<unknown> {
    clearTimeout(this.idleTimer);
    const { connection, failures } = (this.process ??= this.start());
    let fail!: (error: Error) => void;
    try {
      return await new Promise((resolve, reject) => {
        failures.add((fail = reject));
        connection.sendRequest(RunJob, request, token).then(resolve, reject);
      });
    } finally {
      failures.delete(fail);
      if (this.process?.failures === failures && failures.size === 0)
        this.idleTimer = setTimeout(() => this.stop(), IDLE_MILLISECONDS).unref();
    }
  }

  private start(): Process {
    const failures: Process["failures"] = new Set();
    const child = forkOurselves(WORKER_FLAG, (fate) => {
      if (this.process?.child === child) this.process = undefined;
      for (const fail of failures) fail(new WorkerDied(`the worker ${fate}`, failures.size > 1));
      connection.dispose();
    });
    const connection = createMessageConnection(new IPCMessageReader(child), new IPCMessageWriter(child));
    connection.onRequest(HasUnsavedEdits, ({ file }) => this.workspace.documents.unsavedText(file) !== undefined);
    connection.onNotification(Locked, noteLock);
    connection.listen();
    return { child, connection, failures };
  }
}

/** A message carries the fields of an object, but not its class. */
function restoreLines(value: unknown): void {
  if (typeof value !== "object" || value === null) return;
  for (const [key, inner] of Object.entries(value)) {
    if (key === "lines") Object.setPrototypeOf(inner, Lines.prototype);
    else restoreLines(inner);
  }
}
