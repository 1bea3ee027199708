// The map between template, cell and generated file must hold through the real rustfmt.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { describe, test } from "node:test";
import fc from "fast-check";
import { Alignment } from "../../shared/src/print/alignment";
import { printDocument } from "../../shared/src/print/document";
import { OutputMap } from "../../shared/src/print/output-map";
import { lex } from "../../shared/src/rust/lexer";
import { sliceOf } from "../../shared/src/text/span";
import { finish } from "../../shared/src/text/steps";
import { run } from "../engine/fixture";
import { SAMPLES } from "../generate/samples";
import { needs } from "../support/prerequisites";

/** `@` becomes a number that no other snippet of the template has. */
const SNIPPETS = [
  "#rows { use #ident({name}_x)::{z@, a@, #Type({name})}; }",
  "#rows { #[cfg(unix)] pub mod #ident({name}_m); /* about@ */ }",
  "#[derive(Debug,)] #[derive(Clone)] enum E@ { #rows { #Type({name}) = #({size}), } }",
  "fn f@(e: E) -> u32 { match e { #rows { | E::#Type({name}) => { #({size}) }, } _ => return 0, } }",
  'fn g@(e: u32) -> S { match e { #rows { #({size}) => a_rather_long_function_name@(#("{name}"), second_argument_of_the_call, 1), } } }',
  'const A@: &[S] = &[#rows { S { size: size, value: ((#({size}))), tags: vec!(#("{kind}"),) }, }];',
  "#each { pub(in crate) mod #ident({kind}) { #rows { pub const #CONST({name}): (u32,) = (#({size}),); } } }",
  "#rows { extern fn #ident({name})() where { let c@ = |x| { x + #({size}) };; } // note@\n }",
  '#rows { #[doc = #("{name}")]\n/// Doc@.\nstatic #CONST({name}): [u8; 2] = [0, 0,]; }',
];
const STYLES = [
  "max_width=100",
  "max_width=45",
  "max_width=200,use_small_heuristics=Max",
  "hard_tabs=true,newline_style=Windows,use_field_init_shorthand=true",
  "match_block_trailing_comma=true,match_arm_leading_pipes=Always,merge_derives=false",
];
/** What rustfmt may write that the template has not. */
const ADDED = /^(?:[,;{}|]|"C")$/;

function formatted(text: string, style = STYLES[0]): string {
  const { stdout, stderr, status } = spawnSync("rustfmt", ["--edition", "2021", "--config", style], {
    input: text,
    encoding: "utf8",
  });
  assert.equal(status, 0, stderr + text);
  return `// @generated\n\n${stdout}`;
}

describe("the map through rustfmt", needs("rustfmt"), () => {
  test("leads each token to its own place in the template, and each value to its own cell", () => {
    const row = fc.record({ stem: fc.stringMatching(/^[a-z]{1,24}$/), kind: fc.constantFrom("ka", "kb", "kc") });
    const snippets = fc.array(fc.constantFrom(...SNIPPETS), { minLength: 1, maxLength: 6 });
    const rows = fc.array(row, { minLength: 1, maxLength: 12 });
    const property = fc.property(snippets, rows, fc.constantFrom(...STYLES), (snippets, rows, style) => {
      const body = snippets.map((snippet, index) => snippet.replaceAll("@", `${index}`)).join("\n");
      const source = `use outside::b; use outside::a;\ncsv_template!("t.csv", {\n${body}\n});\nfn last() {}\n`;
      const lines = rows.map(({ stem, kind }, index) => `${stem}q${index}q,${kind},${7000 + index}\n`);
      const table = `name,kind,size\n${lines.join("")}`;
      const expansion = printDocument(run(source, table).analysis, { mapsSource: true });
      const output = formatted(expansion.text, style);
      const map = finish(OutputMap.of(expansion, output));

      for (const token of lex(output).slice(1)) {
        const origin = map.originOf(token)!;
        const at = `${token.text} at ${token.start} in\n${output}`;
        const index = /q_?(\d+)_?q/i.exec(token.text)?.[1] ?? /^70(\d\d)$/.exec(token.text)?.[1];
        const written = sliceOf(source, origin.template);
        if (origin.isGuess) assert.match(token.text, ADDED, at);
        else if (index !== undefined || /^"?k[abc]"?$/.test(token.text)) {
          assert.match(written, /^#\w*\(/, at);
          assert.equal(origin.cells.length, 1, at);
          const [{ lines, span }] = origin.cells;
          assert.ok(token.text.toLowerCase().replaceAll("_", "").includes(sliceOf(table, span)), at);
          if (index !== undefined) assert.equal(lines.positionAt(span.start).line, Number(index) + 1, at);
          const back = map.producedAt(origin.template.start + 1, 1000);
          assert.ok(
            back.some(({ start, end }) => start === token.start && end === token.end),
            at,
          );
        } else if (token.text === "[" || token.text === "]")
          assert.match(written, token.text === "[" ? /^[[(]$/ : /^[\])]$/, at);
        else assert.equal(written, token.text, at);
      }
      // Fixed text is alike in every row, and must still go to the row that it was printed for.
      for (const match of output.matchAll(/const [A-Z]+Q_(\d+)_Q|70(\d\d) =>/g)) {
        const start = match[1] ? match.index : match.index + match[0].length - 1;
        const { row } = map.originOf({ start, end: start + 1 })!;
        assert.equal(row!.lines.positionAt(row!.span.start).line, Number(match[1] ?? match[2]) + 1, match[0]);
      }
    });
    fc.assert(property, { numRuns: Number(process.env.MAP_RUNS ?? 60), seed: Number(process.env.MAP_SEED ?? 1) });
  });

  for (const [name, sample] of Object.entries(SAMPLES)) {
    test(`finds every name and literal again: ${name}`, () => {
      const output = formatted(sample);
      const alignment = finish(Alignment.of(sample, output));
      const tokens = lex(output).slice(1);
      for (const token of tokens.filter(({ kind, text }) => !/^(?:punct|open|close)$/.test(kind) && text !== '"C"')) {
        const back = alignment.back(token)!;
        assert.equal(
          sliceOf(sample, back).replace(/\s/g, ""),
          token.text.replace(/\s/g, ""),
          output.slice(token.start),
        );
        assert.deepEqual(alignment.forth(back), { start: token.start, end: token.end, isGuess: false });
      }
    });
  }
});

test("after an edit of the output, what was typed has no origin and the rest keeps its own", () => {
  const before = Array.from({ length: 500 }, (_, index) => `const A${index}: u8 = 1;\n`).join("");
  const after = before.replace("const A7:", "fn typed() {}\nconst A7:").replace(/const A100:[^]*?(?=const A400:)/, "");
  const alignment = finish(Alignment.of(before, after));
  const spanOf = (text: string, word: string) => ({ start: text.indexOf(word), end: text.indexOf(word) + word.length });
  assert.equal(alignment.back(spanOf(after, "typed"))!.isGuess, true);
  for (const word of ["A6: u8", "A7: u8", "A99: u8", "A400: u8", "A499: u8 = 1;"])
    assert.deepEqual(alignment.back(spanOf(after, word)), { ...spanOf(before, word), isGuess: false });
});
