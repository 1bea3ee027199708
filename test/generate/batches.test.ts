// How often rustfmt is started, and that saving a start never changes a result.
import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import { describe, test, type TestContext } from "node:test";
import { BASIC, type Files, POSIX, sandbox, TABLE, TEMPLATE } from "../support/cli";
import { needs } from "../support/prerequisites";

const UNTIDY = { "a.csvt": "fn f(){g()}" };

/** The real rustfmt, behind a script that counts its starts. */
function counting(t: TestContext, files: Files) {
  const box = sandbox(t, files);
  const script = box.script("fmt", `echo >> "${box.path("starts")}"; exec rustfmt "$@"`);
  const env = { RUSTFMT: script, XDG_CACHE_HOME: box.path("cache") };
  const starts = async (command = "generate", says?: RegExp, more = {}) => {
    box.write({ starts: "" });
    await box.expect(command, 0, says, { env: { ...env, ...more } });
    return box.read("starts").length;
  };
  return { box, starts };
}

describe("rustfmt", { ...needs("rustfmt"), ...(POSIX.skip && POSIX) }, () => {
  test("is shared by many templates, and not started when nothing changed", async (t) => {
    const names = Array.from({ length: 30 }, (_, index) => `t${index + 10}`);
    const { box, starts } = counting(t, {
      "t.csv": TABLE,
      ...Object.fromEntries(names.map((name) => [`${name}.csvt`, `fn ${name}(){}\n${TEMPLATE}`])),
    });
    const inOrder = new RegExp(`^${names.map((name) => `Generated ${name}.rs\n`).join("")}$`);
    assert.ok((await starts("generate", inOrder)) <= 5);
    for (const name of names) assert.match(box.read(`${name}.rs`), new RegExp(`\n\nfn ${name}\\(\\) \\{\\}\n`));
    assert.equal(await starts("generate", /30 files up to date/), 0);
    box.edit("t17.csvt", (text) => `${text}// more\n`);
    assert.equal(await starts("generate", /^Generated t17\.rs\n$/), 1);
  });

  test("gives each text in company what it gives it alone", async (t) => {
    const files = {
      "plain.csvt": "use b::a; use a::b; fn f(){}",
      "modules.csvt": 'mod missing;\n#[path = "/dev/null"] mod  other;',
      "skipped.csvt": "#![rustfmt::skip]\nfn  f(){}",
      "crlf.csvt": "fn f(){\r\ng()}\r\n",
      "empty.csvt": "",
      "broken.csvt": "pub const A: u8 = ;",
      "lookalike.csvt": 'const A: &str = "\n/tmp/0.rs:\n\nerror: x";',
      "own/rustfmt.toml": "tab_spaces = 2",
      "own/a.csvt": "fn f(){g()}",
      "own/b.csvt": "fn f(){h()}",
    };
    const [together, alone] = [counting(t, files), counting(t, files)];
    await together.starts();
    for (const name of Object.keys(files).filter((file) => file.endsWith(".csvt"))) {
      await alone.starts(`generate ${name}`);
      const output = name.replace(".csvt", ".rs");
      assert.equal(together.box.read(output), alone.box.read(output));
    }
    assert.match(together.box.read("own/b.rs"), /\n {2}h/);
  });

  test("runs again when its settings, the edition, the toolchain, the program or the layout change", async (t) => {
    const manifest = (edition: number) => `[package]\nname = "p"\nedition = "${edition}"`;
    const { box, starts } = counting(t, { ...UNTIDY, "Cargo.toml": manifest(2018) });
    await starts();
    box.write({ "rustfmt.toml": "hard_tabs = true" });
    await starts("generate", /Generated/);
    assert.match(box.read("a.rs"), /\tg/);
    for (const change of [
      () => box.write({ "Cargo.toml": manifest(2021) }),
      () => box.write({ "rust-toolchain.toml": '[toolchain]\nprofile = "minimal"\ncomponents = []' }),
      () => box.edit("fmt", (text) => `${text}\n`),
      () => box.edit("a.rs", (text) => text.replace("\tg", "g")),
    ]) {
      assert.equal(await starts(), 0);
      change();
      assert.equal(await starts(), 1);
    }
    assert.match(box.read("a.rs"), /\tg/);
  });

  test("that was missing last time takes effect", async (t) => {
    const { box, starts } = counting(t, UNTIDY);
    await starts("generate", /not found/, { RUSTFMT: box.path("none") });
    await starts("generate", /Generated/);
    assert.match(box.read("a.rs"), /fn f\(\) \{\n/);
  });

  test("is all that a lost, damaged or unusable cache costs", async (t) => {
    const { box, starts } = counting(t, BASIC);
    await starts();
    for (const name of box.list("cache/csv-template")) box.write({ [`cache/csv-template/${name}`]: Buffer.of(0xff) });
    assert.equal(await starts("generate", /^1 file up to date\.\n$/), 1);
    assert.equal(await starts(), 0);
    box.remove("cache");
    box.write({ cache: "a file" });
    assert.equal(await starts("generate", /^1 file up to date\.\n$/), 1);
  });
});

describe("cargo fmt --check accepts the outputs", needs("rustfmt", "cargo"), () => {
  const PACKAGE = '[package]\nname = "p"\nversion = "0.1.0"\nedition = "2021"\n';
  const cargoFmt = (cwd: string, env = {}) =>
    execFileSync("cargo", ["fmt", "--check"], { cwd, env: { ...process.env, RUSTFMT: undefined, ...env } });

  test("whichever folders have a rustfmt.toml", async (t) => {
    const box = sandbox(t, {
      "Cargo.toml": `${PACKAGE}[[bin]]\nname = "x"\npath = "tool/x.rs"\n`,
      "src/lib.rs": '#[path = "../gen/a.rs"]\nmod a;\nmod sub;\n',
      "src/sub/mod.rs": "mod a;\n",
      "src/bin/b/main.rs": "mod a;\n",
      "tests/t.rs": "mod common;\n",
      "tests/common/mod.rs": "mod a;\n",
      "tool/x.rs": "mod a;\n",
    });
    const widths = { ".": 1, src: 2, "src/sub": 3, "src/bin/b": 5, tests: 6, "tests/common": 7, tool: 8, gen: 9 };
    for (const [folder, width] of Object.entries(widths))
      box.write({ [`${folder}/rustfmt.toml`]: `tab_spaces = ${width}` });
    for (const folder of ["src/sub", "src/bin/b", "tests/common", "tool", "gen"])
      box.write({ [`${folder}/a.csvt`]: UNTIDY["a.csvt"] });
    await box.expect("generate", 0, /^(Generated .*\n){5}$/, { env: { RUSTFMT: "" } });
    cargoFmt(box.root);
  });

  const nightly = { RUSTUP_TOOLCHAIN: "nightly", RUSTUP_AUTO_INSTALL: "0" };
  const version = spawnSync("rustfmt", ["--version"], { env: { ...process.env, ...nightly } }).stdout;
  const skip = !String(version).includes("nightly") && "needs nightly rustfmt";
  test("under wrap_comments", { skip }, async (t) => {
    const box = sandbox(t, { "Cargo.toml": PACKAGE, "src/lib.rs": "mod a;\n", "src/a.csvt": UNTIDY["a.csvt"] });
    const env = { RUSTFMT: "", ...nightly };
    await box.expect("generate", 0, undefined, { env });
    box.write({ "rustfmt.toml": "wrap_comments = true\ncomment_width = 40" });
    await box.expect("generate", 0, /Generated/, { env });
    cargoFmt(box.root, nightly);
    await box.expect("generate --check", 0);
    await box.expect("generate --force", 0, /up to date/, { env });
  });
});
