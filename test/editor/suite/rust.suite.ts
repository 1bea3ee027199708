import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { suite, suiteSetup, test } from "mocha";
import {
  commands,
  type CompletionList,
  DiagnosticSeverity,
  type Hover,
  languages,
  type MarkdownString,
  type Uri,
} from "vscode";
import * as h from "./helpers";

const LIBRARY = "pub mod faults;\npub struct Meters(pub u32);\nimpl Meters {\n    pub fn in_feet(&self) {}\n}\n";

const ENUM = "pub enum Fault {\n    #rows { #Type({name}) = #({code}), }\n}";

/** Where one is missing, test/rust says so, and fails in CI. */
function works(program: string): boolean {
  const folders = (process.env.PATH ?? "").split(path.delimiter);
  return folders.some((folder) => spawnSync(path.join(folder, program), ["--version"]).status === 0);
}

function createPackage(template: string): (name: string) => Uri {
  const file = h.createFiles({ "Cargo.toml": '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n' });
  mkdirSync(file("src").fsPath);
  writeFileSync(file("src/lib.rs").fsPath, LIBRARY);
  writeFileSync(file("src/table.csv").fsPath, "name,code\nnot found,4\ndenied,5\ntoo large,6\n");
  writeFileSync(file("src/faults.csvt").fsPath, template);
  return file;
}

suite("rust:", function () {
  this.timeout(300_000);
  suiteSetup(function () {
    if (!works("cargo")) this.skip();
  });

  test("a cell that repeats a discriminant shows rustc's error on the template and on both cells", async () => {
    const file = createPackage(h.call(ENUM));
    const template = (await h.open(file("src/faults.csvt"))).document;
    await h.waitForServer();
    const table = await h.open(file("src/table.csv"));
    await h.replace(table, "6", "4");
    await table.document.save();
    const error = await h.waitForDiagnostic(template.uri, "E0081");
    assert.deepEqual([error.source, error.severity], ["rustc", DiagnosticSeverity.Error]);
    assert.equal(template.getText(error.range), "pub enum Fault");
    await h.eventually(() => {
      const cells = h
        .diagnosticsOf(table.document.uri, "E0081")
        .map(({ range }) => [range.start.line, table.document.getText(range)]);
      assert.deepEqual(cells, [
        [1, "4"],
        [3, "4"],
      ]);
    });

    const output = (await h.open(file("src/faults.rs"))).document;
    const hovers = await commands.executeCommand<Hover[]>(
      "vscode.executeHoverProvider",
      output.uri,
      h.inside(output, "Denied"),
    );
    assert.match((hovers[0].contents[0] as MarkdownString).value, /table\.csv, line 3/);

    await h.replace(await h.open(table.document.uri), "large,4", "large,6");
    await table.document.save();
    await h.eventually(() =>
      assert.deepEqual(
        [template.uri, table.document.uri].flatMap((uri) => languages.getDiagnostics(uri)),
        [],
      ),
    );
  });

  test("a method of the crate's own type is completed in a half-typed #rows block", async function () {
    if (!works("rust-analyzer")) this.skip();
    const editor = await h.open(createPackage(h.call("pub fn f() {\n    // here\n}"))("src/faults.csvt"));
    await h.waitForServer();
    await h.replace(editor, "// here", "#rows { drop(crate::Meters(#({code})).in");
    const { uri } = editor.document;
    const position = h.rangeOf(editor.document, ").in").end;
    const { items } = await commands.executeCommand<CompletionList>(
      "vscode.executeCompletionItemProvider",
      uri,
      position,
    );
    assert.ok(
      items.some(({ filterText }) => filterText === "in_feet"),
      JSON.stringify(items.map(({ label }) => label)),
    );
  });
});
