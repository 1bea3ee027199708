// References and rename through templates and cells, with the real rust-analyzer.
import "./patience";
import assert from "node:assert/strict";
import { after, afterEach, before, describe, test } from "node:test";
import type { Location, TextDocumentEdit, TextEdit, WorkspaceEdit } from "vscode-languageserver";
import { LspClient, parseFixture } from "../support/lsp-client";
import { needs } from "../support/prerequisites";
import { sourcesEnvironment } from "./project";

const LARGE = Array.from({ length: 3000 }, (_, row) => `item ${row},${row === 2500 ? "rare" : `k${row % 5}`}\n`);
const FILES = {
  "core/src/large.csv": `name,kind\n${LARGE.join("")}`,
  ...parseFixture(`
    //- Cargo.toml
    [workspace]
    members = ["core", "app"]
    resolver = "2"
    //- core/Cargo.toml
    [package]
    name = "shop"
    version = "0.1.0"
    edition = "2021"
    //- core/src/lib.rs
    pub mod codes;
    pub mod large;
    pub mod routes;
    pub struct Code(pub u32);
    pub enum Kind { K0, K1, K2, K3, K4, Rare }
    //- core/src/codes.csv
    name,code,group,note
    "not found",404,client,Gone
    denied,403,client,Stop
    broken,500,server,Oops
    //- core/src/codes.csvt
    use crate::Code;
    csv_template!("codes.csv", {
        #rows { pub const #CONST({name}): Code = Code(#({code})); }
        pub const UNKNOWN: Code = Code(0);
        pub enum Fault { #rows { #Type({name}), } }
        pub enum Group { #each in_file_order { #Type({group}), } }
        pub const WORST: Code = #find(name == "broken") { Code(#({code})) } #else { Code(1) };
        pub const NOTES: &[&str] = &[#rows { #("{note}"), }];
        #rows { pub fn #ident(say_{note})() {} }
        pub struct Counts { #rows { pub #ident({name}): u8, } }
        pub fn counts() -> Counts { #rows { let #ident({name}) = 0; } Counts { #rows { #ident({name}), } } }
    });
    //- core/src/routes.csv
    path,fault
    /a,Not Found
    /b,Denied
    //- core/src/routes.csvt
    pub const FALLBACK: crate::Code = crate::codes::NOT_FOUND;
    pub const ROUTES: &[crate::codes::Fault] = csv_template!("routes.csv", {
        &[#rows { crate::codes::Fault::#Type({fault}), }]
    });
    //- core/src/large.csvt
    csv_template!("large.csv", #rows {
        pub mod #ident({name}) {
            pub const KIND: crate::Kind = crate::Kind::#Type({kind});
        }
    });
    pub const NONE: crate::Kind = crate::Kind::Rare;
    //- app/Cargo.toml
    [package]
    name = "app"
    version = "0.1.0"
    edition = "2021"
    [dependencies]
    shop = { path = "../core" }
    //- app/src/main.rs
    use shop::codes::{self, Fault, Group};
    fn main() {
        let _: shop::Code = codes::NOT_FOUND;
        let _ = (Fault::NotFound, Group::Client, codes::BROKEN, codes::counts().not_found);
        let _ = (shop::large::item_7::KIND, shop::large::item_2900::KIND);
        codes::say_gone();
    }
  `),
};
const [MAIN, CODES, TABLE] = ["app/src/main.rs", "core/src/codes.csvt", "core/src/codes.csv"];

describe("refactoring through templates", needs("cargo", "rust-analyzer"), () => {
  let client: LspClient;
  before(async () => {
    client = await LspClient.start(FILES, { env: sourcesEnvironment() });
    client.settings = () => ({ generateOnSave: false, rust: { check: "off" } });
    await client.command("generateWorkspace");
    client.answer = ({ actions }) => actions![0];
  });
  afterEach(() => {
    assert.deepEqual(
      client.received<{ type: number }>("window/logMessage").filter(({ type }) => type === 1),
      [],
    );
    client.events = [];
  });
  after(() => client.stop());

  const references = async (file: string, snippet: string, includeDeclaration = true) => {
    const params = { ...client.at(file, snippet), context: { includeDeclaration } };
    const found = await client.request<Location[]>("textDocument/references", params);
    return found.map((location) => client.describe(location).replace(/^.*?src\//, "")).sort();
  };
  /** Each edit and move, in words. Nothing is applied. */
  const changesOf = (edit: WorkspaceEdit | null) =>
    (edit?.documentChanges ?? [])
      .flatMap((change) =>
        "oldUri" in change
          ? [`${client.name(change.oldUri)} to ${client.name(change.newUri)}`]
          : ((change as TextDocumentEdit).edits as TextEdit[]).map(
              ({ range, newText }) =>
                `${client.describe({ uri: (change as TextDocumentEdit).textDocument.uri, range })} = ${newText}`,
            ),
      )
      .map((line) => line.replace(/\w+\/src\//g, ""))
      .sort();
  const renamed = async (file: string, snippet: string, newName: string) =>
    changesOf(await client.request<WorkspaceEdit>("textDocument/rename", { ...client.at(file, snippet), newName }));
  const asked = () => client.received<{ message: string }>("window/showMessageRequest").map(({ message }) => message);

  test("a type is found and renamed in Rust files, in other templates and in a body that no row reaches", async () => {
    const places = [
      ...[1, 3, 3, 4, 4, 7, 7, 7].map((line) => `codes.csvt:${line} Code`),
      ...["lib.rs:4 Code", "main.rs:3 Code", "routes.csvt:1 Code"],
    ];
    assert.deepEqual(await references(CODES, "= Co$0de(#"), places);
    assert.deepEqual(
      await references(CODES, "= Co$0de(#", false),
      places.filter((place) => !place.startsWith("lib")),
    );
    const edits = places.map((place) => `${place} = Status`);
    assert.deepEqual(await renamed(CODES, "= Co$0de(#", "Status"), edits);
    assert.deepEqual(await renamed(CODES, "Co$0de(1)", "Status"), edits);
    assert.deepEqual(asked(), []);
  });

  test("unsaved Rust counts", async () => {
    client.edit(MAIN, `// 😀 é\r\nconst _: /* 😀 */ shop::Code = shop::codes::UNKNOWN;\r\nfn main() {}`);
    assert.deepEqual(await renamed(CODES, "UNK$0NOWN", "OTHER"), [
      "codes.csvt:4 UNKNOWN = OTHER",
      "main.rs:2 UNKNOWN = OTHER",
    ]);
    client.close(MAIN);
  });

  test("an item that each row of a large table defines is renamed for all of them", async () => {
    assert.deepEqual(await renamed("core/src/large.csvt", "KI$0ND", "SORT"), [
      "large.csvt:3 KIND = SORT",
      "main.rs:5 KIND = SORT",
      "main.rs:5 KIND = SORT",
    ]);
  });

  test("a cell lists the uses of all its names", async () => {
    const uses = [
      "main.rs:3 NOT_FOUND",
      "main.rs:4 NotFound",
      "main.rs:4 not_found",
      "routes.csv:2 Not Found",
      "routes.csvt:1 NOT_FOUND",
    ];
    assert.deepEqual(await references(TABLE, "not f$0ound", false), uses);
    assert.deepEqual(await references(TABLE, "not f$0ound"), ['codes.csv:2 "not found"', ...uses]);
    assert.equal(await client.request("textDocument/prepareRename", client.at(TABLE, "4$004")), null);
  });

  test("a cell and a name that is made of it rename alike, also in another table", async () => {
    const edits = [
      'codes.csv:2 "not found" = "missing"',
      "main.rs:3 NOT_FOUND = MISSING",
      "main.rs:4 NotFound = Missing",
      "main.rs:4 not_found = missing",
      "routes.csv:2 Not Found = Missing",
      "routes.csvt:1 NOT_FOUND = MISSING",
    ];
    assert.deepEqual(await renamed(TABLE, "not f$0ound", "missing"), edits);
    assert.deepEqual(await renamed("core/src/routes.csvt", "NOT_$0FOUND", "MISSING"), edits);
    assert.match(asked()[1], /`NotFound` becomes `Missing`/);
  });

  test("a condition follows its value, and the cells of a group change together", async () => {
    assert.deepEqual(await renamed(TABLE, "bro$0ken", "down, for good"), [
      'codes.csv:4 broken = "down, for good"',
      'codes.csvt:7 "broken" = "down, for good"',
      "main.rs:4 BROKEN = DOWN_FOR_GOOD",
    ]);
    assert.deepEqual(asked(), []);
    assert.deepEqual(await renamed(TABLE, "403,cli$0ent", "caller"), [
      "codes.csv:2 client = caller",
      "codes.csv:3 client = caller",
      "main.rs:4 Client = Caller",
    ]);
    assert.deepEqual(asked(), ["This changes 2 cells of codes.csv."]);
  });

  test("other text that changes is named first, and nothing changes without consent", async () => {
    assert.deepEqual(await renamed(TABLE, "Go$0ne", "Away"), [
      "codes.csv:2 Gone = Away",
      "main.rs:6 say_gone = say_away",
    ]);
    assert.deepEqual(asked(), ['In the output of codes.csvt, `"Gone"` becomes `"Away"`.']);
    const { answer } = client;
    client.answer = () => null;
    assert.deepEqual(await renamed(TABLE, "Go$0ne", "Away"), []);
    client.answer = answer;
  });

  test("rows deep in a large table are renamed, as definitions and as uses", async () => {
    assert.deepEqual(await renamed("core/src/large.csv", "item 29$000", "late"), [
      "large.csv:2902 item 2900 = late",
      "main.rs:5 item_2900 = late",
    ]);
    assert.deepEqual(await renamed("core/src/large.csvt", "Ra$0re", "Odd"), [
      "large.csv:2502 rare = odd",
      "large.csvt:6 Rare = Odd",
      "lib.rs:5 Rare = Odd",
    ]);
    const many = await renamed("core/src/large.csv", "k$01", "first");
    assert.deepEqual([many.length, many.at(-1)], [601, "lib.rs:5 K1 = First"]);
  });

  test("a clash is refused, with a row, with fixed text and with a group", async () => {
    await assert.rejects(renamed(TABLE, "den$0ied", "Not-Found"), /would break codes\.csvt/);
    await assert.rejects(renamed(TABLE, "den$0ied", "unknown"), /codes\.csvt defines `UNKNOWN` already/);
    await assert.rejects(renamed(TABLE, "ser$0ver", "client"), /makes `Client` of another row already/);
    await assert.rejects(renamed("core/src/large.csv", "ra$0re", "k2"), /lib\.rs defines `K2` already/);
    await assert.rejects(renamed(CODES, "UNK$0NOWN", "DENIED"), /defines `DENIED` already/);
  });

  test("what no cell could print, or is not ours, is refused", async () => {
    await assert.rejects(renamed("core/src/routes.csvt", "NOT_$0FOUND", "Lower"), /no value of a cell makes/);
    await assert.rejects(renamed(CODES, "pub #ident({name}): u$08", "byte"), /Cannot rename/);
    await assert.rejects(renamed(CODES, "UNK$0NOWN", "a b"), /Invalid name/);
  });

  test("a cell is not renamed while a template that reads it has an error", async () => {
    client.edit(CODES, client.read(CODES).replace("{code}", "{cost}"));
    await assert.rejects(renamed(TABLE, "den$0ied", "barred"), /codes\.csvt uses this table, and has an error/);
    client.close(CODES);
  });

  const OF_MODULE = {
    moves: ["codes.csvt to faults.csvt", "codes.rs to faults.rs"],
    rust: ["lib.rs:1 codes = faults", ...[1, 3, 4, 4, 6].map((line) => `main.rs:${line} codes = faults`)],
    templates: [1, 2, 3].map((line) => `routes.csvt:${line} codes = faults`),
  };
  const moved = async (from: string, to: string) => {
    const files = [{ oldUri: client.uri(`core/src/${from}`), newUri: client.uri(`core/src/${to}`) }];
    const edit = await client.request<WorkspaceEdit | null>("workspace/willRenameFiles", { files });
    client.notify("workspace/didRenameFiles", { files: [] });
    return changesOf(edit);
  };

  test("a module that is renamed, at its line or at a use, takes its template along", async () => {
    const all = Object.values(OF_MODULE).flat();
    assert.deepEqual(await renamed("core/src/routes.csvt", "cod$0es::NOT", "faults"), all);
    assert.deepEqual(await renamed("core/src/lib.rs", "mod cod$0es", "faults"), all);
    await assert.rejects(renamed("core/src/lib.rs", "mod cod$0es", "routes"), /already/);
  });

  test("a template that is renamed takes its module along, and the uses of that", async () => {
    const { moves, rust, templates } = OF_MODULE;
    assert.deepEqual(await moved("codes.csvt", "faults.csvt"), [moves[1], ...rust, ...templates]);
  });

  test("when an output is renamed, Rust files are left to the editor's rust-analyzer", async () => {
    assert.deepEqual(await moved("codes.rs", "faults.rs"), [OF_MODULE.moves[0], ...OF_MODULE.templates]);
  });
});
