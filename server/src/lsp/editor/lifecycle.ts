// Keeps the messages that come before `initialize` or after `shutdown` from their handlers, as LSP prescribes.
import {
  type Connection,
  ErrorCodes,
  ExitNotification,
  InitializeRequest,
  Message,
  type MessageStrategy,
  type RequestMessage,
  ResponseError,
} from "vscode-languageserver";

/** A strategy cannot answer a request, so it hands one that is out of turn to the handler of this method. */
const OUT_OF_TURN = "$/csvTemplate/outOfTurn";

const REFUSALS = {
  starting: [ErrorCodes.ServerNotInitialized, "The server has not been initialized."],
  running: [ErrorCodes.InvalidRequest, "The server has already been initialized."],
  stopped: [ErrorCodes.InvalidRequest, "The server has been shut down."],
} as const;

export class Lifecycle implements MessageStrategy {
  phase: keyof typeof REFUSALS = "starting";

  refuseOn(connection: Connection): void {
    connection.onRequest(OUT_OF_TURN, () => {
      const [code, message] = REFUSALS[this.phase];
      return new ResponseError(code, message);
    });
  }

  handleMessage: MessageStrategy["handleMessage"] = (message, next) => {
    if (Message.isRequest(message)) {
      const refused: RequestMessage = { ...message, method: OUT_OF_TURN };
      const due = message.method === InitializeRequest.method ? "starting" : "running";
      return next(this.phase === due ? message : refused);
    }
    const isDropped =
      Message.isNotification(message) && this.phase !== "running" && message.method !== ExitNotification.method;
    return isDropped ? undefined : next(message);
  };
}
