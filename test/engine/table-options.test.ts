import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import type { Refusal } from "../../shared/src/table/note";
import { contradictionIn } from "../../shared/src/table/options";
import { readStandalone } from "../../shared/src/table/read-standalone";
import { TableSource } from "../../shared/src/table/source";
import type { Table } from "../../shared/src/table/table";
import { encloses, sliceOf } from "../../shared/src/text/span";
import { finish } from "../../shared/src/text/steps";
import { only, standalone } from "./fixture";

function read(text, options, file = "t.txt") {
  return finish(readStandalone(new TableSource(file, text), options, [])) as Table & Refusal;
}

/** `rows` holds each cell as `value`, or as `[value, typed]` if it is written otherwise. */
function reads(text, options, rows, draws = []) {
  for (const lineEnd of ["\n", "\r\n", "\r"]) {
    const table = read(text.replaceAll("\n", lineEnd), options);
    assert.equal(table.refusal, undefined);
    const found = Array.from({ length: table.rowCount }, (_, row) =>
      table.headers.map((_, column) => {
        const { lines, span } = table.cellPlace(row, column);
        const value = table.column(column).cell(row).replaceAll(lineEnd, "\n");
        const typed = sliceOf(lines.text, span).replaceAll(lineEnd, "\n");
        if (typed !== "") assert.deepEqual(table.cellAt(span.start), { row, column });
        return typed === value ? value : [value, typed];
      }),
    );
    assert.deepEqual([found, table.notes.map(({ code }) => code)], [rows, draws]);
  }
}

test("without a header, the first line is a row and columns go by index or by the given names", () => {
  standalone("options(header = false), #rows { #({0}) #({1}_u8) }", "red 1_u8 green 2_u8", "red,1\ngreen,2\n");
  standalone('options(header = ["colour",]), #rows { #({colour}) #({1}) }', "red 1 green 2", "red,1\ngreen,2\n");
  const table = read("a,b,c\n", { header: ["x", ""] });
  assert.deepEqual([table.headers, table.hasHeaderRow, table.cellAt(0)], [["x", "", ""], false, { row: 0, column: 0 }]);
  assert.equal(read("a,b\n1,2\n", {}).hasHeaderRow, true);
});

test("without a header, a table may be empty, and has no title", () => {
  reads("", { header: ["a", "b"] }, []);
  reads("# none yet\n", { header: false, comment: "#" }, []);
  reads(
    "x\na,1\nb,2\n",
    { header: false },
    [
      ["x", ""],
      ["a", "1"],
      ["b", "2"],
    ],
    ["short-row"],
  );
});

test("without a header, the separator and the alignment are guessed from the rows", () => {
  reads(
    "a;1,5\nb;2\n",
    { header: false },
    [
      ["a", "1,5"],
      ["b", "2"],
    ],
    ["table-guess"],
  );
  reads("a , 1\nbb, 2\n", { header: false }, [
    ["a", "1"],
    ["bb", "2"],
  ]);
  reads("a,x \nb,y\n", { header: false }, [
    ["a", "x "],
    ["b", "y"],
  ]);
  assert.deepEqual(read("a 1\nb 2\n", { header: ["x", "y"] }).refusal.pins, [{ delimiter: "whitespace" }]);
  assert.deepEqual(read("a|1\nb|2\n", { header: ["x", "y"] }).refusal.pins, [{ delimiter: "|" }]);
});

test("without a header, a row that is longer than most draws a warning, unless tabs separate it", () => {
  const rows = [
    ["a", "1", ""],
    ["b", "c", "2"],
    ["d", "3", ""],
  ];
  reads("a,1\nb,c,2\nd,3\n", { header: ["x", "y"] }, rows, ["suspect-row"]);
  reads("a\t1\nb\t2\tc\nd\t3\n", { header: ["x", "y"], delimiter: "\t" }, rows.with(1, ["b", "2", "c"]));
});

test("given names that the table has too draw a warning", () => {
  reads(
    "x,y\na,1\n",
    { header: ["x", "y"] },
    [
      ["x", "y"],
      ["a", "1"],
    ],
    ["suspect-row"],
  );
});

test("a header that is only like the given names draws it too", () => {
  const codes = (text) => read(text, { header: ["code", "name", "desc"] }).notes.map(({ code }) => code);
  assert.deepEqual(codes("Code,Title,Description\n1,x,d\n"), ["suspect-row"]);
  assert.deepEqual(codes("code1,name1,desc1\n"), []);
  assert.deepEqual(codes("1,name,d\n"), []);
});

test("a text that its comma has cut is offered `rest`", () => {
  const [{ code, pins }] = read("a,hello, world\nb,hi\n", { header: ["x", "y"] }).notes;
  assert.deepEqual([code, pins], ["suspect-row", [{ rest: true }]]);
});

test("a comment is a whole line, anywhere but in a quoted cell", () => {
  const text = '# a "title\nname,v\n  # one, two, three\nPKCS#7,1 # 2\n"#x","a\n# b"\n#end';
  reads(text, { comment: "#" }, [
    ["PKCS#7", "1 # 2"],
    [
      ["#x", '"#x"'],
      ["a\n# b", '"a\n# b"'],
    ],
  ]);
  reads("name,v\n// a\n/b,1\n", { comment: "//" }, [["/b", "1"]]);
  reads("name\tv\n\t#fff\n", { comment: "#", delimiter: "\t" }, [["", "#fff"]]);
});

test("an inline comment ends a line, outside quotes, and takes the spaces before it", () => {
  const text = 'name,v # header\n# line\na,1  # "x, y\n"b#c","2" # z\nd, # blank\ne,f#g';
  const rows = [
    ["a", "1"],
    [
      ["b#c", '"b#c"'],
      ["2", '"2"'],
    ],
    ["d", ""],
    ["e", "f"],
  ];
  reads(text, { inline_comment: "#" }, rows, ["cut-cell"]);
  reads("name,v\na-b,1 -- x\n", { inline_comment: "--" }, [["a-b", "1"]]);
  reads("name,v\n; x\na,1 # y\n", { comment: ";", inline_comment: "#" }, [["a", "1"]]);
});

test("runs of spaces and tabs separate, but not at the ends of a line or in quotes", () => {
  const rows = [
    ["a", "1"],
    [
      ["b c", '"b c"'],
      ["", '""'],
    ],
  ];
  reads('name  v\n \t a \t 1  \n \n"b c"\t""\n', { delimiter: "whitespace" }, rows);
  assert.deepEqual(read("name v\na b c\n", { delimiter: "whitespace" }).refusal.pins.at(-1), { rest: true });
});

test("with `quote = false` a quote is text, and a table that needs it is told so", () => {
  const text = 'name\tv\n"a\t""\n"b"\tc"\n';
  reads(text, { delimiter: "\t", quote: false }, [
    ['"a', '""'],
    ['"b"', 'c"'],
  ]);
  assert.deepEqual(read(text, { delimiter: "\t" }).refusal.pins, [{ quote: false }]);
});

test("`trim` overrules the header, and never trims inside quotes", () => {
  reads('name,v\n a , " b " \n', { trim: true }, [["a", [" b ", '" b "']]]);
  reads("name, v\n a , b\n", { trim: false }, [[" a ", " b"]]);
  reads('name, text\nprompt,"Name: "\n', {}, [["prompt", ["Name: ", '"Name: "']]]);
  reads('"name ",v\n a,b\n', {}, [[" a", "b"]]);
});

test("with `rest` the last named column takes the rest of its line, or is absent", () => {
  const text = 'a,x, y,\nb\nc,"x,""\ny"\nd,"x","y"\ne,"x\n';
  const rows = [
    ["a", "x, y,"],
    ["b", ""],
    ["c", ['x,"\ny', '"x,""\ny"']],
    ["d", '"x","y"'],
    ["e", '"x'],
  ];
  reads(text, { header: ["name", "v"], rest: true }, rows);
  reads(`name,v,,\n${text}`, { rest: true }, rows);
  reads("a\n", { header: ["x", "y", "z"], rest: true }, [["a", "", ""]], ["short-row"]);
  reads("a, b;c\nd,e;f\n", { header: ["line"], rest: true }, [["a, b;c"], ["d,e;f"]]);
});

test("the options work together", () => {
  const options = { header: ["name", "port", "aliases"], delimiter: "whitespace", inline_comment: "#", rest: true };
  const text = "# ports\nping\t\t7/tcp\t\t# no alias\nbin 9/udp  sink  null \t# two\nweb 80/tcp www \n";
  reads(text, options, [
    ["ping", "7/tcp", ""],
    ["bin", "9/udp", "sink  null"],
    ["web", "80/tcp", "www"],
  ]);
});

test("the extension of a .tsv or .tab file decides for tabs, unless it has none", () => {
  const text = "aqua\t0, 255\nblue\t0, 0\n";
  assert.match(read(text, { header: false }).refusal.message, /commas or by tabs/);
  for (const file of ["t.tsv", "T.TAB"]) {
    for (const header of [true, false]) {
      const table = read(text, { header }, file);
      assert.deepEqual([table.cell(table.rowCount - 1, 1), table.notes], ["0, 0", []]);
    }
  }
  assert.deepEqual(read("name,v\na,1\n", {}, "t.tsv").headers, ["name", "v"]);
  assert.equal(read("name\na, b\n", {}, "t.tsv").cell(0, 0), "a, b");
});

for (const marked of [
  "header = «3»",
  "header = «[]»",
  'header = ["a", «b»]',
  'header = ["a", «"a"»]',
  'comment = «""»',
  'comment = «["#"]»',
  'delimiter = «"spaces"»',
  'delimiter = ";", inline_comment = «";"»',
  "header = false, header_line = «2»",
  "header = false, rest = «true»",
]) {
  test(`options(${marked}) is refused`, () => void only("bad-option", `options(${marked}), #rows { x }`));
}

test("under any options, any text is refused or has each cell where it is said to be", () => {
  const some = (...values) => fc.constantFrom(undefined, ...values);
  const options = fc
    .record({
      header: some(false, ["x"], ["x", "y"]),
      delimiter: some(",", "\t", " ", "whitespace"),
      comment: some("#"),
      inline_comment: some("#", "//"),
      quote: some(false),
      trim: some(true, false),
      rest: some(true),
    })
    .filter((chosen) => !contradictionIn(chosen));
  const text = fc.string({ unit: fc.constantFrom(...'ab1,,; \t"\n\n\r#/', '"a"', '""'), maxLength: 24 });
  const property = fc.property(text, options, (text, options) => {
    const table = read(text, options);
    if (table.refusal) return;
    for (let row = 0; row < table.rowCount; row++) {
      table.headers.forEach((_, column) => {
        const { span } = table.cellPlace(row, column);
        assert.ok(encloses(table.rowPlace(row).span, span) && span.start <= span.end);
        const typed = sliceOf(text, span);
        const inside = options.quote === false ? null : /^"((?:[^"]|"")*)"([ \t]*)$/.exec(typed);
        assert.equal(table.column(column).cell(row), inside ? inside[1].replaceAll('""', '"') + inside[2] : typed);
      });
    }
  });
  fc.assert(property, { seed: 1, numRuns: 5000 });
});
