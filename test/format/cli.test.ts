import assert from "node:assert/strict";
import { chmodSync, statSync } from "node:fs";
import { test } from "node:test";
import { POSIX, RUSTFMT, sandbox } from "../support/cli";
import { needs } from "../support/prerequisites";

const MESSY = 'csv_template!("t.csv",{\n#each{pub const #CONST({name}):u8=#({moons});}\n});';
const TIDY = 'csv_template!("t.csv", {\n    #each {\n        pub const #CONST({name}): u8 = #({moons});\n    }\n});\n';

test("fmt lays out the templates of a folder once, and needs no table", needs("rustfmt"), async (t) => {
  const box = sandbox(t, { "a.csvt": MESSY, "in/b.csvt": TIDY, "c.rs": MESSY });
  await box.expect("fmt --check", 1, /^error: a\.csvt:1 is not formatted\. Run `csv-template fmt`\.\n$/, RUSTFMT);
  assert.equal(box.read("a.csvt"), MESSY);
  const stamp = box.stamp("in/b.csvt");
  await box.expect("fmt", 0, /^Formatted a\.csvt\n$/, RUSTFMT);
  assert.deepEqual([box.read("a.csvt"), box.stamp("in/b.csvt"), box.read("c.rs")], [TIDY, stamp, MESSY]);
  await box.expect("fmt --check", 0, /2 templates already formatted/, RUSTFMT);
  await box.expect("fmt c.rs", 2, /not a \.csvt template/, RUSTFMT);
});

test("fmt follows rustfmt.toml", needs("rustfmt"), async (t) => {
  const box = sandbox(t, { "src/a.csvt": MESSY });
  const under = async (settings: string): Promise<string> => {
    box.write({ "rustfmt.toml": settings, "src/a.csvt": MESSY });
    await box.expect("fmt", 0, undefined, RUSTFMT);
    return box.read("src/a.csvt");
  };
  assert.equal(await under('hard_tabs = true\nnewline_style = "Windows"'), TIDY.replaceAll("    ", "\t"));
  assert.equal(await under("tab_spaces = 2"), TIDY.replaceAll("    ", "  "));
  assert.equal(await under("max_width = 45"), TIDY.replace("= ", "=\n            "));
  assert.match(await under("fn_call_width = 8"), /^csv_template!\(\n {4}"t\.csv",\n {4}\{\n/);
  assert.equal(await under("disable_all_formatting = true"), MESSY);

  box.write({ "rustfmt.toml": "tab_spaces = = 2" });
  await box.expect("fmt", 1, /a\.csvt is not formatted: rustfmt cannot read .*rustfmt\.toml/, RUSTFMT);
  assert.equal(box.read("src/a.csvt"), MESSY);
});

test("a template that is broken or unreadable is left alone, and the others are formatted", async (t) => {
  const broken = MESSY.replace("#each", "#eahc");
  const box = sandbox(t, { "a.csvt": broken, "b.csvt": MESSY, "c.csvt": Buffer.from("// \xe9\n  a", "latin1") });
  const { stderr } = await box.expect("fmt", 1, /--> a\.csvt:2:1[^]*a\.csvt has a syntax error, and is left as it is/);
  assert.match(stderr, /c\.csvt cannot be read: line 1 is not valid UTF-8/);
  assert.match(stderr, /rustfmt was not found, so Rust code is only indented/);
  assert.equal(box.read("a.csvt"), broken);
  assert.equal(box.read("b.csvt"), TIDY.replace(": u8 = ", ":u8="));
});

test(
  "a file keeps its byte-order mark, line ends and mode",
  { ...needs("rustfmt"), ...(POSIX.skip && POSIX) },
  async (t) => {
    const asOnWindows = (text: string): string => `\ufeff${text.replaceAll("\n", "\r\n")}`;
    const box = sandbox(t, { "a.csvt": asOnWindows(MESSY) });
    chmodSync(box.path("a.csvt"), 0o640);
    await box.expect("fmt", 0, undefined, RUSTFMT);
    assert.equal(box.read("a.csvt"), asOnWindows(TIDY));
    assert.equal(statSync(box.path("a.csvt")).mode & 0o777, 0o640);
    assert.deepEqual(box.list(), ["a.csvt"]);
  },
);

test("an edit that is saved meanwhile is not overwritten", POSIX, async (t) => {
  const box = sandbox(t, { "a.csvt": MESSY });
  const rustfmt = box.script("rustfmt.sh", `echo "// newer" > "${box.path("a.csvt")}"; cat`);
  await box.expect("fmt", 1, /a\.csvt changed while it was formatted/, { env: { RUSTFMT: rustfmt } });
  assert.equal(box.read("a.csvt"), "// newer\n");
});
