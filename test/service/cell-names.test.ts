import assert from "node:assert/strict";
import { test } from "node:test";
import { described, editor } from "./fixture";

const call = (body, steps = "") => `csv_template!("t.csv", ${steps} { ${body} });`;

function atCell(files) {
  const opened = editor(files);
  const [template] = opened.snapshot;
  return { ...opened, template, cell: { ...template.valueAt(opened.file, opened.position), value: "z" } };
}

function reprinted(body, before, after) {
  const [old, fresh] = [before, after].map((table) => editor({ "a.csvt": call(body), "t.csv": table }).template);
  const { renamed, changed, regrouped, reordered, merged } = old.reprintingIn(fresh);
  return [
    ...renamed.map(({ name, newName }) => `${name} is ${newName}`),
    ...changed.map(({ text, newText }) => `${text} changes to ${newText}`),
    ...regrouped.map(() => "regrouped"),
    ...reordered.map(() => "reordered"),
    ...(merged ? [`merged ${merged}`] : []),
  ];
}

test("names are made of a cell by the three cases, and by a cell that is code", () => {
  const body = '#rows { f(#CONST(get_{a}), #Type({a}), #(Kind::{a}), #("{a}"), #ident({b})); }';
  const { template, cell } = atCell({ "a.csvt": call(body), "t.csv": "a,b\nz,1\nx$0Y,2\n" });
  assert.deepEqual(
    template.namesMadeOf([cell]).map(({ name }) => name),
    ["get_X_Y", "XY", "xY"],
  );
});

test("equal cells are tied by a group that makes one name of them, and by a join", () => {
  const tied = (body, steps?) => {
    const table = "a,b\nx$0,1\ny,1\nx,2\nxy,2\n";
    const { template, cell } = atCell({ "a.csvt": call(body, steps), "t.csv": table, "u.csv": "k,v\ny,1\nx,2\n" });
    const { changes, isJoinKey } = template.tiesOf([cell]);
    return [changes.map((change) => described(change.cell)), isJoinKey];
  };
  assert.deepEqual(tied("#each { mod #ident({a}) {} }"), [["t.csv:2 x", "t.csv:4 x"], false]);
  assert.deepEqual(tied("#each { mod #ident(m{b}) { #each { struct #Type({a}); } } }"), [["t.csv:2 x"], false]);
  assert.deepEqual(tied("#rows { f(#({j.v})); }", 'left_join(j = "u.csv", a == j.k),'), [
    ["t.csv:2 x", "u.csv:3 x", "t.csv:4 x"],
    true,
  ]);
});

test("a comparison follows a value that no cell keeps", () => {
  const text = call('#rows(a != "x" || b == "x") { f(#("{}", match a { "x" => "1", _ => "2" })); }');
  const following = (table) => {
    const { template, cell, edited } = atCell({ "a.csvt": text, "t.csv": table });
    return edited(template.comparisonsFollowing([cell]))["a.csvt"];
  };
  assert.equal(following("a,b\nx$0,x\ny,x\n"), text.replace('!= "x"', '!= "z"').replace('"x" =>', '"z" =>'));
  assert.equal(following("a,b\nx$0,x\nx,x\n"), text);
});

test("two analyses tell names that change from all else that does", () => {
  assert.deepEqual(reprinted('#rows { const #CONST({a}): &str = #("{a}"); }', "a\nx\ny\n", "a\nz\ny\n"), [
    "X is Z",
    '"x" changes to "z"',
  ]);
  const variants = "enum E { #each { #Type({a}), } }";
  assert.deepEqual(reprinted(variants, "a\nx\ny\n", "a\nz\ny\n"), ["X is Z", "reordered"]);
  assert.deepEqual(reprinted("#each { struct #Type({a}); }", "a\nx\ny\n", "a\nz\ny\n"), ["X is Z"]);
  assert.deepEqual(reprinted(variants, "a\nx\ny\n", "a\nx\nx\n"), ["Y is X", "regrouped", "merged X"]);
  assert.deepEqual(reprinted(variants, "a\nx\nx\n", "a\nz\nx\n"), ["X changes to Z", "regrouped"]);
});

test("the draft for a search has each row with the name, and one for each mentioned name in each scope", () => {
  const rows = Array.from({ length: 1000 }, (_, row) => `m${row % 2},n${row >> 1},k${row % 250}\n`).join("");
  const body = "#each { mod #ident({a}) { #rows { const #CONST({b}): K = K::#Type({c}); } } }";
  const { template } = editor({ "a.csvt": call(body), "t.csv": `a,b,c\n${rows}` });
  const { text } = template.draftFor({ names: new Set(["K200"]), mentioned: new Set(["N_400", "K100"]) });
  const count = (word) => text.split(word).length - 1;
  assert.deepEqual(["K200;", "N_400:", "K100;", "N_401:"].map(count), [4, 2, 1, 0]);
});

test("every form of a test follows a changed cell", () => {
  const text = call(
    '#rows { #if(["x", "y"].contains(a)) { f(#({if a == "x" { 1 } else { 2 }})); } }',
    'assert(a != "x" || b == 1),',
  );
  const { template, cell, edited } = atCell({ "a.csvt": text, "t.csv": "a,b\nx$0,1\ny,2\n" });
  assert.equal(edited(template.comparisonsFollowing([cell]))["a.csvt"], text.replaceAll('"x"', '"z"'));
});

test("a name is followed through a step that sorts by it", () => {
  const source = call("#rows { const #CONST({a}): u8 = 0; }", "order_by(a),");
  const [old, fresh] = ["a\nx\ny\n", "a\nz\ny\n"].map((table) => editor({ "a.csvt": source, "t.csv": table }).template);
  assert.deepEqual(
    old.reprintingIn(fresh).renamed.map(({ name, newName }) => [name, newName]),
    [["X", "Z"]],
  );
});
