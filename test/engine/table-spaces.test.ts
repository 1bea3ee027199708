import assert from "node:assert/strict";
import { test } from "node:test";
import { codes, mended, standalone } from "./fixture";

test("spaces that the template makes are not stray, while those of a cell are", () => {
  const table = "name,code,pair\nbig dog,20,a; b\n";
  for (const [body, result] of [
    ['#("{name:>9}") #("{name:9}")', '"  big dog" "big dog  "'],
    ['#("{}", code.from_hex().to_char())', '" "'],
    ['#("{}", format!(" {name}"))', '" big dog"'],
    ['#("{}", if code > 1 { " x" } else { "" })', '" x"'],
    ['#items(c in pair.chars()) { #("{c}") }', '"a" ";" " " "b"'],
  ])
    standalone(`#rows { ${body} }`, result, table);
  assert.deepEqual(codes('#rows { #("{}", pair.after(";").to_uppercase()) }', table), ["stray-spaces"]);
  assert.deepEqual(codes('#rows { #("{name:9}") }', "n,name\n1, dog\n"), ["stray-spaces"]);
});

test("a row of quoted white space is a row", () => {
  standalone("#rows { #('{ch}') }", String.raw`'a' ' ' '\t' 'b'`, 'ch\na\n" "\n"\t"\n \n""\nb\n');
  standalone('#rows { #("{a}") #("{b}") }', '"" " " "x" "y"', 'a,b\n," "\n"",""\nx,y\n');
  standalone('options(header = ["ch"]), #rows { #("{ch}") }', '" " "a"', '" "\na\n');
  standalone('options(trim = true), #rows { #("{ch}") }', '"a" " "', 'ch\na\n  " "  \n');
});

test("`#option` of a text takes quoted white space for content, and bare white space for a blank", () => {
  const table = 'name,sep\nspace," "\ntab,"\t"\nslip, \nnone,\nempty,""\n';
  for (const prefix of ["", "b", "c"]) {
    const expected = String.raw`Some(${prefix}" ") Some(${prefix}"\t") None None None`;
    standalone(`#rows { #option(${prefix}"{sep}") }`, expected, table);
  }
  standalone("#rows { #option({sep}_u8) }", "None None None None None", table);
  standalone('#rows { #option("{}", sep.trim()) }', "None None None None None", table);
});

test("spaces draw no warning in quotes that are there for them alone", () => {
  standalone('#rows { #("{text}") }', '"Name: "', 'key,text\nask,"Name: "\n');
  standalone('#rows { #("{text}") }', '"Name "', '"key","text"\n"ask","Name "\n', ["stray-spaces"]);
  standalone('#rows { #("{text}") }', '"Doe, J. "', 'key,text\nask,"Doe, J. "\n', ["stray-spaces"]);
});

test("`trim = true` takes all white space, and only outside quotes", () => {
  for (const space of "\u00a0\u2009\u202f\u3000") {
    const table = `a${space},b\n${space}x${space} ,${space}" y"${space}\n${space},${space}\n`;
    standalone('options(trim = true), #rows { #("{a}") #("{b}") }', '"x" " y"', table);
  }
  standalone('#rows { #("{b}") }', String.raw`"y\u{a0}"`, "a, b\nx, y\u00a0\n", ["stray-spaces"]);
});

test("a stray space in a header does not trim a text in silence", () => {
  for (const header of ["key,text ", "key ,text", " key,text", "key, text", "key\t,text "])
    assert.equal(mended("stray-spaces", '#rows { «#("{text}")» }', `${header}\nask,Name: \nb,x\n`), '"Name: " "x"');
});

test("a table that is aligned draws no warning, nor one whose printed texts stay as they are", () => {
  for (const table of [
    "key, text\na, x\nb, y\n",
    "key  ,text\nabcde,x \nfghij,y\n",
    "key ,text\na ,x\nbb ,y \n",
    "key,  text\na  ,     x\nb  ,     y\n",
    "key, text, n\na,x ,1\nb,y,2\n",
    "key,text \na ,x\nb,y\n",
  ])
    standalone('#rows { #("{text}") }', '"x" "y"', table);
  standalone("#rows { #({n}_u8) }", "1_u8 2_u8", "key,n \na, 1\nb,2\n");
});
