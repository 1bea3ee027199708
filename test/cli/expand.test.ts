import assert from "node:assert/strict";
import { test } from "node:test";
import { BASIC, POSIX, sandbox, TABLE, TEMPLATE } from "../support/cli";

const CODE = "pub const EARTH: u8 = 1;\npub const MARS: u8 = 2;\n";

test("prints the code without a header, and writes nothing", async (t) => {
  const box = sandbox(t, { "src/t.csv": TABLE, "src/a.csvt": `use csv_codegen::csv_template;\n// kept\n${TEMPLATE}` });
  assert.equal((await box.expect("expand src/a.csvt", 0, /^$/)).stdout, `// kept\n${CODE}`);
  assert.deepEqual(box.list("src"), ["a.csvt", "t.csv"]);
});

test("the extension chooses the dialect", async (t) => {
  const box = sandbox(t, { ...BASIC, "a.rs": TEMPLATE, "t.csv": "name,moons\nMr. Mime,1\n" });
  assert.match((await box.expect("expand a.csvt", 0)).stdout, /MR_MIME/);
  await box.expect("expand a.rs", 1, /bad-identifier/);
});

test("on errors it prints no code", async (t) => {
  const box = sandbox(t, { ...BASIC, "a.csvt": TEMPLATE + TEMPLATE.replace("moons", "mons") });
  assert.equal((await box.expect("expand a.csvt", 1, /error\[unknown-column\]/)).stdout, "");
});

test("warnings go to stderr, and the code to stdout", async (t) => {
  const box = sandbox(t, { ...BASIC, "t.csv": "name,moons,rings\nEarth,1,0\nMars,2\n" });
  assert.equal((await box.expect("expand a.csvt", 0, /warning\[short-row\]/)).stdout, CODE);
});

test("a version 0.1 path starts from Cargo.toml", async (t) => {
  const box = sandbox(t, {
    "Cargo.toml": "",
    "data/t.csv": TABLE,
    "src/a.rs": 'csv_template!("data/t.csv", #for()( pub const #CONST({name}): u8 = #({moons}); ));\n',
    "src/b.csvt": TEMPLATE.replace("t.csv", "data/t.csv"),
  });
  assert.equal((await box.expect("expand a.rs", 0, /warning\[legacy-syntax\]/, { cwd: "src" })).stdout, CODE);
  await box.expect("expand src/b.csvt", 1, /table-missing.*\.\.\/data\/t\.csv/);
});

test("output that does not fit its file is an error", POSIX, async (t) => {
  const box = sandbox(t, { "a.csvt": "// padding\n".repeat(1000) });
  await box.expect("expand a.csvt", 1, /output cannot be written/, { shell: 'ulimit -f 1; "$@" > out' });
});
