import assert from "node:assert/strict";
import { test } from "node:test";
import { only, standalone } from "./fixture";

const SIZES = "id,size,on\nb,10,TRUE\na,9,false\nd,,True\nc,9.0,no\nb,1e2,no\n";

test("a string matches a cell's text, and a boolean any letter case", () => {
  standalone('#rows(size == "9" || size == r"10") { #({id}) }', "b a", SIZES);
  standalone("#rows(on == true) { #({id}) }", "b d", SIZES);
  standalone('#rows(c == "St. John\'s" || c == "नमस्ते") { x }', "x x", "c\nSt. John's\nC#\nनमस्ते\n");
});

test("conditions have Rust's precedence, and parentheses", () => {
  standalone('#rows(id == "a" && size == 10 || id == "c") { #({id}) }', "c", SIZES);
  standalone('#rows(id == "b" && (size == 10 || id == "c")) { #({size}) }', "10", SIZES);
});

test("ordering is numeric against a number, and by bytes against a string", () => {
  standalone("#rows(size > 9) { #({size}) }", "10 1e2", SIZES);
  standalone("#rows(10 > size) { #({size}) }", "9 9.0", SIZES);
  standalone('#rows(size >= "9") { #({size}) }', "9 9.0", SIZES);
  standalone("#rows(n > 9007199254740992) { #({n}) }", "9007199254740993", "n\n9007199254740992\n9007199254740993\n");
});

test("ordering text against a number is an error, unless an earlier comparison guards it", () => {
  only("bad-number", "#rows(«n < 5») { x }", "n\n1\n-\n");
  standalone('#rows(n != "-" && n < 5) { x }', "x", "n\n1\n-\n");
});

test("groups keep the order of the file, or take another", () => {
  standalone("#each in_file_order { #({id}) }", "b a d c", SIZES);
  standalone("#each order_by(size) { #({id}) }", "a c b d", SIZES);
  standalone("#rows order_by(size desc, {0} desc) { #({id}) }", "b b c a d", SIZES);
  standalone("#each order_by(on) { #({id}) }", "b d a c", SIZES);
});

test("#rows neither merges nor sorts", () => {
  standalone("#rows { #({id}) }", "b a d c b", SIZES);
  standalone('{ #rows(id == "a" && size == 10) { x } #else { y } }', "y", SIZES);
});

const WORDS = "key,en,de\nyes,yes,ja\nno,no,\n";

test("conditions on a pivot's names work", () => {
  standalone(
    'pivot(1.., lang, text), #rows(text != "" && (lang == "de" || key == "no")) { #({text}) }',
    "ja no",
    WORDS,
  );
});

test("an inner block stays within the pivoted group", () => {
  standalone(
    'pivot(1.., lang, text), #each { #({lang}) [#each { #({key}) #find(text != "") { #({text}) } #else { - } }] }',
    "de [no - yes ja] en [no no yes yes]",
    WORDS,
  );
});

test("an empty pivot range is an error", () => {
  only("pivot-range", 'pivot(«"de"..="en"», k, v), #each { #({k}) }', WORDS);
});

test("options are checked", () => {
  only("bad-option", 'options(«delimeter» = ";"), #each { x }');
  only("bad-option", 'options(encoding = «"klingon"»), #each { x }');
  only("bad-option", "options(header_line = «0»), #each { x }");
  only("bad-option", 'options(decimal = ",", thousands = «","»), #each { x }');
});

test("a cell that makes a column of numbers sort as text draws a warning", () => {
  assert.deepEqual(only("not-a-number", "#rows order_by(«n») { a }", "n\n9\n10\n11-20\n").linked, ["11-20"]);
});

test("punctuation in a quoted name is meant", () => {
  only("unknown-column", '#rows { #({«"C++"»}) }', "lang,C\na,b\n");
  only("unknown-column", '#rows { #("{«v:?»}") }', "v\na\n");
  standalone('#rows { #({"price (eur)"}) #({"first name"}) }', "1 a", "Price(EUR),First_Name\n1,a\n");
});
