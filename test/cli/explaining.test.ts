// What a failed `generate --check` tells: the lines that differ, the patch, and GitHub's annotations.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { BASIC, POSIX, RUSTFMT, sandbox, TABLE, TEMPLATE } from "../support/cli";
import { commitAll, git } from "../support/git";
import { needs } from "../support/prerequisites";

const PLAIN = { "csv-template.json": '{ "header": "plain" }' };
const ROWS = `use std::{fmt::Debug, cmp::Ord};
csv_template!("t.csv", { pub const ALL: [P; #({count()})] = [#rows { P { name: #("{name}"), moons_around_it: #({moons}) }, }]; });
`;

async function staleAfter(t, files, change, options = {}) {
  const box = sandbox(t, { ...BASIC, ...files });
  await box.expect("generate", 0, undefined, options);
  box.write(change);
  return box;
}

describe("the message of a stale output", () => {
  const cases: [string, string, RegExp][] = [
    ["a changed cell", TABLE.replace("2", "7"), /a\.rs:4\n +- .*MARS: u8 = 2;\n +\+ .*MARS: u8 = 7;\n +::: t\.csv:3:6/],
    ["a new row", `${TABLE}Jupiter,95\n`, /a\.rs:4\n +\+ .*JUPITER: u8 = 95;\n +::: t\.csv:4:1[^]*Jupiter,95/],
    ["a new last row", `${TABLE}Venus,0\n`, /\d\n +\+ .*VENUS: u8 = 0;\n +::: t\.csv:4:1/],
    ["a removed row", TABLE.replace("Earth,1\n", ""), /a\.rs:3\n +- .*EARTH: u8 = 1;\n\n$/],
    ["a removed last row", TABLE.replace("Mars,2\n", ""), /a\.rs:4\n +- .*MARS: u8 = 2;\n\n$/],
  ];
  for (const [name, table, shown] of cases)
    test(`shows ${name}`, async (t) =>
      void (await (await staleAfter(t, {}, { "t.csv": table })).expect("generate --check", 1, shown)));

  test("shows only the lines of a row at the end of a list", needs("rustfmt"), async (t) => {
    const list = (name) => `enum ${name} {\n    #rows {\n        #Type({name}),\n    }\n}\n`;
    const template = `csv_template!("t.csv", {\n${list("A")}\n${list("B")}});\n`;
    const box = await staleAfter(t, { "a.csvt": template }, { "t.csv": `${TABLE}Venus,0\n` }, RUSTFMT);
    const changes = async () =>
      (await box.expect("generate --check", 1, undefined, RUSTFMT)).stderr.match(/a\.rs:\d+|(?<=^ +)[-+] .*/gm);
    assert.deepEqual(await changes(), ["a.rs:6", "+     Venus,", "a.rs:11", "+     Venus,"]);
    await box.expect("generate", 0, undefined, RUSTFMT);
    box.write({ "t.csv": TABLE });
    assert.deepEqual(await changes(), ["a.rs:6", "-     Venus,", "a.rs:12", "-     Venus,"]);
  });

  for (const item of ['#doc("{name} {moons}") struct A;', 'f(#("{name}: {moons}"));', "struct #CONST({name}_{moons});"])
    test(`shows the cell that changed, of those in ${item}`, async (t) => {
      const files = { "a.csvt": `csv_template!("t.csv", { #rows {\n${item}\n} });\n` };
      const box = await staleAfter(t, files, { "t.csv": TABLE.replace("2", "7") });
      await box.expect("generate --check", 1, /::: t\.csv:3:6/);
    });

  test("shows the template where no row makes the change", async (t) => {
    const box = await staleAfter(t, {}, { "a.csvt": `struct New;\n${TEMPLATE}` });
    await box.expect("generate --check", 1, /\+ struct New;\n +::: a\.csvt:1:1/);
  });

  test("is not misled by layout, with and without rustfmt", needs("rustfmt"), async (t) => {
    const box = await staleAfter(t, { "a.csvt": ROWS }, { "t.csv": TABLE.replace("2", "7") }, RUSTFMT);
    for (const options of [RUSTFMT, {}]) {
      const { stderr } = await box.expect("generate --check", 1, /\+ .*moons_around_it: 7[^]*::: t\.csv:3:6/, options);
      assert.equal(stderr.match(/-->/g).length, 1);
    }
  });
});

describe("git applies the patch of --diff", needs("git"), () => {
  const many = (value) => `name,moons\n${Array.from({ length: 1500 }, (_, row) => `p${row},${value}\n`).join("")}`;
  const changed = (box) => box.write({ "sub/t.csv": TABLE.replace("2", "7") });
  const cases = {
    "to a stale file": changed,
    "to a missing file": (box) => box.remove("sub/a.rs"),
    "to an edited file": (box) => box.edit("sub/a.rs", (text) => `${text}fn mine() {}`),
    "to a file in conflict": (box) => box.edit("sub/a.rs", (text) => `${text}<<<<<<< a\n=======\n>>>>>>> b\n`),
    "to a file with CRLF and a byte-order mark": (box) => {
      box.edit("sub/a.rs", (text) => `\ufeff${text.replaceAll("\n", "\r\n")}`);
      changed(box);
    },
    "where every line changes": async (box) => {
      box.write({ "sub/t.csv": many(1) });
      await box.expect("generate", 0);
      box.edit("sub/a.rs", (text) => text.trimEnd());
      box.write({ "sub/t.csv": many(2) });
    },
    "to files with odd names": (box) => box.write({ 'sub/é "b"\t.csvt': TEMPLATE, "sub/c d.csvt": TEMPLATE }),
  };
  for (const [name, change] of Object.entries(cases)) {
    test(name, POSIX, async (t) => {
      const box = sandbox(t, { "sub/t.csv": TABLE, "sub/a.csvt": TEMPLATE });
      await box.expect("generate", 0);
      git(box.root, "init");
      await change(box);
      box.write({ patch: (await box.expect("generate --check --diff", 1, /unformatted/, { cwd: "sub" })).stdout });
      git(box.root, "apply", "patch");
      assert.equal((await box.expect("generate --check --diff", 0)).stdout, "");
    });
  }

  test("in a checkout with autocrlf, and among annotations", async (t) => {
    const box = await staleAfter(t, PLAIN, { "t.csv": TABLE.replace("2", "7") });
    git(box.root, "init");
    commitAll(box.root);
    const { stdout } = await box.expect("generate --check --diff --format github", 1);
    assert.match(stdout, /^::error [^]*^::stop-commands::(\S+)\ndiff --git [^]*^::\1::$/m);
    git(box.root, "config", "core.autocrlf", "true");
    box.remove("a.rs");
    git(box.root, "checkout", "a.rs");
    box.write({ patch: stdout });
    git(box.root, "apply", "patch");
    assert.match(box.read("a.rs"), /MARS: u8 = 7;\r\n/);
  });
});

test("--diff has no patch for a file that is not ours", async (t) => {
  const box = sandbox(t, { ...BASIC, "a.rs": "fn mine() {}\n" });
  assert.equal((await box.expect("generate --check --diff", 1, /not generated/)).stdout, "");
});

describe("--format github", () => {
  test("annotates the template and the cell, by their paths in the repository", async (t) => {
    const box = sandbox(t, {
      ".git/HEAD": "",
      "a,b/t.csv": TABLE,
      "a,b/a.csvt": TEMPLATE.replace("}); }", "}_u8); }"),
    });
    const options = { cwd: "a,b" };
    await box.expect("generate", 0);
    for (const [cell, title, commands] of [
      ["7", "output-stale", ["generate --check"]],
      ["many", "[a-z-]+", ["check", "generate --check"]],
    ]) {
      box.write({ "a,b/t.csv": TABLE.replace("2", cell) });
      for (const command of commands) {
        const { stdout } = await box.expect(`${command} --format github`, 1, undefined, options);
        assert.match(stdout, new RegExp(`^::error file=a%2Cb/a\\.csvt,line=2,.*title=${title}::`, "m"));
        assert.match(stdout, new RegExp(`^::error file=a%2Cb/t\\.csv,line=3,endLine=3,col=6,.*title=${title}::`, "m"));
      }
    }
  });

  test("annotates a missing output, an orphan and an unreadable template", async (t) => {
    const orphan = '// @generated by csv-template from "gone.csvt". Do not edit. [format 2]\n';
    const box = sandbox(t, { ...BASIC, "gone.rs": orphan, "b.csvt": Buffer.of(0xff) });
    const { stdout } = await box.expect("generate --check --format github", 1);
    assert.match(
      stdout,
      /^::error file=a\.csvt::a\.rs is missing.*\n::error file=b\.csvt::.*\n::warning file=gone\.rs::/,
    );
    assert.match((await box.expect("check --format github", 1)).stdout, /^::error file=b\.csvt::.*UTF-8/m);
  });

  test("lets no cell start a command", async (t) => {
    const table = 'name,moons\n"x\n::add-mask::y\r::error::z %0A ##[error]w","1\n::debug::v ##[group]"\n';
    const box = await staleAfter(
      t,
      { "a.csvt": ROWS.replace("#({moons})", "0"), "b.csvt": TEMPLATE },
      { "t.csv": table },
    );
    for (const command of ["check", "generate --check"]) {
      const { stdout, stderr } = await box.expect(`${command} --format github`, 1);
      assert.match(stdout, /::(add-mask|debug)::/);
      assert.doesNotMatch(stdout + stderr, /##\[|\r|%0A ##/);
      assert.doesNotMatch(stderr, /^\s*::/m);
      for (const line of stdout.trimEnd().split("\n"))
        assert.match(line, /^::(error|warning|notice) file=[abt]\.csvt?[,:]/);
    }
  });
});
