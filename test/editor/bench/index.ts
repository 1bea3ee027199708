// Runs in VS Code's extension host for the benchmark's section `preview`: types into `typed.csvt`, with and without a preview.
import { writeFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { commands, CompletionItemKind, languages, Range, Uri, window, workspace, type CompletionList } from "vscode";

export interface Times {
  completion: number[];
  diagnostics: number[];
  preview: number[];
}

const turns = 4;
const keysPerTurn = 8;
/** Brisk typing. */
const keyPause = 150;
/** Each key counts these up: in the conditions, so that no cache has the answer, and in the preview's first line. */
const counter = /key\d{4}/g;

export async function run(): Promise<void> {
  const editor = await window.showTextDocument(Uri.joinPath(workspace.workspaceFolders![0]!.uri, "typed.csvt"));
  const { document } = editor;
  const column = document.positionAt(Number(process.env.BENCH_COMPLETION_OFFSET));
  // The template always has one warning, which is a new object each time that the server publishes.
  const warning = (): unknown => languages.getDiagnostics(document.uri).find(({ code }) => code === "never-matches");
  const isPreviewed = (text: string): boolean =>
    window.visibleTextEditors.some(
      (one) => one !== editor && one.document.getText(new Range(0, 0, 3, 0)).includes(text),
    );
  let typed = "key1000";

  async function type(times: Times, hasPreview: boolean): Promise<void> {
    typed = `key${Number(typed.slice(3)) + 1}`;
    const before = warning();
    const start = performance.now();
    const time = async (work: Thenable<unknown>, series: number[]): Promise<void> => {
      await work;
      series.push(performance.now() - start);
    };
    await editor.edit((edit) => {
      for (const { index } of document.getText().matchAll(counter))
        edit.replace(new Range(document.positionAt(index), document.positionAt(index + typed.length)), typed);
    });
    const completing = commands
      .executeCommand<CompletionList>("vscode.executeCompletionItemProvider", document.uri, column)
      .then(
        ({ items }) =>
          items.some(({ kind }) => kind !== CompletionItemKind.Snippet) ||
          Promise.reject(new Error("Nothing was completed.")),
      );
    await Promise.all([
      time(completing, times.completion),
      time(
        until(() => warning() !== before),
        times.diagnostics,
      ),
      hasPreview &&
        time(
          until(() => isPreviewed(typed)),
          times.preview,
        ),
    ]);
    await sleep(keyPause);
  }

  const noTimes = (): Times => ({ completion: [], diagnostics: [], preview: [] });
  const [closed, open] = [noTimes(), noTimes()];
  await until(() => warning() !== undefined);
  for (let key = 0; key < keysPerTurn; key++) await type(noTimes(), false);
  for (let turn = 0; turn < turns; turn++) {
    for (let key = 0; key < keysPerTurn; key++) await type(closed, false);
    await commands.executeCommand("csvTemplate.openPreview", document.uri);
    await until(() => isPreviewed(typed));
    await sleep(1000);
    for (let key = 0; key < keysPerTurn; key++) await type(open, true);
    await window.tabGroups.close(window.tabGroups.all[1]!);
    await sleep(1000);
  }
  writeFileSync(process.env.BENCH_REPORT!, JSON.stringify({ closed, open }));
}

/** The editor's own events are put off by a few hundredths of a second, which would flatter the ratios. */
async function until(holds: () => boolean): Promise<void> {
  for (const deadline = Date.now() + 40_000; !holds(); await sleep(2))
    if (Date.now() > deadline) throw new Error(`Gave up waiting for ${holds.toString()}`);
}
