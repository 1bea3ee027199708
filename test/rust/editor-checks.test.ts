// cargo after each generation in the editor, and the way back from a generated file.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import type { CodeAction, Diagnostic, Hover, MarkupContent } from "vscode-languageserver";
import type { GenerationStatus } from "../../server/src/protocol/protocol";
import { POSIX, sandbox } from "../support/cli";
import { type LspClient, withClient } from "../support/lsp-client";
import { needs } from "../support/prerequisites";
import { call, descendantsOf, ended, ENUM, eventually, MANIFEST, packageOf, TABLE } from "./project";

const [TEMPLATE, CSV, OUTPUT] = ["src/faults.csvt", "src/faults.csv", "src/faults.rs"];
const CLASH = TABLE.replace("6", "4");
const OURS = { initializationOptions: { clientCommands: true } };

const having = (code: string) => (list: Diagnostic[]) => list.some((diagnostic) => diagnostic.code === code);
const none = (list: Diagnostic[]) => list.length === 0;
const lastStatus = (client: LspClient) => client.received<GenerationStatus>("csvTemplate/generationStatus").at(-1);

describe("cargo in the editor", needs("cargo", "rustfmt"), () => {
  test("a saved cell gives rustc's error on the template and both cells, until it is mended", () =>
    withClient(
      packageOf(call(ENUM)),
      async (client) => {
        client.open(TEMPLATE);
        client.save(CSV, CLASH);
        const [error] = await client.diagnostics(TEMPLATE, having("E0081"));
        assert.deepEqual([error.source, client.text(TEMPLATE, error.range)], ["rustc", "pub enum Fault"]);
        const cells = await client.diagnostics(CSV, having("E0081"));
        assert.deepEqual(
          cells.map(({ range }) => client.describe({ uri: client.uri(CSV), range })),
          [`${CSV}:2 4`, `${CSV}:4 4`],
        );
        await eventually("the status knows", () => /Discriminant/.test(JSON.stringify(lastStatus(client))));

        client.edit(TEMPLATE, `// One\n// Two\n${call(ENUM)}`);
        const [moved] = await client.diagnostics(TEMPLATE, (list) => list[0]?.range.start.line === 4);
        assert.equal(client.text(TEMPLATE, moved.range), "pub enum Fault");

        client.save(CSV, TABLE);
        await client.diagnostics(TEMPLATE, none);
        await client.diagnostics(CSV, none);
        await eventually("the status knows", () => !/Discriminant/.test(JSON.stringify(lastStatus(client))));
      },
      OURS,
    ));

  test("an output behind a feature is named, until csv-template.json turns the feature on", () =>
    withClient(
      {
        ...packageOf(call(ENUM), CLASH, '#[cfg(feature = "x")]\npub mod faults;\n'),
        "Cargo.toml": `${MANIFEST}[features]\nx = []\n`,
        "csv-template.json": "{}",
      },
      async (client) => {
        client.open(TEMPLATE);
        await client.diagnostics(TEMPLATE, having("output-unchecked"));
        client.write("csv-template.json", '{ "cargo": { "args": ["--features", "x"] } }');
        client.touch("csv-template.json");
        assert.ok(!having("output-unchecked")(await client.diagnostics(TEMPLATE, having("E0081"))));
      },
    ));

  test("a mistake that we have named already is shown once, as rustc's", () =>
    withClient(
      packageOf(call("#rows { pub const #CONST({name}): u8 = #({code}); }"), "name,code\na b,1\na-b,2\n"),
      async (client) => {
        client.open(CSV);
        client.open(TEMPLATE);
        await client.diagnostics(TEMPLATE, having("identifier-collision"));
        client.save(TEMPLATE);
        for (const file of [TEMPLATE, CSV])
          assert.deepEqual(
            [...new Set((await client.diagnostics(file, having("E0428"))).map(({ code }) => code))],
            ["E0428"],
          );
      },
    ));

  test("an output that nothing reaches has a fix, and saving that brings the compiler's word", () =>
    withClient(packageOf(call(ENUM), CLASH, "//! A shop.\n"), async (client) => {
      client.save(TEMPLATE);
      const diagnostics = await client.diagnostics(TEMPLATE, having("output-unused"));
      const params = { ...client.document(TEMPLATE), range: diagnostics[0].range, context: { diagnostics } };
      const [fix] = await client.request<CodeAction[]>("textDocument/codeAction", params);
      client.apply(fix.edit!);
      assert.equal(client.text("src/lib.rs"), "//! A shop.\n\nmod faults;\n");
      client.save("src/lib.rs");
      assert.ok(!having("output-unused")(await client.diagnostics(TEMPLATE, having("E0081"))));
    }));

  test("an output that did not compile in an earlier window is checked when its template opens", async (t) => {
    const files = packageOf(call(ENUM), CLASH);
    const box = sandbox(t, files);
    await box.expect("generate", 0);
    await withClient({ ...files, [OUTPUT]: box.read(OUTPUT) }, async (client) => {
      client.open(TEMPLATE);
      await client.diagnostics(TEMPLATE, having("E0081"));
      assert.equal(client.read(OUTPUT), box.read(OUTPUT));
    });
  });

  test("a mod line that comes while cargo runs counts", () => {
    const build = `fn main() {
      std::fs::write("started", "").unwrap();
      while !std::path::Path::new("go").exists() { std::thread::sleep(std::time::Duration::from_millis(20)); }
    }`;
    return withClient({ ...packageOf(call(ENUM), CLASH, ""), "build.rs": build }, async (client) => {
      client.open(TEMPLATE);
      await eventually("the build script runs", () => client.exists("started"));
      client.save("src/lib.rs", "pub mod faults;\n");
      await client.request("textDocument/documentSymbol", client.document(TEMPLATE));
      client.write("go", "");
      const shown = await client.diagnostics(TEMPLATE, (list) => list.length > 0);
      assert.deepEqual(
        shown.map(({ code }) => code),
        ["E0081"],
      );
    });
  });

  test("a slip of syntax in the template is no cell's fault", () =>
    withClient(packageOf(call("#rows { pub const #CONST({name}): u8 = #({code}) }")), async (client) => {
      client.open(CSV);
      client.open(TEMPLATE);
      await client.diagnostics(TEMPLATE, having("rustc"));
      await client.request("textDocument/documentSymbol", client.document(TEMPLATE));
      const published = client.received("textDocument/publishDiagnostics");
      assert.deepEqual(
        published.flatMap(({ uri, diagnostics }) => (uri === client.uri(CSV) ? diagnostics : [])),
        [],
      );
    }));

  test("an error elsewhere is said to hide the rest", () =>
    withClient(packageOf(call(ENUM), TABLE, "pub mod faults;\nfn (\n"), async (client) => {
      client.save(TEMPLATE);
      const [note] = await client.diagnostics(TEMPLATE, (list) => list.length > 0);
      assert.match(note.message, /cargo stops at an error in lib\.rs/);
      client.save("src/lib.rs", "pub mod faults;\n");
      await client.diagnostics(TEMPLATE, none);
    }));

  test("the setting chooses clippy, or nothing", needs("clippy"), () =>
    withClient(
      packageOf(call("#rows { pub const #CONST({name}): f64 = #({code}); }"), "name,code\npi,3.14159\n"),
      async (client) => {
        client.settings = () => ({ rust: { check: "clippy" } });
        client.save(TEMPLATE);
        await client.diagnostics(TEMPLATE, having("clippy::approx_constant"));
        client.settings = () => ({ rust: { check: "off" } });
        client.notify("workspace/didChangeConfiguration", { settings: null });
        await client.diagnostics(TEMPLATE, none);
      },
    ),
  );

  test("a newer run ends the one before, and none outlives the server", POSIX, () => {
    const build = "fn main() { std::thread::sleep(std::time::Duration::from_secs(600)); }\n";
    return withClient({ ...packageOf(call(ENUM)), "build.rs": build }, async (client) => {
      const running = () =>
        descendantsOf(client.process.pid!)
          .filter(({ command }) => /build-script-build$/.test(command))
          .map(({ pid }) => pid);
      client.save(TEMPLATE);
      await eventually("the build script runs", () => running().length > 0);
      const first = running();
      client.save(CSV, CLASH);
      await ended(first);
      await eventually("it runs again", () => running().length > 0);
      const all = descendantsOf(client.process.pid!).map(({ pid }) => pid);
      await client.shutDown();
      await ended(all);
    });
  });
});

describe("from a generated file", needs("rustfmt"), () => {
  const files = { [TEMPLATE]: call(ENUM), [CSV]: TABLE };
  const hoverAt = async (client: LspClient, snippet: string) => {
    const hover = await client.request<Hover | null>("textDocument/hover", client.at(OUTPUT, snippet));
    return (hover?.contents as MarkupContent | undefined)?.value;
  };

  test("hover names the template's line and the row", () =>
    withClient(files, async (client) => {
      await client.command("generateFile", TEMPLATE);
      client.open(OUTPUT);
      assert.match(
        (await hoverAt(client, "Too$0Large"))!,
        /faults\.csvt, line 4[^]*"too large" from faults\.csv, line 4[^]*too large,6/,
      );
      assert.match((await hoverAt(client, "Denied $0="))!, /line 4[^]*For faults\.csv, line 3/);
      assert.doesNotMatch((await hoverAt(client, "en$0um"))!, /faults\.csv,/);
      assert.equal(await hoverAt(client, "@gene$0rated"), undefined);
    }));

  test("typing draws a warning that leads to the template, until the edit is undone", () =>
    withClient(files, async (client) => {
      await client.command("generateFile", TEMPLATE);
      const text = client.read(OUTPUT);
      client.open(OUTPUT);
      client.edit(OUTPUT, text.replace("Denied", "DeniedByMe"));
      const [warning] = await client.diagnostics(OUTPUT, having("output-edited"));
      assert.equal(client.text(OUTPUT, warning.range), "ByMe");
      assert.deepEqual(
        warning.relatedInformation!.map(({ location }) => client.describe(location)),
        [`${TEMPLATE}:4 #Type({name})`, `${CSV}:3 denied`],
      );
      assert.equal(await hoverAt(client, "DeniedB$0yMe"), undefined);
      client.edit(OUTPUT, text);
      await client.diagnostics(OUTPUT, none);
    }));
});
