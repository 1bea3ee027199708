import assert from "node:assert/strict";
import { test } from "node:test";
import { DIALECTS, expands, only } from "./fixture";

test("a block repeats over groups, and an inner block over the rows of its group", () => {
  expands("#each { #ident({kind}) [#each { #Type({name}) }] }", "gas_giant [Saturn] rocky [Mars Venus]");
});

test("a block without substitution has one group, or none", () => {
  expands('{ #each { a } #each(moons == 0 && name == "Mars") { b } #else { c } }', "a c");
});

test("groups are sorted by UTF-8 bytes, key column by key column", () => {
  expands('#each { #("{v}") }', '"10" "100" "9" "Zed" "apple" "～" "😀"', {
    table: "v\n😀\n9\napple\n100\n～\nZed\n10\n",
  });
  expands("#each { #({b}) #({a}), }", "x 2, y 1, y 3,", { table: "a,b\n3,y\n2,x\n1,y\n" });
});

test("large and small groups sort alike", () => {
  const cells = Array.from({ length: 3000 }, (_, row) => [row < 2000 ? 0 : row < 2030 ? 1 : row, (row * 7919) % 2999]);
  const table = `g,v\n${cells.map((row) => row.join()).join("\n")}`;
  const sorted = (values) => [...new Set(values.map(String))].sort();
  const expected = sorted(cells.map(([g]) => g)).map(
    (g) => `${g} (${sorted(cells.filter((row) => `${row[0]}` === g).map(([, v]) => v)).join(" ")})`,
  );
  expands("#each { #({g}) (#each { #({v}) }) }", expected.join(" "), { table });
});

test("an #else belongs to the key of the enclosing block", () => {
  expands('#each { #find(rings != "") { ringed } #else { #ident({name}) } }', "mars ringed venus");
});

test("#having drops the groups without a match, even from an #else that is not taken", () => {
  expands("#each { #ident({kind}) #having(moons == 2) { #ident({name}) } }", "rocky mars");
  expands("#each { #ident({kind}) #each { a } #else { #having(moons == 2) {} } }", "rocky a");
});

test("conditions go either way round, and compare numbers, booleans and strings", () => {
  const table = "id,n,on\na,-1,true\nb, 2,false\nc,x y,true\n";
  expands("#each(-1 == n || n == 2) { #({id}) }", "a b", { table });
  expands('#each(on == true && n != "x y") { #({id}) }', "a", { table });
});

test("a pivot makes a row of each column in its range", () => {
  const table = "id,jan,feb,mar\na,1,,3\n";
  expands('pivot("jan"..="feb", month, total), #each { #({id}) #({month}) #("{total}"), }', 'a feb "", a jan "1",', {
    table,
  });
  expands("pivot(2.., k, v), #each { #({k}) }", "feb mar", { table });
  expands('pivot(.."feb", k, v), #each { #({k}) }', "id jan", { table });
  expands("pivot(1.., id, v), #each { #({id}) }", "a", { table });
});

for (const dialect of DIALECTS) {
  const check = (code, marked, table?) => only(code, marked, table, dialect);

  test(`${dialect}: #find needs one group, and links the rows`, () => {
    assert.deepEqual(check("find-many", '«#find(kind == "rocky")» { #({name}) }').linked, [
      "Mars,rocky,2,",
      "Venus,rocky,0,",
    ]);
    check("find-many", '«#find(kind == "rocky")» { #({name}) } #else { x }');
    check("find-no-match", '«#find(kind == "icy")» { x }');
    assert.equal(check("find-merged", '«#find(kind == "rocky")» { #({kind}) }').severity, "info");
  });

  test(`${dialect}: a nested failure names its group, once`, () => {
    const { message, linked } = check("find-no-match", '#each { #({name}) «#find(rings != "")» { x } }');
    assert.match(message, /in the group name = "Mars" \(and in 1 more group\)/);
    assert.deepEqual(linked, ["Mars,rocky,2,", "Venus,rocky,0,"]);
  });

  test(`${dialect}: a bare body and #having need one group`, () => {
    assert.equal(check("body-many", "{ a «#({name})» }").linked.length, 3);
    check("body-no-rows", "«{» a }", "name\n");
    check("having-many", '#each { «#having(kind == "rocky")» { #({name}) } }');
    check("having-no-match", "«#having(moons == 5)» { a }");
  });

  test(`${dialect}: an unknown column is found anywhere`, () => {
    assert.match(check("unknown-column", "#each { #ident({«nmae»}) }").message, /Did you mean `name`/);
    check("unknown-column", '#each { #("a\\n{«nmae»}") }');
    check("unknown-column", "#find(«mons» == 0) { a }");
    check("unknown-column", "#each { a } #else { #each { #({«x»}) } }");
  });

  test(`${dialect}: a pivot's bounds must be columns`, () => {
    check("pivot-range", 'pivot(«"mons"».., k, v), #each { #({k}) }');
    check("pivot-range", "pivot(..«4», k, v), #each { #({k}) }");
    check("pivot-range", "pivot(«..0», k, v), #each { #({k}) }");
  });
}
