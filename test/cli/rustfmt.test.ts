import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { describe, test } from "node:test";
import { BASIC, type Files, POSIX, RUSTFMT, sandbox, TABLE, TEMPLATE } from "../support/cli";
import { needs } from "../support/prerequisites";

const UNTIDY = `use std::{fmt::Debug, cmp::Ord,};
pub fn moons<T>(name: &str, _: T) -> u8 where T: Debug + Ord {
    csv_template!("t.csv", { match name { #each { | #("{name}") => { #({moons}) }, } _ => return 0 } })
}
`;
const manifest = (rest = "") => `[package]\nname = "p"\nversion = "0.1.0"\n${rest}\n`;

describe("a stand-in for rustfmt", { ...POSIX, concurrency: 2 }, () => {
  test("that hangs is given up, with nothing said in a pipe meanwhile", async (t) => {
    const box = sandbox(t);
    const says = /^Generated a\.rs\nwarning: .*without formatting: rustfmt did not finish/;
    const { stderr } = await box.expect("generate", 0, says, { env: { RUSTFMT: box.script("fmt", "exec sleep 600") } });
    assert.doesNotMatch(stderr, /Working/);
    assert.match(box.read("a.rs"), /EARTH/);
  });

  test("that is slow gives a line of progress on a terminal, which is then erased", async (t) => {
    const box = sandbox(t);
    const env = { TERM: "xterm", RUSTFMT: box.script("fmt", "until [ -e go ]; do sleep 0.1; done; cat") };
    const run = box.start("generate", {
      env,
      preload: "Object.assign(process.stderr, { isTTY: true, hasColors() {} });",
    });
    await run.says(/Working on a\.csvt… \d+ s/);
    box.write({ go: "" });
    assert.ok((await run.ended).stderr.endsWith("\r\x1b[KGenerated a.rs\n"));
  });

  const failures: [string, RegExp][] = [
    ["echo partial; echo 'error: no luck' >&2; exit 1", /warning: a\.rs is written without formatting.*no luck/],
    ["exit 0", /printed nothing/],
    ["kill -9 $$", /killed by SIGKILL/],
    [`echo "error: 'rustfmt' is not installed for the toolchain" >&2; exit 1`, /note: rustfmt was not found/],
    [
      `echo "error: toolchain '1.70.0' is not installed" >&2; exit 1`,
      /note: rustfmt was not found \(the toolchain 1\.70\.0 needs `rustup toolchain install`\)/,
    ],
  ];
  for (const [script, message] of failures) {
    test(`that runs "${script}" leaves the code unformatted`, async (t) => {
      const box = sandbox(t);
      await box.expect("generate", 0, message, { env: { RUSTFMT: box.script("fmt", script) } });
      assert.match(box.read("a.rs"), /\]\n\npub const EARTH: u8 = 1;\n/);
    });
  }

  test("that is missing is mentioned once", async (t) => {
    const { stderr } = await sandbox(t, { ...BASIC, "b.csvt": TEMPLATE }).expect("generate", 0);
    assert.equal(stderr.match(/rustfmt was not found/g)?.length, 1);
  });

  const workspace = '[workspace.package]\nedition = "2024"\n';
  const editions: [string, string, Files][] = [
    ["no package", "2021", {}],
    ["rustfmt.toml alone", "2018", { "rustfmt.toml": 'edition = "2018"' }],
    ["a package without one", "2015", { "p/Cargo.toml": manifest() }],
    ["the package", "2018", { "Cargo.toml": workspace, "p/Cargo.toml": manifest('edition = "2018"') }],
    ["the workspace", "2024", { "Cargo.toml": workspace, "p/Cargo.toml": manifest("edition.workspace = true") }],
    [
      "a manifest with a long integer",
      "2018",
      { "p/Cargo.toml": manifest('edition = "2018"\nmetadata.mask = 0xFFFFFFFFFFFFFF') },
    ],
    ["the library", "2018", { "p/Cargo.toml": manifest('[lib]\nedition = "2018"'), "p/src/lib.rs": "" }],
    [
      "the program",
      "2018",
      { "p/Cargo.toml": manifest('[[bin]]\nname = "x"\npath = "src/main.rs"\nedition = "2018"') },
    ],
    [
      "a workspace beside it",
      "2024",
      { "w/Cargo.toml": workspace, "p/Cargo.toml": manifest('workspace = "../w"\nedition.workspace = true') },
    ],
  ];
  for (const [name, edition, files] of editions) {
    test(`is told the edition of ${name}`, async (t) => {
      const box = sandbox(t, { ...files, "p/src/a.csvt": "fn f() {}" });
      box.script("fmt", 'cat; echo "// $*"');
      await box.expect("generate", 0, undefined, { env: { RUSTFMT: "./fmt" } });
      assert.match(box.read("p/src/a.rs"), new RegExp(`--edition ${edition}`));
    });
  }
});

describe("the real rustfmt", needs("rustfmt"), () => {
  test("--check gives one verdict with and without it", async (t) => {
    for (const writer of [RUSTFMT, {}]) {
      const box = sandbox(t, { ...BASIC, "a.csvt": UNTIDY });
      await box.expect("generate", 0, undefined, writer);
      const verdicts = async () => [
        (await box.run("generate --check")).status,
        (await box.run("generate --check", RUSTFMT)).status,
      ];
      assert.deepEqual(await verdicts(), [0, 0]);
      box.write({ "t.csv": `${TABLE}Venus,0\n` });
      assert.deepEqual(await verdicts(), [1, 1]);
    }
  });

  test("formatting a generated file is no edit, and is not undone", async (t) => {
    const box = sandbox(t, { ...BASIC, "a.csvt": UNTIDY });
    await box.expect("generate", 0);
    execFileSync("rustfmt", ["--edition", "2021", box.path("a.rs")]);
    await box.expect("generate", 0, /up to date/);
    await box.expect("generate", 0, /up to date/, RUSTFMT);
    box.write({ "t.csv": `${TABLE}Venus,0\n` });
    await box.expect("generate", 0, /Generated/);
  });

  test("a setting that rewrites tokens is no edit either", async (t) => {
    const box = sandbox(t, {
      "a.csvt": "fn f(a: u8) -> S { S { a: a } }",
      "rustfmt.toml": "use_field_init_shorthand = true",
    });
    await box.expect("generate", 0);
    execFileSync("rustfmt", [box.path("a.rs")]);
    await box.expect("generate", 0, undefined, RUSTFMT);
    await box.expect("generate --check", 0);
  });

  test("settings that it cannot read are named, with the cause", async (t) => {
    for (const [settings, cause] of [
      ["max_width = ", "line 1"],
      ['max_width = "40"', "expected usize"],
      [Buffer.of(0xff), "UTF-8"],
    ]) {
      const box = sandbox(t, { ...BASIC, "rustfmt.toml": settings });
      await box.expect("generate", 0, new RegExp(`cannot read .*rustfmt\\.toml \\(.*${cause}`), RUSTFMT);
    }
  });

  test("settings that break while the output is fresh are named too", async (t) => {
    const box = sandbox(t);
    await box.expect("generate", 0, /Generated/, RUSTFMT);
    box.write({ "rustfmt.toml": "tab_spaces=" });
    await box.expect("generate", 0, /warning: a\.rs is not reformatted: rustfmt cannot read/, RUSTFMT);
  });

  test("line ends follow newline_style, and are left alone without it", async (t) => {
    const box = sandbox(t);
    await box.expect("generate", 0, /Generated/, RUSTFMT);
    for (const [style, said, ends] of [
      ["Windows", /Generated/, ["\r\n"]],
      ["Auto", /up to date/, ["\r\n"]],
      ["Unix", /Generated/, ["\n"]],
    ]) {
      box.write({ "rustfmt.toml": `newline_style = "${style}"` });
      await box.expect("generate", 0, said, RUSTFMT);
      assert.deepEqual([...new Set(box.read("a.rs").match(/\r?\n/g))], ends);
    }
  });

  test("the file passes cargo fmt, and works under mod and include!", needs("cargo", "rustc"), async (t) => {
    const box = sandbox(t, {
      "Cargo.toml": manifest('edition = "2024"'),
      "rustfmt.toml": "hard_tabs = true\nmax_width = 60\n",
      "src/t.csv": TABLE,
      "src/a.csvt": UNTIDY,
      "src/main.rs":
        'mod a;\ninclude!("a.rs");\nfn main() {\n\tprint!("{}", a::moons("Mars", 0));\n\tprint!("{}", moons("Earth", 0));\n}\n',
    });
    await box.expect("generate", 0, /^Generated src\/a\.rs\n$/, RUSTFMT);
    execFileSync("cargo", ["fmt", "--check"], { cwd: box.root });
    execFileSync("rustc", ["--edition", "2024", "-Dwarnings", "src/main.rs"], { cwd: box.root });
    assert.equal(execFileSync(box.path("main")).toString(), "21");
  });
});
