import assert from "node:assert/strict";
import { readdirSync, symlinkSync } from "node:fs";
import type { CodeLens, CompletionList } from "vscode-languageserver";
import { call, check, CONSTANTS, expansion, has, message, PLANETS } from "./fixtures";

check(
  "an untrusted workspace is checked and previewed, but nothing is written or read outside it",
  {
    "in/planets.csv": PLANETS,
    "in/a.csvt": call(CONSTANTS),
    "in/b.rs": call(CONSTANTS),
    "out/t.csv": "name\nPrivate\n",
    "out/c.csvt": "struct Private;",
  },
  async (client) => {
    assert.match(await expansion(client, "in/a.csvt"), /SATURN/);
    client.save("in/a.csvt");
    client.save("in/planets.csv");
    await client.command("generateFile", "in/a.csvt");
    await client.command("generateWorkspace");
    await client.command("createTemplate", "in/planets.csv");
    await client.command("convertToTemplate", "in/b.rs");
    await message(client, /not trusted/);
    assert.deepEqual(await client.request<CodeLens[]>("textDocument/codeLens", client.document("in/a.csvt")), []);

    const links = process.platform === "win32" ? [] : ["link"];
    if (links.length > 0) symlinkSync(client.path("out"), client.path("in/link"), "junction");
    for (const file of ["in/a.csvt", "in/b.rs"]) {
      for (const table of [
        "../out/t.csv",
        ...links.map((link) => `${link}/t.csv`),
        client.path("out/t.csv").replaceAll("\\", "/"),
      ]) {
        client.edit(file, call("#each { #({name}) }", `$0${table}`));
        const found = await client.diagnostics(file, has("table-missing"));
        assert.match(found[0]!.message, /not trusted/);
        assert.deepEqual(await client.request("textDocument/definition", client.cursor), []);
      }
      const paths = client.edit(file, call("{}", "../out/$0"));
      assert.doesNotMatch(
        JSON.stringify(await client.request<CompletionList>("textDocument/completion", paths)),
        /t\.csv/,
      );
    }
    await assert.rejects(expansion(client, "out/c.csvt"), /cannot be read/);
    await client.shutDown();
    assert.deepEqual(readdirSync(client.path("in")).sort(), ["a.csvt", "b.rs", ...links, "planets.csv"]);
  },
  { roots: ["in"], initializationOptions: { trusted: false } },
);
