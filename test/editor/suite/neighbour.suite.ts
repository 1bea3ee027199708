// Runs only in the editor that ../neighbour/prepare.ts sets up. Each test leaves the workspace as it found it.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { suite, suiteSetup, test } from "mocha";
import { type CodeAction, commands, DiagnosticSeverity, extensions, languages, Uri, workspace } from "vscode";
import * as h from "./helpers";

const file = (name: string): Uri => Uri.joinPath(workspace.workspaceFolders![0].uri, name);

/** Who has run a check since the last call. rust-analyzer also runs a quiet one, for build scripts. */
function checkers(): string[] {
  const log = process.env.CARGO_RUNS!;
  const lines = readFileSync(log, "utf8").split("\n");
  writeFileSync(log, "");
  return lines
    .filter((line) => / (check|clippy) /.test(line) && !/ --quiet /.test(line))
    .map((line) => (/^\S*rust-analyzer /.test(line) ? "rust-analyzer" : "we"));
}

async function save(name: string, from: string, to: string): Promise<void> {
  const editor = await h.open(file(name));
  await h.replace(editor, from, to);
  await editor.document.save();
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
  this.timeout(300_000);
  const [table, template, output] = ["shop/src/codes.csv", "shop/src/codes.csvt", "shop/src/codes.rs"];

  suiteSetup(async function () {
    if (!extensions.getExtension("rust-lang.rust-analyzer")) this.skip();
    await h.open(file(template));
    await h.waitForServer();
    // It checks once by itself, when it has loaded the project.
    const first = await h.eventually(() => checkers()[0] ?? assert.fail("no check yet"), 240_000);
    assert.equal(first, "rust-analyzer");
    await h.settle();
    checkers();
  });

  test("a cell that breaks another crate is shown there, after one run of cargo for each save", async () => {
    await save(table, "denied", "refused");
    await showsErrorsIn("app/src/main.rs");
    assert.deepEqual(checkers(), ["rust-analyzer"]);
    await save(table, "refused", "denied");
    await showsErrorsIn();
    await h.settle();
    assert.deepEqual(checkers(), ["rust-analyzer"]);
  });

  test("a wrong suffix is one error on the template, and its mend clears the output", async () => {
    await save(template, "_u16", "_u8");
    await showsErrorsIn(template, output, output, output);
    assert.equal(h.diagnosticsOf(file(template), "E0308").length, 1);
    await save(template, "_u8", "_u16");
    await showsErrorsIn();
    assert.deepEqual(checkers(), ["rust-analyzer", "rust-analyzer"]);
  });

  test("a new field of a struct is an error in the template that fills it", async () => {
    await save("shop/src/lib.rs", "pub name", "pub code: u16,\n    pub name");
    const { range } = await h.waitForDiagnostic(file(template), "E0063");
    assert.equal((await workspace.openTextDocument(file(template))).getText(range), "Fault");
    await save("shop/src/lib.rs", "pub code: u16,\n    pub name", "pub name");
    await showsErrorsIn();
    assert.deepEqual(checkers(), ["rust-analyzer", "rust-analyzer"]);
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
    await h.eventually(() => assert.deepEqual(languages.getDiagnostics(file(template)), []));
  });

  test("a template behind a feature says so, and is checked once the feature is on", async () => {
    const extra = (await h.open(file("shop/src/extra.csvt"))).document.uri;
    await h.waitForDiagnostic(extra, "output-unchecked");
    await configure("rust-analyzer.cargo.features", ["extra"]);
    await h.waitForDiagnostic(extra, "E0308");
    assert.deepEqual(h.diagnosticsOf(extra, "output-unchecked"), []);
    await configure("rust-analyzer.cargo.features", undefined);
    await showsErrorsIn();
    assert.ok(!checkers().includes("we"));
  });

  test("with checkOnSave off nobody runs cargo, unless csvTemplate.rust.check is set", async () => {
    await configure("rust-analyzer.checkOnSave", false);
    await h.settle();
    checkers();
    await save(table, "denied", "refused");
    await h.holds(file(output), /REFUSED/);
    await h.settle();
    assert.deepEqual(checkers(), []);
    await configure("csvTemplate.rust.check", "check");
    await showsErrorsIn("app/src/main.rs");
    // The output that a feature leaves out is looked for in a second run.
    assert.deepEqual(new Set(checkers()), new Set(["we"]));
    await save(table, "refused", "denied");
    await showsErrorsIn();
  });
});
