import assert from "node:assert/strict";
import { type CompletionItem, type CompletionList, CompletionTriggerKind, type TextEdit } from "vscode-languageserver";
import type { LspClient } from "../support/lsp-client";
import { call, check, checkBoth, expansion, faults, TABLES } from "./fixtures";

const COLUMNS = ["name", "kind", "moons", "rings"];
const FILES = {
  ...TABLES,
  "data/more.csv": "a\n1\n",
  "data/notes.md": "",
  "odd.csv": 'id,First Name,type,v\n1,Ann,x,9\n2,Bo,y,true\n3,Cy,z,"say ""🪐"" \\"\n4,Di,w,1.50\n5,Ed,u,\n6,Fy,t,-3\n',
  "many.csv": `id\n${Array.from({ length: 1000 }, (_, index) => `id${index}`).join("\n")}\n`,
};

async function offers(client: LspClient, file: string, text: string, context?: object): Promise<CompletionItem[]> {
  const params = { ...client.edit(file, text), context };
  return (await client.request<CompletionList | null>("textDocument/completion", params))?.items ?? [];
}

async function labels(client: LspClient, file: string, text: string, context?: object): Promise<string[]> {
  return (await offers(client, file, text, context)).map(({ label }) => label);
}

/** Takes an offer, types `stops` into its tab stops, and returns the expansion, which must draw no warning. */
async function accept(client: LspClient, file: string, text: string, label: string, stops: string[] = []) {
  const items = await offers(client, file, text);
  const item = items.find((offer) => offer.label === label);
  assert.ok(item, `${text} offers ${items.map((offer) => offer.label).join(" ")}`);
  const { range, newText } = item.textEdit as TextEdit;
  const typed = client.text(file, { start: range.start, end: client.cursor.position });
  assert.ok((item.filterText ?? label).startsWith(typed), `An editor would filter out ${label} after ${typed}`);
  const filled = newText.replace(/\$\{\d:(\w+)\}|\$\d/g, (_, preset?: string) => preset ?? stops.shift() ?? "");
  client.edit(file, filled, range);
  assert.deepEqual(faults(await client.diagnostics(file)), [], client.text(file));
  return expansion(client, file);
}

checkBoth("each kind of completion gives a sound template", FILES, async (client, file) => {
  const cases: [body: string, label: string, expected: RegExp, stops?: string[]][] = [
    ["#each { #ident({$0}) }", "kind", /gas_giant/],
    ["#each { #Type($0) }", "kind", /GasGiant/],
    ["#each { #(mo$0) }", "moons", /274/],
    ["#each { #CONST(A_{k$0nd}) }", "kind", /A_ROCKY/],
    ['#each { #("🪐 {$0}!") }', "name", /"🪐 Mars!"/],
    ['#each { #("{na$0") }', "name", /"Mars"/],
    ['#each($0 == "rocky") { #ident({name}) }', "kind", /mars\s+venus/],
    ['#each(moons != 0 && k$0 == "rocky") { #ident({name}) }', "kind", /mars/],
    ['#each("rocky" == $0) { #ident({name}) }', "kind", /venus/],
    ["#each(kind == $0) { #ident({name}) }", '"gas giant"', /saturn/],
    ['#each(kind != "ro$0") { #ident({name}) }', '"rocky"', /saturn/],
    ['#each(moons == "$0") { #ident({name}) }', "274", /saturn/],
    ["#each { #({moons}$0) }", "_u16", /274_u16/],
    ["#each { #({moons}_f$0) }", "_f64", /274_f64/],
    ["#$0", "#each", /mars/, ["#ident({name})"]],
    ["$0", "#each(…)", /mars/, ["moons == 2", "#ident({name})"]],
    ["{ #fi$0 }", "#find", /mars/, ["moons == 2", "#ident({name})", "none"]],
    ["#each { #ident({name}) #$0 }", "#having", /mars\s+yes/, ["moons == 2", "yes"]],
    ["#each { #T$0 }", "#Type", /GasGiant/, ["kind"]],
    ["#each { $0 }", '#("…")', /"rocky"/, ["kind"]],
    ["#each { #$0 }", "#(…)", /2_u32/, ["moons", "_u32"]],
    ["#each { #ident({name}) #find(moons == 2) { 1 } #$0 }", "#else", /saturn\s+0/, ["0"]],
  ];
  for (const [body, label, expected, stops] of cases)
    assert.match(await accept(client, file, call(body), label, stops), expected);

  const pivot = (body: string, label: string, stops?: string[]): Promise<string> =>
    accept(client, file, call(body, "months.csv"), label, stops);
  assert.match(await pivot('pivot("$0".., m, t), #each { #ident({m}) }', "feb"), /\*\/ feb/);
  assert.match(await pivot('pivot("jan"..=$0, m, t), #each { #ident({m}) }', "feb"), /feb\s+jan/);
  assert.match(await pivot("pivot(1.., month, t), #each { #ident({$0}) }", "month"), /feb\s+jan/);
  assert.match(await pivot("pivot(1.., m, t), #each(m == $0) { #({t}) }", '"feb"'), /2\s+4/);
  assert.match(await pivot("pi$0 #each { #ident({key}) }", "pivot", ["1", "2"]), /feb\s+jan/);

  assert.match(await accept(client, file, call("#each { #({a}) }", "data/m$0"), "more.csv"), /1/);
  assert.deepEqual(await labels(client, file, call("{}", "data/$0")), ["more.csv", "../"]);

  const valueOf = call("#each(v == $0) { row #({id}) }", "odd.csv");
  const values = await labels(client, file, valueOf);
  assert.ok(values.length >= 5);
  for (const label of values) assert.equal((await accept(client, file, valueOf, label)).match(/row/g)?.length, 1);

  const [, kind] = await offers(client, file, call("#each { #({$0}) }"));
  assert.equal(kind!.detail, '"rocky", "gas giant"');
  assert.deepEqual(await labels(client, file, call('#each(id == "id999$0") {}', "many.csv")), ['"id999"']);
});

checkBoth("completion works in half-typed text, and only where it makes sense", FILES, async (client, file) => {
  const start = '/* 🪐 */ csv_template!("planets.csv", {\n    ';
  for (const end of ["", "\n", '\n});\nconst LATER: &str = "x";\n']) {
    const after = (half: string): Promise<string[]> => labels(client, file, `${start}${half}$0${end}`);
    for (const half of ["#each { #ident({", "#each { #({mo", '#each { #("{', '#each { #("a {na', "#each(", "#find(k"])
      assert.deepEqual(await after(half), COLUMNS, half + end);
    for (const half of ["#each(kind == ", '#each(kind == "', '#each(kind == "ga'])
      assert.deepEqual(await after(half), ['"rocky"', '"gas giant"'], half + end);
    assert.ok((await after("#each { #")).includes("#ident"), end);
    assert.ok((await after("#each { #({moons}_")).includes("_u8"), end);
    assert.ok((await labels(client, file, `csv_template!("pl$0${end.slice(0, 1)}`)).includes("planets.csv"), end);
  }

  for (const text of [
    `#$0\n${call("{}")}`,
    `${call("{}")}fn f() { #ident({$0}) }`,
    'csv_template!("planets.csv", {})$0',
    call("{ /* #ident({$0}) */ }"),
    call('{ "{$0}" }'),
    call('#each { #("{{$0") }'),
    call("{ let x$0 }"),
    call('#each(kind == "two\nli$0nes") {}'),
  ])
    assert.deepEqual(await labels(client, file, text), [], text);
  const typedBrace = { triggerKind: CompletionTriggerKind.TriggerCharacter, triggerCharacter: "{" };
  assert.deepEqual(await labels(client, file, call("{ fn f() {$0} }"), typedBrace), []);
  for (const body of ["{ fn f() {} #$0 }", "#each { #having(moons == 2) {} #$0 }"])
    assert.ok(!(await labels(client, file, call(body))).includes("#else"), body);
  assert.ok(!(await labels(client, file, call("#$0"))).includes("#ident"));
});

check("each dialect is offered what it can spell", FILES, async (client) => {
  assert.deepEqual(await labels(client, "a.rs", call("#each { #({$0}) }", "odd.csv")), ["id", "v"]);
  assert.ok(!(await labels(client, "a.rs", call("{ #$0 }"))).includes("#rows"));
  assert.deepEqual(await labels(client, "a.rs", call("#each $0 {}")), []);
  const cases: [body: string, label: string, expected: RegExp][] = [
    ["#each { #ident({$0}) }", "First Name", /ann/],
    ['#each { #("{$0}") }', "First Name", /"Ann"/],
    ['#each($0 == "Bo") { #({id}) }', "First Name", /2/],
    ['#each({"First Name"} == $0) { #({id}) }', '"Cy"', /3/],
    ['#each((id == 2 || id == 1) && ($0 == "x")) { #({id}) }', "type", /1/],
    ["#each in$0 { #ident({type}) }", "in_file_order", /x\s+y/],
    ["#each order_by($0) { #({id}) }", "type", /6\s+5/],
    ["#each order_by(id $0) { #({id}) }", "desc", /6\s+5/],
    ["options($0), #each { #Type(A{id}) }", "split_digits", /A1/],
  ];
  for (const [body, label, expected] of cases)
    assert.match(await accept(client, "a.csvt", call(body, "odd.csv"), label), expected);
});

check(
  "a client without snippets gets plain text",
  FILES,
  async (client) => {
    const items = await offers(client, "a.csvt", call("{ #$0 }"));
    assert.equal((items.find(({ label }) => label === "#ident")?.textEdit as TextEdit).newText, "#ident({})");
    assert.doesNotMatch(JSON.stringify(items), /\$|insertTextFormat|labelDetails|command/);
  },
  { capabilities: {} },
);

checkBoth("a space opens the list only where a value or a column follows", TABLES, async (client, file) => {
  const context = { triggerKind: CompletionTriggerKind.TriggerCharacter, triggerCharacter: " " };
  const afterSpace = (rest: string): Promise<CompletionList | null> =>
    client.request("textDocument/completion", { ...client.edit(file, call(rest)), context });
  assert.deepEqual(
    (await afterSpace("#each(kind == $0) {}"))?.items.map(({ label }) => label),
    ['"rocky"', '"gas giant"'],
  );
  assert.deepEqual(
    (await afterSpace("#each(moons == 2 && $0) {}"))?.items.map(({ label }) => label),
    COLUMNS,
  );
  assert.equal(await afterSpace("{ #each $0 {} }"), null);
});
