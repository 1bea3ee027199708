// An edit of a generated file, as another server's rename makes it, moves into the template and the cells.
import assert from "node:assert/strict";
import { test } from "node:test";
import type { CodeAction, ShowMessageParams, ShowMessageRequestParams } from "vscode-languageserver";
import { Method } from "../../server/src/protocol/protocol";
import { type LspClient, withClient } from "../support/lsp-client";
import { EXTENSION, holds, status } from "./outputs";

const TEMPLATE = `use crate::Code;

csv_template!("codes.csv", {
    #rows { pub const #CONST({name}): Code = Code(#({code})); }
});
`;
const TABLE = "name,code\nnot found,404\ndenied,403\nbusy,503\n";
const FILES = { "codes.csvt": TEMPLATE, "codes.csv": TABLE };
const QUESTION = "window/showMessageRequest";
const RANGE = { start: { line: 0, character: 0 }, end: { line: 0, character: 0 } };

/** The editor applies edits without saving, and saves when asked to. Questions stay open until `answer`. */
function editing(files, use: (client: LspClient, answer: (button: number) => void) => Promise<void>, options?) {
  return withClient(
    files,
    async (client) => {
      let answer;
      client.handlers["workspace/applyEdit"] = ({ edit }) => (client.apply(edit), { applied: true });
      client.handlers[Method.save] = ({ uris }: { uris: string[] }) => (
        uris.forEach((uri) => client.save(client.name(uri))),
        null
      );
      client.handlers[QUESTION] = ({ actions }) =>
        new Promise((resolve) => (answer = (button) => resolve(actions[button])));
      for (const name of Object.keys(files).filter((name) => name.endsWith(".csvt")))
        await client.command("generateFile", name);
      client.events = [];
      await use(client, (button) => answer(button));
    },
    options,
  );
}

function rename(client: LspClient, file: string, from: string | RegExp, to: string): void {
  client.save(file, client.text(file).replaceAll(from, to));
}

async function question(client: LspClient, pattern = /./) {
  const { message, actions } = await client.event<ShowMessageRequestParams>(QUESTION, ({ message }) =>
    pattern.test(message),
  );
  return { message, buttons: actions.map(({ title }) => title) };
}

async function warning(client: LspClient, pattern: RegExp) {
  return (await client.diagnostics("codes.rs", (list) => pattern.test(list[0]?.message ?? "")))[0];
}

function fixes(client: LspClient, diagnostics = []) {
  return client.request<CodeAction[]>("textDocument/codeAction", {
    ...client.document("codes.rs"),
    range: RANGE,
    context: { diagnostics },
  });
}

for (const header of ["digests", "plain"])
  test(`a saved rename is asked about at once, and its first button moves it: header ${header}`, () =>
    editing(
      { ...FILES, "csv-template.json": JSON.stringify({ header }) },
      async (client, answer) => {
        rename(client, "codes.rs", "DENIED", "NO_ENTRY");
        const { message, buttons } = await question(client);
        assert.match(message, /codes\.rs was edited.*The edit can move to codes\.csv \(`denied` to `no entry`\)\.$/);
        assert.deepEqual(buttons, ["Move Edit", "Overwrite", "Show Diff", "Open codes.rs"]);
        assert.equal(client.text("codes.rs", (await warning(client, /can move/)).range), "NO_ENTRY");
        answer(0);
        await status(client, "codes.csvt", "generated");
        assert.equal(client.read("codes.csv"), TABLE.replace("denied", "no entry"));
        await client.diagnostics("codes.rs", (list) => list.length === 0);
        client.save("codes.csv", `${client.text("codes.csv")}gone,410\n`);
        await holds(client, "codes.rs", /NO_ENTRY[^]*GONE/);
        assert.equal(client.received(QUESTION).length, 1);
      },
      EXTENSION,
    ));

test("the template's problem has the quick fix too, for an output that is not open", () =>
  editing(
    FILES,
    async (client) => {
      client.open("codes.csvt");
      client.write("codes.rs", client.read("codes.rs").replace("DENIED", "NO_ENTRY"));
      client.touch("codes.rs");
      const diagnostics = await client.diagnostics("codes.csvt", (list) => list[0]?.code === "generation-failed");
      const [fix] = await client.request<CodeAction[]>("textDocument/codeAction", {
        ...client.document("codes.csvt"),
        range: diagnostics[0].range,
        context: { diagnostics },
      });
      assert.equal(fix.title, "Move Edit to codes.csv");
      await client.request("workspace/executeCommand", fix.command);
      await client.diagnostics("codes.csvt", (list) => list.length === 0);
      assert.equal(client.read("codes.csv"), TABLE.replace("denied", "no entry"));
    },
    EXTENSION,
  ));

test("in plain LSP the quick fix edits the sources, and saving in any order generates", () =>
  editing(FILES, async (client) => {
    client.open("codes.rs");
    client.edit(
      "codes.rs",
      client
        .text("codes.rs")
        .replaceAll(/\bCode\b/g, "Status")
        .replace("403", "401"),
    );
    const found = await warning(client, /can move to codes\.csvt, codes\.csv/);
    const [fix] = await fixes(client, [found]);
    assert.deepEqual(
      [fix.title, fix.kind, fix.diagnostics[0].code],
      ["Move Edit to codes.csvt, codes.csv", "quickfix", "output-edited"],
    );
    client.apply(fix.edit);
    assert.equal(client.text("codes.csvt"), TEMPLATE.replaceAll("Code", "Status"));
    await warning(client, /has moved.*Save codes\.csvt, codes\.csv, codes\.rs/);
    assert.deepEqual(await fixes(client), null);
    const edited = client.text("codes.rs");
    client.save("codes.rs");
    await client.diagnostics("codes.csvt", (list) => list[0]?.code === "generation-failed");
    client.save("codes.csvt");
    await warning(client, /Save codes\.csv to/);
    client.save("codes.csv");
    await client.diagnostics("codes.csvt", (list) => list.length === 0);
    assert.notEqual(client.read("codes.rs"), edited);
    assert.match(client.read("codes.rs"), /DENIED: Status = Status\(401\)/);
    assert.deepEqual(client.received(QUESTION), []);
  }));

test("the extension's quick fix saves an unsaved output, so that it can be generated", () =>
  editing(
    FILES,
    async (client) => {
      client.open("codes.rs");
      client.edit("codes.rs", client.text("codes.rs").replace("BUSY", "FULL"));
      const [{ command }] = await fixes(client);
      await client.request("workspace/executeCommand", command);
      await status(client, "codes.csvt", "generated");
      assert.equal(client.read("codes.csv"), TABLE.replace("busy", "full"));
      assert.deepEqual([client.received(QUESTION), client.received("window/showMessage")], [[], []]);
    },
    EXTENSION,
  ));

test("unsaved changes of the sources are kept, and are not saved for the user", () =>
  editing(
    FILES,
    async (client, answer) => {
      client.open("codes.csv");
      const table = `${TABLE.replace("404", "400")}gone,410\n`;
      client.edit("codes.csv", table);
      client.edit("codes.csvt", `${TEMPLATE}pub struct Mine;\n`);
      rename(client, "codes.rs", /DENIED|\bCode\b/g, "$&X");
      await question(client);
      answer(0);
      await client.event<ShowMessageParams>("window/showMessage", ({ message }) =>
        /Save codes\.csvt, codes\.csv to/.test(message),
      );
      assert.deepEqual(
        [client.read("codes.csv"), client.text("codes.csv")],
        [TABLE, table.replace("denied", "deniedx")],
      );
      client.save("codes.csvt");
      client.save("codes.csv");
      await holds(client, "codes.rs", /CodeX\(400\)[^]*DENIEDX[^]*GONE[^]*Mine/);
      assert.equal(client.received(QUESTION).length, 1);
    },
    EXTENSION,
  ));

test("an edit does not move onto a line that has changed too", () =>
  editing(FILES, async (client) => {
    client.open("codes.csv");
    client.edit("codes.csv", TABLE.replace("denied", "locked"));
    rename(client, "codes.rs", "DENIED", "REFUSED");
    assert.match((await question(client)).message, /Line \d+ cannot move .* codes\.csv has changed at that place too/);
    client.edit("codes.csv", TABLE);
    await warning(client, /can move/);
  }));

for (const header of ["digests", "plain"])
  test(`a move never undoes a change of the sources that came before it was planned: header ${header}`, () =>
    editing({ ...FILES, "csv-template.json": JSON.stringify({ header }) }, async (client) => {
      client.write("codes.rs", client.read("codes.rs").replace("DENIED", "REFUSED"));
      client.save("codes.csv", TABLE.replace("503", "500"));
      const { message, buttons } = await question(client);
      assert.match(message, /codes\.csvt or its tables may have changed too/);
      assert.equal(buttons[0], "Overwrite");
    }));

test("says which line cannot move, and asks again once it can", () =>
  editing({ ...FILES, "codes.csvt": TEMPLATE.replace("#({code})", '#("{name}")') }, async (client) => {
    rename(client, "codes.rs", "DENIED", "REFUSED");
    const line =
      client
        .read("codes.rs")
        .split("\n")
        .findIndex((text) => text.includes("REFUSED")) + 1;
    const { message, buttons } = await question(client);
    assert.match(message, new RegExp(`Line ${line} cannot move .* would also put \`"refused"\` in line ${line}`));
    assert.deepEqual(buttons, ["Overwrite", "Open codes.rs"]);
    assert.equal((await warning(client, /cannot move/)).range.start.line + 1, line);
    assert.deepEqual(await fixes(client), null);
    rename(client, "codes.rs", "denied", "refused");
    assert.equal((await question(client, /can move/)).buttons[0], "Move Edit");
  }));

test("a name that `#each` would sort elsewhere does not move, and the way out that is named works", () =>
  editing({ ...FILES, "codes.csvt": TEMPLATE.replace("#rows", "#each") }, async (client, answer) => {
    rename(client, "codes.rs", "DENIED", "REFUSED");
    const { message, buttons } = await question(client);
    assert.match(message, /`denied` to `refused` in codes\.csv would also sort .* change the cell and then overwrite/);
    assert.equal(buttons[0], "Overwrite");
    client.events = [];
    client.save("codes.csv", TABLE.replace("denied", "refused"));
    await question(client);
    answer(0);
    await holds(client, "codes.rs", /NOT_FOUND[^]*REFUSED/);
  }));

test("undoing a saved edit ends the warning before the next save", () =>
  editing(FILES, async (client) => {
    const generated = client.read("codes.rs");
    rename(client, "codes.rs", "DENIED", "REFUSED");
    await question(client);
    await warning(client, /can move/);
    client.events = [];
    client.edit("codes.rs", generated);
    await client.diagnostics("codes.rs", (list) => list.length === 0);
    assert.equal(await fixes(client), null);
  }));

const KINDS =
  'csv_template!("codes.csv", { pub enum Kind { #rows { #Type({name}) = #({code}), } } });\npub type Of = crate::Code;\n';

test("one button moves a rename that has touched several outputs", () =>
  editing(
    { ...FILES, "kinds.csvt": KINDS },
    async (client, answer) => {
      for (const file of ["codes.rs", "kinds.rs"]) rename(client, file, /\bCode\b/g, "Status");
      const { buttons } = await question(client, /The edits of codes\.rs, kinds\.rs can move/);
      assert.equal(buttons[0], "Move Edit");
      answer(0);
      await Promise.all([status(client, "codes.csvt", "generated"), status(client, "kinds.csvt", "generated")]);
      assert.equal(client.read("kinds.csvt"), KINDS.replace("::Code", "::Status"));
      assert.equal(client.read("codes.csvt"), TEMPLATE.replaceAll("Code", "Status"));
    },
    EXTENSION,
  ));

test("a cell may change a value in another output, but no name that was not renamed there", () =>
  editing(
    { ...FILES, "kinds.csvt": KINDS },
    async (client, answer) => {
      rename(client, "codes.rs", "403", "401");
      assert.match((await question(client)).message, /That also changes kinds\.rs\.$/);
      rename(client, "codes.rs", "DENIED", "REFUSED");
      await question(client, /would also rename `Denied` to `Refused` in kinds\.rs/);
      rename(client, "kinds.rs", "Denied = 403", "Refused = 401");
      await question(client, /The edits of/);
      answer(0);
      await Promise.all([status(client, "codes.csvt", "generated"), status(client, "kinds.csvt", "generated")]);
      assert.equal(client.read("codes.csv"), TABLE.replace("denied,403", "refused,401"));
    },
    EXTENSION,
  ));

test("a table that the editor would damage is left alone", () =>
  editing({ ...FILES, "codes.csv": Buffer.from(`\ufeff${TABLE}`, "utf16le") }, async (client) => {
    rename(client, "codes.rs", "DENIED", "REFUSED");
    assert.match((await question(client)).message, /Saving codes\.csv could damage it/);
  }));
