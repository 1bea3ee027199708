import assert from "node:assert/strict";
import { test } from "node:test";
import { call, only, run, standalone, tokens } from "./fixture";

const TABLES = {
  "t.csv": "city,region_id,tags\nLyon,2,old; big\nKiel,1,\nNice,2,sea;;sea\n",
  "regions.csv": "id,Region Name\n1,North\n2,South\n3,West\n",
};
const JOIN = 'join(region = "regions.csv", region_id == region.id)';

test("steps apply in the order written", () => {
  standalone(
    'compute(a = city.to_lowercase(), b = a.after("i")), filter(!b.is_empty()), #rows { #({b}) }',
    "el ce",
    TABLES,
  );
  standalone("compute(city = city.to_uppercase()), #rows { #({city}) }", "LYON KIEL NICE", TABLES);
  standalone('unique_by(region_id), filter(city != "Lyon"), #rows { #({city}) }', "Kiel", TABLES);
  standalone('filter(city != "Lyon"), unique_by(region_id), #rows { #({city}) }', "Kiel Nice", TABLES);
  standalone(
    'unnest(tag in tags.split(";")), #each { #({tag}) [#rows { #({city}) }] }',
    "big [Lyon] old [Lyon] sea [Nice Nice]",
    TABLES,
  );
  standalone(
    'filter(id == 2), pivot("a".., k, v), filter(v != ""), compute(w = v.or(k)), #rows { #({k}) #({w}) }',
    "b 7",
    "id,a,b\n1,5,6\n2,,7\n",
  );
  only("unknown-column", "filter(«later» == 1), compute(later = city), { a }", TABLES);
});

test("steps that leave no row leave the lists empty", () => {
  const none = 'filter(city == "Lyon" && city == "Kiel")';
  standalone(
    `${none}, { [#({count()}); #("{}", sum(region_id).or("x")) #option({max(region_id)})] [#rows(city.or("a") != "") { #({city}) }] }`,
    '[0; "0" None] []',
    TABLES,
  );
  only("bad-number", `${none}, { «#({max(region_id)}_u8)» }`, TABLES);
  only("body-no-rows", `${none}, «{» #({city}) }`, TABLES);
});

test("a join gives the other table's columns under its name", () => {
  standalone(
    `${JOIN}, #rows { #({city}) #("{region.Region Name}") #ident({region.region_name}) #({region.0}) }`,
    'Lyon "South" south 2 Kiel "North" north 1 Nice "South" south 2',
    TABLES,
  );
  standalone(
    `${JOIN}, #each(region."Region Name" == "South") { #({region.{1}.to_uppercase()}) #({count()}) }`,
    "SOUTH 2",
    TABLES,
  );
  standalone(
    'join(r = "regions.csv", r.id >= region_id && r.id != 3,), #rows { #({city}) #({r.id}) }',
    "Lyon 2 Kiel 1 Kiel 2 Nice 2",
    TABLES,
  );
  standalone(
    'left_join(o = "t.csv", o.region_id == region_id && o.city != city), #rows { #option("{o.city}") }',
    'Some("Nice") None Some("Lyon")',
    TABLES,
  );
  const tables = { ...TABLES, "p.txt": "lyon 2 1,5\nkiel 1 2\nnice 2 3\nnice 1 9\n" };
  const options = 'options(header = ["name", "r", "n"], delimiter = "whitespace", decimal = ",")';
  standalone(
    `join(p = "p.txt", ${options}, city.to_lowercase() == p.name && p.r == region_id), #rows { #({p.n}_f32) }`,
    "1.5_f32 2_f32 3_f32",
    tables,
  );
});

test("a row without a match is an error on its cell", () => {
  const tables = { ...TABLES, "regions.csv": "id,name\n2,South\n" };
  const { linked, message, fixed } = only(
    "join-no-match",
    'join(region = "regions.csv", «region_id == region.id»), { a }',
    tables,
  );
  assert.deepEqual(linked, ["1"]);
  assert.match(message, /^The cell "1" in `region_id` \(line 3\) has no match in `region`/);
  assert.deepEqual(run(fixed[0], tables).findings, []);
  assert.match(only("unknown-column", `${JOIN}, #rows { #({«name»}) }`, { ...tables }).fixed[0], /\{region\.name\}/);
  only("table-missing", 'join(r = «"no.csv"», r.id == city), { a }', TABLES);
  only("never-matches", 'left_join(r = "regions.csv", «r.id == city»), { a }', TABLES);
  only("stray-spaces", 'left_join(r = "regions.csv", «r.id == region_id»), { a }', {
    ...TABLES,
    "regions.csv": "id,n\n1,a\n2 ,b\n",
  });
});

test("a fault in a joined cell is shown in its own table", () => {
  const { related } = only("bad-number", `${JOIN}, #rows { «#({region.1}_u8)» }`, TABLES);
  assert.deepEqual(
    related.map(({ file }) => file),
    ["regions.csv", "regions.csv"],
  );
});

test("a step that would make too many rows is refused before it does", () => {
  const table = `k,n\n${Array.from({ length: 20_000 }, (_, row) => `same,${row}`).join("\n")}\n`;
  assert.match(
    only("limit", '«join(o = "t.csv", k == o.k)», { a }', table).message,
    /400,000,000 rows, and the limit is 5,000,000/,
  );
  only("limit", '«join(o = "t.csv", n < o.n)», { a }', table);
});

test("several tables are read in turn, and matched by header", () => {
  const tables = { "l/fr.csv": "Text,key\nsalut,hi\n", "l/de.csv": "key,text,note\nhi,hallo,x\nno,nein,y\n" };
  const expanded = (source, body) => run(`csv_template! { ${source}, ${body} }`, tables);
  const body = "#rows { #({file()}) #({key}) #({text}) }";
  assert.equal(tokens(expanded('glob("l/*.csv")', body).text), "de hi hallo de no nein fr hi salut");
  assert.equal(tokens(expanded('["l/fr.csv", "l/de.csv",]', body).text), "fr hi salut de hi hallo de no nein");
  const [lacking] = expanded('glob("l/*.csv")', "#rows { #({note}) }").findings;
  assert.match(lacking.message, /^fr\.csv has no column `note`/);
  assert.deepEqual(lacking.linked, ["Text,key"]);
  assert.deepEqual(
    expanded('glob("x/*.csv")', body).findings.map(({ code }) => code),
    ["table-missing"],
  );
  const [{ related }] = expanded('glob("l/*.csv")', "#rows { #({text}_u8) }").findings;
  assert.deepEqual(
    related.map(({ file }) => file),
    ["l/de.csv", "l/de.csv", "l/fr.csv"],
  );
});

test("#items repeats for each piece", () => {
  const items = '#items(tag in tags.split(";"))';
  standalone(
    `#rows { [${items} { #({tag}) #({index()}) #({city}) } #else { none #({city}) }] }`,
    "[old 0 Lyon big 1 Lyon] [none Kiel] [sea 0 Nice sea 1 Nice]",
    TABLES,
    ["doubtful-split"],
  );
  standalone(`#each { [${items} { #({tag.to_uppercase()}) }] }`, "[] [OLD BIG] [SEA SEA]", TABLES);
  standalone(`#each { ${items} { #({tag}) #({n}) } }`, "a 1 b 1 a 2 b 2", "tags,n\na;b,1\na;b,2\na;b,2\n");
  standalone(`#each { ${items} { #({tag}) [#rows { #({n}) }] } }`, "a [1 2] b [1 2]", "tags,n\na;b,1\na;b,2\n");
  standalone(
    `#rows { ${items} { #having(tag != "old") {} #find(tag == "sea") { 1 } #else { #({tag}) } } }`,
    "big 1 1",
    TABLES,
  );
  standalone(
    '#rows { #items(p in v.split_whitespace()) { (#items(q in p.split(":")) { #({q}) }) } }',
    "(a b) (c)",
    "v\na:b  c\n",
  );
  only("body-many", `{ «${items}» { a } }`, TABLES);
  only("unknown-column", `#rows { ${items} {} #({«tag»}) }`, TABLES);
});

test("in a Rust file each new form is one error", () => {
  for (const rest of [
    "«filter»(moons == 2), compute(a = b), #each { #({a}) }",
    "#each { #({«name.trim()»}) #({kind.trim()}) }",
    "#each(«!»name.is_empty()) { a }",
    '#each { «#items»(p in name.split("a")) { #({p}) } }',
    "#each { «#option»({rings}) }",
    '#each { «#doc»("{name}") }',
    "#each { #(«'{name}'») }",
    '#each { #«("{}", name)» }',
    "{ #({«count()»}) }",
  ])
    only("standalone-shaping", rest, undefined, "crate");
  assert.deepEqual(
    run(call("{}").replace('"t.csv"', 'glob("t*")'), undefined, "crate").findings.map(({ code }) => code),
    ["standalone-shaping"],
  );
});
