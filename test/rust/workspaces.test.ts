// cargo runs as the project runs it: its targets, members, folders and arguments.
import assert from "node:assert/strict";
import { existsSync, symlinkSync } from "node:fs";
import { describe, test, type TestContext } from "node:test";
import { type Files, POSIX, type RunOptions, sandbox, type Sandbox } from "../support/cli";
import { needs } from "../support/prerequisites";
import { call, MANIFEST } from "./project";

const BROKEN = 'pub const A: u8 = "a";\n';
const CFG_FLAG = '[build]\nrustflags = ["--cfg", "board", "-Aunexpected_cfgs"]\n';
const ON_BOARD = '#[cfg(not(board))]\ncompile_error!("needs its configuration");\n';

/** A template whose output draws `non_upper_case_globals` wherever it is compiled. */
function template(folder: string, more = ""): Files {
  return {
    [`${folder}/codes.csvt`]: `${call("#rows { #[allow(dead_code)] pub const #ident({name}): u8 = #({code}); }")}${more}`,
    [`${folder}/faults.csv`]: "name,code\ndenied,5\n",
  };
}
const linted = (folder: string) => `${folder}/codes.csvt non_upper_case_globals`;

function crate(folder: string, library: string, more = ""): Files {
  const name = folder === "." ? "shop" : folder.split("/").at(-1)!;
  return { [`${folder}/Cargo.toml`]: MANIFEST.replace("shop", name) + more, [`${folder}/src/lib.rs`]: library };
}
const holder = (folder: string, library = "", more = "") => ({
  ...crate(folder, `${library}pub mod codes;\n`, more),
  ...template(`${folder}/src`),
});
const workspace = (members: string[], more = "") => ({
  "Cargo.toml": `[workspace]\nresolver = "2"\nmembers = ${JSON.stringify(members)}\n${more}`,
});
const config = (args: unknown, more = {}) => JSON.stringify({ cargo: { args }, ...more });

async function generated(t: TestContext, ...files: Files[]): Promise<Sandbox> {
  const box = sandbox(t, Object.assign({}, ...files));
  await box.expect("generate", 0);
  return box;
}

/** Asserts the status, and each report as `file code`. Gives their messages. */
async function expect(box: Sandbox, status: number, expected: string[], rest = "", options?: RunOptions) {
  const { stdout } = await box.expect(`check --format json --cargo=check ${rest}`, status, undefined, options);
  const reports = JSON.parse(stdout);
  assert.deepEqual(reports.map(({ file, code }) => `${file} ${code}`).sort(), expected.toSorted(), stdout);
  return reports.map(({ message }) => message).join("\n");
}

describe("targets", needs("cargo"), () => {
  test("no_std firmware passes, also with a module that a feature leaves out", async (t) => {
    const main =
      "#![no_std]\n#![no_main]\nmod codes;\n#[panic_handler]\nfn halt(_: &core::panic::PanicInfo) -> ! { loop {} }\n";
    const manifest = `${MANIFEST}[features]\nx = []\n[profile.dev]\npanic = "abort"\n`;
    const box = await generated(t, { "Cargo.toml": manifest, "src/main.rs": main }, template("src"));
    await expect(box, 0, [linted("src")]);
    box.edit("src/main.rs", (text) => text.replace("mod", '#[cfg(feature = "x")]\nmod'));
    assert.match(await expect(box, 0, ["src/codes.csvt output-unchecked"]), /with these features.*`panic_impl`/);
  });

  test("a bench that does not compile fails nothing, and is named if it holds an output", async (t) => {
    const box = await generated(t, holder("."), { "benches/b/main.rs": "use nightly::Bencher;\n" });
    await expect(box, 0, [linted("src")]);
    await expect(box, 1, [linted("src"), "benches/b/main.rs E0432"], "-- --all-targets");
    box.write({ ...template("benches/b"), "benches/b/main.rs": "mod codes;\nuse nightly::Bencher;\n" });
    await box.expect("generate", 0);
    const messages = await expect(box, 0, [linted("src"), "benches/b/codes.csvt output-unchecked"]);
    assert.match(messages, /stops at an error in main\.rs: unresolved import `nightly`/);
  });

  test("nor does an output whose tests need another platform", async (t) => {
    const more = "#[cfg(test)]\nextern crate of_the_host;\n";
    const messages = await expect(await generated(t, holder("."), template("src", more)), 0, [
      linted("src"),
      "src/codes.csvt output-unchecked",
    ]);
    assert.match(messages, /The tests in codes\.rs are not compiled.*can't find crate/);
  });

  test("an output of only a test, an example, a bench, cfg(test) or build.rs is compiled", async (t) => {
    const folders = ["tests/t", "examples/e", "benches/b", "src", "script"];
    const box = await generated(t, ...folders.map((folder) => template(folder)), {
      ...crate(".", "#[cfg(test)]\nmod codes;\n"),
      "tests/t/main.rs": "macro_rules! declare { ($n:ident) => { mod $n; } }\ndeclare!(codes);\n",
      "examples/e/main.rs": "mod codes;\nfn main() {}\n",
      "benches/b/main.rs": "mod codes;\n",
      "build.rs": '#[path = "script/codes.rs"]\nmod codes;\nfn main() {}\n',
    });
    await expect(box, 0, folders.map(linted));
    for (const folder of folders) box.write({ [`${folder}/faults.csv`]: "name,code\nDENIED,5\n" });
    for (const folder of folders) box.edit(`${folder}/codes.csvt`, (text) => text.replace("#ident", "#CONST"));
    await box.expect("generate", 0);
    await box.expect("check --cargo", 0, /^Checked 5 files: 0 errors, 0 warnings/m);
    await expect(box, 0, []);
  });

  test("the tests in an output are compiled", async (t) => {
    const box = await generated(t, holder("."), template("src", "#[test]\nfn t() { missing(); }\n"));
    await expect(box, 1, [linted("src"), "src/codes.csvt E0425"]);
    await expect(box, 0, [linted("src")], "-- --lib");
  });

  test("a target that requires a feature names it", async (t) => {
    const more = '[features]\nx = []\n[[example]]\nname = "e"\nrequired-features = ["x"]\n';
    const main = { "examples/e/main.rs": "mod codes;\nfn main() {}\n" };
    const box = await generated(t, crate(".", "", more), template("examples/e"), main);
    assert.match(await expect(box, 0, ["examples/e/codes.csvt output-unchecked"]), /requires `x`/);
    await expect(box, 0, [linted("examples/e")], "-- -Fx");
  });
});

describe("members", needs("cargo"), () => {
  test("one outside default-members is checked only if it holds an output", async (t) => {
    const root = workspace(["a", "b", "c"], 'default-members = ["a"]\n');
    const box = await generated(t, root, holder("a"), holder("b"), crate("c", BROKEN));
    await expect(box, 0, [linted("a/src"), linted("b/src")]);
    await expect(box, 1, [linted("a/src"), linted("b/src"), "c/src/lib.rs E0308"], "-- --workspace");
    await expect(box, 0, [linted("a/src"), "b/src/codes.csvt output-unchecked"], "-- --workspace --exclude=[bc]");
  });

  test("one that uses a generated name is checked, unless the user stands in another", async (t) => {
    const user = crate("b", "pub use a::codes::gone;\n", '[dependencies]\na = { path = "../a" }\n');
    const box = await generated(t, workspace(["a", "b"]), holder("a"), user);
    await expect(box, 1, [linted("a/src"), "b/src/lib.rs E0432"], "a");
    await expect(box, 0, [linted("src")], "", { cwd: "a" });
  });

  test("its own .cargo/config.toml applies, and a feature goes only to who has it", async (t) => {
    const board = holder("board", `${ON_BOARD}#[cfg(feature = "x")]\n`, "[features]\nx = []\n");
    const box = await generated(t, workspace(["a", "board"]), holder("a"), board, {
      "board/.cargo/config.toml": CFG_FLAG,
    });
    await expect(box, 0, [linted("a/src"), linted("board/src")], "-- --features x");
    assert.match(await expect(box, 1, ["Cargo.toml rustc"], "a -- --features y"), /feature.*\by\b/);
  });

  test("cargo runs where rustup finds a member's toolchain, and an old one gets no --keep-going", POSIX, async (t) => {
    const box = await generated(t, workspace(["a"]), holder("a"), { "a/rust-toolchain.toml": "" });
    const CARGO = box.script(
      "old",
      `case "$*" in *--keep-going*) echo "error: unexpected argument '--keep-going' found" >&2; exit 1;; esac
      echo "$1 $(pwd)" >> "${box.path("runs")}"; cd "${box.root}"; exec cargo "$@"`,
    );
    await expect(box, 0, [linted("a/src")], "", { env: { CARGO } });
    assert.equal(box.read("runs"), `metadata ${box.root}\ncheck ${box.path("a")}\n`);
  });

  test("one that the workspace does not list fails as it does in cargo", async (t) => {
    const box = await generated(t, workspace(["a"]), crate("a", ""), holder("b"));
    assert.match(await expect(box, 1, ["b/Cargo.toml rustc"]), /believes it's in a workspace/);
  });

  test("an output is compiled with the package that reaches it, wherever it lies", async (t) => {
    const library = ["../a/src", "../shared"].map(
      (folder, index) => `#[path = "../${folder}/codes.rs"]\nmod m${index};\n`,
    );
    const box = await generated(t, crate("a", ""), crate("b", library.join("")), template("a/src"), template("shared"));
    await expect(box, 0, [linted("a/src"), linted("shared")]);
    box.write(workspace(["a", "b"], 'default-members = ["a"]\n'));
    for (const folder of ["a/src", "shared"])
      await expect(box, 0, [linted("a/src"), linted("shared")], `${folder}/codes.csvt`);
  });
});

describe("arguments", needs("cargo"), () => {
  test("a relative path starts where the user stands", async (t) => {
    const box = await generated(t, holder("a", ON_BOARD), { "board.toml": CFG_FLAG });
    await expect(box, 0, [linted("a/src")], "-- --config board.toml --target-dir out --manifest-path a/Cargo.toml");
    await expect(box, 0, [linted("a/src")], "-- --config=board.toml", { env: { CARGO_TARGET_DIR: "var" } });
    assert.deepEqual(
      [box.list(), box.list("a")],
      [
        ["a", "board.toml", "out", "var"],
        ["Cargo.lock", "Cargo.toml", "src"],
      ],
    );
  });

  test("-p goes to the workspace that has the package, and fails if none has", async (t) => {
    const box = await generated(t, holder("a"), holder("b"));
    await expect(box, 0, [linted("a/src"), "b/src/codes.csvt output-unchecked"], "-- -pa --lib");
    assert.match(await expect(box, 1, ["a/Cargo.toml rustc", "b/Cargo.toml rustc"], "-- -p c"), /`c` did not match/);
  });

  test("those of csv-template.json apply from its folder, below those of the command line", async (t) => {
    const gated = holder("a", `${ON_BOARD}#[cfg(feature = "x")]\n`, "[features]\nx = []\n");
    const args = ["--config", "board.toml", "--target-dir", "out", "--", "-Wclippy::all"];
    const box = await generated(t, gated, { "board.toml": CFG_FLAG, "csv-template.json": config(args) });
    await expect(box, 0, ["src/codes.csvt output-unchecked"], "--deny-warnings", { cwd: "a" });
    await expect(box, 0, [linted("src")], "-- --features x --target-dir mine", { cwd: "a" });
    assert.ok(existsSync(box.path("out/debug")) && existsSync(box.path("a/mine/debug")));
    box.write({ "csv-template.json": config(args, { severity: { "output-unchecked": "error" } }) });
    await expect(box, 1, ["a/src/codes.csvt output-unchecked"]);
    box.write({ "csv-template.json": config("--features x") });
    assert.match(await expect(box, 1, ["a/src/codes.csvt bad-config"]), /list of strings/);
  });

  test("a member's csv-template.json is for that member", async (t) => {
    const offBoard = ON_BOARD.replace("not(board)", "board");
    const box = await generated(t, workspace(["a", "b"]), holder("a", ON_BOARD), crate("b", offBoard), {
      "a/csv-template.json": config(["--config", "board.toml"]),
      "a/board.toml": CFG_FLAG,
    });
    await expect(box, 0, [linted("a/src")]);
  });
});

describe("no message is lost", needs("cargo"), () => {
  test("through a link to a member, or a member that is a link", POSIX, async (t) => {
    const root = { "w/Cargo.toml": workspace(["a", "b"])["Cargo.toml"] };
    const box = await generated(t, root, holder("w/a"), holder("b"));
    symlinkSync(box.path("w/a"), box.path("link"));
    symlinkSync(box.path("b"), box.path("w/b"));
    await expect(box, 0, [linted("link/src"), linted("w/b/src")], "link w/b");
  });

  test("under --remap-path-prefix or another --message-format", async (t) => {
    const box = await generated(t, workspace(["a", "b"]), holder("a"), holder("b"));
    const env = { RUSTFLAGS: "--remap-path-prefix=a/src=/build --remap-path-prefix=b/src=/build" };
    await expect(box, 0, [linted("a/src"), linted("b/src")], "-- --message-format json-render-diagnostics", { env });
  });

  test("one whose file cannot be found is passed on", async (t) => {
    const box = await generated(t, holder("."));
    const env = { RUSTFLAGS: "--remap-path-prefix=src/codes.rs=hidden" };
    await expect(box, 0, ["Cargo.toml non_upper_case_globals"], "", { env });
  });

  test("with an integer of 64 bits in the workspace's manifest", async (t) => {
    const root = workspace(["a"], "[workspace.metadata]\nmask = 0xFFFFFFFFFFFFFF\n");
    await expect(await generated(t, root, holder("a")), 0, [linted("a/src")]);
  });

  test("a build script that fails is named beside rustc's errors", async (t) => {
    const script = { "b/build.rs": 'fn main() { panic!("no linker script") }\n' };
    const box = await generated(t, workspace(["a", "b"]), holder("a", BROKEN), crate("b", ""), script);
    const { stdout } = await box.expect("check --cargo", 1, undefined, { env: { CARGO_TERM_COLOR: "always" } });
    assert.match(stdout, /E0308[^]*no linker script/);
  });
});

test("a vendored package is not built", needs("cargo"), async (t) => {
  const box = await generated(t, workspace(["a"]), holder("a"), holder("vendor/v"), {
    "vendor/v/.cargo-checksum.json": "{}",
  });
  await expect(box, 0, [linted("a/src")]);
  assert.deepEqual(box.list("vendor/v"), [".cargo-checksum.json", "Cargo.toml", "src"]);
});
