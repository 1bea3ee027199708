import assert from "node:assert/strict";
import { test } from "node:test";
import { editor } from "./fixture";

const templateWith = (options) => `csv_template!("t.csv", options(${options}), #rows { f(#("{b}")); });`;

/** The table after the cell that prints `"old"` was given `value`. */
function written(options, table, value) {
  const { snapshot, edited } = editor({ "a.csvt": templateWith(options), "t.csv": table });
  const [template] = snapshot;
  const { text, sourceMap } = template.expand({ mapsSource: true });
  const start = text.indexOf('"old"');
  const writing = template.cellWriting(sourceMap.originOf({ start, end: start + 5 }).cells[0], value);
  return "obstacle" in writing ? writing.obstacle : edited([writing.edit])["t.csv"];
}

test("a cell of fixed width is written without moving the others", () => {
  const writes = (row, value) => written("widths = [2, 5]", `a b    c\n${row}`, value).replace("a b    c\n", "");
  assert.equal(writes("x old  y", "é😀"), "x é😀   y");
  assert.equal(writes("x   oldy", "n"), "x     ny");
  assert.equal(writes("x old", "newer"), "x newer");
  assert.match(writes("x old  y", "longer"), /wider than its column/);
});

test("a cell is written with its table's escape, and not into a table that has lost bytes", () => {
  assert.equal(written('escape = "\\\\"', "a,b\nx,old", 'a\\"'), 'a,b\nx,"a\\\\\\""');
  assert.match(written("lossy = true", "a,b\n\ufffd,old", "new"), /saving would lose/);
});

test("an option explains itself, even if the table cannot be read", () => {
  const text = templateWith("widths = [2], lossy = true");
  const [template] = editor({ "a.csvt": text }).snapshot;
  assert.match(template.subjectAt(text.indexOf("widths")).about, /widths, in characters/);
  assert.match(template.subjectAt(text.indexOf("lossy")).about, /U\+FFFD/);
});
