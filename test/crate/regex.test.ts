// Patterns against the real `regex` crate. REGEX_RUNS and REGEX_SEED make a longer or another run.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import path from "node:path";
import { describe, test } from "node:test";
import fc from "fast-check";
import { Pattern } from "../../shared/src/cells/patterns";
import { needs } from "../support/prerequisites";
import { askRegex, type RegexCase } from "./regex-oracle";

const words = (text: TemplateStringsArray) => text.raw[0].trim().split(/\s+/);
const OPERANDS = [
  ...words`a b A k é ß σ 1 - , : _ } ] & ~ # 😀 . ^ $ \A \z \b \B \d \D \s \S \w \W \n \t \- \# \. \\ \{ \' \x41 \x{e9}
    \u00e9 \U{1F600} \pL \PL \p{Lu} \P{Ll} \p{Greek} \p{sc=Greek} \p{gc:Nd} \p{Lowercase} [ab] [^a] [a-k] []-a] [^]a]
    [-a] [--a] [a-] [a-c-k] [+--] [\d\-] [\D1] [^\S\n] [^\w] [[:alpha:]] [[:^upper:]1] [:alpha:] [\P{Lu}] [^\p{Ll}]`,
  ...[" ", "\\ ", "\n", "[a b]", "[ ^a]", "[a - c]", "[#\n]a]"],
];
const REPETITIONS = [...words`* + ? *? +? ?? {2} {0} {1,} {0,2} {1,2}? {02}`, "{1, 2}", "{ 2 }", "{1, }", "{2} ?"];
const OPENERS = words`( ( ( (?: (?<n> (?P<é.m> (?i: (?x: (?-x: (?s: (?U: (?m: (?iu-s:`;
const FLAGS = words`(?i) (?x) (?m) (?s) (?U) (?-i) (?u)`;
const ODD = words`( ) [ [^ { {,2} {2,1} {1001} | \ \1 \101 \0 \e \Z \Q \C \é \< \b{end} \x4 \x{} \x{d800} \x{110000} \p \p{ \pl
  \p{^L} \p{Letter} \p{Cs} \p{sc=Lu} \p{gc=Greek} \p{scx=Greek} \p{sc!=Greek} (?) (?-) (?ii) (?i-i) (?-u) (?R) (?=a) (?<!a)
  (?#a) (?P=n) (?<1> (?<> && -- ~~ [:word:] [:no:] \d- -\d`;
const CHARACTERS = [..."aabbAkK\u212aéÉßẞσςΣ1٣-,:_]}{&#^ \n\r\u00a0😀‿"];
const REPLACEMENTS = [...words`<$0> <$1|$2|$3> $$1 $ $n $1a $01 \1`, "${n}a${é.m}", "${}", "${1", "${+1}", "${a b}"];

/** What only we refuse: a part of the message, and the words in which the manual lists it. */
const LISTED: [RegExp, string][] = [
  [/^`\[` inside a class/, "a class inside a class"],
  [/^`(?:&&|--|~~|\\W)` inside a class/, "`&&`, `--`, `~~` or `\\W` inside a class"],
  [/^`\\[pP][^]*` is not supported/, "`\\p{Letter}`"],
  [/directly after a repetition/, "`a**`"],
  [/counts above 1,000|too large/, "counts above 1,000"],
  [/^`\\(?:[<>]|b\{.*)` is not supported/, "`\\<`, `\\>` and `\\b{…}`"],
  [/^`\(\?(?:-u|R)\)`/, "`(?-u)` and `(?R)`"],
  [/takes hex digits without spaces|is no count/, "white space inside a number"],
];

const oneOf = (list: string[]) => fc.constantFrom(...list);
const { alternatives: wellFormed } = fc.letrec<{ alternatives: string; operand: string }>((tie) => ({
  operand: fc.oneof(
    { maxDepth: 2 },
    { weight: 2, arbitrary: oneOf(["a", "b", "."]) },
    { weight: 3, arbitrary: oneOf(OPERANDS) },
    {
      weight: 2,
      arbitrary: fc.tuple(oneOf(OPENERS), tie("alternatives")).map(([opener, inner]) => `${opener}${inner})`),
    },
  ),
  alternatives: fc
    .array(
      fc.array(
        fc.tuple(
          fc.option(oneOf(FLAGS), { freq: 2, nil: "" }).map((flag) => flag!),
          tie("operand"),
          fc.option(oneOf(REPETITIONS), { freq: 2, nil: "" }),
        ),
        { maxLength: 3 },
      ),
      { minLength: 1, maxLength: 2 },
    )
    .map((branches) =>
      branches.map((branch) => branch.flatMap((parts, index) => parts.slice(Math.min(index, 1))).join("")).join("|"),
    ),
}));
const soup = (units: string[]) => fc.string({ unit: oneOf(units), minLength: 1, maxLength: 5 });
const patterns = fc.oneof(
  { weight: 3, arbitrary: wellFormed },
  { weight: 1, arbitrary: soup([...OPERANDS, ...REPETITIONS, ...OPENERS, ...FLAGS, ...ODD]) },
  {
    weight: 1,
    arbitrary: fc
      .tuple(oneOf(["[", "[^", "(?x)[", "(?i)["]), soup([..."ak--]^ #[&", "\\d", "\\n"]))
      .map((parts) => `${parts.join("")}]`),
  },
);

/** The differences, and how many cases were compared and found a match. */
function compare(cases: RegexCase[]) {
  // Where only Rust asks for a `\`, the pattern means what it would with one.
  const fixed = cases.map((one) => {
    const ours = Pattern.of(one.pattern);
    const places = typeof ours === "string" ? [] : ours.syntax.unescaped;
    return {
      ...one,
      pattern: places.reduceRight((text, at) => `${text.slice(0, at)}\\${text.slice(at)}`, one.pattern),
    };
  });
  const answers = askRegex(fixed);
  const differences: string[] = [];
  let matched = 0;
  cases.forEach(({ pattern, text, replacement }, index) => {
    const [ours, theirs] = [Pattern.of(pattern), answers[index]];
    const differ = (...seen: unknown[]) => differences.push(JSON.stringify([pattern, text, replacement, ...seen]));
    if (typeof ours === "string") return theirs && !LISTED.some(([message]) => message.test(ours)) && differ(ours);
    if (!theirs) return differ("Rust refuses it");
    if (!ours.canJudge(text)) return;
    const { replaced, groups } = theirs;
    const first = ours.syntax.firstGroups.length > 0 ? ours.syntax.firstGroups : [0];
    const captured = groups.length > 0 ? (first.map((group) => groups[group]).find(Boolean) ?? "") : undefined;
    const seen = [ours.matches(text), ours.capture(text), ours.replaceAll(text, replacement)];
    const expected = [groups.length > 0, captured, replaced];
    if (JSON.stringify(seen) !== JSON.stringify(expected)) differ(seen, expected);
    matched += Number(groups.length > 0);
  });
  return { differences: differences.sort((a, b) => a.length - b.length).slice(0, 40), matched };
}

test("the manual lists each pattern that only we refuse", () => {
  const manual = readFileSync(path.join(__dirname, "../../docs/patterns.md"), "utf8").replace(/\s+/g, " ");
  for (const [, listed] of LISTED) assert.ok(manual.includes(listed), listed);
});

describe("a pattern gives what the regex crate gives, or a refusal that is listed", needs("cargo"), () => {
  test("each piece of syntax, on each character", () => {
    const pieces = [...OPERANDS, ...ODD, ...REPETITIONS.map((repetition) => `a${repetition}`)];
    const all = pieces.flatMap((piece) => [piece, `a${piece}`, `(?i)${piece}`, `(?x)${piece}`, `[${piece}]`]);
    const text = CHARACTERS.join("");
    const cases = all.flatMap((pattern) => [text, "aa b😀-"].map((text) => ({ pattern, text, replacement: "<$0>" })));
    const { differences, matched } = compare(cases);
    assert.deepEqual(differences, []);
    assert.ok(matched > cases.length / 4, String(matched));
  });

  test("random patterns, texts and replacements", () => {
    const texts = fc.array(fc.string({ unit: oneOf(CHARACTERS), maxLength: 6 }), { minLength: 3, maxLength: 3 });
    const samples = fc.sample(fc.tuple(patterns, texts, oneOf(REPLACEMENTS)), {
      numRuns: Number(process.env.REGEX_RUNS ?? 1500),
      seed: Number(process.env.REGEX_SEED ?? 1),
      unbiased: true,
    });
    const cases = samples.flatMap(([pattern, some, replacement]) =>
      [...some, "aabab"].map((text) => ({ pattern, text, replacement })),
    );
    const { differences, matched } = compare(cases);
    assert.deepEqual(differences, []);
    assert.ok(matched > cases.length / 4, String(matched));
  });
});
