import assert from "node:assert/strict";
import { test } from "node:test";
import iconv from "iconv-lite";
import { call, mended, only, run, standalone, tokens } from "./fixture";

const ROWS = [
  ["name", "price", "note"],
  ["Crème", "4.5", 'a "big"\none'],
  ["Nut", "12", "x, y; z"],
  ["Bolt", "0.25", ""],
];
const BODY = '#rows { (#("{name}"), #({price}_f64), #("{note}")) }';
const EXPECTED = String.raw`("Crème", 4.5_f64, "a \"big\"\none") ("Nut", 12_f64, "x, y; z") ("Bolt", 0.25_f64, "")`;

function saved({ rows = ROWS, separator = ",", lineEnd = "\n", quotesAll = false } = {}) {
  const cell = (text) =>
    quotesAll || /["\n]/.test(text) || text.includes(separator.trim() || "\t")
      ? `"${text.replaceAll('"', '""')}"`
      : text;
  return rows.map((row) => row.map(cell).join(separator) + lineEnd).join("");
}
const encoded = (text, encoding, addBOM = false) => iconv.encode(text, encoding, { addBOM });
const GUESS = ["table-guess"];

/** Each form of the same table, and the diagnostics that it draws. */
const FORMS = {
  plain: [saved()],
  "all quoted": [saved({ quotesAll: true })],
  CRLF: [saved({ lineEnd: "\r\n" })],
  CR: [saved({ lineEnd: "\r" })],
  "mixed line ends": [saved().replace("note\n", "note\r\n").replace('z"\n', 'z"\r')],
  "no last line end": [saved().trimEnd()],
  "Ctrl-Z": [`${saved()}\x1a`],
  "UTF-8 with a mark": [encoded(saved({ quotesAll: true }), "utf-8", true)],
  "UTF-16LE": [encoded(saved({ lineEnd: "\r\n" }), "utf-16le", true)],
  "UTF-16BE": [encoded(saved(), "utf-16be", true)],
  "UTF-16 without a mark": [encoded(saved(), "utf-16le"), GUESS],
  "Windows-1252": [encoded(saved(), "windows-1252"), GUESS],
  semicolons: [saved({ separator: ";" }), GUESS],
  "semicolons and decimal commas": [saved({ separator: ";" }).replace(/(\d)\.(\d)/g, "$1,$2"), GUESS],
  tabs: [saved({ separator: "\t" }), GUESS],
  "a sep= line": [`sep=|\r\n${saved({ separator: "|" })}`],
  "a title": [`Parts\n${saved()}`, GUESS],
  "a title padded by a spreadsheet": [`Parts;;\n;;\n${saved({ separator: ";" })}`, GUESS],
  "a title with a comma": [`Parts, 2026\n\n${saved()}`, GUESS],
  "a title as wide as the table": [`Parts, May, 2026\n${saved()}`, GUESS],
  "empty rows": [`\n${saved().replace("Nut", ",,\n\n  \nNut")},,\n`],
  "empty trailing columns": [saved({ rows: ROWS.map((row) => [...row, "", ""]) })],
  "a separator after each row only": [saved({ rows: ROWS.map((row, index) => (index > 0 ? [...row, ""] : row)) })],
  "aligned with spaces": [saved({ separator: "  , " })],
  "a short row": [saved().replace("0.25,", "0.25"), ["short-row"]],
};

for (const [name, [table, draws = []]] of Object.entries(FORMS)) {
  test(`${name}: the same code, and the right place for a cell after a quoted line break`, () => {
    standalone(BODY, EXPECTED, table, draws);
    const { related } = run(call("#rows(price > 10) { #({name}_u8) }"), table).findings.find(
      ({ code }) => code === "bad-number",
    );
    const [{ lines, span }] = related;
    const { line, character } = lines.positionAt(span.start);
    assert.match(lines.text.split(/\r\n?|\n/)[line], /^"?Nut/);
    assert.equal(character, 0);
    assert.match(lines.text.slice(span.start, span.end), /^"?Nut"?$/);
  });
}

test("pinning a guess keeps the code and ends the guessing", () => {
  for (const [table] of Object.values(FORMS).filter(([, draws]) => draws === GUESS)) {
    const { text, findings } = run(run(call(BODY), table).findings[0].fixed[0], table);
    assert.deepEqual([tokens(text), findings], [tokens(`${EXPECTED};`), []]);
  }
});

test("separators in the cells of a single column are no separators", () => {
  standalone('#rows { #("{name}") }', '"a;b" "c,d"', 'name\n"a;b"\n"c,d"\n');
  standalone('#rows { #("{name}") }', '"a;b" "c;d"', "name\na;b\nc;d\n");
  standalone('options(header = true), #rows { #("{0}") }', '"x"', '"a;b"\nx\n');
  const { fixed } = only("table-format", '#rows { #("{name}") }', "name\na\nc, d\n");
  assert.equal(run(fixed[0], "name\na\nc, d\n").text, '"a"\n"c, d";');
});

test("a header may have blank names, and may look like a title", () => {
  standalone("#rows { #({0}) #({b}) }", "0 x 1 y", ",b\n0,x\n1,y\n");
  standalone("#rows { #({1}) }", "x y", ",b\nm,x\nn,y\n");
  standalone("#rows { #({name}) #({2}) }", "a c d f", "name,,\na,b,c\nd,e,f\n");
  standalone("#rows { #({0}) }", "1 2", "name,,\n1,b,c\n2,e,f\n");
  standalone('#rows { #({"#"}) }', "a b", "#,name\na,x\nb,y\n");
});

test("a title is skipped even if it names a column, and above one column if it is a comment", () => {
  standalone("#rows { #({name}) }", "a", "Name\nname,kind\na,b\n", GUESS);
  standalone("#rows { #({name}) }", "a", "# exported today\nname\na\n", GUESS);
});

test("a misspelt column that equals a cell does not move the header", () => {
  only("unknown-column", "#rows { #({«rocky»}) }");
});

test("stray spaces and quotes are kept, with a warning", () => {
  standalone('#rows { #("{a}") }', '" x"', "a,b\n x,y\n", ["stray-spaces"]);
  only("stray-spaces", '#rows(«a == "x"») { y }', "a,b\nx ,y\nx,y\n");
  standalone('#rows { #("{a}") }', String.raw`"\"Big\" Joe" "5\" disk"`, 'a,b\n"Big" Joe,y\n5" disk,y\n', [
    "stray-quote",
  ]);
});

test("a repeated header and a total are rows, with a warning", () => {
  standalone("#rows { #({a}) }", "x a y", "a,b\nx,1\na,b\ny,2\n", ["suspect-row"]);
  standalone("#rows { #({a}) }", "x y Total", "a,b\nx,1\ny,2\nTotal,3\n", ["suspect-row"]);
  standalone("#rows { #({a}) }", "Min Max Sum", "a,b\nMin,1\nMax,2\nSum,4\n");
});

for (const [name, code, table, cause] of [
  ["a long row", "table-format", "a,b\n1,2\n1,2,3\n", /3 cells on line 3, but 2/],
  ["a long row in every line", "table-format", "a,b\nx,y,z\nu,v,w\n", /3 cells on line 2/],
  ["an unclosed quote", "table-format", 'a,b\n1,"x\n2,y\n', /line 2 a quote that is not closed/],
  ["a quote that a later one closes", "table-format", 'a,b\n1,"x\n2,"y"\n', /line 2 a quote that is not closed/],
  ["backslashes before quotes", "table-format", 'a,b\n1,"x \\"y\\" z"\n', /line 2 a backslash before a quote/],
  ["text after a quote", "table-format", 'a,b\n1,"x "y" z"\n', /line 2 text after a closing quote/],
  ["a workbook", "table-format", Buffer.from("PK\x03\x04\x14\0"), /workbook/],
  ["a web page", "table-format", "<html><table>", /HTML/],
  ["nothing", "table-format", "\n", /is empty/],
  ["another code page", "table-encoding", encoded("a,b\n1,Москва\n", "windows-1251"), /line 2.*encoding =/],
  ["a DOS code page", "table-encoding", encoded("a,b\n1,café noir\n", "cp850"), /Windows-1252/],
  ["two encodings", "table-encoding", Buffer.concat([Buffer.from("a,b\né,"), Buffer.from([0xe9])]), /mixes UTF-8/],
]) {
  test(`${name} is refused by its cause`, () => assert.match(only(code, "#rows { #({a}) }", table).message, cause));
}

test("a pinned encoding is used, and must fit", () => {
  const table = encoded("a\nМосква\n", "windows-1251");
  standalone('options(encoding = "windows-1251"), #rows { #("{a}") }', '"Москва"', table);
  only("doubtful-encoding", 'options(encoding = "windows-1252"), #rows { a }', Buffer.from("a\nKäse\n"));
  only("table-encoding", 'options(encoding = "utf-8"), #rows { a }', table);
  standalone('#rows { #("{a}") }', '"\ufffd"', Buffer.from("a\n\ufffd\n"));
});

test("a header that stands twice matters only if it is used", () => {
  standalone("#rows { #({b}) }", "3", "a,a,b\n1,2,3\n");
  assert.match(only("ambiguous-column", "#rows { #({«a»}) }", "a,a,b\n1,2,3\n").message, /more than once on line 1/);
});

test("long rows do not make a title of the header when columns go by index", () => {
  only("table-format", '#rows { #("{0}") }', "name,v\nSmith, John,1\nDoe, Jane,2\n");
});

test("quotes that join rows draw a warning, and prose over several lines does not", () => {
  standalone("#rows { #({a}) }", "k n", 'a,b\nk,"\nm,"\nn,y\n', ["stray-quote"]);
  standalone("#rows { #({a}) }", "k", 'a,b\nk,"one\ntwo, three"\n');
});

test("a trailing separator in the header does not hide a long row", () => {
  assert.deepEqual(only("suspect-row", "#rows { #({v}) }", "name,v,\nSmith,John,1\nb,c,\n").linked, ["Smith,John,1"]);
});

test("comparing with a spelling with spaces too ends the warning about it", () => {
  standalone('#rows(a != "" && a != "\\u{a0}") { #({b}) }', "z", "a,b\n\u00a0,y\nx,z\n");
});

test("a first line that looks like a row is not lost in silence", () => {
  const body = "#rows { #({0}) }";
  assert.equal(mended("missing-header", body, "red,1\ngreen,2\nblue,3\n"), "red green blue");
  assert.equal(mended("missing-header", body, "red,#ff0000\ngreen,#00ff00\n"), "red green");
  assert.equal(mended("missing-header", body, "ant,insect\nbee,insect\n"), "ant bee");
  assert.equal(mended("missing-header", body, "DE,Germany\nFR,France\nIT,Italy\n"), "DE FR IT");
  standalone(`options(header = true), ${body}`, "green", "red,1\ngreen,2\n");
});

test("a real header stays quiet though columns go by index", () => {
  for (const table of [
    "colour,rank\nx,1\n",
    "name,text\nx,Hi\n",
    "land,2020,2021\nx,5,7\n",
    ",de\nx,rot\n",
    "letter,planet\nx,Mars\n",
  ])
    standalone("#rows { #({0}) }", "x", table);
});

test("a row that was commented out is not taken in silence", () => {
  const body = "#rows { #({name}) }";
  for (const line of ["#buzzer,5", "# old,2", "// old,2", "# note", "#bed,1", "#a,1\n#b,2"])
    assert.equal(mended("comment-row", '#rows { #("{name}") }', `name,value\nled,4\n${line}\n`), '"led"');
  assert.equal(mended("table-format", body, "name,value\nled,4\n# one, two, three\n"), "led");
  assert.equal(mended("comment-row", body, "# name, text\nname,text\nhello,Hi\n"), "hello");
});

test("colours, channels, symbols, quoted cells and a header with a mark are no comments", () => {
  for (const cells of ["#ff0000 #0f0", "red #ff0000", "#general #random", "+ # // #[", 'a "#b"'])
    standalone(
      "#rows { #({n}) }",
      cells.replace(/\S+/g, "1"),
      `c,n\n${cells.replace(/\S+ ?/g, (cell) => `${cell.trim()},1\n`)}`,
    );
  standalone("#rows { #({name}) }", "a", "#name,value\na,1\n");
});

test("merge-conflict markers are an error, wherever they stand", () => {
  const conflict = "<<<<<<< HEAD\nx,1\n||||||| base\nx,0\n=======\nx,2\n>>>>>>> topic\n";
  for (const table of [
    `a,b\n${conflict}`,
    `${conflict}a,b\n`,
    `a,b\nk,"\n${conflict}"\n`,
    `a,b\n${conflict}`.replaceAll("\n", "\r\n"),
  ]) {
    const { linked } = only("table-conflict", "#rows { #({a}) }", table);
    assert.deepEqual(linked, ["<<<<<<< HEAD", "||||||| base", "=======", ">>>>>>> topic"]);
  }
  assert.match(only("table-conflict", "#rows { #({a}) }", "a\nx\n>>>>>>> topic\n").message, /line 3/);
  only("table-conflict", "#each { #({a}) }", `a,b\n${conflict}`, "crate");
  standalone('#rows { #("{a}") }', '"=======" "<<<<<<<"', "a\n=======\n<<<<<<<\n");
});

test("a Markdown fence around a table is named, and one in a cell is text", () => {
  for (const table of ["```csv\na,b\n1,2\n```\n", "Here it is:\n\n~~~\na,b\n1,2\n~~~\nEnjoy", "a,b\n1,2\n```"])
    assert.match(only("table-format", "#rows { #({a}) }", table).message, /Markdown code fence/);
  standalone("#rows { #({a}) }", "1", 'a,b\n1,"x\n```\ny\n```\n"\n');
  only("suspect-row", 'options(delimiter = "|"), #rows { #("{a}") }', "| a | b |\n|---|---|\n| 1 | 2 |\n");
});

for (const [encoding, ...words] of [
  ["macintosh", "Käse", "Köln", "España", "Zürich", "café"],
  ["cp850", "Köln", "Käse"],
  ["windows-1250", "Gdańsk", "Příbram", "Łódź", "Město"],
  ["windows-1251", "Да", "Мир", "Москва"],
  ["windows-1253", "Ναι", "Αθήνα"],
  ["windows-1254", "Eskişehir", "İzmir"],
  ["koi8-r", "Привет"],
  ["shift_jis", "東京"],
  ["gbk", "中", "你们好吗"],
  ["euc-kr", "서울"],
]) {
  test(`a short text in ${encoding} is doubted, and one of the fixes reads it`, () => {
    for (const word of words) {
      const table = encoded(`a,b\n${word},1\n`, encoding);
      const [finding, ...others] = run(call('#rows { #("{a}") }'), table).findings;
      assert.deepEqual([finding.severity === "info", others], [false, []], word);
      assert.ok(finding.message.includes(`"${word}" in `), finding.message);
      const results = finding.fixed.map((fixed) => run(fixed, table));
      assert.ok(
        results.some(({ text, findings }) => text === `"${word}";` && findings.length === 0),
        word,
      );
    }
  });
}

test("ordinary Windows-1252 is only noted, and a doubt ends when it is pinned", () => {
  const western =
    "Käse Größe ÄRGER Öl Œuvre cœur à où Noël l’été España ¿Qué? ¡Sí! São ações Città più Tromsø Åland Hämeenkylä päivää " +
    "Þórshöfn Reykjavík Škoda Miloš “quoted” „so“ «ça» 5€ £5 ©2020 Acme™ 20°C m² m³ µs ±3 ½ north–south 1º Nº §3 3×4 Ø12";
  for (const word of western.split(" "))
    standalone('#rows { #("{a}") }', `"${word}"`, encoded(`a,b\n${word},1\n`, "windows-1252"), GUESS);
  const table = encoded("a,b\nKŠse,1\n", "windows-1252");
  const { text, findings } = run(only("doubtful-encoding", '#rows { #("{a}") }', table).fixed.at(-1), table);
  assert.deepEqual([text, findings], ['"KŠse";', []]);
});

test("where the cells cannot tell a header from a row, only a call that goes by index is asked", () => {
  assert.match(only("missing-header", "#rows { #({0}) }", "red,rot\nblue,blau\n").message, /nothing shows/);
  standalone("#rows { x }", "x", "red,rot\nblue,blau\n");
});
