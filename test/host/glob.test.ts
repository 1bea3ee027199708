import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { test } from "node:test";
import { Glob } from "../../server/src/host/files/glob";
import { POSIX, type Sandbox, sandbox } from "../support/cli";
import { fileIn } from "./folder";

const NAMES = [
  ...["src/de.csv", "src/en.csv", "src/en (old).csv", "src/a+b.csv", "src/UP.CSV", "src/.hidden.csv", "src/fr.tsv"],
  ...["src/a.csvt", "src/a.rs", "src/sub/it.csv", "src/sub/deep/pt.csv", "src/.cache/x.csv", "src/dir.csv/in.txt"],
  ...["data/es.csv", "data/[1].csv"],
];
const FILES = Object.fromEntries(NAMES.map((name) => [name, ""]));

const globIn = (box: Sandbox, pattern: string) => new Glob(fileIn(box, "src"), pattern, () => true);
const spellings = (glob: Glob) =>
  glob
    .list()
    .map(({ spelling }) => spelling)
    .sort();

const CASES: Record<string, string[]> = {
  "*.csv": ["a+b.csv", "de.csv", "en (old).csv", "en.csv"],
  "??.?sv": ["de.csv", "en.csv", "fr.tsv"],
  "*.CSV": ["UP.CSV"],
  "./{de,fr}.{csv,tsv}": ["./de.csv", "./fr.tsv"],
  "{de,{en,de}}.csv": ["de.csv", "en.csv"],
  "[a-d]?.csv": ["de.csv"],
  "[!a-d]?.csv": ["en.csv"],
  "* (old).csv": ["en (old).csv"],
  "a+*": ["a+b.csv"],
  ".*.csv": [".hidden.csv"],
  "a.*": [],
  "*/*.csv": ["sub/it.csv"],
  "**/?t.csv": ["sub/deep/pt.csv", "sub/it.csv"],
  "**/**/de.csv": ["de.csv"],
  "sub/**": ["sub/deep/pt.csv", "sub/it.csv"],
  "{sub/deep,../data}/??.csv": ["../data/es.csv", "sub/deep/pt.csv"],
  "../data/[[]1].csv": ["../data/[1].csv"],
  "de.csv": ["de.csv"],
  "nowhere/*.csv": [],
  "de.csv/*": [],
  "": [],
};

test("a glob lists its matches, and knows them without the disk", (t) => {
  const box = sandbox(t, FILES);
  for (const [pattern, expected] of Object.entries(CASES)) {
    const glob = globIn(box, pattern);
    assert.deepEqual(spellings(glob), expected, pattern);
    const covered = NAMES.map((name) => fileIn(box, name)).filter((file) => glob.covers(file));
    assert.deepEqual(covered.sort(), glob.files().sort(), pattern);
  }
});

test("a wildcard skips what programs leave beside a table, unless the pattern asks for it", (t) => {
  const litter = ["~$a.csv", ".~lock.a.csv#", "a.csv~", "#a.csv#", "a.csv.orig", "a_LOCAL_12.csv", "Thumbs.db"];
  const box = sandbox(t, Object.fromEntries([...litter, "a.csv", "~a.csv"].map((name) => [`src/${name}`, ""])));
  for (const pattern of ["*", "*.csv", "**"]) assert.deepEqual(spellings(globIn(box, pattern)), ["a.csv", "~a.csv"]);
  assert.equal(globIn(box, "*.csv").covers(fileIn(box, "src/~$a.csv")), false);
  assert.deepEqual(spellings(globIn(box, "{*.orig,~$*}")), ["a.csv.orig", "~$a.csv"]);
});

test("** leaves out the folders of cargo and npm, unless they are named", (t) => {
  const names = ["target/t.csv", "node_modules/t.csv", "sub/target/t.csv", "Cargo.toml"];
  const box = sandbox(t, Object.fromEntries(names.map((name) => [`src/${name}`, ""])));
  assert.deepEqual(spellings(globIn(box, "**/*.csv")), ["sub/target/t.csv"]);
  assert.deepEqual(spellings(globIn(box, "target/*.csv")), ["target/t.csv"]);
});

test("links to files match, pipes and dangling links do not, and ** follows no link", POSIX, (t) => {
  const box = sandbox(t, { "src/a.csv": "", "data/b.csv": "" });
  symlinkSync("../data/b.csv", box.path("src/linked.csv"));
  symlinkSync("gone", box.path("src/dangling.csv"));
  symlinkSync(".", box.path("src/loop"));
  execFileSync("mkfifo", [box.path("src/pipe.csv")]);
  assert.deepEqual(spellings(globIn(box, "**/*.csv")), ["a.csv", "linked.csv"]);
  assert.deepEqual(spellings(globIn(box, "*/a.csv")), ["loop/a.csv"]);
});

test("a folder that cannot be read is an error, and not a folder without matches", POSIX, (t) => {
  const box = sandbox(t, { "src/a.csv": "" });
  symlinkSync("knot", box.path("src/knot"));
  assert.throws(() => globIn(box, "knot/*.csv").list(), /in the folder knot, its symbolic links form a loop/);
});

test("braces that multiply meet a limit", (t) => {
  assert.throws(() => globIn(sandbox(t), "{a,b}".repeat(40)).list(), /more than 1,000 patterns/);
});
