import assert from "node:assert/strict";
import { test } from "node:test";
import { codeActions } from "../../server/src/service/code-actions";
import { complete } from "../../server/src/service/completion";
import { hover } from "../../server/src/service/hover";
import { definitions, nameAt, references } from "../../server/src/service/navigation";
import { rename } from "../../server/src/service/rename";
import { hoverInTable } from "../../server/src/service/table-hover";
import { ABILITIES, described, editor } from "./fixture";

const TABLES = { "t.csv": "city,rid,kind\nLyon (FR),2,a;b\nKiel,1,c\n", "r.csv": "id,Long Name\n1,North\n2,South\n" };
const JOIN = 'join(r = "r.csv", rid == r.id)';
const at = (rest, tables = {}) => editor({ ...TABLES, ...tables, "a.csvt": `csv_template!("t.csv", ${rest});` });

function offered(rest, trigger?) {
  const { template, offset, files } = at(rest);
  return complete(template, offset, trigger, files, ABILITIES)?.items ?? [];
}
const texts = (rest, trigger?) => offered(rest, trigger).map(({ textEdit }) => textEdit.newText);

function hovered(rest) {
  const { template, offset } = at(rest);
  return hover(template, offset, ABILITIES).contents.value;
}

function renamed({ snapshot, file, position, files, edited }, newName) {
  const result = rename(snapshot, nameAt(snapshot, file, position), newName, files);
  return result.obstacle ?? edited(result.edits);
}

test("methods are offered after a dot, wherever a value stands", () => {
  for (const rest of [
    "#rows { #({city.$0}) }",
    "#rows(city.trim().$0) {}",
    "compute(a = city.$0), {}",
    '#rows { #("{}", city.$0) }',
    "#each order_by(city.$0) {}",
  ]) {
    assert.ok(texts(rest, ".").includes('before("$1")'), rest);
    assert.ok(!texts(rest, ".").includes('split("$1")'), rest);
  }
  assert.ok(texts("#rows { #items(k in kind.$0) {} }", ".").includes('split("$1")'));
  assert.deepEqual(texts("#rows { city.$0 }", "."), []);
  assert.deepEqual(texts("#each { #({cou$0}) }").slice(-1), ["count()"]);
});

test("a place is offered the columns that it can see", () => {
  assert.deepEqual(texts(`${JOIN}, #rows { #({r.$0}) }`, "."), ["id", '"Long Name"']);
  assert.deepEqual(texts(`${JOIN}, #rows { #("{r.$0}") }`, "."), ["id", "Long Name"]);
  assert.deepEqual(texts('join(r = "r.csv", rid == r.$0), {}', "."), ["id", '"Long Name"']);
  assert.deepEqual(texts(`${JOIN}, #rows($0) {}`), ["city", "rid", "kind", "r.id", 'r."Long Name"']);
  assert.deepEqual(texts("compute(a = city, b = $0), compute(c = a), {}"), ["a", "city", "rid", "kind"]);
  assert.deepEqual(texts('#rows { #items(k in kind.split(";")) { #({$0}) } }').slice(0, 1), ["k"]);
  assert.deepEqual(texts('filter(city.before(" (") == $0), {}', " "), ['"Lyon"', '"Kiel"']);
  assert.deepEqual(texts("#rows { #Type($0) }", "("), ["{city}", "{rid}", "{kind}"]);
});

test("a match is offered its missing arms", () => {
  assert.deepEqual(texts('#rows { #({match kind { "c" => "x", $0 }}) }'), ['"a;b" => ', "_ => "]);
  assert.equal(texts('compute(a = match kind.before(";") { $0 }), {}')[0], '"a" => "a", "c" => "c"');
  assert.deepEqual(texts('#rows { #({match kind { "c" => $0 }}) }'), ["city", "rid", "kind"]);
});

test("hover shows cell → result, and what a directive does", () => {
  assert.match(
    hovered('#rows { #ident({city.bef$0ore(" (").to_uppercase()}) }'),
    /before the first mark[^]*"Lyon \(FR\)" → "Lyon"/,
  );
  assert.match(
    hovered('compute(sh$0ort = city.before(" (")), {}'),
    /^Computed column "short"[^]*"Lyon \(FR\)" → "Lyon"/,
  );
  assert.match(
    hovered('#rows { #CON$0ST({city.before(" (")}) }'),
    /"Lyon \(FR\)" → LYON[^]*UPPER_CASE name[^]*#CONST\(/,
  );
  assert.match(hovered("fil$0ter(rid == 1), {}"), /^2 rows → 1 row\n\nKeep the rows/);
  assert.match(hovered("#ea$0ch { #({rid}) }"), /Repeat for each group of rows/);
  assert.match(hovered('join(r = "r.c$0sv", rid == r.id), {}'), /^r\.csv: 2 rows/);
  assert.match(
    offered("{ #$0 }").find(({ label }) => label === "#items").documentation.value,
    /each item[^]*#items\(tag in/,
  );
});

test("hover on a joined row shows its code", () => {
  const { snapshot, position } = at(`${JOIN}, #rows { #("{city} {r.Long Name}") }`, {
    "r.csv": TABLES["r.csv"].replace("North", "No$0rth"),
  });
  assert.match(hoverInTable(snapshot, "r.csv", position, ABILITIES).contents.value, /gives:\n\n"Kiel North"$/);
});

test("a name leads to where it is given", () => {
  for (const [rest, expected] of [
    [`${JOIN}, #rows { #ident({r.long_n$0ame}) }`, "r.csv:1 Long Name"],
    [`${JOIN}, #rows { #("{$0r.id}") }`, "a.csvt:1 r"],
    ["compute(short = city), #rows { #ident({sh$0ort}) }", "a.csvt:1 short"],
    ['options(header = ["a", "b c"]), #rows { #ident({b$0_c}) }', 'a.csvt:1 "b c"'],
    ['filter(kind.before(";") == "$0a"), {}', "t.csv:2 a;b"],
  ]) {
    const { template, offset, files } = at(rest);
    assert.deepEqual(definitions(template, offset, files).map(described), [expected]);
  }
  const { snapshot, file, position } = at('compute(city = city.trim()), #rows { #("{ci$0ty}") #ident({city}) }');
  assert.equal(references(snapshot, nameAt(snapshot, file, position), false).length, 2, "the header is another name");
});

test("rename changes a name and each mention", () => {
  const template = (rest) => `csv_template!("t.csv", ${rest});`;
  for (const [rest, newName, expected] of [
    [
      'compute(a = city), filter(a != ""), #rows { #("{$0a}") }',
      "b",
      'compute(b = city), filter(b != ""), #rows { #("{b}") }',
    ],
    [
      'options(header = ["$0a"]), #rows(a != "") { #("{a}") }',
      "x y",
      'options(header = ["x y"]), #rows({"x y"} != "") { #("{x y}") }',
    ],
    ['#rows { #items($0k in kind.split(";")) { #({k}) } }', "p", '#rows { #items(p in kind.split(";")) { #({p}) } }'],
    [`${JOIN}, #rows { #("{$0r.id}") }`, "reg", 'join(reg = "r.csv", rid == reg.id), #rows { #("{reg.id}") }'],
    [`${JOIN}, #rows { #("{r.i$0d}") }`, "the id", 'join(r = "r.csv", rid == r."the id"), #rows { #("{r.the id}") }'],
  ])
    assert.equal(renamed(at(rest), newName)["a.csvt"], template(expected));
  assert.match(renamed(at("compute($0a = city), {}"), "kind"), /is taken/);
});

test("rename changes the header in each table of a list", () => {
  const files = {
    "x.csv": "k\n1\n",
    "y.csv": "K\n2\n",
    "a.csvt": 'csv_template!(["x.csv", "y.csv"], #rows { #({$0k}) });',
  };
  const { "x.csv": x, "y.csv": y } = renamed(editor(files), "key");
  assert.deepEqual([x, y], ["key\n1\n", "key\n2\n"]);
  const fromOne = {
    "b.csvt": 'csv_template!("x.csv", #rows { #({$0k}) });',
    ...files,
    "a.csvt": files["a.csvt"].replace("$0", ""),
  };
  assert.match(renamed(editor(fromOne), "key"), /a\.csvt reads this table together with y\.csv/);
});

test("in a Rust file a new form offers the conversion", () => {
  const { template, position } = editor({ ...TABLES, "a.rs": 'csv_template!("t.csv", #each { #({city.tr$0im()}) });' });
  const actions = codeActions(template, { start: position, end: position }, { only: ["quickfix"] }, ABILITIES);
  assert.deepEqual(
    actions.map(({ intent }) => intent),
    ["convert"],
  );
});
