import assert from "node:assert/strict";
import path from "node:path";
import { test, type TestContext } from "node:test";
import { sandbox } from "../support/cli";
import { withClient } from "../support/lsp-client";

const REMOTE = "forbidden.invalid";
const AT_CURSOR = ["hover", "completion", "definition", "references"];

/** Uses templates with tables in `folder` in each way that an editor does, and gives what the server asked the system. */
async function touchedFor(t: TestContext, folder: string): Promise<string> {
  const box = sandbox(t, { log: "" });
  const sources = [
    `"${folder}/$0t.csv"`,
    `glob("${folder}/$0*.csv")`,
    `["t.csv", "${folder}/$0t.csv"]`,
    `"t.csv", join(other = "${folder}/$0t.csv", name == other.name)`,
  ].map((source) => `csv_template!(${source}, { #each { #ident({name}) } });\n`);
  const saved = sources.map((text, index) => [`saved${index}.csvt`, text.replace("$0", "")]);
  const options = {
    initializationOptions: { trusted: false },
    nodeArguments: ["--require", path.join(__dirname, "fence.cjs")],
    env: { FENCED_WORD: REMOTE, FENCE_LOG: box.path("log") },
  };
  await withClient(
    { "t.csv": "name\nx\n", "a.csvt": "", "b.rs": "", ...Object.fromEntries(saved) },
    async (client) => {
      for (const [name, text] of [...sources.map((source) => ["a.csvt", source]), ["b.rs", sources[0]]]) {
        const cursor = { ...client.edit(name, text), context: { includeDeclaration: true, triggerKind: 1 } };
        await client.diagnostics(name, (list) => list.some(({ code }) => code === "table-missing"));
        for (const method of AT_CURSOR) await client.request(`textDocument/${method}`, cursor);
        await client.request("csvTemplate/expand", client.document(name));
        client.save(name);
      }
      await client.request("workspace/willRenameFiles", {
        files: [{ oldUri: client.uri("saved0.csvt"), newUri: client.uri("moved/saved0.csvt") }],
      });
    },
    options,
  );
  return box.read("log");
}

test("the server of an untrusted workspace never asks the system about a network path", async (t) => {
  assert.notEqual(await touchedFor(t, REMOTE), "", "the fence sees a folder of that name in the workspace");
  assert.equal(await touchedFor(t, `//${REMOTE}/share`), "");
});
