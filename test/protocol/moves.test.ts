import assert from "node:assert/strict";
import { mkdirSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import type { CodeAction, RenameFile, WorkspaceEdit } from "vscode-languageserver";
import { AnalyzerMethod } from "../../server/src/protocol/analyzer";
import { editsForMoves } from "../../server/src/service/moves";
import { applyEdits } from "../../shared/src/toolkit";
import { remove, rename } from "../support/disk";
import type { LspClient } from "../support/lsp-client";
import { call, check, isSound } from "./fixtures";
import { EXTENSION, holds, status } from "./outputs";

const BODY = "#each { const N: u8 = #({n}); }";

/** Moves files as an editor does, and saves what that has edited. Gives the further moves that the server asked for. */
async function move(client: LspClient, moves: Record<string, string>): Promise<string[]> {
  const files = Object.entries(moves).map(([from, to]) => ({ oldUri: client.uri(from), newUri: client.uri(to) }));
  const changes =
    (await client.request<WorkspaceEdit | null>("workspace/willRenameFiles", { files }))?.documentChanges ?? [];
  const edits = changes.filter((change) => "textDocument" in change);
  const further = changes.flatMap((change) => ("oldUri" in change ? [change] : []));
  client.apply({ documentChanges: edits });
  // VS Code asks about the further moves too.
  if (further.length > 0) assert.equal(await client.request("workspace/willRenameFiles", { files: further }), null);
  for (const name of edits.map(({ textDocument }) => client.name(textDocument.uri))) {
    client.write(name, client.text(name));
    client.close(name);
  }
  for (const { oldUri, newUri } of [...further, ...files]) {
    mkdirSync(path.dirname(client.path(client.name(newUri))), { recursive: true });
    rename(client.path(client.name(oldUri)), client.path(client.name(newUri)));
  }
  for (const { textDocument } of edits) client.touch(client.name(textDocument.uri));
  client.notify("workspace/didRenameFiles", { files: [...further, ...files] });
  return further.map(({ oldUri, newUri }) => `${client.name(oldUri)} ${client.name(newUri)}`);
}

check(
  "paths follow a table, a template and a folder, and an output follows its template",
  { "data/t.csv": "n\n1\n", "src/a.csvt": call(BODY, "../data/t.csv"), "src/b.rs": call(BODY, "../data/t.csv") },
  async (client) => {
    await status(client, "src/a.csvt", "generated");
    await move(client, { "data/t.csv": "data/u.csv" });
    for (const name of ["src/a.csvt", "src/b.rs"]) assert.equal(client.read(name), call(BODY, "../data/u.csv"));
    await move(client, { data: "src/tables" });
    assert.equal(client.read("src/a.csvt"), call(BODY, "tables/u.csv"));
    assert.deepEqual(await move(client, { src: "lib" }), []);
    assert.equal(client.read("lib/a.csvt"), call(BODY, "tables/u.csv"));

    assert.deepEqual(await move(client, { "lib/a.csvt": "lib/deep/c.csvt" }), ["lib/a.rs lib/deep/c.rs"]);
    assert.equal(client.read("lib/deep/c.csvt"), call(BODY, "../tables/u.csv"));
    await holds(client, "lib/deep/c.rs", /from "c\.csvt"/);
    client.open("lib/deep/c.csvt");
    await client.diagnostics("lib/deep/c.csvt", isSound);
  },
  EXTENSION,
);

check(
  "an undo that brings the template back first finds its output's place free",
  { "a.csvt": "struct A;" },
  async (client) => {
    await status(client, "a.csvt", "generated");
    await move(client, { "a.csvt": "b.csvt" });
    await holds(client, "b.rs", /from "b\.csvt"/);
    for (const [from, to] of [
      ["b.csvt", "a.csvt"],
      ["b.rs", "a.rs"],
    ]) {
      assert.ok(!client.exists(to));
      rename(client.path(from), client.path(to));
      client.notify("workspace/didRenameFiles", { files: [{ oldUri: client.uri(from), newUri: client.uri(to) }] });
      await sleep(700);
      // The watcher tells of it once more.
      client.write(to, client.read(to));
      client.touch(to);
      await sleep(700);
    }
    await holds(client, "a.rs", /from "a\.csvt"/);
  },
  EXTENSION,
);

check(
  "an output stays if it is not the template's, its place is taken, or it is moved too",
  { "a.csvt": "struct A;", "a.rs": "// mine", "b.csvt": "struct B;", "taken.rs": "// mine", "c.csvt": "struct C;" },
  async (client) => {
    await Promise.all(["b.csvt", "c.csvt"].map((name) => status(client, name, "generated")));
    const moves = { "a.csvt": "x.csvt", "b.csvt": "taken.csvt", "c.csvt": "y.csvt", "c.rs": "y.rs" };
    assert.deepEqual(await move(client, moves), []);
    await client.diagnostics("b.rs", (list) => list[0]?.code === "output-orphaned");
    assert.equal(client.read("taken.rs"), "// mine");
  },
  EXTENSION,
);

const CRATE = { "Cargo.toml": '[package]\nname = "p"\n', "src/a.csvt": "pub struct A;" };

async function withoutAnalyzer(client: LspClient): Promise<void> {
  client.settings = () => ({ rust: { analyzer: "off", check: "off" } });
  client.notify("workspace/didChangeConfiguration", { settings: null });
  await status(client, "src/a.csvt", "generated");
}

check(
  "whatever leads to an output follows its template",
  {
    ...CRATE,
    "src/lib.rs": "mod outer;\n#[cfg(x)]\npub(crate) mod a;\n",
    "src/outer.csvt": 'include!("a.rs");',
    "tests/t.rs": '#[path = "../src/a.rs"] mod t;\ninclude!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/a.rs"));',
  },
  async (client) => {
    await withoutAnalyzer(client);
    await move(client, { "src/a.csvt": "src/type.csvt" });
    assert.equal(client.read("src/lib.rs"), "mod outer;\n#[cfg(x)]\npub(crate) mod r#type;\n");
    assert.equal(client.read("src/outer.csvt"), 'include!("type.rs");');
    assert.match(client.read("tests/t.rs"), /"\.\.\/src\/type\.rs"[^]*, "\/src\/type\.rs"/);
    await client.event<{ message: string }>("window/showMessage", ({ message }) => /`a`.* uses stay/.test(message));

    await holds(client, "src/type.rs", /from "type\.csvt"/);
    await move(client, { "src/type.csvt": "src/gen/b-c.csvt" });
    assert.equal(client.read("src/lib.rs"), 'mod outer;\n#[cfg(x)]\n#[path = "gen/b-c.rs"]\npub(crate) mod r#type;\n');
  },
  EXTENSION,
);

check(
  "an output takes its template along, and its line changes only if no other extension changes it",
  { ...CRATE, "src/lib.rs": "mod a;" },
  async (client) => {
    await withoutAnalyzer(client);
    client.handlers[AnalyzerMethod.request] = () => null;
    assert.deepEqual(await move(client, { "src/a.rs": "src/b.rs" }), ["src/a.csvt src/b.csvt"]);
    assert.equal(client.read("src/lib.rs"), "mod b;");
    await holds(client, "src/b.rs", /from "b\.csvt"/);

    client.handlers[AnalyzerMethod.request] = () => ({ documentChanges: [] });
    assert.deepEqual(await move(client, { "src/b.rs": "src/c.rs" }), ["src/b.csvt src/c.csvt"]);
    assert.equal(client.read("src/lib.rs"), "mod b;");
  },
  EXTENSION,
);

check(
  "a `mod` line is renamed without rust-analyzer, but only that of a generated file",
  { ...CRATE, "src/lib.rs": "mod a; mod own;", "src/own.rs": "", "src/a/inner.rs": "" },
  async (client) => {
    await withoutAnalyzer(client);
    client.answer = ({ actions }) => actions![0];
    const renamed = (snippet: string, newName: string): Promise<WorkspaceEdit | null> =>
      client.request("textDocument/rename", { ...client.at("src/lib.rs", snippet), newName });
    const changes = (await renamed("mod $0a", "b"))!.documentChanges!;
    assert.deepEqual(
      changes.flatMap((change) => ("newUri" in change ? client.name(change.newUri) : [])),
      ["src/b", "src/b.rs", "src/b.csvt"],
    );
    client.apply({ documentChanges: changes.slice(0, 1) });
    assert.equal(client.text("src/lib.rs"), "mod b; mod own;");
    client.close("src/lib.rs");
    await assert.rejects(renamed("mod $0a", "own"), /own\.rs exists already/);
    await assert.rejects(renamed("mod $0a", "../b"), /cannot be the name/);
    assert.equal(await renamed("mod $0own", "b"), null);
  },
  EXTENSION,
);

check(
  "an output that another program has renamed offers to fetch its template, and a copy does not",
  { "a.csvt": "struct A;" },
  async (client) => {
    await status(client, "a.csvt", "generated");
    client.write("b.rs", client.read("a.rs"));
    client.touch("b.rs");
    const diagnostics = await client.diagnostics("b.rs", (list) => list[0]?.code === "output-orphaned");
    const params = { textDocument: { uri: client.uri("b.rs") }, range: diagnostics[0].range, context: { diagnostics } };
    const fixes = async () => (await client.request<CodeAction[] | null>("textDocument/codeAction", params)) ?? [];
    assert.deepEqual(await fixes(), []);
    remove(client.path("a.rs"));
    const [{ title, edit }] = await fixes();
    assert.equal(title, "Rename a.csvt to b.csvt");
    const { oldUri, newUri } = edit!.documentChanges![0] as RenameFile;
    assert.deepEqual([client.name(oldUri), client.name(newUri)], ["a.csvt", "b.csvt"]);
  },
  EXTENSION,
);

test("each kind of path is respelled, on each system", () => {
  const after = (
    text: string,
    from: string,
    to: string,
    paths: typeof path = path.posix,
    file = "/p/src/a.rs",
  ): string => {
    const manifestFolder = (): { from: string; to: string } => ({ from: "/p", to: "/p" });
    const dialect = file.endsWith(".rs") ? "crate" : "standalone";
    return applyEdits(text, editsForMoves({ file, text, dialect, manifestFolder }, [{ from, to }], paths));
  };
  const tracked = (table: string): string =>
    `const _: &[u8] = include_bytes!("${table}");\nconst L: &str = include_str!("logo.txt");\n${call(BODY, table)}`;
  assert.equal(after(tracked("t.csv"), "/p/src/t.csv", '/p/say "u".csv'), tracked('../say \\"u\\".csv'));
  assert.equal(after(call(BODY, "/d/t.csv"), "/d", "/e"), call(BODY, "/e/t.csv"));
  assert.equal(after(call(BODY, "./data/t.csv"), "/p/src/dat", "/p/x"), call(BODY, "./data/t.csv"));
  assert.equal(after(call(BODY, "./data/t.csv"), "/p/src", "/q"), call(BODY, "./data/t.csv"));
  const shaped = (source: string, from: string, to: string): string =>
    /!\((.*), \{\}/.exec(after(`csv_template!(${source}, {});`, from, to, path.posix, "/p/a.csvt"))![1]!;
  assert.equal(
    shaped('["t.csv", "u.csv"], join(j = "u.csv", n == j.n)', "/p/u.csv", "/p/v.csv"),
    '["t.csv", "v.csv"], join(j = "v.csv", n == j.n)',
  );
  assert.equal(shaped('glob("data/*/t.csv")', "/p/data", "/p/in/new"), 'glob("in/new/*/t.csv")');
  assert.equal(shaped('glob("data/*.csv")', "/p/data/t.csv", "/p/data/u.csv"), 'glob("data/*.csv")');
  assert.equal(shaped('glob("*.csv")', "/p/a.csvt", "/p/src/a.csvt"), 'glob("../*.csv")');
  assert.equal(shaped('glob("data/*.csv")', "/p/a.csvt", "/p/data/a.csvt"), 'glob("*.csv")');
  const onWindows = (to: string): string => after(call(BODY, "T.csv"), "c:\\p\\t.csv", to, path.win32, "c:\\p\\a.csvt");
  assert.equal(onWindows("c:\\p\\data\\t.csv"), call(BODY, "data/t.csv"));
  assert.equal(onWindows("d:\\t.csv"), call(BODY, "d:/t.csv"));
  assert.equal(onWindows("c:\\p\\t.CSV"), call(BODY, "t.CSV"));
});

check(
  "a glob follows its folder to a name that looks like a pattern",
  { "data/t.csv": "n\n1\n", "a.csvt": `csv_template!(glob("data/*.csv"), ${BODY});` },
  async (client) => {
    await status(client, "a.csvt", "generated");
    await move(client, { data: "[old] {a,b}" });
    client.write("[old] {a,b}/u.csv", "n\n2\n");
    await holds(client, "a.rs", /= 1;[^]*= 2;/);
    remove(client.path("[old] {a,b}/t.csv"));
    await holds(client, "a.rs", /\]\s*const N: u8 = 2;\s*$/);
  },
  EXTENSION,
);
