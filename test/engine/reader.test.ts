import assert from "node:assert/strict";
import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { parse } from "csv-parse/sync";
import fc from "fast-check";
import { readAsCrate } from "../../shared/src/table/read-crate";
import { readStandalone } from "../../shared/src/table/read-standalone";
import { TableSource } from "../../shared/src/table/source";
import type { Table } from "../../shared/src/table/table";
import { finish } from "../../shared/src/text/steps";

const read = (source) => finish(readStandalone(source, {}, []));
const rowsOf = (table) =>
  Array.from({ length: table.rowCount }, (_, row) => table.headers.map((_, column) => table.column(column).cell(row)));

const spectrum = path.dirname(require.resolve("csv-spectrum/package.json"));
for (const name of readdirSync(path.join(spectrum, "csvs"))) {
  test(`csv-spectrum: ${name}`, () => {
    const expected = [
      JSON.parse(readFileSync(path.join(spectrum, "json", name.replace(".csv", ".json")), "utf8")),
    ].flat();
    // In this one case the suite's answer holds another number than its table.
    if (name === "location_coordinates.csv") expected[0]["Contact Phone Number"] = "2095257564";
    const source = new TableSource(name, readFileSync(path.join(spectrum, "csvs", name)));
    for (const table of [read(source), finish(readAsCrate(source, []))]) {
      assert.deepEqual(
        rowsOf(table).map((row) => Object.fromEntries(row.map((cell, column) => [table.headers[column], cell]))),
        expected,
      );
    }
  });
}

const cell = fc.string({
  unit: fc.constantFrom("a", "é", "😀", ",", ";", '"', "\n", "\r", "\t", " ", "1", "\0"),
  maxLength: 4,
});
const rows = fc.array(
  fc.tuple(
    cell.map((text) => `x${text}`),
    cell,
  ),
  { maxLength: 6 },
);
const save = (records) =>
  `a,b\r\n${records.map((row) => row.map((text) => `"${text.replaceAll('"', '""')}"`).join()).join("\n")}`;

test("any cells come back as they were saved, each at its place", () => {
  const property = fc.property(rows, (records) => {
    const table = read(new TableSource("t", Buffer.from(save(records))));
    assert.deepEqual(rowsOf(table), records);
    records.forEach((record, row) => {
      const { lines, span } = table.cellPlace(row, 1);
      assert.equal(lines.text.slice(span.start + 1, span.end - 1).replaceAll('""', '"'), record[1]);
    });
  });
  fc.assert(property, { seed: 1, numRuns: 500 });
});

test("reusing an earlier version of a table gives what reading it anew gives", () => {
  const property = fc.property(rows, rows, rows, rows, (head, before, after, tail) => {
    const earlier = new TableSource("t", save([...head, ...before, ...tail]));
    rowsOf(read(earlier));
    const records = [...head, ...after, ...tail];
    assert.deepEqual(rowsOf(read(new TableSource("t", save(records), earlier))), records);
  });
  fc.assert(property, { seed: 2, numRuns: 500 });
});

test("a table is read whole across the batches in which it is parsed", () => {
  const records = Array.from({ length: 20_000 }, (_, row) => [`r${row}`, row % 7 ? "plain" : 'two\r\n"lines"']);
  assert.deepEqual(rowsOf(read(new TableSource("t", save(records)))), records);
});

test("cell by cell, a table reads as csv-parse reads the whole file", () => {
  const quoted = cell.map((text) => `"${text.replaceAll('"', '""')}"`);
  // Few letters, so that one value comes in both spellings.
  const bare = fc.stringMatching(/^(?:[a1é ][a" ]{0,2})?$/);
  const line = fc.tuple(
    fc.array(fc.oneof(quoted, bare), { minLength: 3, maxLength: 3 }),
    fc.constantFrom("\n", "\r\n", "\r", "\n\n"),
  );
  const property = fc.property(fc.array(line, { maxLength: 12 }), fc.boolean(), (lines, endsLine) => {
    const whole = `a,b,c\n${lines.map(([cells, end]) => cells.join() + end).join("")}`;
    const text = endsLine ? whole : whole.replace(/[\r\n]+$/, "");
    const [, ...expected] = parse(text, {
      record_delimiter: ["\r\n", "\n", "\r"],
      relax_quotes: true,
      skip_empty_lines: true,
    });
    const table = finish(readAsCrate(new TableSource("t", text), [])) as Table;
    expected.forEach((record, row) => record.forEach((value, column) => assert.equal(table.cell(row, column), value)));
    assert.deepEqual(rowsOf(table), expected);
    for (const column of [0, 1, 2]) {
      const { values, ranks } = table.column(column);
      assert.deepEqual(values, [...new Set(expected.map((record) => record[column]))]);
      const sorted = values.toSorted((a, b) => Buffer.compare(Buffer.from(a), Buffer.from(b)));
      assert.deepEqual(
        [...ranks],
        values.map((value) => sorted.indexOf(value)),
      );
    }
  });
  fc.assert(property, { seed: 3, numRuns: 2000 });
});

test("an edit keeps the columns that it leaves alone", () => {
  const earlier = new TableSource("t", "a,b\nx,1\ny,2\n");
  const before = read(earlier) as Table;
  rowsOf(before);
  const after = read(new TableSource("t", 'a,b\n"x",1\ny,3\n', earlier)) as Table;
  assert.equal(after.column(0), before.column(0));
  assert.deepEqual(after.column(1).values, ["1", "3"]);
});
