// Numbers mean what their own table means by them, wherever a value takes them.
import assert from "node:assert/strict";
import { test } from "node:test";
import { call, codes, only, run, standalone } from "./fixture";

const SEMICOLONS = 'options(delimiter = ";")';
const GERMAN = 'options(delimiter = ";", decimal = ",", thousands = ".")';

test("a number that was worked out equals any spelling of it", () => {
  const best = '{ #rows(v == max(v)) { #("{k}") } }';
  standalone(`${SEMICOLONS}, ${best}`, '"b"', "k;v\na;1,5\nb;3,50\n");
  standalone(`options(thousands = ","), ${best}`, '"b"', 'k,v\na,900\nb,"1,200"\n');
  standalone(best, '"b" "c" "d" "e" "f"', "k,v\na,4.0\nb,010\nc,1e1\nd,+10\ne,10.0\nf,0xA\n");
  standalone(`${SEMICOLONS}, filter(v != min(v)), #rows { #("{k}") }`, '"a"', "k;v\na;4,5\nb;2,5\n");
  standalone('#rows(v == w) { #("{k}") }', '"b"', "k,v,w\na,1,01\nb,2,2\n", ["near-match"]);
  const tables = { "t.csv": "v\n0A\n", "r.csv": "id,name\n010,ten\n11,eleven\n" };
  standalone('join(r = "r.csv", v.from_hex() == r.id), #rows { #("{r.name}") }', '"ten"', tables);
});

test("a joined column keeps its separators inside a value", () => {
  const tables = { "t.csv": "id,p\n1,\n2,5.5\n", "r.csv": "id;p\n1;1.200\n2;7\n" };
  for (const [body, expected] of [
    ["#rows { #({p.or(r.p)}_f32) }", "1200_f32 5.5_f32"],
    ["#rows { #({p.or(r.p).trim()}) }", "1200 5.5"],
    ["#rows { #({match id { 1 => r.p, _ => p }}_f32) }", "1200_f32 5.5_f32"],
    ['#rows { #("{}", p.or(r.p)) }', '"1.200" "5.5"'],
    ["#rows { #({id} * {r.p}) }", "1 * 1200 2 * 7"],
    ["{ #({sum(p.or(r.p))}) }", "1205.5"],
    ["#rows(p.or(r.p) > 1000) { #({id}) }", "1"],
    ["#rows(p.or(r.p) == 1200) { #({id}) }", "1"],
    ["#each order_by(p.or(r.p)) { #({id}) }", "2 1"],
    ["compute(q = p.or(r.p)), filter(id == 1), #rows { #({q}_u32) }", "1200_u32"],
  ])
    standalone(`join(r = "r.csv", ${GERMAN}, id == r.id), ${body}`, expected, tables);
  const odd = { ...tables, "r.csv": "id;p\n1;1.5\n2;7\n" };
  only("bad-value", `join(r = "r.csv", ${GERMAN}, id == r.id), #rows { #({p.«or(r.p)»}_f32) }`, odd);
});

test("a number in the template is spelled as in Rust", () => {
  for (const [value, expected] of [
    ["v.or(1.125)", "1.125_f32 1500.5_f32"],
    ["v.or(0.5)", "0.5_f32 1500.5_f32"],
    ['v.or("0,5")', "0.5_f32 1500.5_f32"],
    ['match k { "a" => "1.500", _ => v }', "1.500_f32 1500.5_f32"],
    ['w.replace(",", ".")', "1.125_f32 2_f32"],
  ])
    standalone(`${GERMAN}, #rows { #({${value}}_f32) }`, expected, "k;v;w\na;;1,125\nb;1.500,5;2\n");
  standalone(`${GERMAN}, compute(c = 1.125), #each { #({c}_f32) }`, "1.125_f32", "k;v\na;1\n");
});

test("a mark that could mean either is named wherever its number counts", () => {
  const table = "k;v\na;1.200\nb;2.500\nc;900\n";
  const codesOf = (rest, rows) => codes(`${SEMICOLONS}, ${rest}`, rows);
  for (const marked of [
    "{ #({sum(«v»)}_f64) }",
    "{ #({max(«v»)}_u32) }",
    '#rows(«v» < 1000) { #("{k}") }',
    'filter(«v» < 1000), #rows { #("{k}") }',
    '#each order_by(«v») { #("{k}") }',
  ]) {
    const { fixed } = only("not-a-number", `${SEMICOLONS}, ${marked}`, table);
    assert.deepEqual(run(fixed[0], table).findings, []);
    assert.deepEqual(codesOf(marked.replace(/[«»]/g, ""), `${table}d;0.25\n`), []);
  }
  assert.deepEqual(codesOf("#rows(v < 1000) { #({v}_f32) }", table), ["bad-number"]);
  assert.deepEqual(codesOf("#rows { #({index()} * {v}) }", table), ["bad-number"]);
  assert.deepEqual(codesOf('#rows(v != "") { #("{v}") }', table), []);
});

test("hex digits are not taken for a power of ten", () => {
  only("bad-value", "#rows { #('{}', v.«to_char()») }", "v\n1E03\n");
  standalone("#rows { #('{}', v.to_char()) }", "'ḃ'", "v\n0x1E03\n");
  const { text, findings } = run(call('#each order_by(v) { #("{v}") }'), "v\n00E9\n1E03\n0041\n2010\n");
  assert.deepEqual(
    [text.match(/\w{4}/g), findings.map(({ code }) => code)],
    [["0041", "00E9", "1E03", "2010"], ["not-a-number"]],
  );
});

test("one table with semicolons makes the mark unsure in a whole list", () => {
  const tables = { "a.csv": "k,v\na,7\n", "b.csv": "k;v\nb;1.200\n" };
  const { findings } = run('csv_template!(["a.csv", "b.csv"], #rows { #({v}_f32) });', tables);
  assert.deepEqual(
    findings.map(({ code }) => code),
    ["table-guess", "bad-number"],
  );
});
