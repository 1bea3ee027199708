// Keys that nearly match, in every place where two texts are compared; and what else a join changes in silence.
import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { call, codes, mended, only, run, tokens } from "./fixture";

/** The cell, the key that it misses, and what the message says of the difference. */
const SLIPS = [
  ["TCP", "tcp", /letter case/],
  ["36", "036", /leading zeros/],
  ["c5", "00c5", /leading zeros/],
  ["1.0", "1", /spelling of the number/],
  ["1 200", "1200", /spelling of the number/],
  ["1'200", "1200", /spelling of the number/],
  ["3.6E+01", "36", /spelling of the number/],
  ["tcp\x01", "tcp", /invisible character \(U\+0001/],
  ["0x10", "16", /spelling of the number/],
  ["カ\u3099", "ガ", /Unicode form.*U\+30AB U\+3099 against U\+30AC/],
  ["ＴＣＰ", "TCP", /Unicode form.*U\+FF34/],
  ["t\u200bcp", "tcp", /invisible character \(U\+200B against nothing\)/],
  ["☀\ufe0f", "☀", /invisible character \(U\+FE0F/],
  ["d’Or", "d'Or", /quote or dash \(U\+2019 against U\+0027\)/],
  ["Cafe\u0301", "café", /Unicode form.* and letter case/],
] as const;

const joined = (step, cells, keys, body = '{ #rows { #("{o.v}") } }') =>
  run(call(`${step}(o = "o.csv", k == o.k), ${body}`), { "t.csv": `k,n\n${cells}`, "o.csv": `k,v\n${keys}` });
const codesOf = ({ findings }) => findings.map(({ code }) => code);

describe("a key that nearly matches", () => {
  test("by leading zeros has a fix that keeps 0 apart from a blank", () => {
    const [cells, keys] = ["36,1\n,2\n0,3\n", "036,a\n000,zero\n"];
    const [fixed] = joined("left_join", cells, keys).findings[0].fixed;
    const { text, findings } = run(fixed, { "t.csv": `k,n\n${cells}`, "o.csv": `k,v\n${keys}` });
    assert.deepEqual([tokens(text), findings], ['"a" "" "zero" ;', []]);
  });

  for (const [cell, key, difference] of SLIPS) {
    const table = `k,n\n${cell},1\n${key},2\nother,3\n`;
    const literal = /^[1-9]\d*$/.test(key) ? key : `"${key}"`;
    test(`${JSON.stringify(cell)} is told from ${JSON.stringify(key)} everywhere`, () => {
      const [cells, keys] = [`other,1\n${cell},2\n`, `other,a\n${key},b\n`];
      const found = [
        ...joined("left_join", cells, keys).findings,
        ...joined("join", cells, keys).findings,
        only("near-match", `{ #rows(«k == ${literal}») { #({n}) } }`, table),
        only("near-match", `filter(«k != ${literal}»), { #rows { #({n}) } }`, table),
        only("near-match", `{ #rows { #({match k { «${literal}» => 1, _ => 0 }}) } }`, table),
        only("near-match", `{ #rows { #({«k == ${literal}»}) } }`, table),
        only("near-match", `{ #rows { #if(«[${literal}].contains(k)») { #({n}) } } }`, table),
        only("never-matches", `{ #rows(«k == "${key}"») { #({n}) } }`, `k,n\n${cell},1\nother,3\n`),
      ];
      assert.deepEqual([found[0].code, found[1].code], ["near-match", "join-no-match"]);
      for (const { message } of found) assert.match(message, difference);
    });
  }

  test("spaces keep their own code", () => {
    assert.deepEqual(codesOf(joined("left_join", "a,1\nx\u00a0y,2\n", "a,a\nx y,b\n")), ["stray-spaces"]);
    only("stray-spaces", '{ #rows { #({match k { «"a"» => 1, _ => 0 }}) } }', "k,n\na ,1\nb,2\n");
  });

  test("a key with a thousands separator misses the plain number", () => {
    for (const key of ["1,200.5", "1.200,5"])
      assert.deepEqual(codesOf(joined("left_join", "7,1\n1200.5,2\n", `7,a\n"${key}",b\n`)), ["near-match"]);
  });

  test("a number misses a cell with a leading zero", () => {
    only("near-match", "{ #rows(«k == 36») { #({n}) } }", "k,n\n036,1\n36,2\n");
  });

  test("one of two keys is enough", () => {
    const tables = { "t.csv": "a,b\nx,1\nx,2\n", "o.csv": "a,b,v\nx,1,p\nx,02,q\n" };
    const { findings } = run(call('left_join(o = "o.csv", a == o.a && b == o.b), { #rows { #("{o.v}") } }'), tables);
    assert.deepEqual([findings[0].code, findings[0].linked], ["near-match", ["2", "02"]]);
  });

  test("the fixes make it match", () => {
    for (const [cell, key] of SLIPS.slice(0, 2)) {
      const tables = { "t.csv": `k,n\n${cell},2\n`, "o.csv": `k,v\n${key},b\n` };
      const fixed = run(joined("left_join", `${cell},2\n`, `${key},b\n`).findings[0].fixed[0], tables);
      assert.deepEqual([tokens(fixed.text), fixed.findings], ['"b" ;', []]);
    }
    const arms = (key) => `{ #rows { #({match k { «"${key}"» => 1, _ => 0 }}) } }`;
    assert.equal(mended("near-match", arms("tcp"), "k\nTCP\nudp\n"), "1 0");
    assert.equal(mended("near-match", arms("036"), "k\n36\n7\n"), "1 0");
    assert.equal(mended("near-match", '{ #rows(«k != "Tcp"») { #({k}) } }', "k\nTCP\nTcp\nudp\n"), "udp");
  });

  test("is no slip where the table or the template shows that the difference is meant", () => {
    const names =
      "k\n" + ["Aacute", "Eacute", "Oacute", "Uacute"].map((one) => `${one}\n${one.toLowerCase()}\n`).join("");
    for (const [body, table] of [
      ['#rows(k == "m") { #({k}) }', "k\nm\nM\n"],
      ['#rows(k == "aacute") { #({k}) }', names],
      ['#rows(k == "1.1") { #("{k}") }', "k\n1.1\n1.10\n"],
      ['#rows(k == "m2") { #("{k}") }', "k\nm2\nm²\n"],
      ['#rows(k == "tcp") { 1 } #rows(k == "TCP") { 2 }', "k\ntcp\nTCP\n"],
      ['#rows { #({match k { "r" => 1, "R" => 2, "w" => 3, _ => 0 }}) }', "k\nr\nR\nW\n"],
    ])
      assert.deepEqual(codes(`{ ${body} }`, table), [], body);
    assert.deepEqual(codesOf(joined("left_join", "a,1\nB,2\n", "a,x\nA,y\nb,z\n")), []);
  });

  test("a char that is two says which", () => {
    assert.match(only("bad-literal", "{ #rows { «#('{k}')» } }", "k\n☀\ufe0f\n").message, /\(U\+2600 U\+FE0F\)/);
  });
});

describe("a blank key", () => {
  test("that meets the other table's blank key is a warning, with a fix", () => {
    for (const step of ["join", "left_join"]) {
      const { findings, text } = joined(step, "a,1\n,2\n", "a,5\n,12\n");
      assert.deepEqual([tokens(text), codesOf({ findings })], ['"5" "12" ;', ["blank-key"]]);
      const fixed = run(findings[0].fixed[0], { "t.csv": "k,n\na,1\n,2\n", "o.csv": "k,v\na,5\n,12\n" });
      assert.deepEqual([tokens(fixed.text), fixed.findings], ['"5" "" ;', []]);
    }
  });

  test("is quiet without such a partner, and as one part of a key", () => {
    assert.deepEqual(codesOf(joined("left_join", "a,1\n,2\n", "a,5\n")), []);
    const tables = { "t.csv": "a,b\nx,\n", "o.csv": "a,b,v\nx,,p\n" };
    assert.deepEqual(codesOf(run(call('join(o = "o.csv", a == o.a && b == o.b), { #({o.v}) }'), tables)), []);
  });
});

describe("a row of the other table that stands twice", () => {
  const twice = (body, keys = "a,5\nb,6\na,5\n") => joined("join", "a,1\nb,2\n", keys, body);

  test("is a warning where it is added, counted or printed", () => {
    for (const body of ["{ #({sum(n)}) }", "{ #({count()}) }", "{ #rows { #({k}) } }"]) {
      const [finding, ...others] = twice(body).findings;
      assert.deepEqual([finding.code, finding.linked, others], ["repeated-row", ["a,5", "a,5"], []]);
      assert.match(finding.message, /line 4 of o\.csv repeats the one on line 2 of o/);
    }
  });

  test("is one too if only spaces tell the two apart", () => {
    assert.deepEqual(codesOf(twice("{ #({sum(n)}) }", "a,5\nb,6\na,5 \n")), ["repeated-row"]);
  });

  test("is quiet where that makes no difference, and in a list of things", () => {
    for (const body of ["{ #each { #({k}) #({o.v}) } #({max(n)}) #({count(k)}) }", "unique_by(k), { #({sum(n)}) }"])
      assert.deepEqual(codesOf(twice(body)), [], body);
    assert.deepEqual(codesOf(twice("{ #({sum(o.v)}) }", "a,5\na,5\nb,6\nb,7\n")), []);
  });
});

describe("count() after left_join", () => {
  const [cells, keys] = ["a,1\nb,1\n", "a,5\na,6\n"];
  const counting = (body, other = keys) => joined("left_join", cells, other, `{ ${body} }`);

  test("is a warning where it takes a row of blanks for a match", () => {
    for (const other of [keys, "a,5\n"])
      for (const count of ["count()", "count(o.v)"])
        assert.deepEqual(codesOf(counting(`#each { #({k}) #({${count}}) }`, other)), ["counted-blank"], count);
    const { fixed } = counting("#each { #({k}) #({count()}) }").findings[0];
    const { text, findings } = run(fixed[0], { "t.csv": `k,n\n${cells}`, "o.csv": `k,v\n${keys}` });
    assert.deepEqual([tokens(text), findings], ["a 2 b 0 ;", []]);
  });

  test("is quiet where it counts rows", () => {
    for (const [body, other] of [
      ["#({count()})", keys],
      ['#each { const #CONST({k}): [&str; #({count()})] = [#rows { #("{o.v}"), }]; }', keys],
      ['#each(o.v != "") { #({k}) #({count()}) }', keys],
      ["#each { #({n}) #({count()}) }", "a,5\n"],
    ])
      assert.deepEqual(codesOf(counting(body, other)), [], body);
  });
});
