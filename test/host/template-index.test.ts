import assert from "node:assert/strict";
import fs, { mkdirSync, renameSync, symlinkSync } from "node:fs";
import path from "node:path";
import { test, type TestContext } from "node:test";
import { isConfinedTo } from "../../server/src/host/files/confinement";
import { canonical, withSlashes } from "../../server/src/host/files/paths";
import { Project } from "../../server/src/host/files/project";
import { headerLine } from "../../server/src/host/generate/header";
import { Search } from "../../server/src/host/search/search";
import { TemplateIndex } from "../../server/src/host/search/template-index";
import { type Files, POSIX, sandbox, TEMPLATE } from "../support/cli";

const PACKAGE = {
  ".gitignore": "local*\n",
  "Cargo.toml": '[package]\nname = "p"\n',
  "src/lib.rs": "mod far;\nmod near;\nmod seen;\n",
  "src/far.rs": "mod deep;\n",
  "src/far/deep.rs": "",
  "src/near.rs": "mod local;\n",
  "src/seen.csvt": TEMPLATE,
};
const HEADER = headerLine("a.csvt");

function workspace(t: TestContext, files: Files, isTrusted = true) {
  const box = sandbox(t, Object.fromEntries(Object.entries(files).map(([name, text]) => [`in/${name}`, text])));
  const root = canonical(box.path("in"));
  const at = (name: string) => path.join(root, name);
  const nameOf = (file: string) => withSlashes(path.relative(root, file));
  const index = new TemplateIndex(new Project((file) => isTrusted || isConfinedTo([root], file)), isTrusted);
  const opens = t.mock.method(fs, "openSync");
  return {
    box,
    at,
    index,
    scan: () => index.scan([root]),
    search: async () => (await Search.run(root, {})).templates().map(nameOf),
    templates: async () => [...(await index.uses()).keys()].map(nameOf).sort(),
    orphans: async () => (await index.orphans()).map(({ output }) => nameOf(output)),
    /** Writes the file, or removes it, and tells the index. */
    change(name: string, text?: string) {
      if (text === undefined) box.remove(`in/${name}`);
      else box.write({ [`in/${name}`]: text });
      void index.update(at(name));
    },
    /** The Rust files that were opened since the last call. */
    takeReads() {
      const opened = opens.mock.calls.map((call) => nameOf(String(call.arguments[0])));
      opens.mock.resetCalls();
      return [...new Set(opened.filter((name) => name.endsWith(".rs")))];
    },
  };
}

test("without a hidden template no module is read", async (t) => {
  const { search, takeReads } = workspace(t, {
    ...PACKAGE,
    "local/notes.txt": "",
    "local/types.csvt": '"Integer","String"',
    "local/node_modules/x.csvt": TEMPLATE,
    "target/x.csvt": TEMPLATE,
  });
  assert.deepEqual(await search(), ["src/seen.csvt"]);
  assert.deepEqual(takeReads(), []);
});

test("for a hidden template only the modules on the way to it are read", async (t) => {
  const { search, takeReads } = workspace(t, { ...PACKAGE, "src/near/local.csvt": TEMPLATE });
  assert.deepEqual(await search(), ["src/seen.csvt", "src/near/local.csvt"]);
  assert.deepEqual(takeReads(), ["src/lib.rs", "src/near.rs"]);
});

test("a template deep in an ignored folder counts if any module leads to it", async (t) => {
  const { search } = workspace(t, {
    ...PACKAGE,
    "src/far/deep.rs": 'include!("../../local/a/x.rs");',
    "local/a/x.csvt": TEMPLATE,
    "local/a/spare.csvt": TEMPLATE,
  });
  assert.deepEqual(await search(), ["src/seen.csvt", "local/a/x.csvt"]);
});

test("a huge ignored tree is not listed to its end, and a compiled template in it still counts", async (t) => {
  const { search, at } = workspace(t, {
    ...PACKAGE,
    "src/far/deep.rs": '#[path = "../../local/z/z/x.rs"] mod x;',
    "local/z/z/x.csvt": TEMPLATE,
  });
  for (let count = 0; count < 1500; count++) mkdirSync(at(`local/${count}`));
  const listings = t.mock.method(fs, "readdirSync");
  assert.deepEqual(await search(), ["src/seen.csvt", "local/z/z/x.csvt"]);
  assert.ok(listings.mock.callCount() < 1100);
});

test("links that form cycles end, and cause no reading by themselves", POSIX, async (t) => {
  const { box, at, search, takeReads } = workspace(t, PACKAGE);
  box.write({ "out/notes.txt": "" });
  symlinkSync("..", at("src/up"));
  symlinkSync("knot", at("src/knot"));
  symlinkSync("../../out", at("src/near"));
  symlinkSync("..", box.path("out/around"));
  assert.deepEqual([await search(), takeReads()], [["src/seen.csvt"], []]);
  box.write({ "out/local.csvt": TEMPLATE });
  assert.deepEqual(await search(), ["src/seen.csvt", "src/near/local.csvt"]);
});

test("a saved Rust file brings an ignored template in or out, and no other module is read again", async (t) => {
  const { scan, change, templates, takeReads } = workspace(t, { ...PACKAGE, "src/far/local.csvt": TEMPLATE });
  await scan();
  assert.deepEqual(await templates(), ["src/seen.csvt"]);
  takeReads();
  change("src/far.rs", "mod deep;\nmod local;\n");
  assert.deepEqual(await templates(), ["src/far/local.csvt", "src/seen.csvt"]);
  assert.deepEqual(takeReads(), ["src/far.rs"]);
  change("src/far.rs", "mod deep;\n");
  assert.deepEqual(await templates(), ["src/seen.csvt"]);
});

test("an ignored template that appears counts at once if it is compiled, also in a new folder", async (t) => {
  const { box, at, index, scan, change, templates } = workspace(t, {
    ...PACKAGE,
    "src/far.rs": "mod local { mod x; }",
  });
  await scan();
  change("src/near/local.csvt", TEMPLATE);
  box.write({ "in/src/far/local/x.csvt": TEMPLATE });
  assert.equal(index.update(at("src/far/local")), undefined);
  assert.deepEqual(await templates(), ["src/far/local/x.csvt", "src/near/local.csvt", "src/seen.csvt"]);
  change("src/far/local");
  assert.deepEqual(await templates(), ["src/near/local.csvt", "src/seen.csvt"]);
});

test("the index follows .gitignore, and a change that comes during a scan", async (t) => {
  const { scan, change, templates } = workspace(t, {
    ".gitignore": "a.csvt",
    "a.csvt": TEMPLATE,
    "z/b.csvt": TEMPLATE,
  });
  void scan();
  await new Promise(setImmediate);
  change("c.csvt", TEMPLATE);
  assert.deepEqual(await templates(), ["c.csvt", "z/b.csvt"]);
  change(".gitignore", "z/");
  assert.deepEqual(await templates(), ["a.csvt", "c.csvt"]);
});

test("orphans come and go with templates, outputs, folders and ignore rules", async (t) => {
  const { at, index, scan, change, orphans } = workspace(t, { "x/a.csvt": TEMPLATE, "x/a.rs": `\ufeff${HEADER}\r\n` });
  await scan();
  assert.deepEqual(await orphans(), []);
  change("x/a.csvt");
  const [orphan] = await index.orphans();
  assert.deepEqual([orphan?.output, orphan?.firstLine], [at("x/a.rs"), HEADER]);
  assert.match(orphan!.message, /a\.csvt, which is gone/);
  renameSync(at("x"), at("y"));
  for (const folder of ["x", "y"]) void index.update(at(folder));
  assert.deepEqual(await orphans(), ["y/a.rs"]);
  change(".gitignore", "a.rs");
  change("b.rs", HEADER);
  assert.deepEqual(await orphans(), ["b.rs"]);
  change("b.rs", "// Mine now.");
  assert.deepEqual(await orphans(), []);
});

test("a file that is written through a link is an orphan once the link has gone", POSIX, async (t) => {
  const { at, scan, change, orphans } = workspace(t, { "a.csvt": TEMPLATE, "real.rs": HEADER });
  symlinkSync("real.rs", at("a.rs"));
  await scan();
  assert.deepEqual(await orphans(), []);
  change("a.rs");
  assert.deepEqual(await orphans(), ["real.rs"]);
});

test("in a workspace that is not trusted, nothing behind a link that leaves it is read", POSIX, async (t) => {
  const { box, at, index, scan, templates, orphans, takeReads } = workspace(t, PACKAGE, false);
  box.write({ "out/local.csvt": TEMPLATE, "out/gone.rs": HEADER });
  symlinkSync("../../out", at("src/near"));
  await scan();
  takeReads();
  for (const name of ["src/near", "src/near/local.csvt", "src/near/gone.rs"]) void index.update(at(name));
  assert.deepEqual([await templates(), await orphans(), takeReads()], [["src/seen.csvt"], [], []]);
});
