import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { symlinkSync } from "node:fs";
import { devNull } from "node:os";
import { describe, test } from "node:test";
import { type Files, POSIX, type Sandbox, sandbox, TEMPLATE } from "../support/cli";
import { needs } from "../support/prerequisites";

/** None has its table, so each file that is found gives an error. */
const templates = (...names: string[]): Files => Object.fromEntries(names.map((name) => [name, TEMPLATE]));

const homeOf = (box: Sandbox) => ({ HOME: box.path(".home"), XDG_CONFIG_HOME: box.path(".home/.config") });

function git(box: Sandbox, command: string, cwd = "."): string {
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("GIT_"));
  const env = { ...Object.fromEntries(inherited), ...homeOf(box), GIT_CONFIG_SYSTEM: devNull };
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid"];
  return execFileSync("git", [...identity, ...command.split(" ")], {
    cwd: box.path(cwd),
    env,
    stdio: "pipe",
  }).toString();
}

/** The templates that git tracks or would add. */
function seenByGit(box: Sandbox, cwd = "."): string[] {
  return git(box, "ls-files -z --cached --others --exclude-standard *.csvt", cwd).split("\0").filter(Boolean).sort();
}

async function found(box: Sandbox, paths = "", cwd = "."): Promise<string[]> {
  const reports: { file: string }[] = JSON.parse(
    (await box.run(`check --format json ${paths}`, { cwd, env: homeOf(box) })).stdout,
  );
  return [...new Set(reports.map(({ file }) => file))];
}

test("finds templates and Rust files that call the macro, each once", async (t) => {
  const box = sandbox(t, {
    ...templates("b.rs", "a/x.rs.csvt", ".#b.csvt", "c.txt"),
    "plain.rs": "fn main() {",
  });
  assert.deepEqual(await found(box), ["a/x.rs.csvt", "b.rs"]);
  await box.expect("check . a b.rs", 1, /Checked 2 files/);
});

test("honours .gitignore files, above the folder too", async (t) => {
  const box = sandbox(t, {
    ...templates("a.csvt", "old/a.csvt", "src/a.csvt", "src/x1.csvt", "src/x2.csvt", "src/Old/a.csvt"),
    ".git/HEAD": "",
    ".gitignore": "old/\r\nx*.csvt\r\n/a.csvt\r\n",
    "src/.gitignore": "!x2.csvt\n",
  });
  assert.deepEqual(await found(box), ["src/Old/a.csvt", "src/a.csvt", "src/x2.csvt"]);
  assert.deepEqual(await found(box, "", "src"), ["Old/a.csvt", "a.csvt", "x2.csvt"]);
  assert.deepEqual(await found(box, "a.csvt old"), ["a.csvt", "old/a.csvt"], "what is named is not ignored");
});

test("a folder that a deeper .gitignore takes back is searched", async (t) => {
  const box = sandbox(t, {
    ...templates("gen/a.csvt", "src/gen/a.csvt"),
    ".gitignore": "gen/\n",
    "src/.gitignore": "!gen/\n",
  });
  assert.deepEqual(await found(box), ["src/gen/a.csvt"]);
});

test("links to folders are not followed", POSIX, async (t) => {
  const box = sandbox(t, templates("a.csvt"));
  symlinkSync(".", box.path("loop"));
  assert.deepEqual(await found(box), ["a.csvt"]);
});

test("finding nothing is said, and is no failure", async (t) => {
  const box = sandbox(t, {});
  await box.expect("check", 0, /Found no/);
  await box.expect("generate", 0, /Found no/);
});

test("of the folders named target, only cargo's own are skipped", async (t) => {
  const box = sandbox(t, {
    ...templates("target/x.csvt", "src/target/x.csvt", "out/x.csvt", "tools/target/x.csvt", "node_modules/x.csvt"),
    "Cargo.toml": "[workspace]",
    "out/CACHEDIR.TAG": "Signature: 8a477f597d28d172789f06886806bc55\n# made by cargo\n",
    "tools/Cargo.toml": "[workspace]",
    "tools/target/Cargo.toml": '[package]\nname = "target"',
  });
  assert.deepEqual(await found(box), ["src/target/x.csvt", "tools/target/x.csvt"]);
  assert.deepEqual(await found(box, "target"), ["target/x.csvt"]);
});

test("a byte that is not UTF-8 spoils no other line of a .gitignore, nor does a byte-order mark", async (t) => {
  const box = sandbox(t, {
    ...templates("a.csvt", "old/a.csvt", "src/b.csvt"),
    ".gitignore": Buffer.from("# f\xfcr sp\xe4ter\nold/\n", "latin1"),
    "src/.gitignore": "\ufeffb.csvt\n",
  });
  assert.deepEqual(await found(box), ["a.csvt"]);
});

describe("the search agrees with git", needs("git"), () => {
  const deep = `gen/${"long-name/".repeat(15)}tracked.csvt`;
  const tracked = ["gen/größe.csvt", deep, "gen/z.csvt", "x-tracked.csvt"];
  const files = {
    ...templates(...tracked, "a.csvt", "gen/untracked.csvt", "x-untracked.csvt", "local.csvt", "local-kept.csvt"),
    ...templates("mine.csvt", "Upper.csvt"),
    ".gitignore": "gen/\nx-*\n!local-kept.csvt\nupper.csvt\n",
    ".home/.config/git/ignore": "mine.csvt\n",
  };
  const layouts: Record<string, string[]> = {
    "in a plain checkout": ["init", `add -f ${tracked.join(" ")}`],
    "with files that are only announced": ["init", `add -f -N ${tracked.join(" ")}`],
    "with an index of version 4": ["init", `add -f ${tracked.join(" ")}`, "update-index --index-version 4"],
    "with a split index": ["init", `add -f ${deep}`, "update-index --split-index", `add -f ${tracked.join(" ")}`],
    "with SHA-256": ["init --object-format=sha256", `add -f ${tracked.join(" ")}`],
    "where it ignores case": ["init", "config core.ignoreCase true", `add -f ${tracked.join(" ")}`],
    "with another global file": ["init", "config core.excludesFile ~/other", `add -f ${tracked.join(" ")}`],
  };
  for (const [name, commands] of Object.entries(layouts)) {
    test(name, async (t) => {
      const box = sandbox(t, { ...files, ".home/other": "a.csvt" });
      for (const command of commands) git(box, command);
      box.write({ ".git/info/exclude": "local*\n" });
      const expected = seenByGit(box);
      assert.ok(tracked.every((file) => expected.includes(file)) && !expected.includes("local.csvt"));
      assert.deepEqual((await found(box)).sort(), expected);
    });
  }

  test("in a linked work tree", async (t) => {
    const box = sandbox(t, { "main/.gitignore": "gen/", "main/gen/a.csvt": TEMPLATE });
    for (const command of ["init", "add -f .", "commit -m first", "worktree add ../side"]) git(box, command, "main");
    box.write({ "main/.git/info/exclude": "local*", ...templates("side/local.csvt", "side/gen/b.csvt") });
    assert.deepEqual(seenByGit(box, "side"), ["gen/a.csvt"]);
    assert.deepEqual(await found(box, "", "side"), ["gen/a.csvt"]);
  });

  test("in a checkout inside another", async (t) => {
    const box = sandbox(t, { ...templates("x.csvt", "inner/x.csvt"), ".gitignore": "x.csvt" });
    for (const folder of [".", "inner"]) git(box, "init", folder);
    assert.deepEqual(seenByGit(box, "inner"), ["x.csvt"]);
    assert.deepEqual(await found(box), ["inner/x.csvt"]);
  });
});

test("a damaged git index hides nothing that is not ignored", async (t) => {
  const box = sandbox(t, { ...templates("a.csvt", "b.csvt"), ".gitignore": "b.csvt" });
  for (const index of ["", "DIRC\0\0\0\x02\x7f\x7f\x7f\x7f", `DIRC\0\0\0\x04\0\0\0\x01${"x".repeat(90)}`]) {
    box.write({ ".git/index": index });
    assert.deepEqual(await found(box), ["a.csvt"]);
  }
});

test("GDAL's files of column types are left alone, found or named", async (t) => {
  const types = {
    "a.csvt": '"Integer(5)","String(20)"',
    "b.csvt": "\ufeffWKT,Integer64(10),Real(10.7),Integer(Boolean),JSonStringList\r\n",
    "c.csvt": '"CoordX"; "CoordY"; "Real (8,2)"; "GeoJson"\n',
    "d.csvt": "String\n",
    "g.csvt": '" Date ",Time,,\n,,,\n',
  };
  const box = sandbox(t, { ...types, "e.csvt": "type Real = f64;\n", "f.csvt": "[String, Date]\n" });
  await box.expect("generate", 0);
  assert.deepEqual(
    box.list().filter((name) => name.endsWith(".rs")),
    ["e.rs", "f.rs"],
  );
  await box.expect("generate --check", 0, /2 files up to date/);
  await box.expect("generate a.csvt", 0, /a\.csvt holds the column types of a CSV file/);
  assert.ok(!box.list().includes("a.rs"));
});

test("a template that cargo compiles is found though git ignores it or a link leads to it", POSIX, async (t) => {
  const box = sandbox(t, {
    ...templates("p/src/local.csvt", "p/src/spare.csvt", "p/src/a.csvt", "common/b.csvt", "common/c.csvt"),
    ".git/HEAD": "",
    ".gitignore": "local.*\nspare.*\n",
    "p/Cargo.toml": '[package]\nname = "p"\n',
    "p/src/lib.rs": "mod a;\nmod local;\nmod linked { mod b; }\n",
  });
  symlinkSync(box.path("common"), box.path("p/src/linked"));
  assert.deepEqual(await found(box, "p"), ["p/src/a.csvt", "p/src/local.csvt", "p/src/linked/b.csvt"]);
  assert.deepEqual(await found(box), ["common/b.csvt", "common/c.csvt", "p/src/a.csvt", "p/src/local.csvt"]);
});
