import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import manifest from "../../package.json";
import { CATALOGUE } from "../../shared/src/diagnostics/catalogue";
import { OPTIONS } from "../../shared/src/table/options";
import { page, pages, root } from "./pages";

test("diagnostics.md explains each code of the catalogue, with its level, and no other", () => {
  const rows = [...page("docs/diagnostics.md").matchAll(/^\| `([a-z-]+)` +\| (\w+) +\|[^|]*\| \S.{5,}\|$/gm)];
  assert.deepEqual(rows.map(([, code, level]) => [code, level]).sort(), Object.entries(CATALOGUE).sort());
});

test("every option, setting and command is documented", () => {
  const { configuration, commands } = manifest.contributes;
  for (const option of Object.keys(OPTIONS)) assert.ok(page("docs/tables.md").includes(`| \`${option}\``), option);
  for (const name of [...Object.keys(configuration.properties), ...commands.map(({ title }) => title)]) {
    assert.ok(page("docs/editor.md").includes(name), name);
  }
});

test("the README lists every page", () => {
  for (const { name } of pages.filter(({ name }) => name !== "README.md"))
    assert.ok(page("README.md").includes(`(${name})`), name);
});

test("links lead to files and headings that exist", () => {
  const anchorsOf = (text) =>
    Array.from(text.matchAll(/^#+ (.*)/gm), ([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  for (const { name, text } of pages) {
    for (const [link, file, anchor] of text
      .replace(/^```.*?^```/gms, "")
      .matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)) {
      const target = file ? path.posix.join(path.posix.dirname(name), file) : name;
      assert.ok(existsSync(path.join(root, target)), `${name}: ${link}`);
      if (anchor) assert.ok(anchorsOf(page(target)).includes(anchor), `${name}: ${link}`);
    }
  }
});
