// An edit of an output or a draft, as a compiler suggests it, has one place in the template or none.
import assert from "node:assert/strict";
import { test } from "node:test";
import { printDocument } from "../../shared/src/print/document";
import { draftOf } from "../../shared/src/print/draft";
import { OutputMap } from "../../shared/src/print/output-map";
import { applyEdits } from "../../shared/src/text/span";
import { finish } from "../../shared/src/text/steps";
import { run } from "./fixture";

const SOURCE = `use std::fmt;
csv_template!("t.csv", {
    fn all() -> Vec<S> {
        #rows {
            let mut #ident({name}) = make(#("{kind}"), #({moons}) as u8);
        }
        vec![#rows { #("{name}"), }]
    }
});
`;

/** The text with the edit at `«…»`; what replaces that; and the change of the template, if there is one. */
const CASES = [
  ["use std::«fmt»;", "io", ["std::fmt", "std::io"]],
  ["Vec<«S»>", "Planet", ["<S>", "<Planet>"]],
  ["let «mut »saturn", "", ["let mut #", "let #"]],
  ['m«ak»e("gas', "ov", ["make", "move"]],
  ['"gas giant"«»,', ".into()", ['"{kind}")', '"{kind}").into()']],
  ['«»"gas giant"', "&", ['#("{kind}', '&#("{kind}']],
  ['«»"Venus"', "&", ['#("{name}', '&#("{name}']],
  ["«274 as u8»", "u8::from(274)", ["#({moons}) as u8", "u8::from(#({moons}))"]],
  ["274« as u8»", "", [" as u8", ""]],
  ["«274 as u8»", "18"],
  ["mut «saturn»", "titan"],
  ["mut «»saturn", "_"],
  ["mut sat«»urn", "_"],
  ["274«» as", "u8"],
  ['«"Venus", "Saturn"»', "1"],
] as const;

const { analysis } = run(SOURCE);
const expansion = printDocument(analysis, { mapsSource: true });
const draft = draftOf(analysis, 0)!;
const reflowed = `// Header.\n${expansion.text.replaceAll("make(", "make(\n  ").replaceAll("u8)", "u8,\n)")}`;
const MAPS = {
  expansion: [expansion.text, expansion.sourceMap],
  draft: [draft.text, draft.sourceMap],
  output: [reflowed, finish(OutputMap.of(expansion, reflowed))],
} as const;

for (const [name, [text, map]] of Object.entries(MAPS))
  test(`an edit of the ${name} goes to fixed text alone`, () => {
    for (const [marked, replacement, change] of CASES) {
      const pattern = marked.replace(/[()]/g, "\\$&\\s*").replace(", ", ",\\s+").replace("«", "(").replace("»", ")");
      const [start, end] = new RegExp(pattern, "d").exec(text)!.indices![1];
      const edit = map.templateEdit({ span: { start, end }, text: replacement });
      assert.equal(edit && applyEdits(SOURCE, [edit]), change && SOURCE.replace(change[0], change[1]), marked);
    }
  });
