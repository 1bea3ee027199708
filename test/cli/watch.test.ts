import assert from "node:assert/strict";
import { existsSync, symlinkSync } from "node:fs";
import { describe, test, type TestContext } from "node:test";
import { BASIC, type Files, POSIX, type Sandbox, sandbox, TABLE, TEMPLATE } from "../support/cli";

const table = (name: string) => `${TABLE}${name},0\n`;
const using = (file: string) => TEMPLATE.replace("t.csv", file);

async function watching(t: TestContext, files: Files = BASIC, paths = "", prepare?: (box: Sandbox) => void) {
  const box = sandbox(t, files);
  prepare?.(box);
  const run = box.start(`generate --watch ${paths}`);
  await run.says(/Watching \d/);
  /** Waits until `output` holds `text`. */
  const gets = (output: string, text: string) =>
    run.until(() => existsSync(box.path(output)) && box.read(output).includes(text));
  return { box, run, gets };
}

describe("generate --watch", { concurrency: 3 }, () => {
  for (const paths of ["", "a.csvt"]) {
    test(`of ${paths || "a folder"} follows template and table, also when saved by rename`, async (t) => {
      const { box, gets } = await watching(t, BASIC, paths);
      assert.match(box.read("a.rs"), /EARTH/);
      for (const name of ["ONE", "TWO"]) {
        for (const [file, text, sign] of [
          ["t.csv", table(name), `const ${name}`],
          ["a.csvt", `// ${name}\n${TEMPLATE}`, `// ${name}`],
        ]) {
          box.write({ saving: text });
          box.rename("saving", file);
          await gets("a.rs", sign);
        }
      }
      box.write({ "t.csv": table("THREE") });
      await gets("a.rs", "THREE");
    });
  }

  test("follows a table outside the folder, even when its folder is replaced", async (t) => {
    const { box, gets } = await watching(t, { "src/a.csvt": using("../data/t.csv"), "data/t.csv": TABLE }, "src");
    for (const name of ["ONE", "TWO"]) {
      box.remove("data");
      box.write({ "data/t.csv": table(name) });
      await gets("src/a.rs", name);
    }
  });

  test("follows a table and a template behind links", POSIX, async (t) => {
    const { box, gets } = await watching(
      t,
      { "real/t.csv": TABLE, "real/a.csvt": TEMPLATE, "src/.keep": "" },
      "src",
      (box) => {
        for (const name of ["t.csv", "a.csvt"]) symlinkSync(`../real/${name}`, box.path(`src/${name}`));
      },
    );
    box.write({ "real/t.csv": table("ONE") });
    await gets("src/a.rs", "ONE");
    box.write({ "real/a.csvt": `// TWO\n${TEMPLATE}` });
    await gets("src/a.rs", "TWO");
  });

  test("waits for a table whose folder appears later", async (t) => {
    const { box, run, gets } = await watching(t);
    box.write({ "a.csvt": using("x/y/t.csv") });
    await run.says(/table-missing/);
    box.write({ "x/y/t.csv": table("ONE") });
    await gets("a.rs", "ONE");
  });

  test("sees new and deleted templates", async (t) => {
    const { box, run, gets } = await watching(t, { "t.csv": TABLE });
    box.write({ "x/y/b.csvt": using("../../t.csv"), "z.csvt": TEMPLATE });
    await gets("x/y/b.rs", "EARTH");
    box.remove("x/y/b.csvt");
    await run.says(/x\/y\/b\.csvt is gone/);
    box.write({ "t.csv": table("ONE") });
    await gets("z.rs", "ONE");
    assert.doesNotMatch(box.read("x/y/b.rs"), /ONE/);
  });

  test("goes on when the watched folder is replaced", async (t) => {
    const { box, gets } = await watching(t, { "src/a.csvt": "// ONE" }, "src");
    box.remove("src");
    box.write({ "src/sub/b.csvt": "// TWO" });
    await gets("src/sub/b.rs", "TWO");
    box.write({ "src/sub/c.csvt": "// THREE" });
    await gets("src/sub/c.rs", "THREE");
  });

  test("sees new templates in a folder that is a link", POSIX, async (t) => {
    const { box, gets } = await watching(t, { "real/a.csvt": "" }, "link", (box) =>
      symlinkSync("real", box.path("link")),
    );
    box.write({ "real/sub/b.csvt": "// ONE" });
    await gets("real/sub/b.rs", "ONE");
    box.write({ "real/sub/c.csvt": "// TWO" });
    await gets("real/sub/c.rs", "TWO");
  });

  test("follows the ignore rules above the folder", async (t) => {
    const { box, gets } = await watching(t, { ".git/info/exclude": "x/", "src/x/a.csvt": "// ONE" }, "src");
    assert.deepEqual(box.list("src/x"), ["a.csvt"]);
    box.write({ ".git/info/exclude": "" });
    await gets("src/x/a.rs", "ONE");
  });

  test("follows .gitignore as it changes", async (t) => {
    const { box, gets } = await watching(t, { ".gitignore": "x/", "x/a.csvt": "// ONE" });
    assert.deepEqual(box.list("x"), ["a.csvt"]);
    box.write({ ".gitignore": "y/\nz/" });
    await gets("x/a.rs", "ONE");
    box.write({ "x/b.csvt": "// TWO" });
    await gets("x/b.rs", "TWO");
  });

  test("takes up an ignored template once a mod line leads to it", async (t) => {
    const files = { ".gitignore": "local*", "Cargo.toml": '[package]\nname = "p"\n', "src/lib.rs": "" };
    const { box, gets } = await watching(t, files);
    box.write({ "src/local.csvt": "// ONE", "src/lib.rs": "mod local;" });
    await gets("src/local.rs", "ONE");
    box.write({ "src/local.csvt": "// TWO" });
    await gets("src/local.rs", "TWO");
  });

  test("survives errors, and says when they are mended", async (t) => {
    const { box, run } = await watching(t, { "src/a.csvt": TEMPLATE, "src/t.csv": TABLE }, "src");
    const breakages: [Files, RegExp, () => void][] = [
      [{ "src/t.csv": "name\nx\n" }, /unknown-column/, () => box.write({ "src/t.csv": TABLE })],
      [{ "csv-template.json": "{" }, /bad-config/, () => box.remove("csv-template.json")],
      [{ "src/a.rs.csvt": "" }, /output of both/, () => box.remove("src/a.rs.csvt")],
    ];
    for (const [files, message, mend] of breakages) {
      box.write(files);
      await run.says(message);
      mend();
      await run.says(/a\.rs is up to date|Generated src\/a\.rs/);
      assert.match(box.read("src/a.rs"), /EARTH/);
    }
  });

  test("of rapid saves the newest wins", async (t) => {
    const { box, gets } = await watching(t);
    for (let count = 0; count <= 30; count++) {
      box.write({ "t.csv": table(`N_${count}`) });
      await new Promise(setImmediate);
    }
    await gets("a.rs", "N_30");
  });

  test("does not trigger itself", async (t) => {
    const { box, run, gets } = await watching(t, { ...BASIC, "z.csvt": "" });
    // Anything that the first write of a.rs set off would come before these later changes are answered.
    for (const name of ["ONE", "TWO", "THREE"]) {
      box.write({ "z.csvt": `// ${name}` });
      await gets("z.rs", name);
    }
    assert.deepEqual(run.stderr.match(/.*\ba\.rs.*/g), ["Generated a.rs"]);
  });
});
