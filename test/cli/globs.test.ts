import assert from "node:assert/strict";
import { test } from "node:test";
import { sandbox } from "../support/cli";

const reading = (head: string) => `csv_template!(${head}, { #rows { struct #Type({word}); } });\n`;
const FILES = {
  "src/a.csvt": reading('glob("../words/*.csv")'),
  "words/b.csv": "word\nbee\n",
  "words/Z.csv": "word\nzed\n",
  "words/notes.txt": "word\nnote\n",
};
const structsIn = (text: string) => text.match(/(?<=struct )\w+/g)?.join();

test("a match that comes or goes makes the output stale", async (t) => {
  const box = sandbox(t, FILES);
  const steps: [() => void, string][] = [
    [() => {}, "Zed,Bee"],
    [() => box.write({ "words/a.csv": "word\nant\n" }), "Zed,Ant,Bee"],
    [() => box.remove("words/b.csv"), "Zed,Ant"],
  ];
  for (const [change, expected] of steps) {
    change();
    await box.expect("generate --check", 1, /is (missing|stale)/);
    await box.expect("generate", 0);
    assert.equal(structsIn(box.read("src/a.rs")), expected);
    await box.expect("generate --check", 0);
  }
});

test("--watch follows the matches of a glob, and a joined table", async (t) => {
  const box = sandbox(t, {
    ...FILES,
    "src/b.csvt": `csv_template!("../words/b.csv", join(other = "../other.csv", word == other.key), {
      #rows { struct #Type({other.name}); }
    });`,
    "other.csv": "key,name\nbee,first\n",
  });
  const run = box.start("generate --watch src");
  await run.says(/Watching 2/);
  const gets = (output: string, expected: string) => run.until(() => structsIn(box.read(output)) === expected);
  box.write({ "words/c.csv": "word\ncat\n" });
  await gets("src/a.rs", "Zed,Bee,Cat");
  box.write({ "words/c.csv": "word\ncrow\n", "other.csv": "key,name\nbee,second\n" });
  await gets("src/a.rs", "Zed,Bee,Crow");
  await gets("src/b.rs", "Second");
  box.remove("words/Z.csv");
  await gets("src/a.rs", "Bee,Crow");

  box.rename("words", "away");
  await run.says(/a\.rs is left as it was/);
  box.write({ "words/d.csv": "word\ndog\n" });
  await gets("src/a.rs", "Dog");
});

test("a match that appears while an output is written is not left out", async (t) => {
  const box = sandbox(t, FILES);
  const preload = `const fs = require("fs"), { open } = fs.promises;
    fs.promises.open = (...given) => {
      fs.promises.open = open;
      fs.writeFileSync("words/c.csv", "word\\ncat\\n");
      return open(...given);
    };`;
  await box.expect("generate", 0, undefined, { preload });
  assert.equal(structsIn(box.read("src/a.rs")), "Zed,Bee,Cat");
});

test("a pattern that would work on one system only is refused on all, with the right one", async (t) => {
  for (const [pattern, cause] of [
    ["..\\\\words\\\\*.csv", "backslashes"],
    ["../Words/*.csv", "letter case"],
  ]) {
    const box = sandbox(t, { ...FILES, "src/a.csvt": reading(`glob("${pattern}")`) });
    await box.expect("generate", 1, new RegExp(`${cause}.* Did you mean "\\.\\./words/\\*\\.csv"`));
  }
});
