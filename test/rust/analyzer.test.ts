// The Rust in a template, with the real rust-analyzer.
import "./patience";
import assert from "node:assert/strict";
import { after, before, describe, test } from "node:test";
import type { CompletionItem, CompletionList, Hover, Location, SignatureHelp, TextEdit } from "vscode-languageserver";
import { POSIX, sandbox } from "../support/cli";
import { type ClientOptions, FULL_CAPABILITIES, LspClient, withClient } from "../support/lsp-client";
import { needs } from "../support/prerequisites";
import {
  analyzerOf,
  call,
  descendantsOf,
  ended,
  ENUM,
  eventually,
  packageOf,
  sourcesEnvironment,
  TABLE,
} from "./project";

const TEMPLATE = "src/faults.csvt";
const LIBRARY = `pub mod faults;
pub mod large;
pub mod units {
    /// A length.
    pub struct Meters(pub u32);
    impl Meters {
        pub fn in_feet(&self, digits: u8, rounds: bool) -> f64 { 0.0 }
    }
}
`;
const LARGE = `name,code\n${Array.from({ length: 5000 }, (_, row) => `item ${row}x,${row}\n`).join("")}zebra,5000\n`;
const LARGE_TEMPLATE = call(ENUM.replace("Fault", "Item")).replace("faults.csv", "large.csv");
const FILES = { ...packageOf(call(ENUM), TABLE, LIBRARY), "src/large.csv": LARGE, "src/large.csvt": LARGE_TEMPLATE };
const inRows = (code: string) =>
  call(`pub fn f() {\n    #rows {\n        let m = crate::units::Meters(#({code}));\n        ${code}\n    }\n}`);

function options(more: ClientOptions = {}): ClientOptions {
  const completionItem = {
    snippetSupport: true,
    resolveSupport: { properties: ["documentation", "additionalTextEdits"] },
  };
  const textDocument = { ...FULL_CAPABILITIES.textDocument, completion: { completionItem } };
  return { capabilities: { ...FULL_CAPABILITIES, textDocument }, env: sourcesEnvironment(), ...more };
}

async function offered(
  client: LspClient,
  text: string,
  name: string,
  file = TEMPLATE,
): Promise<CompletionItem | undefined> {
  const list = await client.request<CompletionList | null>("textDocument/completion", client.edit(file, text));
  return list?.items.find(({ label, filterText }) => (filterText ?? label) === name);
}

const messagesOf = (client: LspClient) =>
  client.received<{ message: string }>("window/showMessage").map(({ message }) => message);

describe("rust-analyzer in a template", needs("cargo", "rust-analyzer"), () => {
  let client: LspClient;
  before(async () => {
    client = await LspClient.start(FILES, options());
    client.settings = () => ({ generateOnSave: false, rust: { check: "off" } });
    await client.command("generateFile", "src/large.csvt");
  });
  after(() => client.stop());

  const accepted = async (item: CompletionItem | undefined): Promise<string> => {
    const { textEdit, additionalTextEdits = [] } = await client.request<CompletionItem>(
      "completionItem/resolve",
      item!,
    );
    client.apply({ changes: { [client.uri(TEMPLATE)]: [textEdit as TextEdit, ...additionalTextEdits] } });
    return client.text(TEMPLATE);
  };
  const definitions = async (text: string) =>
    (await client.request<Location[]>("textDocument/definition", client.edit(TEMPLATE, text))).map((place) =>
      client.describe(place),
    );

  test("completes a method of the crate's own type in a half-typed block, before any output exists", async () => {
    const item = await offered(client, inRows("m.in$0"), "in_feet");
    assert.equal(client.text(TEMPLATE, (item!.textEdit as TextEdit).range), "in");
    assert.ok(!client.exists("src/faults.rs"));
  });

  test("after a dot, no directive is offered", async () => {
    const { items } = await client.request<CompletionList>(
      "textDocument/completion",
      client.edit(TEMPLATE, inRows("m.$0")),
    );
    assert.deepEqual(items.map(({ label }) => label.match(/^#|^in_feet/)?.[0]).filter(Boolean), ["in_feet"]);
  });

  for (const [state, text] of Object.entries({
    "just after the dot": inRows("m.$0"),
    "with a bracket left open": inRows("drop(m.$0"),
    "in a block that is not closed": inRows("m.$0").replace("    }\n}", "}"),
    "where the text ends": inRows("m.$0").replace(/(?<=\$0)[^]*/, ""),
    "with an unknown column": inRows("m.$0").replace("{code}", "{cod}"),
    "without the table": inRows("m.$0").replace("faults.csv", "none.csv"),
    "in a block that no row reaches": inRows("m.$0").replace("#rows", "#rows(code == 99)"),
    "in an #else that is not taken": inRows("#find(code > 0) { } #else { m.$0 }"),
    "after wide characters, with CRLF": inRows('let _ = "é😀"; m.$0').replaceAll("\n", "\r\n"),
    "in a call that is an expression":
      'fn f(m: crate::units::Meters) -> f64 { csv_template!("faults.csv", #find(code == 4) { m.$0 }) }',
    "outside any call": `${call(ENUM)}fn f(m: crate::units::Meters) { m.$0 }`,
  }))
    test(`completes ${state}`, async () => assert.ok(await offered(client, text, "in_feet")));

  test("knows the types that cells give, and the unsaved text of the user's own files", async () => {
    assert.ok(await offered(client, call('fn f() { #rows { #("{name}").$0 } }'), "to_uppercase"));
    client.edit("src/lib.rs", LIBRARY.replace("in_feet", "in_yards"));
    assert.ok(await offered(client, inRows("m.$0"), "in_yards"));
    client.close("src/lib.rs");
    assert.ok(await offered(client, inRows("m.$0"), "in_feet"));
  });

  test("an import goes above the call, and never into a block", async () => {
    const body = "#rows { pub fn #ident({name})(_: Met$0) {} }";
    assert.equal(
      await accepted(await offered(client, `//! Faults.\n\n${call(body)}`, "Meters")),
      `//! Faults.\n\nuse crate::units::Meters;\n\n${call(body.replace("Met$0", "Meters"))}`,
    );
    const text = await accepted(await offered(client, call(`#rows { use crate::#ident({name}); }\n${body}`), "Meters"));
    assert.match(text, /^use crate::units::Meters;\s+csv_template/);
  });

  test("hover and signature help", async () => {
    const hover = await client.request<Hover>(
      "textDocument/hover",
      client.edit(TEMPLATE, inRows("").replace("Meters", "Met$0ers")),
    );
    assert.match(JSON.stringify(hover.contents), /A length/);
    assert.equal(client.text(TEMPLATE, hover.range), "Meters");
    const help = await client.request<SignatureHelp>(
      "textDocument/signatureHelp",
      client.edit(TEMPLATE, inRows("m.in_feet(#({code}), $0)")),
    );
    assert.match(help.signatures[0].label, /digits: u8, rounds: bool/);
    assert.equal(help.activeParameter, 1);
  });

  test("a definition leads to the user's code, or to the template and the cell", async () => {
    assert.deepEqual(await definitions(inRows("m.in_$0feet(1, true);")), ["src/lib.rs:7 in_feet"]);
    assert.deepEqual(await definitions(inRows("drop($0m);")), [`${TEMPLATE}:4 m`]);
    assert.deepEqual(await definitions(`${call(ENUM)}const A: Fault = Fault::Den$0ied;`), [
      `${TEMPLATE}:4 #Type({name})`,
      "src/faults.csv:3 denied",
    ]);
    assert.deepEqual(await definitions("use crate::large::Item::Zeb$0ra;"), [
      "src/large.csvt:4 #Type({name})",
      "src/large.csv:5002 zebra",
    ]);
  });

  test("of a large table, it is given the first rows and those that are named", async () => {
    const text = (name: string) => `${LARGE_TEMPLATE}const A: Item = Item::${name};`;
    const list = await client.request<CompletionList>(
      "textDocument/completion",
      client.edit("src/large.csvt", text("$0")),
    );
    assert.ok(list.isIncomplete && list.items.length > 10 && list.items.length < 100, `${list.items.length}`);
    assert.ok(await offered(client, text("ze$0"), "Zebra", "src/large.csvt"));
    const places = await client.request<Location[]>(
      "textDocument/definition",
      client.edit("src/large.csvt", text("$0Zebra")),
    );
    assert.equal(client.describe(places[1]), "src/large.csv:5002 zebra");
  });

  test("while one types, a large table's rows come from the last analysis, but not once they or the directives change", async () => {
    const text = (code: string) => `${LARGE_TEMPLATE.replace("#rows {", `#rows { ${code}`)}const A: Item = Item::Ze$0;`;
    const names = async (text: string, name: string) =>
      (await offered(client, text, name, "src/large.csvt")) !== undefined;
    assert.ok(await names(text(""), "Zebra"));
    assert.ok(await names(text("#[allow(unused)]"), "Zebra"));
    assert.ok(await names(text("").replace("});", "fn half( });"), "Zebra"));
    assert.ok(await names(text("").replace("#Type(", "#CONST("), "ZEBRA"));
    assert.ok(await names(text(""), "Zebra"));
    client.edit("src/large.csv", LARGE.replace("zebra", "zebu"));
    assert.ok(await names(text(""), "Zebu"));
  });

  test("knows the pieces of #items, and doc comments that cells give", async () => {
    const body = 'pub enum Word { #rows { #items(word in name.split(" ")) { #doc("From {name}.") #Type({word}), } } }';
    const text = `${call(body)}const A: Word = Word::Lar$0ge;`;
    assert.equal((await definitions(text))[1], "src/faults.csv:4 too large");
    assert.match(JSON.stringify(await client.request("textDocument/hover", client.cursor)), /From too large/);
  });

  test("our own answers do not wait for one that hangs, and one that is killed is started again", POSIX, async () => {
    const pid = analyzerOf(client.process.pid!)!;
    process.kill(pid, "SIGSTOP");
    const waiting = offered(client, inRows("m.$0"), "in_feet");
    assert.ok(await client.request("textDocument/hover", client.at(TEMPLATE, "#ro$0ws")));
    assert.ok(await offered(client, inRows("#({$0})"), "code"));
    process.kill(pid, "SIGKILL");
    assert.equal(await waiting, undefined);
    await client.event("window/showMessage", ({ message }) => /has stopped/.test(message));
    assert.ok(await offered(client, inRows("m.$0"), "in_feet"));
  });

  test("no child outlives the server, even if that is killed", POSIX, async (t) => {
    const children = descendantsOf(client.process.pid!).map(({ pid }) => pid);
    assert.ok(children.includes(analyzerOf(client.process.pid!)!));
    await client.shutDown();
    await ended(children);

    const other = await LspClient.start(FILES, options());
    t.after(() => other.stop().catch(() => {}));
    offered(other, inRows("m.$0"), "in_feet").catch(() => {});
    await eventually("it starts", () => analyzerOf(other.process.pid!));
    const orphans = descendantsOf(other.process.pid!).map(({ pid }) => pid);
    other.process.kill("SIGKILL");
    await ended(orphans);
  });

  test("it is stopped when idle, without a word", POSIX, (t) => {
    // Minutes pass in a second, once the program has had time to be seen.
    const hasty =
      "const later = setTimeout; globalThis.setTimeout = (f, ms, ...a) => later(f, ms >= 300000 ? 3000 : ms, ...a);";
    const nodeArguments = ["--require", sandbox(t, { "hasty.cjs": hasty }).path("hasty.cjs")];
    return withClient(
      FILES,
      async (client) => {
        const asking = offered(client, inRows("m.$0"), "in_feet");
        let pid: number | undefined;
        await eventually("it starts", () => (pid = analyzerOf(client.process.pid!)));
        await ended([pid!]);
        await asking;
        assert.deepEqual(messagesOf(client), []);
      },
      options({ nodeArguments }),
    );
  });
});

describe("without rust-analyzer", POSIX, () => {
  test("one that is missing is mentioned once, and our own answers go on", () =>
    withClient(FILES, async (client) => {
      client.settings = () => ({ rust: { analyzer: "tools/none" } });
      for (const code of ["m.$0", "m.i$0"]) assert.equal(await offered(client, inRows(code), "in_feet"), undefined);
      assert.ok(await offered(client, inRows("#({$0})"), "code"));
      assert.deepEqual(
        messagesOf(client).map((message) => message.split(",")[0]),
        ["tools/none cannot be run"],
      );
    }));

  for (const [state, files, settings, trusted] of [
    ["when it is off", FILES, { analyzer: "off", check: "off" }, true],
    ["in an untrusted workspace", FILES, {}, false],
    ["outside a Cargo package", { [TEMPLATE]: call(ENUM), "src/faults.csv": TABLE }, {}, true],
  ] as const) {
    test(`neither it nor cargo runs ${state}`, (t) => {
      const box = sandbox(t, {});
      const spy = box.script("spy", `touch "${box.path("ran")}"`);
      return withClient(
        files,
        async (client) => {
          client.settings = () => ({ rust: settings });
          await client.command("generateFile", TEMPLATE);
          assert.equal(await offered(client, inRows("m.$0"), "in_feet"), undefined);
          await client.shutDown();
          assert.deepEqual(box.list(), ["spy"]);
        },
        { env: { CARGO: spy }, initializationOptions: { trusted, rustAnalyzer: spy } },
      );
    });
  }
});
