import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { test, type TestContext } from "node:test";
import { reachOf } from "../../server/src/host/rust/modules";
import { workspaceRootOf } from "../../server/src/host/rust/packages";
import { applyEdits } from "../../shared/src/toolkit";
import { sandbox } from "../support/cli";
import { needs } from "../support/prerequisites";
import { MANIFEST } from "./project";

/** `reached`, or the file that the fix changes and its new text. */
function reach(t: TestContext, files: Record<string, string>, output: string): string | string[] {
  const box = sandbox(t, { "Cargo.toml": MANIFEST, ...files });
  const found = reachOf(box.path(output));
  if (found.kind !== "unreached" || !found.declaration) return found.kind;
  return [path.basename(found.declaration.file), applyEdits(found.declaration.lines.text, [found.declaration])];
}

test("each way to reach a file is followed", (t) => {
  for (const [output, files] of [
    ["src/a/b.rs", { "src/main.rs": "mod a;", "src/a.rs": "#[cfg(windows)] pub(crate) mod b;" }],
    ["src/a/b.rs", { "src/lib.rs": "mod a;", "src/a/mod.rs": "mod b;" }],
    ["src/a/type.rs", { "src/lib.rs": "mod a { fn f() {} mod r#type; }" }],
    ["gen/x-y.rs", { "src/lib.rs": '#[path = "../gen/x-y.rs"] mod x;' }],
    ["gen/x.rs", { "src/lib.rs": '#[path = "../gen"] mod g { mod x; }' }],
    ["src/x.rs", { "src/lib.rs": '#[cfg_attr(unix, path = "u.rs")] mod x;' }],
    ["src/x.rs", { "src/lib.rs": "mod a;", "src/a.rs": 'const A: [u8; 2] = include!("x.rs");' }],
    ["gen/x.rs", { "build.rs": 'include!(concat!(env!("CARGO_MANIFEST_DIR"), "/gen/x.rs"));' }],
    ["tests/x.rs", { "tests/x.rs": "" }],
    ["src/bin/tool/x.rs", { "src/bin/tool/main.rs": "mod x;" }],
    ["code/x.rs", { "Cargo.toml": `${MANIFEST}[lib]\npath = "code/root.rs"\n`, "code/root.rs": "mod x;" }],
  ] as const)
    assert.equal(reach(t, files, output), "reached", JSON.stringify(files));
});

test("a declaration in a comment, a string, another folder or an unreached file does not count", (t) => {
  for (const library of ["/* mod x; */", 'const A: &str = "mod x;";', "mod a { mod x; }", '#[path = "y.rs"] mod x;'])
    assert.notEqual(reach(t, { "src/lib.rs": library, "src/loose.rs": 'include!("x.rs");' }, "src/x.rs"), "reached");
});

test("the fix puts the line where a person would", (t) => {
  for (const [library, output, expected] of [
    ["", "src/x.rs", "mod x;\n"],
    ["/// Of f.\nfn f() {}\n", "src/x.rs", "mod x;\n\n/// Of f.\nfn f() {}\n"],
    [
      "//! Docs.\n#![allow(unused)]\n\n#[inline]\nfn f() {}\n",
      "src/x.rs",
      "//! Docs.\n#![allow(unused)]\n\nmod x;\n\n#[inline]\nfn f() {}\n",
    ],
    ["mod a; // why\r\nmod t { mod u; }\r\n", "src/x.rs", "mod a; // why\r\nmod x;\r\nmod t { mod u; }\r\n"],
    ["", "src/type.rs", "mod r#type;\n"],
    ["", "src/2-d.rs", '#[path = "2-d.rs"]\nmod _2_d;\n'],
    ["", "src/gen/x.rs", '#[path = "gen/x.rs"]\nmod x;\n'],
    ["", "src/x/mod.rs", "mod x;\n"],
  ])
    assert.deepEqual(reach(t, { "src/lib.rs": library }, output), ["lib.rs", expected]);
  assert.deepEqual(reach(t, { "src/lib.rs": "mod a;", "src/a.rs": "" }, "src/a/x.rs"), ["a.rs", "mod x;\n"]);
  assert.equal(reach(t, { "src/lib.rs": "" }, "data/x.rs"), "unreached");
});

test("the workspace of a package is the one that cargo finds", needs("cargo"), (t) => {
  const packages = { "w/a": "", "w/x/b": "", "w/x/c": "", "w/d": "[workspace]", e: 'workspace = "../w"', f: "" };
  const box = sandbox(t, { "w/Cargo.toml": '[workspace]\nmembers = ["a", "x/c", "../e"]\nexclude = ["x"]\n' });
  for (const [folder, more] of Object.entries(packages))
    box.write({
      [`${folder}/Cargo.toml`]: MANIFEST.replace("shop", folder.at(-1)!) + more,
      [`${folder}/src/lib.rs`]: "",
    });
  for (const folder of Object.keys(packages)) {
    const found = execFileSync("cargo", ["locate-project", "--workspace"], { cwd: box.path(folder), encoding: "utf8" });
    assert.equal(workspaceRootOf(box.path(`${folder}/src/a.csvt`)), path.dirname(JSON.parse(found).root), folder);
  }
});
