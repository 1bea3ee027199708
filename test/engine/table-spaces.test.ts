import { test } from "node:test";
import { standalone } from "./fixture";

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
