// The editor at the other end: what it can do, and the ways to address its user.
import {
  CancellationToken,
  type ClientCapabilities,
  type Connection,
  type InitializeParams,
  MessageType,
  ShowMessageNotification,
  ShowMessageRequest,
  type WorkDoneProgressServerReporter,
} from "vscode-languageserver";
import { type ChooseParams, type InitializationOptions, Method, type QuestionOptions } from "../../protocol/protocol";
import type { Abilities } from "../../service/snapshot";
import { Configuration, type Settings } from "./configuration";

const PROGRESS_DELAY_MILLISECONDS = 400;

export class Client {
  readonly capabilities: ClientCapabilities;
  readonly isTrusted: boolean;
  readonly hasOurCommands: boolean;
  readonly abilities: Abilities;
  /** The rust-analyzer that the editor itself runs, if it has said so. */
  readonly rustAnalyzer?: string;
  readonly configuration: Configuration;
  /** It has refused a question. Editors that can ask do not all say so beforehand. */
  cannotAsk = false;
  private unanswered?: string;
  private readonly shownOnce = new Set<string>();

  constructor(
    readonly connection: Connection,
    params: InitializeParams,
  ) {
    const options = params.initializationOptions as InitializationOptions | null | undefined;
    this.capabilities = params.capabilities ?? {};
    this.isTrusted = options?.trusted !== false;
    this.hasOurCommands = options?.clientCommands === true;
    if (typeof options?.rustAnalyzer === "string") this.rustAnalyzer = options.rustAnalyzer;
    this.configuration = new Configuration(connection, this.capabilities);
    const { hover, completion } = this.capabilities.textDocument ?? {};
    this.abilities = {
      hasMarkdown: hover?.contentFormat?.[0] === "markdown",
      hasMarkdownInCompletion: completion?.completionItem?.documentationFormat?.[0] === "markdown",
      hasSnippets: completion?.completionItem?.snippetSupport === true,
      hasLabelDetails: completion?.completionItem?.labelDetailsSupport === true,
      hasOurCommands: this.hasOurCommands,
      mayWrite: this.isTrusted,
    };
  }

  /** Those in force for a file or folder, with defaults for what is missing or wrong. */
  settings(scopeUri?: string): Promise<Settings> {
    return this.configuration.of(scopeUri);
  }

  show(type: MessageType, message: string): void {
    this.inBackground(
      this.connection.sendNotification(ShowMessageNotification.type, { type, message: inert(message) }),
    );
  }

  /** For what would otherwise be said at every save or key. */
  showOnce(type: MessageType, message: string): void {
    if (!this.shownOnce.has(message)) this.show(type, message);
    this.shownOnce.add(message);
  }

  /** The action that the user chose, if any. An editor that cannot ask shows the message, followed by `otherwise`. */
  async ask(
    message: string,
    actions: readonly string[],
    otherwise: string,
    type: MessageType = MessageType.Warning,
    token = CancellationToken.None,
    options: QuestionOptions = {},
  ): Promise<string | undefined> {
    try {
      const question = { type, message: inert(message), actions: actions.map((title) => ({ title })), ...options };
      return (await this.connection.sendRequest(ShowMessageRequest.type, question, token))?.title;
    } catch {
      if (token.isCancellationRequested) return undefined;
      this.cannotAsk = true;
      this.show(type, `${message} ${otherwise}`);
      return undefined;
    }
  }

  /** Where the editor cannot ask, running the command a second time is the answer. */
  async confirm(question: string, action: string): Promise<boolean> {
    if (this.unanswered === question) {
      this.unanswered = undefined;
      return true;
    }
    const otherwise = `To ${action.toLowerCase()}, run the command again.`;
    const options = this.hasOurCommands ? { isModal: true } : {};
    const choice = await this.ask(question, [action], otherwise, MessageType.Warning, undefined, options);
    if (this.cannotAsk) this.unanswered = question;
    return choice === action;
  }

  /** For the next step of a command. Our extension takes the answer from the keyboard. */
  async choose(question: string, choices: string[], otherwise: string): Promise<string | undefined> {
    if (!this.hasOurCommands) return this.ask(question, choices, otherwise, MessageType.Info);
    const params: ChooseParams = { question: inert(question), choices };
    return (await this.connection.sendRequest<string | null>(Method.choose, params)) ?? undefined;
  }

  async reveal(uri: string, name: string): Promise<void> {
    if (this.capabilities.window?.showDocument?.support)
      await this.connection.window.showDocument({ uri, takeFocus: true });
    else this.show(MessageType.Info, `See ${name}.`);
  }

  /** For the notifications that only our own extension knows. */
  notify(method: string, params: object): void {
    if (this.hasOurCommands) this.inBackground(this.connection.sendNotification(method, params));
  }

  /** For work that nobody waits for. Its failure is logged. */
  inBackground(work: Promise<unknown>): void {
    work.catch((error: unknown) => this.log(error));
  }

  log(error: unknown): void {
    this.connection.console.error(error instanceof Error ? (error.stack ?? error.message) : String(error));
  }

  /** Shows progress only for work that turns out to be long. */
  async withProgress<Result>(title: string, work: Promise<Result>): Promise<Result> {
    if (!this.capabilities.window?.workDoneProgress) return work;
    let shown: Promise<WorkDoneProgressServerReporter> | undefined;
    const timer = setTimeout(() => {
      shown = this.connection.window.createWorkDoneProgress();
      this.inBackground(shown.then((progress) => progress.begin(inert(title))));
    }, PROGRESS_DELAY_MILLISECONDS);
    try {
      return await work;
    } finally {
      clearTimeout(timer);
      if (shown) this.inBackground(shown.then((progress) => progress.done()));
    }
  }
}

/** VS Code makes links of `[text](command:…)` in a message, and ours quote users' text. */
function inert(message: string): string {
  return message.replaceAll("](", "] (");
}
