// Splits, orders, numbers and names that would be wrong without a word.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { codes, mended, only, standalone } from "./fixture";

const column = (...cells) => `v\n${cells.map((cell) => `"${cell.replaceAll('"', '""')}"`).join("\n")}\n`;
const items = (list, body = '#("{x}")') => `{ #rows { #items(x in ${list}) { ${body} } } }`;

describe("split", () => {
  test("that drops a blank under index() is a warning, with a fix", () => {
    const numbered = items('«v.split(";")»', '#({index()}) #("{x}")');
    assert.equal(mended("doubtful-split", numbered, column("esc;;f1")), '0 "esc" 1 "" 2 "f1"');
    only("doubtful-split", numbered, column(";a"));
    only("doubtful-split", items('«v.split(";")»', '#find(x != "") { #({index()}) }'), column("a; ;b"));
  });

  test("that cuts inside quotes or brackets is a warning", () => {
    assert.equal(
      mended("doubtful-split", items('«v.split(",")»'), column('Arial,"Foo, Bold"', "a,b")),
      '"Arial" "\\"Foo, Bold\\"" "a" "b"',
    );
    only("doubtful-split", items("«v.split_whitespace()»"), column('a "b c"'));
    for (const cell of ["a,'b, c'", "a,“b, c”", "f(a,b),g", "Map<K,V>,u8", "[1,2],3"])
      only("doubtful-split", items('«v.split(",")»'), column(cell));
  });

  test("is quiet otherwise", () => {
    for (const [list, body, cell] of [
      ['v.split(";")', undefined, "esc;;f1"],
      ['v.split(";")', "#({index()})", "a;b;"],
      ['v.split(" ")', "#({index()})", "a  b"],
      ['v.split(",")', undefined, '"a","b"'],
      ['v.split(",")', undefined, "it's,o'clock,5\",6\""],
      ['v.split(" ")', undefined, "( ) \" ' ' \""],
      ['v.split(",")', undefined, '(,),<,>,","'],
      ["v.split_whitespace()", undefined, "Latin (old style)"],
    ])
      assert.deepEqual(codes(items(list, body), column(cell)), [], cell);
  });
});

test("a value without its parentheses is a slip, with a fix", () => {
  for (const [written, expected] of [
    ["#{count()}_u8", "1_u8"],
    ["#{v.trim()}", "a"],
    ["#v", "a"],
  ])
    assert.equal(mended("likely-slip", `{ #rows { «${written}» } }`, "v\na\n"), expected);
  assert.equal(mended("likely-slip", "{ vec![«#{count()}»] }", "v\na\n"), "vec ! [ 1 ]");
  assert.deepEqual(codes("{ #[cfg(test)] quote! { #v } }", "v\na\n"), []);
});

test("a function written as a directive is an error, with a fix", () => {
  assert.equal(mended("syntax", "{ «#count»() }", "v\n4\n5\n"), "2");
  assert.equal(mended("syntax", "{ «#sum»(v + 1) }", "v\n4\n5\n"), "11");
});

describe("order", () => {
  const sorted = (printed, order = "«v»") => `{ #each order_by(${order}) { ${printed} } }`;

  test("of versions as decimal numbers or as text is a warning, with a fix", () => {
    assert.equal(mended("doubtful-order", sorted('#("{v}")'), "v\n1.10\n1.8\n"), '"1.8" "1.10"');
    assert.equal(mended("not-a-number", sorted('#("{v}")', "«v» desc"), "v\n1.8.2\n1.10\n"), '"1.10" "1.8.2"');
    only("doubtful-order", '{ #rows order_by(«version») { #("{version}") } }', "version\n1.9\n1.11\n");
  });

  test("of versions with a `v` or a label is one too", () => {
    assert.equal(mended("doubtful-order", sorted('#("{v}")'), "v\nv1.10\nv1.8\n"), '"v1.8" "v1.10"');
    assert.equal(
      mended("doubtful-order", sorted('#("{v}")'), "v\n1.10.0-rc.1\n1.8.0\n1.8.10\n"),
      '"1.8.0" "1.8.10" "1.10.0-rc.1"',
    );
    assert.deepEqual(codes(sorted('#("{v}")', "v"), "v\nv1.2\nv1.8\n"), []);
  });

  test("of versions in a comparison is a warning where it changes the result", () => {
    const kept = (condition) => `filter(${condition}), { #rows { #("{0}") } }`;
    const { message, linked } = only("doubtful-order", kept('«v >= "1.9"»'), "v\n1.8.0\n1.9.0\n1.10.0\n");
    assert.match(message, /fails this condition/);
    assert.deepEqual(linked, ["1.10.0"]);
    only("doubtful-order", kept("«version < 1.9»"), "version\n1.8\n1.10\n");
    assert.deepEqual(codes(kept('v >= "1.9"'), "v\n1.8.0\n1.9.0\n2.0.0\n"), []);
    assert.deepEqual(codes(kept("price < 1.9"), "price\n1.8\n1.10\n"), []);
  });

  test("of hexadecimal digits as anything else is a warning, with a fix", () => {
    assert.equal(mended("doubtful-order", sorted("#(0x{v})"), "v\n2000\n12E4\n"), "0x12E4 0x2000");
    assert.equal(mended("doubtful-order", sorted("#({v.from_hex()})"), "v\nFF\nA0A\nb\n"), "11 255 2570");
  });

  test("is checked in a step and in group_by too", () => {
    only("doubtful-order", "order_by(«v»), { #rows { #(0x{v}) } }", "v\n2000\n12E4\n");
    assert.equal(mended("doubtful-order", "{ #each group_by(«v») { #(0x{v}) } }", "v\n2000\n12E4\n"), "0x12E4 0x2000");
  });

  test("is quiet where the cells are what they are sorted as", () => {
    assert.deepEqual(codes(sorted("#({v}_f32)", "v"), "v\n1.10\n1.8\n"), []);
    assert.deepEqual(codes(sorted('#("{v}")', "v"), "v\n1.25\n1.5\n"), []);
    assert.deepEqual(codes(sorted('#("{v}")', "v"), "v\n1.10\n1.80\n"), []);
    assert.deepEqual(codes(sorted("#(0x{v})", "v"), "v\n0B11\n0041\n2000\n"), ["not-a-number"]);
    assert.deepEqual(codes(sorted("#(0x{v})", "v"), "v\n00FF\n0A0A\n"), []);
  });

  test("of numbers as text in an array is a hint, with a fix", () => {
    assert.equal(mended("text-order", "{ [«#each» { #({v}), }] }", "v\n9\n10\n32\n"), "[ 9 , 10 , 32 , ]");
    assert.deepEqual(codes("{ [#each { #({v}), }] }", "v\n32\n10\n"), []);
    assert.deepEqual(codes("{ match x { #each { #({v}) => 1, } } }", "v\n9\n10\n"), []);
  });
});

describe("numbers and names", () => {
  test("every base may be in capitals", () => {
    standalone(
      "{ #rows { #({v}_i8) } #({sum(v)}) }",
      "0b11_i8 0o7_i8 0x1F_i8 -0b1_i8 40",
      "v\n0B11\n0O7\n0X1F\n-0B1\n",
    );
  });

  test("a base in capitals without a suffix is a warning that names the capital", () => {
    const marked = "{ #rows { «#({v})» } }";
    assert.match(only("not-a-number", marked, "v\n0X1F\n").message, /capital in its prefix/);
    assert.equal(mended("not-a-number", marked, "v\n0X1F\n0B11\n"), "0x1f 0b11");
  });

  test("a number in a formula is taken out of it, not left out", () => {
    assert.equal(mended("bad-number", "{ #rows { «#({v}_u32)» } }", 'v\n="00501"\n7\n'), "00501_u32 7_u32");
  });

  test("a message names the method that its fix adds", () => {
    for (const [code, printed, cell] of [
      ["lost-sign", "#CONST(T_{v})", "-40"],
      ["export-artefact", '#("{v}")', '="00501"'],
      ["export-artefact", '#("{v}")', "'00501"],
    ]) {
      const { message, fixes } = only(code, `{ «${printed}» }`, column(cell));
      assert.ok(message.endsWith(`${fixes[0].title.replace("Add", "with")}.`), message);
    }
  });

  test("a float that becomes 0 is out of range", () => {
    assert.match(only("number-range", "{ «#({v}_f32)» }", "v\n2.2e-60\n").message, /too small for `f32`/);
    only("number-range", "{ «#({v}_f64)» }", "v\n-1e-400\n");
    assert.deepEqual(codes("{ #rows { #({v}_f32) } }", "v\n0.0\n0e10\n1e-45\n"), []);
  });

  test("a name that loses a minus sign is a warning, with a fix", () => {
    assert.equal(mended("lost-sign", "{ #rows { «#CONST(TEMP_{v})» } }", "v\n-40\n85\n"), "TEMP_MINUS_40 TEMP_85");
    assert.equal(mended("lost-sign", "{ #rows { «#Type({v})» } }", "v\n−5V\nGND\n"), "Minus5V Gnd");
    assert.deepEqual(codes("{ #rows { #CONST(BELOW_{v}) } }", "v\n-40\n"), []);
    assert.deepEqual(codes("{ #rows { #CONST(FLAG_{v}) } }", "v\n-4\n-v\n"), []);
  });
});

describe("a merged cell", () => {
  const registers = "reg,field\nCTRL,EN\n,RST\nSTAT,BUSY\n,DONE\n";

  test("is a warning where its blank rows are printed, and the fix fills them", () => {
    assert.equal(
      mended("export-artefact", "{ #rows { «#CONST({reg}_{field})» } }", registers),
      "CTRL_EN CTRL_RST STAT_BUSY STAT_DONE",
    );
    assert.equal(
      mended("export-artefact", 'filter(field == "RST"), { «#("{reg}.{field}")» }', registers),
      '"CTRL.RST"',
    );
    only("export-artefact", '{ #rows { «#("{reg}")» #("{field}") } }', registers);
    only("export-artefact", "{ #rows { «#ident({reg}_{field})» } }", "reg,field\nCTRL,EN\n,RST\n");
  });

  test("is not seen in a column that is only optional", () => {
    for (const [printed, table] of [
      ["#CONST({field}_{note})", "field,note\nEN,a\nRST,\n"],
      ["#CONST({reg}_{field})", "reg,field\n,EN\nCTRL,RST\n"],
      ["#CONST({reg}_{field})", "reg,field\nCTRL,EN\n,RST\nCTRL,GO\n"],
      ['#("{alias}")', "id,alias,name\n1,a,x\n2,,y\n3,b,z\n4,,w\n"],
      ['#("{prefix}{unit}")', "prefix,unit\nk,g\n,m\nm,s\n"],
      ['#option("{reg}")', registers],
      ['#find(reg != "") { #CONST({reg}_{field}) } #else {}', registers],
    ])
      assert.deepEqual(codes(`{ #rows { ${printed} } }`, table), [], printed);
  });
});
