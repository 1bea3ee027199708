// The worker's entry point: it runs the server's jobs, and ends when the server does.
import {
  createMessageConnection,
  IPCMessageReader,
  IPCMessageWriter,
  LSPErrorCodes,
  ResponseError,
} from "vscode-languageserver/node";
import { isConfinedTo } from "../../host/files/confinement";
import { onLocked } from "../../host/files/locks";
import { Project } from "../../host/files/project";
import { reasonOf } from "../../host/files/read";
import { Jobs } from "./jobs";
import { Changed, HasUnsavedEdits, type JobRequest, Locked, RunJob } from "./messages";

export function work(): void {
  const connection = createMessageConnection(new IPCMessageReader(process), new IPCMessageWriter(process));
  let roots: JobRequest["confinedTo"] = [];
  const project = new Project(
    (file) => !roots || isConfinedTo(roots, file),
    () => !roots,
  );
  const jobs = new Jobs(project, (file) => connection.sendRequest(HasUnsavedEdits, { file }));

  connection.onRequest(RunJob, async ({ name, input, confinedTo }, token) => {
    roots = confinedTo;
    const cancellation = new AbortController();
    token.onCancellationRequested(() => cancellation.abort());
    try {
      return await jobs[name](input as never, cancellation.signal);
    } catch (error) {
      throw new ResponseError(LSPErrorCodes.RequestFailed, reasonOf(error));
    }
  });
  connection.onNotification(Changed, ({ paths }) => paths.forEach((file) => project.tables.distrust(file)));
  onLocked((lock) => void connection.sendNotification(Locked, lock));
  process.on("disconnect", () => process.exit());
  connection.listen();
}
