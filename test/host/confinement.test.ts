// In a workspace that is not trusted, a path that leaves it is refused without being touched.
import assert from "node:assert/strict";
import fs, { symlinkSync } from "node:fs";
import { test, type TestContext } from "node:test";
import { isConfinedTo } from "../../server/src/host/files/confinement";
import { Glob } from "../../server/src/host/files/glob";
import { isCurrent, Project } from "../../server/src/host/files/project";
import { POSIX, sandbox, TABLE } from "../support/cli";
import { checkSource, fileIn } from "./folder";

const REMOTE = "forbidden.invalid";
const SHARES = [`//${REMOTE}/share/t.csv`, `\\\\${REMOTE}\\share\\t.csv`, `//?/UNC/${REMOTE}/share/t.csv`];

/** Gives the paths with `word` in them that the code asks the system about. None of them reaches the system. */
function intercept(t: TestContext, word: string): string[] {
  const touched: string[] = [];
  const guard = (owner: object, name: string) => {
    const real = owner[name];
    t.mock.method(owner as never, name as never, (file: unknown, ...rest: unknown[]) => {
      if (!String(file).includes(word)) return real(file, ...rest);
      touched.push(String(file));
      throw Object.assign(new Error("intercepted"), { code: "ENOENT" });
    });
  };
  guard(fs.realpathSync, "native");
  for (const name of Object.keys(fs)) if (name.endsWith("Sync") && name !== "realpathSync" && fs[name]) guard(fs, name);
  return touched;
}

function untrusted(t: TestContext) {
  const box = sandbox(t, { "in/t.csv": TABLE, "in/sub/u.csv": TABLE, "out/t.csv": TABLE });
  const project = new Project((file) => isConfinedTo([fileIn(box, "in")], file));
  const check = (table: string) => checkSource(box, JSON.stringify(table), "in/a.csvt", project);
  return { box, project, check };
}

test("a network path is refused on its text", (t) => {
  const { box, project, check } = untrusted(t);
  const touched = intercept(t, REMOTE);
  // First on a local path: a check that is not confined does go through what is intercepted.
  checkSource(box, `"${REMOTE}.csv"`);
  assert.notDeepEqual(touched.splice(0), []);

  // Elsewhere, a path with backslashes is the name of a file in the workspace.
  for (const share of SHARES.filter((one) => process.platform === "win32" || !one.includes("\\"))) {
    const checked = check(share);
    assert.match(checked.template.error!.message, /not trusted/);
    assert.ok(isCurrent(checked));
    const glob = new Glob(fileIn(box, "in"), share.replace("t.csv", "*.csv").replace("?", "."), project.mayRead);
    if (!share.includes("\\")) assert.throws(() => glob.list(), /not trusted/);
  }
  assert.deepEqual(touched, []);
});

test("links are followed only as far as they stay inside", POSIX, (t) => {
  const { box, project, check } = untrusted(t);
  const links = {
    near: "sub",
    absolute: box.path("in/sub"),
    round: "../in/sub",
    away: "../out",
    via: "away",
    up: "near/../..",
    knot: "knot",
    "far.csv": `../${REMOTE}/t.csv`,
  };
  for (const [name, target] of Object.entries(links)) symlinkSync(target, box.path(`in/${name}`));
  const touched = intercept(t, REMOTE);
  for (const table of ["near/u.csv", "absolute/u.csv", "round/u.csv"])
    assert.equal(check(table).template.error, undefined, table);
  for (const table of ["away/t.csv", "via/t.csv", "up/out/t.csv", "knot/t.csv", "far.csv", `away/${REMOTE}`])
    assert.match(check(table).template.error!.message, /not trusted/, table);
  for (const pattern of ["*.csv", "aw*/t.csv", "../out/*", "{sub,../out}/*"])
    assert.throws(() => new Glob(fileIn(box, "in"), pattern, project.mayRead).list(), /not trusted/, pattern);
  assert.deepEqual(touched, []);
});

test("a workspace that is itself a link can be read under both names", POSIX, (t) => {
  const { box } = untrusted(t);
  symlinkSync("in", box.path("door"));
  for (const name of ["door/sub/u.csv", "in/t.csv"]) assert.ok(isConfinedTo([box.path("door")], box.path(name)));
  assert.ok(!isConfinedTo([box.path("door")], box.path("out/t.csv")));
});

test("no file outside is offered for a missing table", (t) => {
  const { box, check } = untrusted(t);
  box.write({ "Cargo.toml": "", "secret.csv": TABLE });
  assert.match(checkSource(box, '"secret.csv"', "in/a.csvt").template.error!.message, /Did you mean/);
  assert.doesNotMatch(check("secret.csv").template.error!.message, /Did you mean/);
});
