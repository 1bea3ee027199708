import assert from "node:assert/strict";
import { describe, test } from "node:test";
import { withComments } from "../../shared/src/format/runs";
import { TokenList } from "../../shared/src/rust/token-list";
import { run } from "../engine/fixture";
import { needs } from "../support/prerequisites";
import { formatted, indented } from "./fixture";
import { SAMPLES } from "./samples";

/** With each run of white space as `space`, but for those that a formatter takes as meant. */
function respaced(text: string, space: string): string {
  const tokens = withComments(new TokenList(text));
  return tokens
    .map((token, index) => {
      const previous = tokens[index - 1];
      const gap = text.slice(previous?.end ?? 0, token.start);
      const isMeant =
        gap.includes("\n\n") ||
        [previous, token].some((one) => one?.text.startsWith("//")) ||
        (token.text === "#" && tokens[index + 1].text === "comment") ||
        (previous?.text === "," && token.kind === "close");
      return (gap === "" ? "" : isMeant ? gap.replaceAll(" ", "") || " " : space) + token.text;
    })
    .join("");
}

test("the samples are sound templates", () => {
  for (const sample of Object.values(SAMPLES)) {
    const errors = run(sample).diagnostics.filter(({ severity }) => severity === "error");
    assert.deepEqual(
      errors.map(({ message }) => message),
      [],
    );
  }
});

describe("with rustfmt", needs("rustfmt"), () => {
  for (const [title, sample] of Object.entries(SAMPLES)) {
    test(title, async () => {
      for (const text of [sample, respaced(sample, "  "), respaced(sample, "\n\t")])
        assert.equal(await formatted(text), sample);
    });
  }

  test("spaces are added inside directives, but not to fixed text or strings", async () => {
    assert.equal(
      await formatted('csv_template!("t.csv",#each(a==1&&b!="x  y"){const A:u8=# ( {a}+{ b } as u8 );});'),
      'csv_template!("t.csv", #each(a == 1 && b != "x  y") {\n    const A: u8 = #({a}+{b} as u8);\n});\n',
    );
  });

  test("a body that does not parse is indented, and the others are formatted", async () => {
    assert.equal(
      await formatted('csv_template!("t.csv",{\nfn f(){\nlet x = = 1;\n#rows{let y=#({a});}\n}\n});\nfn g( ){}'),
      'csv_template!("t.csv", {\n    fn f(){\n        let x = = 1;\n        #rows {\n            let y = #({a});\n        }\n    }\n});\nfn g() {}\n',
    );
  });

  test("a cell may be a visibility or an operator", async () => {
    assert.equal(
      await formatted('csv_template!("t.csv",#rows{#({v}) fn f( )->u8{1 #({op}) 2}});'),
      'csv_template!("t.csv", #rows {\n    #({v}) fn f() -> u8 {\n        1 #({op}) 2\n    }\n});\n',
    );
  });

  test("a file may be one expression", async () => {
    assert.equal(
      await formatted('& [ csv_template!("t.csv",{#rows{(#({a}),1),}}) ]'),
      '&[csv_template!("t.csv", { #rows { (#({a}), 1), } })]\n',
    );
  });

  test("`#[rustfmt::skip]` covers the directives under it", async () => {
    const skipped = "    #[rustfmt::skip]\n    const A: [u8; 3] = [1,  0,\n                        #rows{#({a}),}];\n";
    assert.equal(
      await formatted(`csv_template!("t.csv",{\n${skipped}const B:u8=1;});`),
      `csv_template!("t.csv", {\n${skipped}    const B: u8 = 1;\n});\n`,
    );
  });

  test("line ends, and what strings and comments hold, stay", async () => {
    assert.equal(
      await formatted('/* a  \r\n      b */\r\nconst A:&str="x \r\n   y";// c  \r\nfn f(){g()}'),
      '/* a  \r\n      b */\r\nconst A: &str = "x \r\n   y"; // c  \r\nfn f() {\r\n    g()\r\n}\r\n',
    );
  });

  test("a call stays below the comment that allows a code in it", async () => {
    const name = "A".repeat(50);
    const text = `// csv-template: allow(never-matches)\nconst ${name}: u8 = csv_template!("t.csv", { 0 #rows { + 1 } });\n`;
    assert.match(await formatted(text), /^const A+: u8 = csv_template!/m);
  });
});

describe("without rustfmt", () => {
  for (const [title, sample] of Object.entries(SAMPLES))
    test(`what is formatted stays: ${title}`, async () => assert.equal(await indented(sample), sample));

  test("lines are indented, and directives laid out", async () => {
    const expected = `csv_template!("t.csv", {
    fn f<T>(x:T)
    where
        T: Copy,
    {
        let y =
            x
            .clone();
        match y {
            #rows(a == 1) {
                #({a})=>1,
            }
        }
    }
});
`;
    const typed = expected.replace(/^ +/gm, "").replace("a == 1) {\n", "a==1){");
    assert.equal(await indented(typed), expected);
  });

  test("a file with a syntax error is left alone", async () => {
    for (const text of ['csv_template!("t.csv",{\n#eahc{ a }\n});', "fn f(){\n(\n}", 'csv_template!("t.csv",{#("a)});'])
      assert.equal(await indented(text), text);
  });
});
