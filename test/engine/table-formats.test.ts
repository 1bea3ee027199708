import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import iconv from "iconv-lite";
import { call, codes, mended, only, run, standalone } from "./fixture";

const PAIRS = '#rows { #("{a}") #("{b}") }';

test("`widths` cuts by characters, trims, and makes one more column of what is left", () => {
  const table = 'a    b  note\n😀é   1,2 "x", y\n  z\n\n     34\u00a0 \n';
  const expected = String.raw`"😀é" "1,2" "\"x\", y" "z" "" "" "" "34" ""`;
  for (const text of [table, table.replaceAll("\n", "\r\n")])
    standalone('options(widths = [5, 3]), #rows { #("{a}") #("{b}") #("{note}") }', expected, text);
  standalone(
    'options(widths = [2, 2], header = false), #rows { #("{1}") #("{2}") }',
    '"cd" "" "gh" "i"',
    "abcd\nefghi",
  );
});

test("`widths` works with the other options, and below a title", () => {
  const given = (options) => `options(widths = [3, 3], header = ["a", "b"], ${options}), ${PAIRS}`;
  standalone(given("trim = false"), '"x  " " y"', "x   y\n");
  standalone(given("rest = true"), '"x" "long one"', "x  long one\n");
  standalone(given('comment = "#"'), '"x" "y"', "# a remark\nx  y\n");
  standalone(given('inline_comment = "#"'), '"x" ""', "x # remark\n");
  standalone(`options(widths = [3]), ${PAIRS}`, '"x" "y"', "Report of May\n\na  b\nx  y\n", ["table-guess"]);
});

test("under `widths` each cell is where it is said to be", () => {
  const cell = fc.stringMatching(/^[a😀",;]{0,3}$/u);
  const property = fc.property(fc.array(fc.tuple(cell, cell), { maxLength: 5 }), (rows) => {
    const pad = (text) => text + " ".repeat(3 - [...text].length);
    const text = rows.map(([a, b]) => `x${pad(a)}${b}`.trimEnd()).join("\n");
    const { analysis } = run(call('options(widths = [1, 3], header = ["x", "a", "b"]), #rows { x }'), text);
    const { table } = analysis.calls[0].scope.relation;
    rows.forEach((cells, row) =>
      cells.forEach((cell, index) => {
        const { span } = table.cellPlace(row, index + 1);
        assert.deepEqual([table.cell(row, index + 1), text.slice(span.start, span.end)], [cell, cell]);
        if (cell !== "") assert.deepEqual(table.cellAt(span.start), { row, column: index + 1 });
      }),
    );
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a tab among fixed widths and a word beyond the last width draw a warning", () => {
  const body = `options(widths = [4, 4]), ${PAIRS}`;
  assert.deepEqual(only("cut-cell", body, "a   b\nx\ty\nu   v\t\n").linked, ["x\ty"]);
  assert.equal(mended("cut-cell", body, "a   b\nx   longer\nu   v\n"), '"x" "longer" "u" "v"');
  standalone(body, '"x" "full" "u" "v"', "a   b\nx   full remark\nu   v   remark\n");
  standalone(body, '"aaaa" "bbbb" "cccc" "dddd"', "a   b\naaaabbbb01\nccccdddd02\n");
});

for (const marked of [
  "widths = «3»",
  "widths = «[]»",
  "widths = [2, «0»]",
  'widths = [«"2"»]',
  'widths = [2], delimiter = «","»',
  "widths = [2], quote = «true»",
  'widths = [2], header = «["a", "b", "c"]»',
  "lossy = «1»",
  'escape = «"n"»',
  'delimiter = "|", escape = «"|"»',
  'newlines = «"cr"»',
]) {
  test(`options(${marked}) is refused`, () => void only("bad-option", `options(${marked}), #rows { x }`));
}

test("the crate has none of these options", () => {
  for (const option of ["widths = [2]", "lossy = true", 'escape = "\\\\"', 'newlines = "lf"'])
    assert.deepEqual(codes(`options(${option}), #each { x }`, "a\n1\n", "crate"), ["standalone-options"]);
});

const DAMAGED = Buffer.concat([Buffer.from("a,b\né,caf"), Buffer.from([0xe9]), Buffer.from(" noir\nx,y\n")]);

test("`lossy` replaces what cannot be read, and warns only where that is printed", () => {
  const lossy = (body) => `options(lossy = true), ${body}`;
  standalone(lossy(PAIRS), '"é" "caf\ufffd noir" "x" "y"', DAMAGED, ["lossy-cell"]);
  assert.deepEqual(only("lossy-cell", lossy("#rows { «#CONST({b})» }"), DAMAGED).linked, ["caf\ufffd noir"]);
  only("lossy-cell", lossy("#rows { «#({b.to_snake_case()})» }"), DAMAGED);
  only("lossy-cell", lossy('#rows { «#("{b}")» }'), DAMAGED.toString());
  standalone(lossy('#rows(a == "x") { #("{b}") }'), '"y"', DAMAGED);
  standalone(lossy('#rows { #("{}", b.after(" ")) }'), '"noir" ""', DAMAGED);
  standalone(lossy(PAIRS), '"\ufffd" "y"', Buffer.from("a,b\n\ufffd,y\n"));
  assert.equal(mended("table-encoding", '#rows { #("{a}") }', DAMAGED), '"é" "x"');
});

test("`lossy` holds for any encoding", () => {
  const body = (encoding) => `options(encoding = "${encoding}", lossy = true), #rows { #("{a}") }`;
  standalone(body("windows-1252"), '"é\ufffd"', Buffer.from("a\n\xe9\x81\n", "latin1"), ["lossy-cell"]);
  standalone(body("utf-16le"), '"x\ufffd"', Buffer.from("a\nx\ud800\n", "utf16le"), ["lossy-cell"]);
  standalone(body("utf-16le"), '"x\ufffd"', iconv.encode("a\nxy", "utf-16le").subarray(0, -1), ["lossy-cell"]);
});

const read = (file, text, options = "") =>
  run(`csv_template!("${file}", ${options} #rows { #("{0}") });`, { [file]: text });

for (const [file, text, what] of [
  ["t.csv", '[\n  {"a": 1, "b": 2}\n]\n', /JSON/],
  ["t.csv", '{"a":1}\n{"a":2}\n', /JSON/],
  ["t.csv", '// remark\n{\n  "a": [1]\n}', /JSON/],
  ["t.txt", "[[1,2],[3,4]]", /JSON/],
  ["t.json", "[]", /JSON/],
  ["t.toml", "a = 1\n", /TOML/],
  ["t.csv", '# remark\ntitle = "x"\n\n[[row]]\na = 1\n', /TOML/],
  ["t.yml", "- a: 1\n", /YAML/],
  ["t.csv", '<rows n="1">\n<row/>\n</rows>\n', /XML/],
  ["t.csv", '<?xml version="1.0"?>\n<a/>', /XML/],
  ["t.xls", '<?xml version="1.0"?>\n<Workbook></Workbook>', /workbook/],
  ["t.csv", "<!DOCTYPE html>\n<p>", /HTML/],
] as const) {
  test(`${JSON.stringify(text)} is refused as ${what.source}, unless options say how to read it`, () => {
    const [{ code, message }, ...others] = read(file, text, "options(trim = true),").findings;
    assert.deepEqual([code, others], ["table-format", []]);
    assert.match(message, what);
    const options = /`(options\(.*\))`/.exec(message)[1];
    assert.ok(read(file, text, `${options},`).text.startsWith(JSON.stringify(text.split("\n")[0])));
  });
}

test("a table whose first cells have brackets is no other format", () => {
  for (const text of [
    "<TICKER>,<DATE>\nx,1\n",
    "<table>,n\nx,1\n",
    "[id],[name]\nx,[y]\n",
    "{name},b\nx,{y}\n",
    "[unit]\nx\n",
    "name,rule\nx,a = 1\n",
  ])
    assert.equal(read("t.csv", text, "options(header = true),").text, '"x";', text);
});

test("what stands in for a table is named, whatever the options", () => {
  for (const [text, what] of [
    [`version https://git-lfs.github.com/spec/v1\r\noid sha256:${"0".repeat(64)}\r\nsize 12\r\n`, /Git LFS/],
    ["/annex/objects/SHA256E-s12--00.csv\n", /git-annex/],
    ["../data/planets.csv", /link/],
    [Buffer.from("\0GITCRYPT\0x"), /git-crypt/],
    [Buffer.from("PK\x03\x04"), /workbook/],
    [Buffer.from("SQLite format 3\0"), /SQLite/],
    [Buffer.from("PAR1\x15\0"), /Parquet/],
  ] as const) {
    const body = 'options(header = ["line"], rest = true, lossy = true), #rows { x }';
    assert.match(only("table-format", body, text).message, what);
    assert.match(only("table-format", "#each { #({a}) }", text, "crate").message, what);
  }
});

test("`escape` reads what MySQL writes, and is offered", () => {
  for (const [row, expected] of [
    [String.raw`1,"say \"hi\""`, String.raw`"1" "say \"hi\""`],
    [String.raw`"5\"","C:\\"`, String.raw`"5\"" "C:\\"`],
    [String.raw`"x\",y",z`, String.raw`"x\",y" "z"`],
    [String.raw`x\,y,z`, '"x,y" "z"'],
  ])
    assert.equal(mended("table-format", PAIRS, `a,b\n${row}\n`), expected);
  assert.equal(mended("export-artefact", '#rows { «#("{b}")» }', "a,b\n1,\\N\n"), '""');
  const escaping = `options(escape = "\\\\"), ${PAIRS}`;
  standalone(escaping, String.raw`"x\ny" "\\d\t\"" "\\N" "a\\"`, 'a,b\nx\\\ny,"\\d\\t"""\n\\\\N,a\\');
  standalone(PAIRS, String.raw`"C:\\" "\\N" "x" "\\d"`, 'a,b\n"C:\\",\\N\nx,\\d\n');
  assert.deepEqual(only("table-format", PAIRS, 'a,b\n"C:\\","x\n').fixed, []);
});

test("any cells come back as they were written with an escape", () => {
  const cell = fc.string({ unit: fc.constantFrom(...'nN\\",\n '), maxLength: 5 }).map((text) => `x${text}`);
  const property = fc.property(fc.array(fc.tuple(cell, cell), { maxLength: 4 }), (rows) => {
    const lines = rows.map(([a, b]) => `"${a.replace(/["\\]/g, "\\$&")}",${b.replace(/["\\,\n]/g, "\\$&")}\n`);
    const { analysis } = run(call('options(escape = "\\\\"), #rows { #("{a}") #("{b}") }'), `a,b\n${lines.join("")}`);
    const { table } = analysis.calls[0].scope.relation;
    assert.deepEqual(
      rows.map((_, row) => [0, 1].map((column) => table.column(column).cell(row))),
      rows,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test("a line break in a cell of a Windows checkout draws a warning, and `newlines` gives one program", () => {
  const unix = 'a,b\nx,"one\ntwo"\n';
  const windows = unix.replaceAll("\n", "\r\n");
  assert.equal(mended("cell-line-ends", '#rows { «#("{b}")» }', windows), String.raw`"one\ntwo"`);
  only("cell-line-ends", '#rows { «#(b"{b}")» }', windows);
  assert.deepEqual(only("cell-line-ends", '#each { «#("{b}")» }', windows, "crate").fixed, []);
  for (const table of [unix, windows, unix.replaceAll("\n", "\r")]) {
    standalone('options(newlines = "lf"), #rows(b == "one\\ntwo") { #("{b}") }', String.raw`"one\ntwo"`, table);
    standalone('options(newlines = "crlf"), #rows { #("{b}") }', String.raw`"one\r\ntwo"`, table);
  }
  standalone('options(newlines = "lf"), #each { #("{a}") }', String.raw`"x\ny"`, 'a\n"x\ny"\n"x\r\ny"\n');
  for (const body of ['#("{a}")', '#doc("{b}") fn f() {}', "#CONST({b})", '#("{}", b.replace("\\r", ""))'])
    assert.deepEqual(codes(`#rows { ${body} }`, windows), []);
  assert.deepEqual(codes(PAIRS, unix), []);
  assert.deepEqual(codes(PAIRS, 'a,b\nx,"GET /\r\nHost"\n'), []);
});
