import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { describe, test } from "node:test";
import { BASIC, RUSTFMT, sandbox, TABLE } from "../support/cli";
import { needs } from "../support/prerequisites";

const call = (body: string) => `csv_template!("t.csv", { ${body} })`;
const bodyOf = (output: string) => output.slice(output.indexOf("\n\n") + 2);

describe("an output that is no module", needs("rustfmt"), () => {
  const cases: Record<string, [template: string, formatted: string]> = {
    array: [call("[#each { #({moons}) , }]"), "[1, 2]\n"],
    commented: ["// why\n#[allow(unused)]\n1+2 // sum", "// why\n#[allow(unused)]\n1 + 2 // sum\n"],
    macro: [call("vec![#each { #({moons}) , }]"), "vec![1, 2]\n"],
    match: [
      call('match x { #each { #("{name}")=>#({moons}), } _=>0 }'),
      'match x {\n    "Earth" => 1,\n    "Mars" => 2,\n    _ => 0,\n}\n',
    ],
    statements: [call("#each { let #({name})=#({moons}); }"), "let Earth = 1;\nlet Mars = 2;\n"],
    mixed: ["use a::b; let c=b();", "use a::b;\nlet c = b();\n"],
    type: ["Vec< Option<u8> >", "Vec<Option<u8>>\n"],
    strings: ['f( "a\n    b\n\nc" )', 'f("a\n    b\n\nc")\n'],
    block: ["unsafe{f();g()}", "unsafe {\n    f();\n    g()\n}\n"],
    crlf: ["{f();\r\ng()}\r\n", "{\n    f();\n    g()\n}\n"],
  };

  test("is formatted, with no warning, and is then up to date", async (t) => {
    const files = Object.entries(cases).map(([name, [template]]) => [`${name}.csvt`, template]);
    const box = sandbox(t, { "t.csv": TABLE, ...Object.fromEntries(files) });
    await box.expect("generate", 0, /^(Generated \w+\.rs\n)+$/, RUSTFMT);
    for (const [name, [, formatted]] of Object.entries(cases))
      assert.equal(bodyOf(box.read(`${name}.rs`).replaceAll("\r", "")), formatted);
    await box.expect("generate --check", 0);
  });

  test("follows rustfmt.toml", async (t) => {
    const box = sandbox(t, { "a.csvt": "{f();g()}", "rustfmt.toml": "hard_tabs = true" });
    await box.expect("generate", 0, undefined, RUSTFMT);
    assert.equal(bodyOf(box.read("a.rs")), "{\n\tf();\n\tg()\n}\n");
  });

  test("with 50,000 items works under include!", needs("rustc"), async (t) => {
    const box = sandbox(t, {
      "t.csv": `n\n${Array.from({ length: 50_000 }, (_, index) => index).join("\n")}\n`,
      "a.csvt": call("[#each { #({n}), }]"),
      "main.rs": 'static A: [u64; 50000] = include!("a.rs");\nfn main() { print!("{}", A.iter().sum::<u64>()) }',
    });
    await box.expect("generate", 0, /^Generated a\.rs\n$/, RUSTFMT);
    assert.ok(/^\[\n( {4}\d.{1,95}\n)+\]\n$/.test(bodyOf(box.read("a.rs"))));
    execFileSync("rustc", ["main.rs"], { cwd: box.root });
    assert.equal(execFileSync(box.path("main")).toString(), "1249975000");
  });
});

describe("an expansion that rustfmt cannot parse", needs("rustfmt"), () => {
  const LACKING = 'csv_template!("t.csv", {\n    #each { pub const #CONST({name}): u8 = #({moons}) }\n});\n';

  test("is written, with a warning on the template that returns until it is mended", async (t) => {
    const box = sandbox(t, { ...BASIC, "a.csvt": LACKING });
    const warning = /^warning\[rust-syntax\]: .*expected .*\n --> a\.csvt:2:\d+\n/;
    const { stderr } = await box.expect("generate", 0, warning, RUSTFMT);
    assert.doesNotMatch(stderr, /without formatting/);
    assert.match(box.read("a.rs"), /MARS/);
    await box.expect("generate", 0, warning, RUSTFMT);
    box.write(BASIC);
    await box.expect("generate", 0, /^Generated a\.rs\n$/, RUSTFMT);
  });

  test("is placed alike alone and in company", async (t) => {
    const places: Record<string, [string, string]> = {
      item: ['const É: &str = "😀"; struct A { a: u8 b: u8 }', "1:37"],
      last: ["pub const A: u8 = 1;\npub const B: u8 = 2\n", "2:19"],
      expression: ["[\n  1,\n  2 3,\n]", "3:5"],
      unfinished: ["1 +", "1:3"],
      type: ["Vec<u8, fn() -> ,>", "1:17"],
      tail: ["pub struct A;\nm!(A)", "2:3"],
    };
    const files = Object.entries(places).map(([name, [template]]) => [`${name}.csvt`, template]);
    const box = sandbox(t, { ...BASIC, ...Object.fromEntries(files) });
    const together = (await box.expect("generate", 0, undefined, RUSTFMT)).stderr;
    assert.equal(together.match(/rust-syntax/g).length, files.length);
    for (const [name, [, place]] of Object.entries(places)) {
      const where = new RegExp(`--> ${name}\\.csvt:${place}\\n`);
      assert.match(together, where);
      await box.expect(`generate ${name}.csvt`, 0, where, RUSTFMT);
    }
  });

  test("names the cell", async (t) => {
    const box = sandbox(t, { "t.csv": "v\n1\nfn\n", "a.csvt": call("const A: &[u8] = &[#each { 0 + #({v}), }];") });
    await box.expect("generate", 0, /rust-syntax[^]*::: t\.csv:3:1/, RUSTFMT);
  });

  test("has the severity that the settings give it", async (t) => {
    const settings = (level: string) => ({ "csv-template.json": `{ "severity": { "rust-syntax": "${level}" } }` });
    const box = sandbox(t, { ...BASIC, "a.csvt": LACKING, ...settings("error") });
    await box.expect("generate", 1, /error\[rust-syntax\][^]*is left as it was/, RUSTFMT);
    assert.ok(!box.list().includes("a.rs"));
    box.write(settings("off"));
    await box.expect("generate", 0, /^Generated a\.rs\n$/, RUSTFMT);
  });
});
