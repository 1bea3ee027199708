// Makes failures visible to the user.
import { commands, window, type Disposable } from "vscode";

/** Registers a command whose errors are shown as messages, however it was invoked. */
export function registerCommand(id: string, run: (argument: unknown) => Promise<void> | void): Disposable {
  return commands.registerCommand(id, async (argument: unknown) => {
    try {
      await run(argument);
    } catch (error) {
      void window.showErrorMessage(messageOf(error));
    }
  });
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
