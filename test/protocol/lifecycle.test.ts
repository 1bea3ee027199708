import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { test, type TestContext } from "node:test";
import { createMessageConnection, ErrorCodes } from "vscode-languageserver/node";
import { CLI } from "../support/lsp-client";

const uri = "untitled:a.csvt";
const HOVER = { textDocument: { uri }, position: { line: 0, character: 0 } };
const INITIALIZE = { processId: null, rootUri: null, capabilities: {} };
const OPEN = { textDocument: { uri, languageId: "csv-template", version: 1, text: "struct Early;" } };

function start(t: TestContext) {
  const server = spawn(process.execPath, [CLI, "lsp", "--stdio"], { stdio: ["pipe", "pipe", "inherit"] });
  const connection = createMessageConnection(server.stdout, server.stdin);
  connection.listen();
  t.after(() => server.kill());
  const exit = async () => {
    const closed = once(server, "close");
    await connection.sendNotification("exit");
    return (await closed)[0];
  };
  return { connection, exit };
}

test("requests out of turn get the errors that LSP prescribes, and notifications are dropped", async (t) => {
  const { connection, exit } = start(t);
  const refuses = async (code: number, ...more: string[]) => {
    for (const method of ["textDocument/hover", "csvTemplate/expand", "no/such", "shutdown", ...more])
      await assert.rejects(connection.sendRequest(method, HOVER), { code }, method);
  };
  await refuses(ErrorCodes.ServerNotInitialized);
  await connection.sendNotification("textDocument/didOpen", OPEN);

  await connection.sendRequest("initialize", INITIALIZE);
  await assert.rejects(connection.sendRequest("initialize", INITIALIZE), { code: ErrorCodes.InvalidRequest });
  await assert.rejects(connection.sendRequest("no/such", {}), { code: ErrorCodes.MethodNotFound });
  const symbols = () => connection.sendRequest<object[] | null>("textDocument/documentSymbol", HOVER);
  assert.equal(await symbols(), null);
  await connection.sendNotification("textDocument/didOpen", OPEN);
  assert.equal((await symbols())?.length, 1);

  // Also while the answer to `shutdown` is on its way.
  const shutdown = connection.sendRequest("shutdown");
  await refuses(ErrorCodes.InvalidRequest, "initialize");
  assert.equal(await shutdown, null);
  assert.equal(await exit(), 0);
});

test("a `shutdown` that was refused does not count at the exit", async (t) => {
  const { connection, exit } = start(t);
  await assert.rejects(connection.sendRequest("shutdown"), { code: ErrorCodes.ServerNotInitialized });
  assert.equal(await exit(), 1);
});
