// `new` and `init`. test/docs/week.test.ts runs what they write through cargo.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { RUSTFMT, sandbox, TABLE, TEMPLATE } from "../support/cli";
import { needs } from "../support/prerequisites";

const MANIFEST = '[package]\nname = "p"\nversion = "0.1.0"\nedition = "2021"\n';
const CRATE = { "Cargo.toml": MANIFEST, "src/lib.rs": "//! About.\n", "data/planets.csv": TABLE };
const WORKSPACE = {
  "Cargo.toml": '[workspace]\nmembers = ["a", "b"]\n',
  "planets.csv": TABLE,
  ...Object.fromEntries(
    ["a", "b"].flatMap((name) => [
      [`${name}/Cargo.toml`, MANIFEST],
      [`${name}/src/lib.rs`, ""],
    ]),
  ),
};

describe("new", () => {
  test("writes the template, its output and the mod line, once", async (t) => {
    const box = sandbox(t, { ...CRATE, "src/lib.rs": "\ufeff//! About.\r\n" });
    await box.expect("new planets.csv", 0, /Created .*planets\.csvt\nGenerated [^]*Added `mod planets;`/, {
      cwd: "data",
    });
    assert.equal(box.read("src/lib.rs"), "\ufeff//! About.\r\n\r\nmod planets;\r\n");
    assert.match(box.read("src/planets.rs"), /"Mars"/);
    await box.expect("new data/planets.csv", 1, /src\/planets\.csvt already reads this table/);
    assert.deepEqual(box.list("src"), ["lib.rs", "planets.csvt", "planets.rs"]);
  });

  test("writes a template that is formatted in the crate's style", needs("rustfmt"), async (t) => {
    const box = sandbox(t, { ...CRATE, "rustfmt.toml": "hard_tabs = true\n" });
    await box.expect("new data/planets.csv", 0, /Created/, RUSTFMT);
    await box.expect("fmt --check", 0, /already formatted/, RUSTFMT);
  });

  test("overwrites nothing", async (t) => {
    const box = sandbox(t, { ...CRATE, "src/planets.rs": "// mine\n", "src/planets_2.csvt": "// mine too\n" });
    await box.expect("new data/planets.csv", 0, /Added `mod planets_3;`/);
    assert.deepEqual([box.read("src/planets.rs"), box.read("src/planets_2.csvt")], ["// mine\n", "// mine too\n"]);
  });

  test("takes the crate that is named, or the one in which it is run", async (t) => {
    const box = sandbox(t, WORKSPACE);
    await box.expect("new planets.csv", 2, /a\/src or b\/src/);
    await box.expect("new planets.csv b/src", 0, /to b\/src\/lib\.rs/);
    await box.expect("new ../planets.csv", 0, /to src\/lib\.rs/, { cwd: "a" });
  });

  test("outside a crate writes beside the table, and nothing for a table without cells", async (t) => {
    const box = sandbox(t, { "planets.csv": TABLE, "empty.csv": "" });
    await box.expect("new empty.csv", 1, /No template is written/);
    await box.expect("new planets.csv", 0, /No module declares planets\.rs/);
    assert.deepEqual(box.list(), ["empty.csv", "planets.csv", "planets.csvt", "planets.rs"]);
  });
});

describe("init", () => {
  test("converts the outputs, and changes nothing the second time", async (t) => {
    const box = sandbox(t, {
      ...CRATE,
      "src/t.csv": TABLE,
      "src/a.csvt": TEMPLATE,
      "tests/csv_template.rs": "// mine\n",
    });
    await box.expect("generate", 0);
    await box.expect("init", 0, /Created .*csv-template\.json.*\nCreated .*csv_template_2\.rs.*\nGenerated a\.rs/, {
      cwd: "src",
    });
    assert.match(box.read("src/a.rs"), /\[format 2\]/);
    const stamps = () =>
      ["csv-template.json", "src/a.rs", ...box.list("tests").map((name) => `tests/${name}`)].map((name) =>
        box.stamp(name),
      );
    const before = stamps();
    await box.expect("init", 0, /already has.*\n.*already checks.*\n1 file up to date/);
    assert.deepEqual(stamps(), before);
  });

  const settings = [
    ["{}", '{\n  "header": "plain"\n}'],
    ['{ "limits": {} }', '{\n  "header": "plain",\n  "limits": {} }'],
    ["// top\n{\n  // only\n}\n", '// top\n{\n  "header": "plain"\n  // only\n}\n'],
    [
      '\ufeff{ // ours\r\n\t// why\r\n\t"limits": {}, // this\r\n}',
      '\ufeff{ // ours\r\n\t"header": "plain",\r\n\t// why\r\n\t"limits": {}, // this\r\n}',
    ],
    ['{ "header": /* old */ "digests" }', '{ "header": /* old */ "plain" }'],
  ];
  for (const [before, after] of settings) {
    test(`keeps the rest of ${JSON.stringify(before)}`, async (t) => {
      const box = sandbox(t, { ...CRATE, "csv-template.json": before });
      await box.expect("init", 0, /Set "header"[^]*no template yet/);
      assert.equal(box.read("csv-template.json"), after);
    });
  }

  test("leaves broken settings alone", async (t) => {
    const box = sandbox(t, { ...CRATE, "csv-template.json": "{ oops" });
    await box.expect("init", 1, /is left as it is.*not JSON/);
    assert.ok(!box.list().includes("tests"));
  });

  test("in a workspace takes a member, and the settings that govern it", async (t) => {
    const box = sandbox(t, { ...WORKSPACE, "csv-template.json": "{}", "b/t.csv": TABLE, "b/b.csvt": TEMPLATE });
    await box.expect("init", 2, /Name a member/);
    await box.expect("init a", 0, /Set .* in csv-template\.json.*\nCreated a\/tests[^]*Generated b\/b\.rs/);
    assert.ok(!box.list("a").includes("csv-template.json"));
  });

  test("does not change settings outside the project", async (t) => {
    const box = sandbox(t, { "csv-template.json": "{}", "p/Cargo.toml": `${MANIFEST}autotests = false\n` });
    await box.expect("init p", 0, /outside this project[^]*Created p\/csv-template\.json[^]*Add \[\[test\]\]/);
    assert.equal(box.read("csv-template.json"), "{}");
  });
});
