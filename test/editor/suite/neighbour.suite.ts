// Runs only in the editor that ../neighbour/prepare.ts sets up. Each test leaves the workspace as it found it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { suite, suiteSetup, test } from "mocha";
import { type CodeAction, commands, DiagnosticSeverity, extensions, languages, Uri, workspace } from "vscode";
import * as h from "./helpers";

const file = (name: string): Uri => Uri.joinPath(workspace.workspaceFolders![0].uri, name);

/** Loading a project takes minutes on a busy machine. */
const PATIENCE = 240_000;
let counted = 0;

/** The checks that are not counted yet. rust-analyzer also runs a quiet one, for build scripts. */
function newRuns(): { pid: number; by: string }[] {
  return readFileSync(process.env.CARGO_RUNS!, "utf8")
    .split("\n")
    .filter((line) => / (check|clippy) /.test(line) && !/ --quiet /.test(line))
    .slice(counted)
    .map((line) => ({ pid: parseInt(line), by: /^\d+ \S*rust-analyzer /.test(line) ? "rust-analyzer" : "we" }));
}

/** Waits until a check has run and none is running. Gives who ran those since the last call. */
function checkers(): Promise<string[]> {
  return h.eventually(() => {
    const runs = newRuns();
    assert.ok(runs.length > 0, "no check has started");
    for (const { pid } of runs) assert.throws(() => process.kill(pid, 0), "a check still runs");
    counted += runs.length;
    return runs.map(({ by }) => by);
  }, PATIENCE);
}

async function change(name: string, from: string, to: string): Promise<void> {
  const editor = await h.open(file(name));
  await h.replace(editor, from, to);
  await editor.document.save();
}

/** Each save is followed by one run of cargo, which is rust-analyzer's. */
async function save(name: string, from: string, to: string): Promise<void> {
  await change(name, from, to);
  assert.deepEqual(await checkers(), ["rust-analyzer"]);
}

/** Of cargo or of ours. rust-analyzer's own come when it pleases. */
function errors(): string[] {
  return languages
    .getDiagnostics()
    .flatMap(([uri, list]) =>
      list
        .filter(({ severity, source }) => severity === DiagnosticSeverity.Error && source !== "rust-analyzer")
        .map(() => workspace.asRelativePath(uri)),
    )
    .sort();
}

function showsErrorsIn(...names: string[]): Promise<void> {
  return h.eventually(() => assert.deepEqual(errors(), names));
}

async function configure(name: string, value: unknown): Promise<void> {
  await workspace.getConfiguration().update(name, value, true);
}

suite("beside rust-analyzer:", function () {
  this.timeout(3 * PATIENCE);
  const [table, template, output] = ["shop/src/codes.csv", "shop/src/codes.csvt", "shop/src/codes.rs"];

  suiteSetup(async function () {
    if (!extensions.getExtension("rust-lang.rust-analyzer")) this.skip();
    await h.open(file(template));
    await h.waitForServer();
    // It checks once by itself, when it has loaded the project.
    assert.deepEqual(new Set(await checkers()), new Set(["rust-analyzer"]));
  });

  test("a cell that breaks another crate is shown there, after one run of cargo for each save", async () => {
    await save(table, "denied", "refused");
    await showsErrorsIn("app/src/main.rs");
    await save(table, "refused", "denied");
    await showsErrorsIn();
  });

  test("a wrong suffix is one error on the template, and its mend clears the output", async () => {
    await save(template, "_u16", "_u8");
    await showsErrorsIn(template, output, output, output);
    assert.equal(h.diagnosticsOf(file(template), "E0308").length, 1);
    await save(template, "_u8", "_u16");
    await showsErrorsIn();
  });

  test("a new field of a struct is an error in the template that fills it", async () => {
    await save("shop/src/lib.rs", "pub name", "pub code: u16,\n    pub name");
    const { range } = await h.waitForDiagnostic(file(template), "E0063");
    assert.equal((await workspace.openTextDocument(file(template))).getText(range), "Fault");
    await save("shop/src/lib.rs", "pub code: u16,\n    pub name", "pub name");
    await showsErrorsIn();
  });

  test("an error of one row marks its cell", async () => {
    await save(table, "denied,5", "denied,5\nnot found,7");
    await h.waitForDiagnostic(file(table), "E0428");
    await save(table, "denied,5\nnot found,7", "denied,5");
    await showsErrorsIn();
  });

  test("rustc's fix is offered in the template", async () => {
    await save(template, "use crate::Fault;", "use crate::Fault;\nuse std::fmt;");
    const { range } = await h.waitForDiagnostic(file(template), "unused_imports");
    const fix = await h.eventually(async () => {
      const actions = await commands.executeCommand<CodeAction[]>(
        "vscode.executeCodeActionProvider",
        file(template),
        range,
        "quickfix",
        9,
      );
      return actions.find(({ title }) => /^Remove/.test(title)) ?? assert.fail(JSON.stringify(actions));
    });
    await workspace.applyEdit(fix.edit!);
    const document = await workspace.openTextDocument(file(template));
    assert.doesNotMatch(document.getText(), /fmt/);
    await document.save();
    assert.deepEqual(await checkers(), ["rust-analyzer"]);
    await h.eventually(() => assert.deepEqual(languages.getDiagnostics(file(template)), []));
  });

  test("with checkOnSave off nobody runs cargo, unless csvTemplate.rust.check is set", async () => {
    await configure("rust-analyzer.checkOnSave", false);
    await change(table, "denied", "refused");
    await h.holds(file(output), /REFUSED/);
    await h.settle();
    assert.deepEqual(newRuns(), []);
    await configure("csvTemplate.rust.check", "check");
    await showsErrorsIn("app/src/main.rs");
    await change(table, "refused", "denied");
    await showsErrorsIn();
    // The output that a feature leaves out is looked for in a second run.
    assert.deepEqual(new Set(await checkers()), new Set(["we"]));
    await configure("csvTemplate.rust.check", undefined);
    await configure("rust-analyzer.checkOnSave", undefined);
  });

  // Last, since rust-analyzer decides when and how often it checks after a change of features.
  test("a template behind a feature says so exactly while the feature is off, and is checked while it is on", async () => {
    const extra = (await h.open(file("shop/src/extra.csvt"))).document.uri;
    const showsOnly = (...codes: string[]): Promise<void> =>
      h.eventually(() => {
        const shown = ["output-unchecked", "E0308"].filter((code) => h.diagnosticsOf(extra, code).length > 0);
        assert.deepEqual(shown, codes);
      }, PATIENCE);
    await showsOnly("output-unchecked");
    await configure("rust-analyzer.cargo.features", ["extra"]);
    await showsOnly("E0308");
    await change("shop/src/extra.csvt", "String", "usize");
    await showsErrorsIn();
    // From here on cargo reports nothing, so only the new features can change what is shown.
    await configure("rust-analyzer.cargo.features", undefined);
    await showsOnly("output-unchecked");
    await configure("rust-analyzer.cargo.features", ["extra"]);
    await showsOnly();
    assert.ok(!(await checkers()).includes("we"));
    await configure("rust-analyzer.cargo.features", undefined);
    await change("shop/src/extra.csvt", "usize", "String");
  });
});
