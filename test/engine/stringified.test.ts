// test/real/stringify.test.ts holds the choice of cells to rustfmt and rustc.
import assert from "node:assert/strict";
import { test } from "node:test";
import { codes, mended, only } from "./fixture";

const TABLE = "v,Build No\n2.0.1-beta,007\n";

test("a cell that `stringify!` or `concat!` would spell otherwise is offered as a string", () => {
  for (const [code, expected] of [
    ["stringify!(«#({v})»)", '"2.0.1-beta"'],
    ["::core::stringify![«#({0})»]", '"2.0.1-beta"'],
    ["std::stringify!(«#({v.to_uppercase()})»)", '"2.0.1-BETA"'],
    ["stringify!(«#({v}+{build_no})»)", '"2.0.1-beta+007"'],
    ['concat!("b", «#({build_no})»)', 'concat ! ( "b" , "007" )'],
  ])
    assert.equal(mended("stringified-cell", `#rows { ${code} }`, TABLE), expected);
  assert.deepEqual(only("stringified-cell", "#rows { stringify!(f(«#({v})»)) }", TABLE).fixed, []);
  only("stringified-cell", "{ stringify!(#rows { f(«#({v})»), }) }", TABLE);
});

test("a cell that keeps its spelling draws no warning", () => {
  for (const code of ["f(#({v}))", "stringify!(version #({v}))", "stringify!(#({build_no}))", "concat!(f(#({1})))"])
    assert.deepEqual(codes(`#rows { ${code} }`, TABLE), [], code);
  assert.deepEqual(codes('#rows(v == "x") { stringify!(#({v})) }', `${TABLE}x,1\n`), []);
  assert.deepEqual(codes("#each { stringify!(#({v})) }", TABLE, "crate"), []);
});
