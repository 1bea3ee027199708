import assert from "node:assert/strict";
import { test } from "node:test";
import { codes, only, run, standalone, tokens } from "./fixture";

const PARTS = "name,shelf,stock\nwasher,B,12\nbolt,A,80\nnut,B,\nanchor,A,9\n";

test("first, last and list look at the rows of the group, and add nothing to its key", () => {
  standalone(
    '#each { (#("{shelf}"), #({first(name)}), #({last(name)}), #("{}", list(stock).join("+"))), }',
    '("A", bolt, anchor, "80+9"), ("B", washer, nut, "12+"),',
    PARTS,
  );
  standalone("#each { #({shelf}) #({first(stock * 2)}), }", "A 160, B 24,", PARTS);
  standalone("{ #items(n in list(name)) { #({n}), } }", "washer, bolt, nut, anchor,", PARTS);
  assert.deepEqual(only("bad-value", "#each { #({shelf}) #({last(«stock * 2»)}), }", PARTS).linked, [""]);
  standalone('options(delimiter = ";"), { #({first(n)}) #({last(n) * 2}) }', "1.5 5", "n;m;k\n1,5;a;c\n2,5;b;c\n");
});

test("previous, fill_down and running_sum go down the rows of each table", () => {
  standalone(
    'compute(p = previous(name), f = fill_down(stock), s = running_sum(stock)), #rows { #("{p} {f} {s}"), }',
    '" 12 12", "washer 80 92", "bolt 80 92", "nut 9 101",',
    PARTS,
  );
  const tables = { "a.csv": "n,m\n1,x\n2,\n", "b.csv": "n,m\n4,\n" };
  const { text } = run(
    'csv_template!(glob("*.csv"), compute(s = running_sum(n), f = fill_down(m)), #rows { #("{s}{f}"), })',
    tables,
  );
  assert.equal(tokens(text), tokens('"1x", "3x", "4",'));
  standalone(
    "compute(run = running_sum(if previous(kind) == kind && previous(code).or(-2) + 1 == code { 0 } else { 1 })), #each group_by(run) { #({min(code)})..=#({max(code)}) => #({kind}), }",
    "0..=1 => a, 2..=2 => b, 4..=5 => b,",
    "code,kind\n0,a\n1,a\n2,b\n4,b\n5,b\n",
  );
  assert.deepEqual(only("bad-value", "compute(s = «running_sum(name)»), #rows { #({s}) }", PARTS).linked, ["washer"]);
  only("syntax", "#rows { #({«previous(name)»}) }", PARTS);
});

test("order_by as a step is stable, and later steps see its order", () => {
  standalone("order_by(shelf desc), #rows { #({name}), }", "washer, nut, bolt, anchor,", PARTS);
  standalone(
    "order_by(stock), compute(i = index()), #each in_file_order { #({name}) = #({i}), }",
    "anchor = 0, washer = 1, bolt = 2, nut = 3,",
    PARTS,
  );
  only("not-a-number", "order_by(«n»), {}", "n\n1\n2\nx\n");
  only("syntax", "filter(«stock == 9» desc), {}", PARTS);
});

test("assertions are errors on their cells, and all are reported", () => {
  standalone('assert(name != ""), assert_unique(name, shelf), {}', "", PARTS);
  const failed = only("assertion", 'assert(«stock != "" && stock < 50», "{name} has {} left", stock.or(0)), {}', PARTS);
  assert.equal(failed.message, "On line 3: bolt has 80 left. This concerns 2 rows.");
  assert.deepEqual(
    failed.related.map(({ message }) => message),
    ["bolt has 80 left", "nut has 0 left"],
  );
  assert.deepEqual(failed.linked, ["80", ""]);
  const repeated = only("assertion", "«assert_unique(shelf)», {}", PARTS);
  assert.equal(repeated.message, '"B" stands in 2 rows: line 2, line 4. This concerns 2 values.');
  assert.deepEqual(repeated.linked, ["B", "B", "A", "A"]);
  assert.deepEqual(codes('assert(stock != ""), assert_unique(shelf), #rows { #({stock}_u8) }', PARTS), [
    "assertion",
    "assertion",
  ]);
  only("syntax", 'assert«!»(stock != ""), {}', PARTS);
});

test("#if chooses for the current group, and keeps its rows", () => {
  standalone(
    '#each { #({shelf}) #if(count() > 1 && shelf == "A") { #rows { #({name}) } } #else { none }, }',
    "A bolt anchor, B none,",
    PARTS,
  );
  standalone("#rows { #if(index() > 0) { + } #({name}) }", "washer + bolt + nut + anchor", PARTS);
  standalone(
    '#rows { #if(stock == "") { a } #else #if(stock > 10) { b } #else #find(shelf == "A") { c } #else { d } }',
    "b b a c",
    PARTS,
  );
  standalone('filter(shelf == "C"), { #if(count() == 0) { none } }', "none", PARTS, ["never-matches"]);
  standalone("#if(count() > 3) { many } #else { few }", "many", PARTS);
  only("body-many", '{ «#if(shelf == "A")» { a } }', PARTS);
  only("syntax", '#each { #if(shelf == "A") { «#having»(stock == 9) {} } }', PARTS);
});

test("lists and closures bear a table of which the steps leave no row", () => {
  const none = (body, expected) => standalone(`filter(shelf == "C"), { ${body} }`, expected, PARTS, ["never-matches"]);
  none('#rows { #("{}", (0..3).map(|i| name).join("")) } end', "end");
  none("#option({max(stock) * 2})", "None");
  none("#each(list(name).contains(name)) { a } #({(0..3).map(|i| i + count()).last()})", "2");
});

test("a value that fails is named as an error in a group's label", () => {
  const { findings } = run('csv_template!("t.csv", { #({stock * 2}) })', PARTS);
  assert.ok(findings[0].related.some(({ message }) => message.endsWith('stock * 2 = "(error)"')));
});

test("the key gains the truth of an #if, and what the branch taken prints", () => {
  standalone('#each { #if(shelf == "A") { #({name}) } #else { rest #({count()}) }, }', "rest 2, anchor, bolt,", PARTS);
  standalone('#each { #if(stock != "") { #({stock * 2}) } #else { none }, }', "none, 160, 18, 24,", PARTS);
});

test("group_by states the key", () => {
  standalone("#each group_by(shelf) { #({count()}), }", "2, 2,", PARTS);
  standalone('#each(stock != "") group_by(stock) { #({name}), }', "anchor, washer, bolt,", PARTS);
  standalone("#each group_by(shelf) in_file_order { #({shelf.to_lowercase()}), }", "b, a,", PARTS);
  standalone("#each group_by(shelf) order_by(sum(stock)) { #({shelf}), }", "B, A,", PARTS);
  standalone(
    '#each(stock != "") group_by(shelf) { #if(count() == 1) { #({name}) } #else { several }, }',
    "several, washer,",
    PARTS,
  );
  const differing = only("group-differs", "#each group_by(shelf) { #({«name»}), }", PARTS);
  assert.deepEqual(differing.linked, ["bolt", "anchor", "washer", "nut"]);
  assert.equal(tokens(run(differing.fixed[0], PARTS).text), "bolt , washer ,");
});

test("#items takes any list, and a block in it finds the rows of each item", () => {
  const outermost = only("body-many", "«#items(p in shelf.chars())» { #({p}), }", PARTS);
  assert.equal(tokens(run(outermost.fixed[0], PARTS).text), "A , B ,");
  const table = "code,name\n3,c\n0,a\n";
  standalone("{ #items(i in 0..=max(code)) { #find(code == i) { #({name}) } #else { _ }, } }", "a, _, _, c,", table);
  standalone(
    "{ #items(i in 0..3) { #if(i != 1) { #each(code >= i) { #({name}) } } #else { _ }, } }",
    "a c, _, c,",
    table,
  );
  standalone(
    '{ #items(p in [["u8", 1], ["u16", 2]]) { #({p.first()}) = #({p.last() * count()}), } }',
    "u8 = 2, u16 = 4,",
    table,
  );
  standalone('join(r = "r.csv", r.lo <= code && code <= r.hi), #rows { #({r.name}), }', "high, low,", {
    "t.csv": table,
    "r.csv": "lo,hi,name\n0,1,low\n2,9,high\n",
  });
});

test("#comment ends its line, and a cell cannot break out of it", () => {
  const { text } = run(
    'csv_template!("t.csv", #rows { #({n}), #comment("{text}") x, });',
    'n,text\n1,"a\r\nfn b() {}\u202e"\n2,\n3,/ c\n',
  );
  assert.equal(text, "1, // a fn b() {}\\u{202e}\nx,\n2, x,\n3, // / c\nx,");
});

test("csv_table! names a shaped table for the rest of the file", () => {
  const tables = { "t.csv": PARTS, "s.csv": "id,floor\nA,1\nB,2\n" };
  const head =
    'csv_table!(shelves = "s.csv", compute(level = floor - 1));\ncsv_table!(parts = "t.csv", filter(stock != ""), join(s = shelves, shelf == s.id));\n';
  const expands = (rest) => {
    const { text, findings } = run(head + rest, tables);
    assert.deepEqual(
      findings.map(({ message }) => message),
      [],
    );
    return text;
  };
  assert.equal(
    expands('f!(csv_template!(parts, #rows { #("{name}{s.level}"), }));'),
    'f!("washer1", "bolt0", "anchor0",);',
  );
  assert.equal(
    expands("f!(csv_template!(shelves, join(p = parts, id == p.shelf), #each { #({level}) #({sum(p.stock)}), }));"),
    "f!(0 89, 1 12,);",
  );
  assert.equal(
    expands("f!(csv_template!(shelves, join(o = shelves, level < o.level || id == o.id), { #({count()}) }));"),
    "f!(3);",
  );
  const found = (source) => run(source, tables).findings.map(({ code, marked }) => `${code} ${marked}`);
  assert.deepEqual(found('csv_table!(t = "t.csv", compute(n = stok)); csv_template!(t, { #({n}) #({nmae}) });'), [
    "unknown-column stok",
  ]);
  assert.deepEqual(
    found(
      'csv_table!(t = "t.csv", compute(n = stock + 1)); csv_template!(t, #rows { #({n}) }); csv_template!(t, #rows { #({n}) });',
    ),
    ["bad-value stock + 1"],
  );
  assert.deepEqual(found('csv_table!(t = "t.csv"); csv_template!(t, options(trim = true), {});'), [
    "syntax options(trim = true)",
  ]);
  assert.deepEqual(found('csv_template!(t, {}); csv_table!(t = "t.csv");'), ["syntax t"]);
  for (const other of [
    "csv_table!(a, b);",
    'own::csv_table!(t = "none.csv");',
    'macro_rules! csv_table { () => {} } csv_table!(t = "none.csv");',
  ])
    assert.equal(run(other, tables).text, other);
});
