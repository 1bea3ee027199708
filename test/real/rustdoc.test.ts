import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import fc from "fast-check";
import { sandbox } from "../support/cli";
import { needs } from "../support/prerequisites";

const PARTS = [
  ..."` `` ``` ~~~ * ** _ __ [ ] [a] [a](b) [^a] [a]: ![ < > <b> </p> <!-- & &amp; &#65; \\ # ## - -- --- + = === | |-| : 1. 2) ... ! $ % ^ / // a B fn".split(
    " ",
  ),
  ...[
    "https://example.invalid/a_b",
    "www.example.invalid",
    "Vec<u8>",
    " ",
    "    ",
    "\t",
    "\n",
    "\n\n",
    "\r\n",
    "\u202e",
    "é",
  ],
];
const FORMATS = ["{v}", "Is {v} so.", "- {v}", "Code `{v}`.", "A.\\n\\n{v}"];
const ENTITIES = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"', "&#39;": "'" };
const squeezed = (text) => text.replace(/\s/g, "");

test(
  "under #doc any cell stays text, and draws no warning from rustdoc or clippy",
  needs("rustc", "clippy"),
  async (t) => {
    const cells = fc.sample(fc.string({ unit: fc.noBias(fc.constantFrom(...PARTS)), minLength: 1, maxLength: 6 }), {
      seed: 1,
      numRuns: 600,
    });
    const blocks = FORMATS.map((format, form) => `#rows { #doc("${format}") pub fn #ident(f${form}_{id})() {} }`);
    const box = sandbox(t, {
      "t.csv": `id,v\n${cells.map((cell, id) => `${id},"${cell}"`).join("\n")}\n`,
      "a.csvt": `pub struct S;\nimpl S { csv_template!("t.csv", { ${blocks.join("\n")} }); }\n`,
    });
    box.write({ "a.rs": (await box.expect("expand a.csvt", 0)).stdout });
    const rust = (program, ...flags) =>
      execFileSync(program, ["--edition=2021", "--crate-type=lib", "-Dwarnings", ...flags, "a.rs"], {
        cwd: box.root,
        encoding: "utf8",
      });
    rust("clippy-driver", "--emit=metadata");
    assert.match(rust("rustdoc", "--test"), /running 0 tests/);
    rust("rustdoc");

    const sections = box.read("doc/a/struct.S.html").split('<section id="method.f').slice(1);
    const shown = new Map(
      sections.map((html) => [/^\w+/.exec(html)[0], /<div class="docblock">([^]*?)<\/div>/.exec(html)?.[1] ?? ""]),
    );
    FORMATS.forEach((format, form) =>
      cells.forEach((cell, id) => {
        const html = shown
          .get(`${form}_${id}`)
          .replace(form === 2 ? /<\/?(?:p|ul|li)>/g : form === 3 ? /<\/?(?:p|code)>/g : /<\/?p>/g, "");
        assert.doesNotMatch(html, /</, JSON.stringify([format, cell]));
        const inCode = form === 3 ? cell.replaceAll("\u202e", "\\u{202e}") : cell;
        const expected = format
          .replace(/^- |`|\\n/g, "")
          .split("{v}")
          .join(inCode);
        assert.equal(
          squeezed(html.replace(/&[#\w]+;/g, (entity) => ENTITIES[entity])),
          squeezed(expected),
          JSON.stringify([format, cell]),
        );
      }),
    );
  },
);
