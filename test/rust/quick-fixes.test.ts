// The fixes of rustc, clippy and rust-analyzer, made in the template.
import "./patience";
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import type { CodeAction, Diagnostic } from "vscode-languageserver";
import { type LspClient, withClient } from "../support/lsp-client";
import { needs } from "../support/prerequisites";
import { analyzerOf, call, packageOf, sourcesEnvironment, TABLE } from "./project";

const TEMPLATE = "src/faults.csvt";
const [INVOKED, AUTOMATIC] = [1, 2];

async function found(client: LspClient, code: string): Promise<Diagnostic> {
  const isIt = (diagnostic: Diagnostic) => diagnostic.code === code;
  return (await client.diagnostics(TEMPLATE, (list) => list.some(isIt))).find(isIt)!;
}

function fixesFor(client: LspClient, diagnostic: Diagnostic, triggerKind = AUTOMATIC): Promise<CodeAction[]> {
  const context = { diagnostics: [diagnostic], only: ["quickfix"], triggerKind };
  return client.request("textDocument/codeAction", { ...client.document(TEMPLATE), range: diagnostic.range, context });
}

describe("the compiler's fixes", needs("cargo", "rustfmt"), () => {
  const USE = "use std::cell::Cell;\n";
  const cells = "pub fn #ident({name})() -> Cell<u8> { todo!() }";
  for (const [name, template, code, expected, tool] of [
    [
      "in every repetition",
      call('#rows { pub fn #ident({name})() -> String { #("{name}") } }'),
      "E0308",
      call('#rows { pub fn #ident({name})() -> String { #("{name}").to_string() } }'),
    ],
    [
      "outside a call",
      `pub fn f() { let unused = 1; }\n${call("")}`,
      "unused_variables",
      `pub fn f() { let _unused = 1; }\n${call("")}`,
    ],
    ["an import, above the call", call(`#rows { ${cells} }`), "E0425 E0412", `${USE}\n${call(`#rows { ${cells} }`)}`],
    [
      "an import, never in a block",
      call(`pub mod inner {\n#rows { ${cells} }\n}`),
      "E0425 E0412",
      call(`pub mod inner {\n${USE}\n#rows { ${cells} }\n}`),
    ],
    [
      "clippy's, around a substitution",
      call("#rows { pub fn #ident({name})() -> u8 { return #({code}); } }"),
      "clippy::needless_return",
      call("#rows { pub fn #ident({name})() -> u8 { #({code}) } }"),
      "clippy",
    ],
  ])
    test(name, tool ? needs("clippy") : {}, () =>
      withClient(packageOf(template), async (client) => {
        client.settings = () => ({ rust: { check: tool } });
        client.save(TEMPLATE);
        const [error] = await client.diagnostics(TEMPLATE, (list) => code.split(" ").includes(`${list[0]?.code}`));
        const [fix] = await fixesFor(client, error);
        client.apply(fix.edit!);
        assert.equal(client.text(TEMPLATE), expected);
        assert.equal(analyzerOf(client.process.pid!), undefined);
      }),
    );

  test("a fix moves with unsaved edits", () => {
    const template = call("#rows { pub fn #ident({name})(unused: u8) {} }");
    return withClient(packageOf(template), async (client) => {
      client.save(TEMPLATE);
      await found(client, "unused_variables");
      client.edit(TEMPLATE, `// Above\n${template}`);
      const [fix] = await fixesFor(client, await found(client, "unused_variables"));
      assert.match(fix.title, /underscore: `_unused`$/);
      client.apply(fix.edit!);
      assert.equal(client.text(TEMPLATE), `// Above\n${template.replace("unused", "_unused")}`);
    });
  });

  test("none is offered that would change what a cell gives", () =>
    withClient(packageOf(call("#rows { pub const #ident({name}): u8 = 1; }")), async (client) => {
      client.save(TEMPLATE);
      assert.deepEqual(await fixesFor(client, await found(client, "non_upper_case_globals")), []);
    }));
});

test("rust-analyzer's fix fills in a new field, once for all rows", needs("cargo", "rust-analyzer"), () => {
  const library = "pub mod faults;\npub struct Fault { pub code: u8, pub is_fatal: bool }\n";
  const template = call("#rows { pub fn #ident({name})() -> crate::Fault { crate::Fault { code: #({code}) } } }");
  return withClient(
    packageOf(template, TABLE, library),
    async (client) => {
      client.save(TEMPLATE);
      const fixes = await fixesFor(client, await found(client, "E0063"), INVOKED);
      client.apply(fixes.find(({ title }) => title === "Fill struct fields")!.edit!);
      assert.match(client.text(TEMPLATE), /crate::Fault \{ code: #\(\{code\}\), is_fatal: todo!\(\) \} \} \}/);
    },
    { env: sourcesEnvironment() },
  );
});
