// The two formats of the header, and what stands above it.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { contentDigest } from "../../server/src/host/generate/digest";
import { splitHeader } from "../../server/src/host/generate/header";
import { finish } from "../../shared/src/text/steps";
import { BASIC, RUSTFMT, sandbox, TABLE } from "../support/cli";
import { commitAll, git } from "../support/git";
import { needs } from "../support/prerequisites";

const PLAIN = { "csv-template.json": '{ "header": "plain" }' };
const FORMATS = { digests: {}, plain: PLAIN };
const LONGER = { "t.csv": `${TABLE}Venus,0\n` };
const EDITED = /was edited, or was generated elsewhere and not added to git/;
const elsewhere = (box) => ({ env: { XDG_CACHE_HOME: box.path("other-cache") } });

async function generated(t, files, options = {}) {
  const box = sandbox(t, { ...BASIC, ".gitignore": "other-cache\n", ...files });
  await box.expect("generate", 0, undefined, options);
  return box;
}

/** Changes the code, and makes the header's digest fit. */
function forge(box, from, to) {
  box.edit("a.rs", (text) => {
    const changed = text.replace(from, to);
    return changed.replace(/content \w{16}/, `content ${finish(contentDigest(splitHeader(changed).body))}`);
  });
}

test("generate converts either way, and --check asks for that", async (t) => {
  const box = await generated(t, {});
  const withDigests = box.read("a.rs");
  box.write(PLAIN);
  await box.expect("generate --check", 1, /its header has digests, but/);
  await box.expect("generate", 0, /Generated/);
  assert.equal(box.read("a.rs"), withDigests.replace(/format 1.*/, "format 2]"));
  await box.expect("generate", 0, /up to date/);
  box.write({ "csv-template.json": '{ "header": "digests" }' });
  await box.expect("generate --check", 1, /its header has no digests, but/);
  await box.expect("generate", 0, /Generated/, elsewhere(box));
  assert.equal(box.read("a.rs"), withDigests);
  box.write({ "csv-template.json": '{ "header": "none" }' });
  await box.expect("generate", 1, /expected "digests" or "plain"/);
});

test("an edited file is not converted", async (t) => {
  const box = await generated(t, {});
  box.edit("a.rs", (text) => text.replace("= 2", "= 9"));
  box.write(PLAIN);
  await box.expect("generate", 1, /was edited after/);
});

describe("under the plain header", () => {
  test("what this machine wrote is overwritten, however it was laid out since", async (t) => {
    const box = await generated(t, PLAIN);
    box.edit("a.rs", (text) => text.replaceAll(" = ", "\n=").replaceAll("\n", "\r\n"));
    box.write(LONGER);
    await box.expect("generate --check", 1, /is stale/);
    await box.expect("generate", 1, EDITED, elsewhere(box));
    await box.expect("generate", 0, /Generated/);
  });

  test("what this machine found up to date counts as its own", async (t) => {
    const box = await generated(t, PLAIN);
    await box.expect("generate", 0, /up to date/, elsewhere(box));
    box.write(LONGER);
    await box.expect("generate", 0, /Generated/, elsewhere(box));
  });

  test("an edit is protected", async (t) => {
    const box = await generated(t, PLAIN);
    const edited = box.edit("a.rs", (text) => text.replace("= 2", "= 9"));
    for (const command of ["generate --check", "generate"]) await box.expect(command, 1, EDITED);
    assert.equal(box.read("a.rs"), edited);
    await box.expect("generate --force", 0, /Generated/);
  });

  for (const hash of ["sha1", "sha256"]) {
    test(`what git holds is overwritten, line ends aside (${hash})`, needs("git"), async (t) => {
      const box = await generated(t, PLAIN);
      git(box.root, "init", `--object-format=${hash}`);
      commitAll(box.root);
      box.edit("a.rs", (text) => text.replaceAll("\n", "\r\n"));
      box.write(LONGER);
      await box.expect("generate", 0, /Generated/, elsewhere(box));
    });
  }

  test("an edit that has only passed through a stash is protected", needs("git"), async (t) => {
    const box = await generated(t, PLAIN);
    git(box.root, "init");
    commitAll(box.root);
    box.edit("a.rs", (text) => `${text}fn mine() {}\n`);
    git(box.root, "stash");
    git(box.root, "stash", "pop");
    await box.expect("generate", 1, EDITED);
  });
});

for (const [format, settings] of Object.entries(FORMATS)) {
  describe(`with the header "${format}"`, () => {
    test("--check finds a wrong value under a header that fits", async (t) => {
      const box = await generated(t, settings);
      const fresh = box.read("a.rs");
      forge(box, "= 2", "= 9");
      await box.expect("generate --check", 1, /is stale|was edited/);
      await box.expect(format === "plain" ? "generate --force" : "generate", 0, /Generated/);
      assert.equal(box.read("a.rs"), fresh);
    });

    test("--check needs rustfmt where a setting rewrites tokens", needs("rustfmt"), async (t) => {
      const files = {
        "a.csvt": "fn f(a: u8) -> S { S { a: a, b: 2 } }",
        "rustfmt.toml": "use_field_init_shorthand = true",
      };
      const box = await generated(t, { ...settings, ...files }, RUSTFMT);
      await box.expect("generate --check", 0, /^1 file up to date/, RUSTFMT);
      await box.expect("generate --check", format === "plain" ? 1 : 0, /`use_field_init_shorthand` .* was not found/);
      forge(box, "b: 2", "b: 9");
      await box.expect("generate --check", 1, /is stale|was edited/, RUSTFMT);
    });

    test("a regenerated conflict is mentioned, with init if it is in the digests", async (t) => {
      const box = await generated(t, settings);
      const conflict = (line) => `<<<<<<< HEAD\n${line}\n=======\n${line} \n>>>>>>> other`;
      for (const place of [/^.*/, /.*MARS.*/]) {
        box.edit("a.rs", (text) => text.replace(place, conflict));
        const { stderr } = await box.expect("generate", 0, /a\.rs had merge conflicts/);
        assert.equal(stderr.includes("csv-template init"), format === "digests" && place.test(""));
      }
    });

    test("comments above the header are kept", async (t) => {
      const box = await generated(t, settings);
      const fresh = box.read("a.rs");
      const licences = [
        "// SPDX-License-Identifier: MIT\n",
        "/*\n * Licence\n * // @generated files too\n */\n\n//! About.\n\n",
        "// A long licence, whose text goes on.\n".repeat(100),
      ];
      for (const licence of licences) {
        box.write({ "a.rs": licence + fresh, "t.csv": TABLE });
        await box.expect("generate", 0, /up to date/);
        box.write(LONGER);
        await box.expect("generate", 0, /Generated/);
        assert.ok(box.read("a.rs").startsWith(`${licence}// @generated`) && box.read("a.rs").includes("VENUS"));
      }
      const licensed = box.read("a.rs");
      await box.expect("generate --check", 0);
      box.edit("a.rs", (text) => text.replace(/\/\/ @gen.*/, "<<<<<<< a\n$&\n=======\n$&\n>>>>>>> b"));
      await box.expect("generate", 0, /had merge conflicts/);
      box.edit("a.rs", (text) => `${text}fn mine() {}`);
      await box.expect("generate", 1, /was edited/);
      await box.expect("generate --force", 0);
      assert.equal(box.read("a.rs"), licensed);
      box.remove("a.csvt");
      await box.expect("generate", 0, /output-orphaned/);
    });
  });
}

test("a header below code, or inside a comment, is none", () => {
  const header = '// @generated by csv-template from "a.csvt". Do not edit. [format 2]\n';
  for (const text of [
    `fn mine() {}\n${header}`,
    `/*\n${header}*/`,
    `// ${header}`,
    `const A: &str = r#"\n${header}"#;`,
  ])
    assert.equal(splitHeader(text).header, undefined, text);
});
