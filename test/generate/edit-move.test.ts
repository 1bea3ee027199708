// A move is offered only if the moved sources generate the edited file, and always for an edit that a source can make.
// EDIT_RUNS=1000 makes a long search of it.
import assert from "node:assert/strict";
import { test, type TestContext } from "node:test";
import fc from "fast-check";
import { Project } from "../../server/src/host/files/project";
import { generate } from "../../server/src/host/generate/generate";
import { splitHeader } from "../../server/src/host/generate/header";
import { planMove } from "../../server/src/host/generate/move-edit";
import { applyEdits, finish, lex } from "../../shared/src/toolkit";
import { sandbox } from "../support/cli";
import { needs } from "../support/prerequisites";

const RUNS = process.env.EDIT_RUNS
  ? { numRuns: Number(process.env.EDIT_RUNS), endOnFailure: true }
  : { numRuns: 25, seed: 1 };

/** Each word in angle brackets is fixed text that a case may change. */
const ITEMS = [
  '#rows {\n#doc("{note}")\npub const #CONST(<ERR>_{name}): <Code> = <make>(#({code}), <extra>);\n}',
  "pub enum <Kind> {\n#each { #Type({kind}), }\n}",
  'pub fn <find>(code: <Code>) -> &\'static str {\nmatch code {\n#rows { #({code}) => <wrap>(#("<Error>: {name}"), <extra>), }\n_ => <other>(),\n}\n}',
  "#each { pub mod #ident({kind}) { pub const <ALL>: &[<Code>] = &[#rows { <make>(#({code})), }]; } }",
  "// <Remark>\npub static <LAST>: <Code> = <other>();",
];
const WORDS = ["ab", "gone", "x", "not found", "a word so long that rustfmt breaks each line that has it"];

const sources = fc.record({
  items: fc.shuffledSubarray(ITEMS, { minLength: 1 }),
  rows: fc.array(fc.tuple(fc.constantFrom(...WORDS), fc.constantFrom("client", "server")), {
    minLength: 1,
    maxLength: 4,
  }),
  lineEnd: fc.constantFrom("\n", "\r\n"),
  header: fc.constantFrom("digests", "plain"),
});
type Sources = typeof sources extends fc.Arbitrary<infer Value> ? Value : never;

function filesOf({ items, rows, lineEnd, header }: Sources, word = (name: string) => name) {
  const body = items.join("\n\n").replace(/<(\w+)>/g, (_, name) => word(name));
  const lines = rows.map(([name, kind], row) => `${name} ${"pqrs"[row]}o,${kind},${400 + row},"Row ${row}, at last."`);
  return {
    "a.csvt": `csv_template!("t.csv", {\n${body}\n});\n`.replaceAll("\n", lineEnd),
    "t.csv": ["name,kind,code,note", ...lines, ""].join(lineEnd),
    "csv-template.json": JSON.stringify({ header }),
  };
}

/** rustfmt may add and drop these. */
function wordsOf(text: string): string[] {
  return lex(text).flatMap(({ text }) => (",;{}".includes(text) ? [] : text.trim()));
}

function workshop(t: TestContext) {
  const box = sandbox(t, {});
  const template = box.path("a.csvt");
  const generated = async (files, force = true) => {
    box.write(files);
    const { state, message } = await generate(new Project(), template, { force });
    assert.match(state, /written|unchanged/, message);
    return box.read("a.rs");
  };
  /** Why the edit does not move. If it does, the sources must then give the edited file, and without force. */
  const obstacleTo = async (text: string) => {
    box.write({ "a.rs": text });
    const { outputs, files } = await planMove(new Project(), { outputs: [{ template, text }], readers: [] });
    if (outputs[0]?.obstacle) {
      assert.deepEqual(files, []);
      return outputs[0].obstacle;
    }
    const moved = files.map(({ file, lines, edits }) => [file.slice(box.root.length), applyEdits(lines.text, edits)]);
    await generated(Object.fromEntries(moved), false);
    const expansion = finish(new Project().check(template, box.read("a.csvt"))).template.expand().text;
    assert.deepEqual(wordsOf(expansion), wordsOf(splitHeader(text).body));
    return undefined;
  };
  return { generated, obstacleTo };
}

test("what a change of fixed text or of cells does to the output moves back", needs("rustfmt"), async (t) => {
  const { generated, obstacleTo } = workshop(t);
  const change = fc.record({
    word: fc.option(fc.nat()),
    longer: fc.constantFrom("2", "_X".repeat(20)),
    row: fc.option(fc.nat()),
    cell: fc.constantFrom<[RegExp, string]>([/^[^,]+/, "was missing"], [/4\d\d/, "-7"], [/Row/, 'A ""row""']),
  });
  const movesBack = fc.asyncProperty(sources, change, async (given, { word, longer, row, cell }) => {
    const words = given.items.join().match(/(?<=<)\w+(?=>)/g)!;
    const chosen = word === null ? undefined : words[word % words.length];
    // One name or literal cannot change in its fixed part and in its cell at once.
    fc.pre(row === null || (chosen !== "ERR" && chosen !== "Error"));
    const files = filesOf(given, (name) => (name === chosen ? name + longer : name));
    files["t.csv"] = files["t.csv"]
      .split("\n")
      .map((line, index) => (row !== null && index === 1 + (row % given.rows.length) ? line.replace(...cell) : line))
      .join("\n");
    const wanted = splitHeader(await generated(files)).body;
    const original = await generated(filesOf(given));
    assert.equal(await obstacleTo(original.slice(0, -splitHeader(original).body.length) + wanted), undefined);
  });
  await fc.assert(movesBack, RUNS);
});

test("any edit either moves so that the sources give it, or names a line", needs("rustfmt"), async (t) => {
  const { generated, obstacleTo } = workshop(t);
  const edit = fc.record({
    token: fc.nat(),
    isEverywhere: fc.boolean(),
    becomes: fc.constantFrom(
      "",
      "Other",
      "OTHER",
      "other",
      "7",
      '"text"',
      "$&_b",
      "-$&",
      "f($&)",
      "$&.g()",
      "$& // Why.\n",
    ),
  });
  const seen = { moved: 0, refused: 0 };
  const isSound = fc.asyncProperty(sources, fc.array(edit, { minLength: 1, maxLength: 2 }), async (given, edits) => {
    const original = await generated(filesOf(given));
    let { body } = splitHeader(original);
    const top = original.slice(0, -body.length);
    for (const { token, isEverywhere, becomes } of edits) {
      const tokens = lex(body).filter(({ text }) => /\w/.test(text));
      const chosen = tokens[token % tokens.length];
      const places = isEverywhere ? tokens.filter(({ text }) => text === chosen.text) : [chosen];
      body = applyEdits(
        body,
        places.map((span) => ({ span, text: span.text.replace(/.+/s, becomes) })),
      );
    }
    const obstacle = await obstacleTo(top + body);
    seen[obstacle ? "refused" : "moved"]++;
    if (!obstacle) return;
    const line = Number(/^Line (\d+) cannot move into its source\. \S/.exec(obstacle)?.[1]);
    assert.ok(line > 1 && line <= (top + body).split("\n").length, obstacle);
  });
  await fc.assert(isSound, RUNS);
  assert.ok(seen.moved > 2 && seen.refused > 2, JSON.stringify(seen));
});
