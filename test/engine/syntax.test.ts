import assert from "node:assert/strict";
import { test } from "node:test";
import { call, DIALECTS, expands, only, PLANETS, run, tokens } from "./fixture";

for (const dialect of DIALECTS) {
  for (const marked of [
    "{ «#eahc» { #({name}) } #else { a } }",
    "{ «#find» { #({name}) } }",
    "#each«()» { #({name}) }",
    "#each(kind «=» 1) { #({name}) }",
    "#each(kind == «rocky») { #({name}) }",
    "#each(kind == «)» { #({name}) }",
    "#each(kind«)» { #({name}) }",
    "#each { #ident«(name)» }",
    "#each { #ident(«{}») }",
    "#each { #ident(«{first name}») }",
    '#each { «#"a"» }',
    '#each { #("«{»name") }',
    "{ a «#else» { b } }",
    "#each { a } «#»each { b }",
    "#each { #ident«(»{name} }",
    "#each { a «]» }",
    "pivot(«name».., k, v), #each { #({k}) }",
    "{\n    #each «{»\n        #({name})\n}",
    '{\n    #each {\n        #(«"{name}»),\n        #("{kind}"),\n    }\n}',
    '#each(kind == «"rocky») {\n    #({name})\n}',
  ]) {
    test(`${dialect}: one syntax error in ${JSON.stringify(marked)}`, () =>
      void only("syntax", marked, PLANETS, dialect));
  }

  test(`${dialect}: misplaced #else, substitutions and calls have their own errors`, () => {
    only("having-else", "#each { #having(moons == 0) { a } «#else» { b } }", PLANETS, dialect);
    only("top-level-else", "#each { a } #else { «#({name})» }", PLANETS, dialect);
    only("nested-call", '{ «csv_template»!("t.csv", #each { #({name}) }) }', PLANETS, dialect);
  });

  test(`${dialect}: a broken call does not hide the mistakes of the next`, () => {
    const { findings } = run(`${call("#each { #ident({name} }")}\n${call("#each { #({nmae}) }")}`, PLANETS, dialect);
    assert.deepEqual(
      findings.map(({ code }) => code),
      ["syntax", "unknown-column"],
    );
  });

  test(`${dialect}: a missing table is the only error`, () => {
    const { findings } = run('csv_template!("no.csv", #each { #({x}) });', PLANETS, dialect);
    assert.deepEqual(
      findings.map(({ code, marked }) => [code, marked]),
      [["table-missing", '"no.csv"']],
    );
  });

  test(`${dialect}: calls are found in any brackets and under any path, but not in comments or strings`, () => {
    const body = '"t.csv", #find(moons == 2) { #({name}) }';
    const { text } = run(
      `// csv_template!(x)\nf("csv_template!()", ::csv_codegen::csv_template![${body}], csv_template! {${body}});`,
      PLANETS,
      dialect,
    );
    assert.equal(text, '// csv_template!(x)\nf("csv_template!()", Mars, Mars);');
  });

  test(`${dialect}: version 0.1 expands, with a warning`, () => {
    const { text, findings } = run(
      call('#for()( #ident({kind}) #for(rings != "")( #({rings}) ) #else ( 0 ); )'),
      PLANETS,
      dialect,
    );
    assert.equal(tokens(text), tokens("gas_giant 7; rocky 0;"));
    assert.deepEqual(findings[0].fixed, [
      call('#each { #ident({kind}) #each(rings != "") { #({rings}) } #else { 0 }; }'),
    ]);
  });
}

test("white space and comments may stand anywhere", () => {
  expands("# /* a */ each (moons /* b */ == 2) // c\n { # ident ( x { name } y ) }", "xmarsy");
});

test("a `#` that starts nothing passes through", () => {
  expands("{ #[a] (#b) # }", "#[a] (#b) #");
});

test("a mistake outside the calls is ours to report only in a template", () => {
  const source = `fn f( {}\n${call("#each { a }")}`;
  assert.deepEqual(
    run(source).findings.map(({ marked }) => marked),
    ["("],
  );
  assert.deepEqual(run(source, PLANETS, "crate").findings, []);
});

test("a call that depends on a macro argument gets what can be checked, and is not expanded", () => {
  const inMacro = (args) => `macro_rules! m { ($k:tt) => { csv_template!(${args}); } }`;
  const found = (args, dialect = "crate") =>
    run(inMacro(args), PLANETS, dialect).findings.map(({ code, severity }) => `${severity} ${code}`);
  for (const args of [
    "$k, #each { #({x}) }",
    '"t.csv", #find(name == $k) { #({moons}) }',
    '"t.csv", #each { #({$k}) }',
    '"t.csv", $k',
  ]) {
    assert.deepEqual(found(args), ["hint macro-argument"]);
    assert.equal(run(inMacro(args), PLANETS, "crate").text, inMacro(args));
    assert.deepEqual(found(args, "standalone"), ["error macro-argument"]);
  }
  assert.deepEqual(found('"t.csv", #find(nmae == $k) { a }'), ["error unknown-column", "hint macro-argument"]);
  assert.equal(
    run(inMacro('"t.csv", #find(moons == 2) { $k(#({name})); }'), PLANETS, "crate").text,
    "macro_rules! m { ($k:tt) => { $k(Mars); } }",
  );
});

test("template syntax outside a call draws a warning, unless another macro may own it", () => {
  const [{ code, fixed }] = run('csv_template("t.csv", #each { a });').findings;
  assert.deepEqual([code, fixed], ["likely-slip", [call("#each { a }")]]);
  assert.deepEqual(
    run("enum A { #each { B } }").findings.map(({ marked }) => marked),
    ["#each"],
  );
  assert.deepEqual(run("fn f() { quote! { fn #ident() {} } }").findings, []);
});

test("what only looks like a slip draws none", () => {
  const rust = 'format!("{name}"); #[error("{name}")] if a';
  expands(`{ ${rust} #find(moons == 2) { { b } } else { c } }`, `${rust} { b } else { c }`);
});
