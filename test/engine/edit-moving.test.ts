// Where each kind of edit of an expansion goes. That a proposal is right is for test/generate/edit-move.test.ts to show.
import assert from "node:assert/strict";
import { test } from "node:test";
import fc from "fast-check";
import { sourceEdits } from "../../shared/src/queries/edit-moving";
import { hunksBetween } from "../../shared/src/text/diff";
import { applyEdits, sliceOf } from "../../shared/src/text/span";
import { finish } from "../../shared/src/text/steps";
import { run } from "./fixture";

const TABLE = 'name,kind,code,note\nnot found,client,404,Gone.\ndenied,client,403,"No, never."\nbusy,server,503,\n';
const TEMPLATE = `use crate::{Code, Kind};
use crate::Base;

csv_template!("t.csv", {
    #rows {
        #doc("{note}")
        pub const #CONST(ERR_{name}): Code = Code::new(#({code}i16));
    }
    #each { pub struct #Type({kind}); }

    pub fn find(code: i16) -> Option<Code> {
        match code {
            #rows { #({code}) => Some(make(#("E: {kind}"), 1)), }
            _ => None,
        }
    }

    pub const ALL: &[u8] = &[#rows { 1, }];
    pub const WORST: i16 = #find(name == "busy") { #({code}) };
});
`;

type Change = [string | RegExp, string];

function changed(text: string, changes: Change[]): string {
  return changes.reduce((result, [from, to]) => {
    const next = result.replaceAll(from, to);
    assert.notEqual(next, result, `${String(from)} is not there`);
    return next;
  }, text);
}

function moved(changes: Change[], reading = "words", template = TEMPLATE, table = TABLE) {
  const { analysis, text, diagnostics } = run(template, table);
  assert.ok(text, diagnostics[0]?.message);
  const edited = changed(text, changes);
  const edits = finish(sourceEdits({ ...analysis, file: "t.csvt" }, edited, reading));
  if ("reason" in edits) return `${sliceOf(edited, edits.span)}: ${edits.reason}`;
  const of = (file) => edits.filter((edit) => edit.file === file);
  return { template: applyEdits(template, of("t.csvt")), table: applyEdits(table, of("t.csv")) };
}

/** The edit of the expansion, and those of the template and of the table. */
const MOVES: Record<string, [Change[], Change[] | "alike", Change[]?, string?]> = {
  "a renamed type": [[[/\bCode\b/g, "Status"]], "alike"],
  "a renamed type, with the imports sorted again": [
    [
      [/\bCode\b/g, "Zed"],
      ["use crate::{Zed, Kind};\nuse crate::Base;", "use crate::Base;\nuse crate::{Kind, Zed};"],
    ],
    [[/\bCode\b/g, "Zed"]],
  ],
  "a renamed function, with one arm reflowed": [
    [
      ["make(", "build("],
      ['Some(build("E: server", 1)),', '{\n Some(build(\n"E: server",\n1,\n))\n}'],
    ],
    [["make(", "build("]],
  ],
  "a renamed constant": [[["ERR_NOT_FOUND", "ERR_WAS_MISSING"]], [], [["not found", "was missing"]]],
  "a number, wherever it is printed": [[["403", "401"]], [], [["403", "401"]]],
  "a sign": [[["404", "-404"]], [], [["404", "-404"]]],
  "the name of a group": [
    [
      ["Client", "Caller"],
      ["E: client", "E: caller"],
    ],
    [],
    [["client", "caller"]],
  ],
  "a cell that a condition names": [[["ERR_BUSY", "ERR_FULL"]], [["busy", "full"]], [["busy", "full"]]],
  "a doc comment that needs quotes": [[["Gone.", 'Gone, \\"for good\\".']], [], [["Gone.", '"Gone, ""for good""."']]],
  "a prefix of all names": [[["ERR_", "E_"]], "alike"],
  "a suffix of all numbers": [[[/(\d)i16/g, "$1i32"]], [["}i16", "}i32"]]],
  "the fixed part of all strings": [[['"E: ', '"Error: ']], "alike"],
  "a further argument": [[[", 1)", ", 1, true)"]], "alike"],
  "an argument less": [[[", 1)", ")"]], "alike"],
  "a method on a value": [[[/("E: \w+")/g, "$1.into()"]], [['{kind}")', '{kind}").into()']]],
  "a call around a value": [
    [[/("E: \w+")/g, "wrap($1)"]],
    [['#("E: {kind}")', 'wrap(#("E: {kind}"))']],
    [],
    "punctuation",
  ],
  "a word less": [[["pub struct", "struct"]], "alike"],
  "an attribute on each item": [
    [["pub const ERR", "#[cfg(unix)]\npub const ERR"]],
    [["pub const #CONST", "#[cfg(unix)]\n        pub const #CONST"]],
  ],
  "an arm before the rows": [
    [["404 =>", '0 => Some(make("E: client", 1)),\n        404 =>']],
    [["#rows { #({code}) =>", '0 => Some(make("E: client", 1)),\n            #rows { #({code}) =>']],
  ],
  "an element after the rows": [[["1,]", "1, 2]"]], [["1, }]", "1, } 2]"]]],
  "an item between two blocks": [
    [["pub struct Client", "struct First;\npub struct Client"]],
    [["    #each", "    struct First;\n    #each"]],
  ],
  "an item at the end": [
    [[/\n$/g, "\n\nfn last() {\n    run();\n}\n"]],
    [["\n});\n", "\n\n    fn last() {\n        run();\n    }\n});\n"]],
  ],
  "a new import": [[["use crate::Base;", "use crate::Base;\nuse std::fmt;"]], "alike"],
  "a function less, with its block": [[[/pub fn find[^]*?\n}\n\n/g, ""]], [[/ {4}pub fn find[^]*?\n {4}}\n\n/g, ""]]],
};

for (const [name, [edit, ofTemplate, ofTable = [], reading]] of Object.entries(MOVES))
  test(`moves ${name}`, () => {
    const template = changed(TEMPLATE, ofTemplate === "alike" ? edit : ofTemplate);
    assert.deepEqual(moved(edit, reading), { template, table: changed(TABLE, ofTable) });
  });

test("says which change has no place, and why", () => {
  assert.equal(
    moved([["DENIED: Code", "DENIED: Other"]]),
    "Other: Only 1 of the 3 repetitions of line 7 of t.csvt changed in this way.",
  );
  assert.equal(
    moved([["ERR_DENIED", "Denied"]]),
    "Denied: No value of one cell makes `#CONST(ERR_{name})` in line 7 of t.csvt give `Denied`.",
  );
  assert.match(moved([[/403 =>.*/g, ""]]) as string, /Only 1 of the 3 repetitions of line 13/);
});

test("a change in each of many rows is one edit, and a long insertion beside them another", () => {
  const table = `name,code\n${Array.from({ length: 3000 }, (_, row) => `n${row},${row % 3}\n`).join("")}`;
  const template = 'csv_template!("t.csv", {\nmod a {\n#rows { const #CONST({name}): Old = #({code}); }\n}\n});\n';
  const items = Array.from({ length: 50 }, (_, index) => `\nconst X${index}: New = 1;`).join("");
  assert.deepEqual(
    moved(
      [
        ["Old", "New"],
        ["mod a {", `mod a {${items}`],
        ["N_7: New = 1", "N_7: New = 2"],
      ],
      "words",
      template,
      table,
    ),
    {
      template: changed(template, [
        ["Old", "New"],
        ["mod a {", `mod a {${items}`],
      ]),
      table: changed(table, [["n7,1", "n7,2"]]),
    },
  );
});

test("the hunks between two sequences turn one into the other", () => {
  const sequence = (maxLength) => fc.int32Array({ min: 0, max: 3, maxLength, size: "max" });
  const turns = (before, after) => {
    const [old, fresh] = [before.join(""), after.join("")];
    const hunks = finish(hunksBetween(before, after));
    assert.equal(
      applyEdits(
        old,
        hunks.map((hunk) => ({ span: hunk.before, text: sliceOf(fresh, hunk.after) })),
      ),
      fresh,
    );
    for (const { before, after } of hunks) assert.notEqual(sliceOf(old, before), sliceOf(fresh, after));
  };
  fc.assert(fc.property(sequence(12), sequence(12), turns), { numRuns: 3000 });
  fc.assert(fc.property(sequence(5000), sequence(5000), turns), { numRuns: 8 });
});
