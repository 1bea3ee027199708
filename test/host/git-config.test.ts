// Wherever git finds `core.excludesFile` and `core.ignoreCase`, a search finds them too.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { appendFileSync } from "node:fs";
import { describe, test, type TestContext } from "node:test";
import { IgnoreFilter } from "../../server/src/host/files/ignore-filter";
import { sandbox } from "../support/cli";
import { needs } from "../support/prerequisites";

const NAMES = ["a.csvt", "b.csvt", "default.csvt", "Upper.csvt"];
const [A, B] = ["a", "b"].map((name) => `[core]\n\texcludesFile = ~/${name}\n`);
const when = (condition: string) => ({ "h/.gitconfig": `${A}[includeIf "${condition}"]\npath = more`, "h/more": B });

interface Layout {
  files?: Record<string, string>;
  /** Added to the checkout's own configuration. */
  local?: string;
  env?: Record<string, string>;
}

/** Each with the templates that it hides. `$` stands for the sandbox, in which `h` is the home folder. */
const LAYOUTS: Record<string, [string, Layout]> = {
  nothing: ["default", {}],
  "a bare key": ["default Upper", { local: "[core]\nignorecase\n" }],
  "a bare key beside its heading, before a comment": ["default Upper", { local: "[CORE] IgnoreCase\n; x" }],
  "a number for true": ["default Upper", { local: "[core]\nignorecase = 2" }],
  "an empty value for false": ["default", { local: "[core]\nignorecase\nignorecase =\n" }],
  "a subsection": ["default", { local: '[core "x"]\nignorecase\n[core.y]\nignorecase' }],
  "a key in a comment or a value": ["default", { local: "[core]\n# ignorecase\npager = less \\\nignorecase" }],
  "no file of rules": ["", { local: "[core]\nexcludesFile =" }],
  "quotes, a continued line, CRLF and a byte-order mark": [
    "a",
    { files: { "h/.gitconfig": '\ufeff[core]\r\nexcludesFile = "~/x #"\\\r\ny ; z\r\n', "h/x #y": "a.csvt" } },
  ],
  "an include": ["a", { files: { "h/.gitconfig": "[include]\npath = ~/more", "h/more": A } }],
  "includes within includes": [
    "b",
    { files: { "h/.gitconfig": `${A}[include]\npath = d/1\npath = gone`, "h/d/1": "[include]\npath = 2", "h/d/2": B } },
  ],
  "a setting after an include": ["a", { files: { "h/.gitconfig": `[include]\npath = more\n${A}`, "h/more": B } }],
  "an include of the checkout": ["b", { local: "[include]\npath = ../shared", files: { "h/Work/r/shared": B } }],
  ...Object.fromEntries(
    [
      ...["gitdir:~/Work/", "gitdir:./Work/", "gitdir:Work/", "gitdir:$/h/*/r/.git", "gitdir/i:~/work/", "gitdir:r/"],
      ...["onbranch:topic/one", "onbranch:topic/", "hasconfig:remote.*.url:https://example.invalid/**"],
    ].map((condition) => [condition, ["b", { files: when(condition) }]]),
  ),
  ...Object.fromEntries(
    [
      ...["gitdir:~/work/", "gitdir:~/Work", "gitdir:~/{Work,x}/", "gitdir:~/Work/r/.git/", "onbranch:topic"],
      ...["onbranch:*", "hasconfig:remote.*.url:https://example.invalid/*", "unknown:x"],
    ].map((condition) => [condition, ["a", { files: when(condition) }]]),
  ),
  GIT_CONFIG_GLOBAL: ["b", { files: { "h/.gitconfig": `${A}ignorecase`, g: B }, env: { GIT_CONFIG_GLOBAL: "$/g" } }],
  "GIT_CONFIG_GLOBAL, empty": ["default", { files: { "h/.gitconfig": A }, env: { GIT_CONFIG_GLOBAL: "" } }],
  GIT_CONFIG_SYSTEM: ["a", { files: { system: A } }],
  GIT_CONFIG_NOSYSTEM: ["default", { files: { system: A }, env: { GIT_CONFIG_NOSYSTEM: "1" } }],
  GIT_CONFIG_COUNT: [
    "b",
    { local: A, env: { GIT_CONFIG_COUNT: "1", GIT_CONFIG_KEY_0: "core.excludesFile", GIT_CONFIG_VALUE_0: "~/b" } },
  ],
  "`git -c`": [
    "b Upper",
    {
      files: { "h/b's": "b.csvt" },
      env: { GIT_CONFIG_PARAMETERS: "'core.ignoreCase'= 'core.excludesFile'='~/b'\\''s'" },
    },
  ],
  "the work tree's own file": [
    "b",
    { local: `${A}[extensions]\nworktreeConfig`, files: { "h/Work/r/.git/config.worktree": B } },
  ],
  "the work tree's own file, unless it is turned on": [
    "a",
    { local: A, files: { "h/Work/r/.git/config.worktree": B } },
  ],
};

function checkout(t: TestContext, { files = {}, local = "", env = {} }: Layout) {
  const box = sandbox(t, {
    ...Object.fromEntries(NAMES.map((name) => [`h/Work/r/${name}`, ""])),
    ...{ "h/a": "a.csvt", "h/b": "b.csvt", "h/.config/git/ignore": "default.csvt", "h/Work/r/.gitignore": "upper.*" },
  });
  const placed = (texts: object) =>
    Object.fromEntries(Object.entries(texts).map(([name, text]) => [name, text.replace("$", box.root)]));
  const before = process.env;
  t.after(() => void (process.env = before));
  process.env = placed({ HOME: "$/h", GIT_CONFIG_SYSTEM: "$/system", ...env });
  const root = box.path("h/Work/r");
  const git = (command: string) =>
    execFileSync("git", command.split(" "), { cwd: root, env: { ...process.env, PATH: before.PATH } }).toString();
  git("init --quiet --initial-branch topic/one");
  box.write(placed(files));
  const remote = '[remote "origin"]\nurl = https://example.invalid/team/r\n';
  appendFileSync(box.path("h/Work/r/.git/config"), `[core]\nignorecase = false\n${remote}${local}`);
  const hidden = () => NAMES.filter((name) => new IgnoreFilter(root).skips(box.path(`h/Work/r/${name}`), false));
  return { box, root, git, hidden };
}

describe("git's configuration", needs("git"), () => {
  for (const [name, [stems, layout]] of Object.entries(LAYOUTS)) {
    test(name, (t) => {
      const { git, hidden } = checkout(t, layout);
      const expected = stems.match(/\w+/g)?.map((stem) => `${stem}.csvt`) ?? [];
      const byGit = git("ls-files --others --ignored --exclude-standard *.csvt");
      assert.deepEqual(
        NAMES.filter((name) => byGit.includes(name)),
        expected,
        "git itself",
      );
      assert.deepEqual(hidden(), expected);
    });
  }

  test("a file that includes itself is read once, and is among those to watch", (t) => {
    const files = { "h/.gitconfig": "[include]\npath = more", "h/more": `${B}[include]\npath = more\npath = more` };
    const { box, root, hidden } = checkout(t, { files });
    assert.deepEqual(hidden(), ["b.csvt"]);
    assert.ok(new IgnoreFilter(root).outerSources().includes(box.path("h/more")));
  });
});
