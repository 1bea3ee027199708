// `#doc` against the real rustdoc. DOC_CELLS and DOC_SEED make a longer or another run.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { describe, test } from "node:test";
import fc from "fast-check";
import { sandbox } from "../support/cli";
import { needs } from "../support/prerequisites";

const PARTS = [
  ..."` `` ``` ~~~ * ** _ __ [ ] [a] [a](b) [^a] [a]: ![ < > <b> </p> </div> <!-- --> & &amp; &#65; \\ \\| # ## - -- --- + = === | |-| : 1 1. 2) ( ) . ... ! $ % ^ / // ' \" a B fn".split(
    " ",
  ),
  ...["https://example.invalid/a_b", "www.example.invalid", "a@example.invalid", "Vec<u8>", "std::io"],
  ...[" ", "    ", "\t", "\n", "\n\n", "\r\n", "\u202e", "é"],
];
/** A cell that no Markdown takes notice of. */
const WORD = "zqz";
const SITE = "https://example.invalid/";
const doc = (format: string) => `#doc(${JSON.stringify(format)})`;
const TABLE = "/// | a | b |\n/// |---|---|\n";

const IN_PROSE = [
  ...["{v}", "Is {v} so.", "{v}.", "{v}{v}", "{v} - {v}", "a-{v}-b", "C:\\{v}", "A.\n\n{v}", "A.\n{v}\n    b"].map(doc),
  ...["    {v}", "A.\n    {v}", "A:\n- {v}", "1. a\n   {v}", "> {v}", "# {v}", "a[^1]\n\n[^1]: {v}"].map(doc),
  ...["**{v}**", "*a {v}* b", "<b>{v}</b>", `[{v}](${SITE})`, `{v}[a](${SITE})`, "a <{v} b"].map(doc),
  ...["<div>{v}</div>", "<div>\n{v}\n{v}\n</div>", '<div class="warning">\n\n{v}\n\n</div>'].map(doc),
  ...["|a|b|\n|-|-|\n|{v}|c|", "a | b\n-|-\n{v} | c"].map(doc),
  `${TABLE}${doc("| {v} | c |")}`,
  `${doc("| {v} | b |")}\n/// |-|-|\n`,
  `/// <div>\n${doc("{v}")}\n/// </div>\n`,
  `/// - a\n${doc("  {v}")}`,
];
const IN_CODE = [
  ...["Code `{v}`.", "``a {v}`` b", "`a\nb{v}`", "```text\n{v}\n```", "- ~~~text\n  {v}\n  ~~~"].map(doc),
  ...["> ```text\n> {v}\n> ```", "````text\n```\n{v}\n````"].map(doc),
  `${TABLE}#rows { ${doc("| `{v}` | c |")} }`,
  `/// a | b\n/// -|-\n${doc("`a{v}` | c")}`,
  `/// \`\`\`text\n${doc("{v}")}\n/// \`\`\`\n`,
  `${doc("```text")} #[inline] #find(id == "none") { ${doc("a")} } #else { ${doc("{v}")} } ${doc("```")}`,
];
const IN_TITLES = [`[a](${SITE} "{v}")`, '<span title="{v}">a</span>', "<div title='{v}'>a</div>"].map(doc);
const IN_ADDRESSES = [`<${SITE}{v}>`, `[a](${SITE}{v})`, `[a](<${SITE}{v}>)`, `[a]\n\n[a]: ${SITE}{v}`].map(doc);

const ENTITIES = { "&lt;": "<", "&gt;": ">", "&amp;": "&", "&quot;": '"' };
const decoded = (html: string) =>
  html.replace(/&(?:#(x?\w+)|\w+);/g, (entity, code) =>
    code ? String.fromCodePoint(Number(`0${code}`)) : ENTITIES[entity],
  );
/** Markdown does not keep white space, and rustdoc curls the apostrophe in a word. */
const squeezed = (text: string) => text.replace(/\s/g, "").replace(/(?<=[\p{L}\d])’(?=[\p{L}\d])/gu, "'");
const textOf = (html: string) => squeezed(decoded(html.replace(/<(?:[^>"']|"[^"]*"|'[^']*')*>/g, "")));
/** A cell may have paragraphs, and a blank one leaves out its backticks. */
const tagsOf = (html: string) => html.match(/<\/?(?!p>|code>)\w+/g)?.join(" ") ?? "";
const percentDecoded = (url: string) =>
  url.replace(/%E2%80%AE|%C3%A9|%[0-7][\dA-F]/g, (encoded) => decodeURIComponent(encoded));

/** Documents one method for each form and cell. */
async function documented(t, forms: string[], cells: string[]) {
  const blocks = forms.map((form, index) => `#rows {\n${form} pub fn #ident(f${index}_{id})() {} }`);
  const box = sandbox(t, {
    "t.csv": `id,v\n${cells.map((cell, id) => `${id},"${cell.replaceAll('"', '""')}"`).join("\n")}\n`,
    "a.csvt": `pub struct S;\nimpl S { csv_template!("t.csv", { ${blocks.join("\n")} }); }\n`,
  });
  box.write({ "a.rs": (await box.expect("expand a.csvt", 0)).stdout });
  const rust = (program: string, ...flags: string[]) =>
    execFileSync(program, ["--edition=2021", "--crate-type=lib", "-Dwarnings", ...flags, "a.rs"], {
      cwd: box.root,
      encoding: "utf8",
      stdio: "pipe",
    });
  rust("rustdoc");
  const sections = box.read("doc/a/struct.S.html").split('<section id="method.f').slice(1);
  const blockOf = (html: string) => /<div class="docblock">([^]*?)<\/div><\/details>/.exec(html)?.[1] ?? "";
  const pages = new Map(sections.map((html) => [/^\w+/.exec(html)![0], blockOf(html)]));
  return { rust, pageOf: (form: string, id: number) => pages.get(`${forms.indexOf(form)}_${id}`)! };
}

describe("#doc", needs("rustc", "clippy"), () => {
  test("wherever a cell stands, the page shows its text in place of a plain word, and nothing warns", async (t) => {
    const random = fc.sample(fc.string({ unit: fc.noBias(fc.constantFrom(...PARTS)), minLength: 1, maxLength: 5 }), {
      seed: Number(process.env.DOC_SEED ?? 1),
      numRuns: Number(process.env.DOC_CELLS ?? 100),
    });
    const cells = [WORD, "", ...PARTS, ...random];
    const forms = [...IN_PROSE, ...IN_CODE, ...IN_TITLES, ...IN_ADDRESSES];
    const { rust, pageOf } = await documented(t, forms, cells);

    const wrong: string[] = [];
    for (const form of forms) {
      const plain = pageOf(form, 0);
      assert.ok(plain.includes(WORD), form);
      cells.forEach((cell, id) => {
        const page = pageOf(form, id);
        if (page === "" && cell.trim() === "") return;
        const shown = IN_CODE.includes(form) ? cell.replaceAll("\u202e", "\\u{202e}") : cell;
        const valueOf = (html: string) =>
          IN_TITLES.includes(form)
            ? squeezed(decoded(/title=(["'])([^]*?)\1/.exec(html)?.[2] ?? ""))
            : IN_ADDRESSES.includes(form)
              ? squeezed(percentDecoded(decoded(/href="(.*?)"/.exec(html)?.[1] ?? "")))
              : "";
        const seen = [tagsOf(page), textOf(page), valueOf(page)];
        const expected = [tagsOf(plain), textOf(plain), valueOf(plain)].map((text) =>
          squeezed(text.split(WORD).join(shown)),
        );
        if (seen.map(squeezed).join() !== expected.join()) wrong.push(JSON.stringify([form, cell, page]));
      });
    }
    assert.deepEqual(wrong.slice(0, 30), []);
    assert.match(rust("rustdoc", "--test"), /running 0 tests/);
    rust("clippy-driver", "--emit=metadata");
  });

  test("between angle brackets an address is a link, and all else is text", async (t) => {
    const links = [`${SITE}a_b_?c=1&d=*2*#e`, `${SITE}a b|c>`, "mailto:a@example.invalid", "a_b@example.invalid"];
    const texts = ["b", "/div", "std::io::Error", "www.example.invalid", "!--", "a href=x"];
    const forms = [doc("<{v}>"), `${TABLE}${doc("| <{v}> | |")}`];
    const { pageOf } = await documented(t, forms, [...links, ...texts]);
    for (const form of forms) {
      [...links, ...texts].forEach((cell, id) => {
        const page = pageOf(form, id).replace(/<thead>.*<\/thead>/, "");
        const href = /href="(.*?)"/.exec(page)?.[1];
        const address = cell.includes(":") ? cell : `mailto:${cell}`;
        assert.deepEqual(
          [textOf(page), href && percentDecoded(decoded(href))],
          links.includes(cell) ? [squeezed(cell), address] : [squeezed(`<${cell}>`), undefined],
        );
      });
    }
  });

  test("in a block of code a cell is the doctest, with all its lines", async (t) => {
    const code = '// Twice.\n# let a = [2_u8];\nassert_eq!(a[0] * 2, "<_|>".len() as u8);';
    const forms = [`/// \`\`\`\n${doc("{v}")}\n/// \`\`\`\n`, doc("A:\n\n    {v}"), doc("- ```\n  {v}\n  ```")];
    const { rust, pageOf } = await documented(t, forms, [code]);
    for (const form of forms) assert.ok(textOf(pageOf(form, 0)).endsWith(squeezed(code.replace(/#.*/, ""))), form);
    assert.match(rust("rustdoc", "--test", "--crate-name=unused"), /ok\. 3 passed/);
  });
});
