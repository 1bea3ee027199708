// `check --cargo`, with the real cargo.
import assert from "node:assert/strict";
import { symlinkSync } from "node:fs";
import { describe, test, type TestContext } from "node:test";
import { type Files, POSIX, RUSTFMT, sandbox, type Sandbox } from "../support/cli";
import { needs } from "../support/prerequisites";
import { call, ENUM, MANIFEST, packageOf, TABLE } from "./project";

async function generated(t: TestContext, files: Files): Promise<Sandbox> {
  const box = sandbox(t, files);
  await box.expect("generate", 0, undefined, RUSTFMT);
  return box;
}

/** Each report with the text that it marks, and with its links as `file:line:column`. */
async function check(box: Sandbox, status: number, rest = "--cargo") {
  const { stdout } = await box.expect(`check --format json ${rest}`, status);
  const lineOf = ({ file, line }) => box.read(file).split("\n")[line - 1];
  return JSON.parse(stdout).map((report) => ({
    ...report,
    marked: lineOf(report).slice(report.column - 1, report.endColumn - 1),
    links: report.related.map(({ file, line, column }) => `${file}:${line}:${column}`),
  }));
}

const codesOf = (reports) => reports.map(({ code }) => code);

describe("check --cargo", needs("cargo", "rustfmt"), () => {
  test("passes a sound project, and takes a path after the flag", async (t) => {
    const box = await generated(t, packageOf(call(ENUM)));
    const { stderr } = await box.expect("check --cargo src --deny-warnings", 0, /0 errors, 0 warnings/);
    assert.doesNotMatch(stderr, /note/);
  });

  test("a duplicate discriminant names both cells", async (t) => {
    const box = await generated(t, packageOf(call(ENUM), TABLE.replace("6", "4")));
    const [report, ...rest] = await check(box, 1);
    assert.deepEqual(rest, []);
    assert.deepEqual([report.file, report.code, report.source], ["src/faults.csvt", "E0081", "rustc"]);
    assert.equal(report.marked, "pub enum Fault");
    assert.deepEqual(report.links, ["src/faults.csv:2:11", "src/faults.csv:4:11"]);
    const { stdout } = await box.expect("check --cargo", 1, /1 error/);
    assert.match(stdout, /error\[E0081\][^]*faults\.csvt:3:1[^]*not found,4[^]*too large,4/);
    assert.doesNotMatch(stdout, /faults\.rs/);
  });

  test("only the cell at fault is named", async (t) => {
    const priced = "pub struct P(pub u8);\n#rows { pub const #CONST({name}): P = P(#({code})); }";
    const [mismatch] = await check(await generated(t, packageOf(call(priced), TABLE.replace("5", "2.5"))), 1);
    assert.deepEqual(
      mismatch.links.filter((link) => link.includes(".csv:")),
      ["src/faults.csv:3:8"],
    );
  });

  test("an unreachable arm names both rows, and fails only with --deny-warnings", async (t) => {
    const body =
      'pub fn name(code: u8) -> &\'static str { match code { #rows { #({code}) => #("{name}"), } _ => "" } }';
    const box = await generated(t, packageOf(call(body), TABLE.replace("6", "5")));
    const [report] = await check(box, 0);
    assert.deepEqual([report.code, report.severity, report.marked], ["unreachable_patterns", "warning", "#({code})"]);
    assert.deepEqual(report.links, ["src/faults.csv:4:11", "src/faults.csv:3:8"]);
    await box.expect("check --cargo --deny-warnings", 1);
  });

  test("one mistake in 300 rows is one diagnostic, whatever names it quotes", async (t) => {
    const table = `name,code\n${Array.from({ length: 300 }, (_, row) => `é😀 n${row},T${row}\n`).join("")}`;
    const body = 'pub fn f() { #rows { let _ = (#("{name}"), #({code})); } }';
    const [report, ...rest] = await check(await generated(t, packageOf(call(body), table)), 1);
    assert.deepEqual([rest, report.code, report.marked], [[], "E0425", "#({code})"]);
    assert.match(report.message, /`T0`.*all 300 repetitions/);
    assert.deepEqual(report.links, []);

    const [some] = await check(await generated(t, packageOf(call(body), `${table}last,1\n`)), 1);
    assert.match(some.message, /`T0`.*300 rows of faults\.csv: lines 2, 3, 4 and 297 more/);
    assert.equal(some.links[0], "src/faults.csv:2:8");
  });

  test("an error in fixed text is on that text, inside and outside a call, with CRLF too", async (t) => {
    const source = `fn outer() -> u8 { missing }\n${call("pub fn f() { outer(); #rows { absent(#({code})); } }")}`;
    const box = await generated(t, packageOf(source.replaceAll("\n", "\r\n")));
    const reports = await check(box, 1);
    assert.deepEqual(
      reports.map(({ marked }) => marked),
      ["missing", "absent"],
    );
  });

  test("an error inside the user's macro is on the row that called it", async (t) => {
    const library = "macro_rules! byte { ($n:ident, $v:expr) => { pub const $n: u8 = $v.len(); } }\npub mod faults;\n";
    const body = '#rows(code == 5) { byte!(#CONST({name}), #("{name}")); }';
    const [report] = await check(await generated(t, packageOf(call(body), TABLE, library)), 1);
    assert.deepEqual([report.file, report.code], ["src/faults.csvt", "E0308"]);
    assert.ok(report.links.includes("src/faults.csv:3:1"), report.links.join());
  });

  for (const [name, body, table, code] of [
    [
      "a number out of range",
      "#rows { pub const #CONST({name}): u8 = #({code}_u8); }",
      "name,code\na,1\nb,300\n",
      "overflowing_literals",
    ],
    [
      "two cells that give one name",
      "#rows { pub const #CONST({name}): u8 = #({code}); }",
      "name,code\na b,1\na-b,2\n",
      "E0428",
    ],
    [
      "a name that is defined twice",
      "#rows { pub const #CONST({name}): u8 = #({code}); }",
      "name,code\nled,4\nled,5\n",
      "E0428",
    ],
    ["a missing semicolon", "#rows { pub const #CONST({name}): u8 = #({code}) }", TABLE, "rustc"],
  ]) {
    test(`${name} is reported once`, async (t) => {
      const box = await generated(t, packageOf(call(body), table));
      const reports = await check(box, 1);
      assert.deepEqual([codesOf(reports), reports[0].file], [[code], "src/faults.csvt"]);
    });
  }

  test("an error elsewhere is passed on as it is, and a warning is only counted", async (t) => {
    const box = await generated(t, packageOf(call(ENUM), TABLE, "pub mod faults;\nfn unused() {}\n"));
    assert.deepEqual(await check(box, 0), []);
    await box.expect("check --cargo --deny-warnings", 0, /cargo also gave 1 warning on other code/);
    box.edit("src/lib.rs", (text) => `${text}pub const A: u8 = "a";\n`);
    const [report] = await check(box, 1);
    assert.deepEqual([report.file, report.code, report.marked], ["src/lib.rs", "E0308", '"a"']);
    assert.match(
      (await box.expect("check --cargo", 1)).stdout,
      /^error\[E0308\]: mismatched types\n +--> src.lib\.rs:3/,
    );
  });

  test("a broken manifest, a wrong argument and a missing cargo fail the check", async (t) => {
    const box = await generated(t, packageOf(call(ENUM)));
    assert.match((await box.expect("check --cargo -- --no-such-flag", 1)).stdout, /--no-such-flag/);
    const { stdout } = await box.expect("check --cargo", 1, undefined, { env: { CARGO: box.path("none") } });
    assert.match(stdout, /Cargo was not found/);
    await box.expect("check --cargo=build", 2, /check, clippy/);
    box.edit("Cargo.toml", (text) => `${text}oops\n`);
    assert.match((await box.expect("check --cargo", 1)).stdout, /Cargo\.toml:5/);
  });

  test("a missing, stale or edited output is an error, and nothing in it is mapped", async (t) => {
    const box = await generated(t, packageOf(call(ENUM), TABLE.replace("6", "4")));
    box.write({ "src/faults.csv": TABLE });
    const [stale, ...rest] = await check(box, 1);
    assert.deepEqual([stale.code, rest], ["output-stale", []]);
    await box.expect("generate", 0);
    box.edit("src/faults.rs", (text) => `${text}fn mine() {}\n`);
    assert.match((await check(box, 1))[0].message, /was edited/);
    box.remove("src/faults.rs");
    assert.match((await check(box, 1))[0].message, /is missing/);
  });

  test("an output that nothing reaches draws a warning, unless a macro declares it", async (t) => {
    const box = await generated(t, packageOf(call(ENUM), TABLE, "// mod faults;\n"));
    const [report] = await check(box, 0);
    assert.equal(report.code, "output-unused");
    assert.match(report.message, /Add `mod faults;` to lib\.rs/);
    box.write({ "src/lib.rs": "macro_rules! declare { ($n:ident) => { pub mod $n; } }\ndeclare!(faults);\n" });
    assert.deepEqual(await check(box, 0), []);
    box.remove("Cargo.toml");
    assert.match((await check(box, 0))[0].message, /in no Cargo package/);
  });

  test("what follows -- goes to cargo, and an output that it leaves out is named", async (t) => {
    const box = await generated(t, {
      ...packageOf(call(ENUM), TABLE.replace("6", "4"), '#[cfg(feature = "x")]\npub mod faults;\n'),
      "Cargo.toml": `${MANIFEST}[features]\nx = []\n`,
    });
    const [report] = await check(box, 0);
    assert.deepEqual([report.code, report.severity], ["output-unchecked", "info"]);
    assert.deepEqual(codesOf(await check(box, 1, "--cargo -- --features x -p shop --lib")), ["E0081"]);
  });

  test("cargo runs once for the members of a workspace, and follows include!", POSIX, async (t) => {
    const member = (name: string, library: string) =>
      Object.entries(packageOf(call(ENUM), TABLE.replace("6", "4"), library)).map(([file, text]) => [
        `${name}/${file}`,
        text.replace("shop", name),
      ]);
    const box = await generated(t, {
      "Cargo.toml": '[workspace]\nmembers = ["a", "b"]\nresolver = "2"\n',
      ...Object.fromEntries([...member("a", "pub mod faults;"), ...member("b", 'include!("../src/faults.rs");')]),
    });
    const CARGO = box.script("counted", `echo "$1" >> "${box.path("runs")}"; exec cargo "$@"`);
    symlinkSync(box.root, box.path("link"));
    const { stdout } = await box.expect("check --cargo --format json link/a link/b", 1, undefined, { env: { CARGO } });
    assert.deepEqual(
      JSON.parse(stdout).map(({ file }) => file),
      ["link/a/src/faults.csvt", "link/b/src/faults.csvt"],
    );
    assert.equal(box.read("runs").match(/check/g)!.length, 1);
  });

  test("--cargo=clippy gives clippy's lints, and passes it flags", needs("clippy"), async (t) => {
    const box = await generated(
      t,
      packageOf(call("#rows { pub const #CONST({name}): f64 = #({code}); }"), "name,code\na,1.5\npi,3.14159\n"),
    );
    assert.deepEqual(await check(box, 0), []);
    const [report] = await check(box, 1, "--cargo=clippy");
    assert.deepEqual([report.code, report.links], ["clippy::approx_constant", ["src/faults.csv:3:4"]]);
    assert.deepEqual(await check(box, 0, "--cargo=clippy -- -- -Aclippy::approx_constant"), []);
  });
});
