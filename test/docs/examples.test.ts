// In the docs, a block marked `csv NAME` is a table, `rust template` or `rust crate` a template, and the `rust output`
// after it its expansion.
import assert from "node:assert/strict";
import { test } from "node:test";
import { expand } from "../../shared/src/library";
import { blocksOf, pages, WALKED_PAGES } from "./pages";

let count = 0;
for (const { name, text } of pages) {
  if (WALKED_PAGES.includes(name)) continue;
  const blocks = blocksOf(text);
  const tables = new Map(
    blocks.filter(({ language }) => language === "csv").map(({ mark, content }) => [mark, content]),
  );
  blocks.forEach(({ language, mark, content }, index) => {
    if (language !== "rust" || !content.includes("csv_template!(")) return;
    test(`${name}: example ${++count}`, () => {
      assert.match(mark, /^(template|crate)$/, "a call in the docs must be marked, so that it is run");
      const result = expand(content, {
        readTable: (path) => tables.get(path),
        dialect: mark === "crate" ? "crate" : "standalone",
      });
      assert.deepEqual(
        result.diagnostics.filter(({ severity }) => severity === "error" || severity === "warning"),
        [],
      );
      assert.equal(blocks[index + 1]?.mark, "output");
      assert.equal(result.text, blocks[index + 1].content);
    });
  });
}

test("the docs have examples", () => assert.ok(count > 5));
