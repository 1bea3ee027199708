// In the reference, a table that ends in the columns Example and Result has one entry in each row. Each is run on the
// table that was shown last.
import assert from "node:assert/strict";
import { test } from "node:test";
import { METHODS } from "../../shared/src/cells/methods";
import { FUNCTIONS } from "../../shared/src/cells/methods/functions";
import { BINARY_OPERATORS } from "../../shared/src/cells/methods/operators";
import { expand } from "../../shared/src/library";
import { STEPS } from "../../shared/src/shape/steps";
import { BLOCKS, GROUP_BY, ORDERS, SUBSTITUTIONS } from "../../shared/src/syntax/directives";
import { blocksOf, page } from "./pages";

const codeIn = (cell) => Array.from(cell.matchAll(/`([^`]*)`/g), ([, code]) => code.replaceAll("\\|", "|"));

function entriesOf(name) {
  const text = page(name);
  return [...text.matchAll(/\| Example +\| Result +\|\n.*\n((?:\|.*\n)+)/g)].flatMap((found) => {
    const tables = blocksOf(text.slice(0, found.index)).filter(({ language }) => language === "csv");
    return found[1]
      .trimEnd()
      .split("\n")
      .map((row) => row.split(/ \| /).map(codeIn))
      .map((cells) => ({ forms: cells[0], example: cells.at(-2)[0], results: cells.at(-1), tables }));
  });
}

function expanded(tables, path, rest) {
  const readTable = (wanted) => tables.find(({ mark }) => mark === wanted)?.content;
  const { text, diagnostics } = expand(`csv_template! { "${path}", ${rest} }`, { readTable });
  assert.deepEqual(
    diagnostics.filter(({ severity }) => severity === "error" || severity === "warning"),
    [],
    rest,
  );
  return text.trim();
}

const strings = (text) => JSON.parse(`[${text.slice(0, -1)}]`);
const [directives, expressions, steps] = ["language", "expressions", "shaping"].map((name) =>
  entriesOf(`docs/${name}.md`),
);

test("each directive gives what the reference says", () => {
  for (const { example, results, tables } of directives)
    assert.equal(expanded(tables, tables.at(-1).mark, `{ ${example} }`).replace(/\s+/g, " "), results[0], example);
});

test("each expression gives what the reference says", () => {
  for (const { example, results, tables } of expressions) {
    const value = results[0].startsWith("[") ? `format!("[{}]", (${example}).join(", "))` : example;
    const found = strings(expanded(tables, tables.at(-1).mark, `compute(x = ${value}), #rows { #("{x}"), }`));
    assert.deepEqual(results.length > 1 ? found : [...new Set(found)], results, example);
  }
});

test("each step gives what the reference says", () => {
  for (const { example, results, tables } of steps)
    assert.deepEqual(strings(expanded(tables, "cities.csv", `${example}, #rows { #("{city}"), }`)), results, example);
});

test("each directive, operator, method, function and step has an entry", () => {
  const has = (entries, pattern) =>
    assert.ok(
      entries.some(({ forms }) => forms.some((form) => pattern.test(form))),
      pattern.source,
    );
  for (const { label } of [...BLOCKS, ...SUBSTITUTIONS, ...ORDERS, GROUP_BY])
    has(directives, new RegExp(`^${/^#?\w*/.exec(label)[0]}(?!\\w)`));
  for (const name of METHODS.keys()) has(expressions, new RegExp(`\\.${name}\\(`));
  for (const name of Object.keys(FUNCTIONS)) has(expressions, new RegExp(`^${name}\\(`));
  for (const name of Object.keys(BINARY_OPERATORS)) has(expressions, new RegExp(`^a?${name.replace(/./g, "\\$&")}b?$`));
  for (const { label } of STEPS) has(steps, new RegExp(`^${label}\\(`));
});
