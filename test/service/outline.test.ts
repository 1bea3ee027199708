import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { type DocumentSymbol, type Range, SymbolKind } from "vscode-languageserver-types";
import { outline } from "../../server/src/service/outline";
import { template } from "../fuzz/inputs";
import { editor } from "./fixture";

const KINDS = Object.fromEntries(Object.entries(SymbolKind).map(([name, kind]) => [kind, name]));

const WHOLE = `#![allow(dead_code)]
use std::fmt;
/// Outside.
pub(crate) const fn first<const N: usize>(f: impl Fn(), g: fn(u8)) -> impl Copy {
    static mut COUNT: *const u8 = 0;
    let union = const { 1 };
}
csv_template!("t.csv", {
    pub enum Planet {
        #rows { #[default] #Type({name}) = 1 << 2, }
        Other { size: u8 },
        Pair(u8, u8)
    }
    pub struct Moons<T> where T: Copy {
        pub map: HashMap<u8, fn() -> std::path::Path>,
        #rows { pub(crate) #ident({name}): #({kind}), }
    }
    impl<T> fmt::Display for Moons<T> where T: Copy {
        type Out = u8;
        #each { #({kind}) fn #ident(get_{name})() -> #find(a == 1) { u8 } #else { u16 } { fn inner() {} } }
    }
    trait Orbit { const DAYS: u8; fn period(&self); }
    mod empty;
    macro_rules! twice { () => { fn hidden() {} }; }
    const ALL: [u8; 2] = [#rows { 1, }];
});
`;

function symbolsOf(text: string, file = "a.csvt"): DocumentSymbol[] {
  return outline(editor({ [file]: text }).snapshot[0]);
}

function drawn(symbols: DocumentSymbol[], indent = ""): string[] {
  return symbols.flatMap(({ kind, name, children = [] }) => [
    `${indent}${KINDS[kind]} ${name}`,
    ...drawn(children, `${indent}  `),
  ]);
}

test("Rust items nest with calls and blocks", () => {
  assert.deepEqual(drawn(symbolsOf(WHOLE)), [
    "Function first",
    "  Constant COUNT",
    'Module csv_template!("t.csv")',
    "  Enum Planet",
    "    Array #rows",
    "      EnumMember #Type({name})",
    "    EnumMember Other",
    "      Field size",
    "    EnumMember Pair",
    "  Struct Moons",
    "    Field map",
    "    Array #rows",
    "      Field #ident({name})",
    "  Object impl<T> fmt::Display for Moons<T>",
    "    TypeParameter Out",
    "    Array #each",
    "      Method #ident(get_{name})",
    "        Array #find(a == 1)",
    "        Function inner",
    "  Interface Orbit",
    "    Constant DAYS",
    "    Method period",
    "  Module empty",
    "  Function twice",
    "  Constant ALL",
    "    Array #rows",
  ]);
  assert.deepEqual(symbolsOf(WHOLE)[0].range, { start: { line: 2, character: 0 }, end: { line: 6, character: 1 } });
});

test("in a Rust file, only the items inside calls are ours", () => {
  const text = 'fn a() {}\nimpl B {\n    csv_template!("t.csv", #each { fn #ident({c})() {} });\n}';
  assert.deepEqual(drawn(symbolsOf(text, "a.rs")), [
    'Module csv_template!("t.csv")',
    "  Array #each",
    "    Method #ident({c})",
  ]);
});

test("a half-typed item does not swallow the next", () => {
  const text = `csv_template!("t.csv", {
    pub const A: u8 =
    pub fn
    fn b(x: u8) ->
    #each {
        struct #Type({c}) {
            d: Vec<
            e: u8
        }
    }
    enum F {
        G
        H,
    }
    impl`;
  assert.deepEqual(drawn(symbolsOf(text)), [
    'Module csv_template!("t.csv")',
    "  Constant A",
    "  Function b",
    "  Array #each",
    "    Struct #Type({c})",
    "      Field d",
    "      Field e",
    "  Enum F",
    "    EnumMember G",
    "    EnumMember H",
    "  Object impl",
  ]);
});

/** VS Code drops the whole outline if one symbol breaks these rules. */
function assertSound(symbols: DocumentSymbol[], outer?: Range): void {
  const order = (a: Range["start"], b: Range["start"]): number => a.line - b.line || a.character - b.character;
  const isIn = (inner: Range, { start, end }: Range): boolean =>
    order(start, inner.start) <= 0 && order(inner.end, end) <= 0;
  for (const { name, range, selectionRange, children = [] } of symbols) {
    assert.notEqual(name.trim(), "");
    assert.ok(isIn(selectionRange, range) && isIn(range, outer ?? range), name);
    assertSound(children, range);
  }
}

test("at every keystroke, each symbol has a name and lies inside its parent", () => {
  for (let length = 0; length <= WHOLE.length; length++) assertSound(symbolsOf(WHOLE.slice(0, length)));
  fc.assert(
    fc.property(template, (text) => assertSound(symbolsOf(text))),
    { numRuns: 1000, seed: 1 },
  );
});

test("no depth of brackets overflows the stack", () => {
  assert.equal(JSON.parse(JSON.stringify(symbolsOf("mod a {".repeat(20_000))))[0].name, "a");
});
