import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import type { CodeLens } from "vscode-languageserver";
import { type GenerationStatus, Method } from "../../server/src/protocol/protocol";
import { remove, rename } from "../support/disk";
import { CLI, type LspClient, withClient } from "../support/lsp-client";
import { needs } from "../support/prerequisites";
import { call, check, has, isSound, message } from "./fixtures";
import { EXTENSION, holds, status } from "./outputs";

const template = (table = "t.csv"): string => call("#each { const N: u8 = #({n}); }", table);
const FILES = { "t.csv": "n\n1\n", "a.csvt": template() };

/** As another program would, with the editor's watcher telling of it. */
function change(client: LspClient, name: string, text?: string): void {
  client.events = [];
  if (text === undefined) remove(client.path(name));
  else client.write(name, text);
  client.touch(name);
}

function toasts(client: LspClient): unknown[] {
  return [...client.received("window/showMessage"), ...client.received("window/showMessageRequest")];
}

test("at the start a stale output is generated, a fresh one is left, and a failure is a problem", async () => {
  const files = { ...FILES, "u.csv": "n\n5\n", "b.csvt": template("u.csv"), "c.csvt": template("u.csv") };
  let generated = {};
  await withClient(files, async (client) => {
    await client.shutDown();
    execFileSync(process.execPath, [CLI, "generate"], { cwd: client.folder, stdio: "ignore" });
    generated = Object.fromEntries(["a.rs", "b.rs", "c.rs"].map((name) => [name, client.read(name)]));
  });
  await withClient(
    { ...files, ...generated, "t.csv": "n\n2\n", "c.csvt": template("gone.csv") },
    async (client) => {
      assert.equal((await status(client, "a.csvt", "generated")).message.slice(0, 17), "a.rs is generated");
      assert.match(client.read("a.rs"), /= 2;/);
      const [failure] = await client.diagnostics("c.csvt", has("generation-failed"));
      assert.match(failure!.message, /c\.rs is left as it was.*gone\.csv/);
      assert.equal(client.text("c.csvt", failure!.range), '"gone.csv"');
      const ofFresh = client
        .received<GenerationStatus>(Method.generationStatus)
        .filter(({ uri }) => uri.endsWith("b.csvt"));
      assert.deepEqual(
        ofFresh.map((one) => one.message),
        ["b.rs is up to date."],
      );
      assert.deepEqual(toasts(client), []);

      client.open("c.csvt");
      assert.deepEqual(
        (await client.diagnostics("c.csvt")).map(({ code }) => code),
        ["table-missing"],
      );
      client.close("c.csvt");
      await client.diagnostics("c.csvt", (list) => list.map(({ code }) => code).join() === "generation-failed");
      change(client, "gone.csv", "n\n9\n");
      await client.diagnostics("c.csvt", isSound);
      assert.match(client.read("c.rs"), /= 9;/);
    },
    EXTENSION,
  );
});

check(
  "any program may change the template, delete the table, or bring back an old output",
  FILES,
  async (client) => {
    await status(client, "a.csvt", "generated");
    const old = client.read("a.rs");
    change(client, "a.csvt", template().replace("u8", "u16"));
    await holds(client, "a.rs", /u16/);
    await status(client, "a.csvt", "generated");
    change(client, "a.rs", old);
    await status(client, "a.csvt", "generated");
    assert.match(client.read("a.rs"), /u16/);

    change(client, "t.csv");
    await client.diagnostics("a.csvt", has("generation-failed"));
    change(client, "a.csvt");
    await client.diagnostics("a.csvt", isSound);
    const [orphan] = await client.diagnostics("a.rs", has("output-orphaned"));
    assert.match(orphan!.message, /a\.csvt, which is gone/);
    change(client, "a.rs");
    await client.diagnostics("a.rs", isSound);
  },
  EXTENSION,
);

check(
  "generation goes on after a folder has moved, of which only the folder is reported",
  { "old/t.csv": "n\n1\n", "old/a.csvt": template(), "b.csvt": template("old/t.csv") },
  async (client) => {
    await Promise.all(["old/a.csvt", "b.csvt"].map((name) => status(client, name, "generated")));
    rename(client.path("old"), client.path("new"));
    client.write("new/t.csv", "n\n2\n");
    client.touch("old");
    client.touch("new");
    await holds(client, "new/a.rs", /= 2;/);
    await status(client, "old/a.csvt", "unknown");
    await client.diagnostics("b.csvt", has("generation-failed"));
    change(client, "new/t.csv", "n\n3\n");
    await holds(client, "new/a.rs", /= 3;/);
  },
  EXTENSION,
);

check(
  "tables that the editor does not report are watched: in capitals, linked, or in a linked folder",
  { "in/T.CSV": "n\n1\n", "out/real.csv": "n\n1\n", "out/data/t.csv": "n\n1\n" },
  async (client) => {
    const tables: Record<string, string> = { "T.CSV": "in/T.CSV" };
    if (process.platform !== "win32") {
      symlinkSync(client.path("out/real.csv"), client.path("in/link.csv"));
      symlinkSync(client.path("out/data"), client.path("in/data"));
      Object.assign(tables, { "link.csv": "out/real.csv", "data/t.csv": "out/data/t.csv" });
    }
    for (const [index, [spelling, real]] of Object.entries(tables).entries()) {
      change(client, `in/a${index}.csvt`, template(spelling));
      await status(client, `in/a${index}.csvt`, "generated");
      client.write(real, "n\n42\n");
      await holds(client, `in/a${index}.rs`, /= 42;/);
    }
  },
  { ...EXTENSION, roots: ["in"] },
);

check(
  "with generate-on-save off nothing is written, and an output that is out of date says so until it is turned on",
  FILES,
  async (client) => {
    client.settings = () => ({ generateOnSave: false });
    assert.equal((await status(client, "a.csvt", "stale")).message, "a.rs is missing.");
    await client.command("generateFile", "a.csvt");
    await client.diagnostics("a.csvt", isSound);

    change(client, "t.csv", "n\n2\n");
    await status(client, "a.csvt", "stale");
    client.edit("a.csvt", `\n\n${template()}`);
    const [stale] = await client.diagnostics("a.csvt", has("output-stale"));
    assert.equal(client.describe({ uri: client.uri("a.csvt"), range: stale!.range }), "a.csvt:3 csv_template!");
    assert.match(client.read("a.rs"), /= 1;/);
    change(client, "t.csv", "n\n1\n");
    await client.diagnostics("a.csvt", isSound);

    change(client, "t.csv", "n\n3\n");
    await status(client, "a.csvt", "stale");
    client.settings = () => ({});
    client.notify("workspace/didChangeConfiguration", { settings: null });
    await holds(client, "a.rs", /= 3;/);
  },
  EXTENSION,
);

test("Rust that does not parse is a warning on its place, never a message, and no success", needs("rustfmt"), () =>
  withClient(
    FILES,
    async (client) => {
      await status(client, "a.csvt", "generated");
      client.events = [];
      client.save("a.csvt", `${template()}const A: u8 = 1\nconst B: u8 = 2;\n`);
      const [warning] = await client.diagnostics("a.csvt", has("rust-syntax"));
      assert.ok([1, 2].includes(warning!.range.start.line));
      assert.equal((await status(client, "a.csvt", "generated")).compileError, warning!.message);
      client.edit("a.csvt", `\n${client.text("a.csvt")}`);
      assert.equal((await client.diagnostics("a.csvt"))[0]!.range.start.line, warning!.range.start.line + 1);
      assert.deepEqual(toasts(client), []);

      client.events = [];
      client.save("a.csvt", template());
      assert.equal((await status(client, "a.csvt", "generated")).compileError, undefined);
      await client.diagnostics("a.csvt", isSound);
    },
    EXTENSION,
  ),
);

check(
  "before an edited output is overwritten, the diff can be seen",
  FILES,
  async (client) => {
    await status(client, "a.csvt", "generated");
    const good = client.read("a.rs");
    client.write("a.rs", `${good}struct Mine;\n`);
    let proposed: unknown;
    client.handlers[Method.showDiff] = async () => {
      assert.match(client.read("a.rs"), /Mine/);
      proposed = await client.request(Method.proposedOutput, client.document("a.csvt"));
      return null;
    };
    client.answer = ({ actions }) => actions!.find(({ title }) => title === "Show Diff") ?? actions!.at(-1)!;
    client.events = [];
    await client.command("generateFile", "a.csvt");
    await status(client, "a.csvt", "generated");
    assert.deepEqual([proposed, client.read("a.rs")], [good, good]);
  },
  EXTENSION,
);

check(
  "GDAL's file of column types is left alone",
  { "roads.csv": "id,name\n1,High\n", "roads.csvt": '"Integer(5)","String(20)"\n' },
  async (client) => {
    client.save("roads.csvt");
    assert.deepEqual(await client.request<CodeLens[]>("textDocument/codeLens", client.document("roads.csvt")), []);
    await client.command("generateFile", "roads.csvt");
    await message(client, /is not a \.csvt template/);
    await client.command("generateWorkspace");
    await client.shutDown();
    assert.deepEqual([client.exists("roads.rs"), client.received(Method.generationStatus)], [false, []]);
  },
  EXTENSION,
);

check(
  "an ignored template stays fresh if cargo compiles it, or once it was saved",
  {
    ".gitignore": "*.csvt\n",
    "Cargo.toml": '[package]\nname = "p"\n',
    "src/lib.rs": "mod a;",
    "src/t.csv": "n\n1\n",
    "src/a.csvt": template(),
    "src/b.csvt": template(),
  },
  async (client) => {
    client.settings = () => ({ rust: { check: "off" } });
    await holds(client, "src/a.rs", /= 1;/);
    assert.equal(client.exists("src/b.rs"), false);
    client.save("src/b.csvt");
    await holds(client, "src/b.rs", /= 1;/);
    client.close("src/b.csvt");
    change(client, "src/t.csv", "n\n2\n");
    for (const output of ["src/a.rs", "src/b.rs"]) await holds(client, output, /= 2;/);
  },
  EXTENSION,
);

check(
  "an output is written once its unsaved edits are undone",
  FILES,
  async (client) => {
    await status(client, "a.csvt", "generated");
    const text = client.read("a.rs");
    client.open("a.rs");
    client.edit("a.rs", `${text}// mine`);
    change(client, "t.csv", "n\n2\n");
    await status(client, "a.csvt", "failed");
    client.edit("a.rs", text);
    await holds(client, "a.rs", /= 2;/);
  },
  EXTENSION,
);
