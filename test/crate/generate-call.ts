// Random calls. A part of a call is a function of the table, so that conditions can name cells that exist.
import fc from "fast-check";
import { cellLiteral } from "../../shared/src/cells/cell-literal";
import { stringLiteral } from "../../shared/src/rust/strings";
import { type Case, out } from "./case";
import { HEADERS, mostly, type Sheet, sheets } from "./generate-table";

type Part = fc.Arbitrary<(sheet: Sheet) => string>;

const TEXTS = [
  ...["x", "pub const", "=", ";", ",", "::", "->", "&", "<", "-", ".", "..", "!", "1", "1.", "'a", "'x'", "r#type"],
  ...[
    '"#({name})"',
    'r#"a"b"#',
    'b"x"',
    "#[inline]",
    "#![a]",
    "/// {name}\n",
    "/** d */",
    "//! d\n",
    "// #(\n",
    "/* } */",
  ],
];
export const ODD_SYNTAX = [
  ...["#", "# #", "#x", "#x y", "#1", '#"a"', "#'a", "#true", "#_", "#-1", "#else {}", "#()", "#(name)", "#{name}_f64"],
  ...["#{}", "#{1 + 1}", "#ident", "#ident{name}", '#Type("{name}")', "#({name} a b)", "#({name}{kind})", "#(_{name})"],
  ...[
    "#(fn{name})",
    "#({n}1)",
    "#({type})",
    "#({0})",
    '#({"name"})',
    "#({r#name})",
    "#(r#p{n})",
    "#({n} r#p)",
    "#({n},)",
  ],
  ...['#("x")', '#("{}")', '#("{{name}}")', '#("{name")', '#("}name{")', '#("{name} {kind}!")', '#("{ name }")', "$x"],
  ...[
    '#("{name:?}")',
    '#("{name/**/}")',
    '#("{name}"s)',
    '#(b"{name}")',
    '#("\\x7bname}")',
    "#rows {}",
    "#if(n == 9) {}",
  ],
  ...[
    "#each() {}",
    "#find {}",
    "#having {}",
    "#having(n == 9) {} #else {}",
    "#each(n) {}",
    "#each(n = 9) {}",
    "#each x",
  ],
  ...[
    "#each(n < 10) {}",
    "#each((n == 9)) {}",
    "#each(n == 9,) {}",
    "#each(n == 9 &&) { a }",
    "#each(n == 9 & n == 9) {}",
  ],
  ...[
    "#each(n == kind) {}",
    "#each(9 == 9) {}",
    "#each(!flag) {}",
    "#each in_file_order {}",
    "#each(n == 9)",
    "#each {} #else",
  ],
  ...[
    "#each(n==-9||-9!=n){a}",
    '#each(n == -"9") {}',
    "#each(true == flag) { a }",
    "#each {} #else {} #else {}",
    "1em",
  ],
  ...["#({nope})", "#each(nope != 1) { a }", "# /* c */ each /* c */ { # ( { n } ) }"],
];
const RANGES = ['"jan"..="mar"', '"jan"..', '"jan".."mar"', "5..=6", '6.."mar"', '"feb"..="feb"', '5..="mar"'];
const ODD_RANGES = [
  "..",
  "..=1",
  "..0",
  "5..5",
  '"mar"..="jan"',
  "5..8",
  "5..=8",
  "9..",
  '"Jan"..',
  "5..=",
  "0x5..",
  "5",
];

const fixed = (...texts: string[]): Part => fc.constantFrom(...texts).map((text) => () => text);
const sequence = (...parts: (Part | string)[]): Part =>
  fc
    .tuple(...parts.map((part) => (typeof part === "string" ? fixed(part) : part)))
    .map((all) => (sheet) => all.map((part) => part(sheet)).join(""));
const weighted = (...choices: [weight: number, part: Part][]): Part =>
  fc.oneof(...choices.map(([weight, arbitrary]) => ({ weight, arbitrary })));

/** Directives in pieces, put together at random. */
const SCRAPS = [
  ...[
    "#",
    "#",
    "#each",
    "#find",
    "#having",
    "#else",
    "#ident",
    "#Type",
    "#for",
    "x",
    "1",
    ";",
    '"s"',
    "'a",
    "true",
    "()",
  ],
  ...[
    "(n == 9)",
    "(n == 9)",
    "({kind})",
    "(p {kind} q)",
    '("{n}")',
    "{}",
    "{ a }",
    "{ #({n}) }",
    "{n}",
    "[a]",
    "/// d\n",
  ],
];
const scrambled: fc.Arbitrary<Case> = fc
  .array(fc.constantFrom(...SCRAPS), { minLength: 1, maxLength: 5 })
  .map((scraps) => ({ rest: out(scraps.join(" ")), table: "kind,n\nicy,9\n" }));

/** Any text as a table, with a call that prints every header and cell. */
const scribbled: fc.Arbitrary<Case> = fc
  .tuple(
    fc.constantFrom("", "a\n", "a,b\n", "a,b\r\n1,"),
    fc.string({ unit: fc.constantFrom(...'ab1,,"""\n\n\r ;\t#\ufeff'), maxLength: 9 }),
  )
  .map((parts) => ({ rest: `pivot(.., k, v), #each ${out('#("{k}") #("{v}")')}`, table: parts.join("") }));

/** From tame calls to those with much that is out of the ordinary. */
export const cases: fc.Arbitrary<Case> = fc.oneof(
  ...[0, 0, 0.3, 1, 3].flatMap((oddness) => [
    { weight: 4, arbitrary: casesOf(oddness, false) },
    { weight: 2, arbitrary: casesOf(oddness, true) },
  ]),
  { weight: 1, arbitrary: scrambled },
  { weight: 2, arbitrary: scribbled },
);

function casesOf(oddness: number, hasPivot: boolean): fc.Arbitrary<Case> {
  const condition = conditions(oddness, hasPivot);
  const leaf = mostly(
    weighted([2, fixed(...TEXTS)], [3, substitutions(oddness, hasPivot)]),
    fixed(...ODD_SYNTAX),
    oddness,
  );
  const block = (body: Part, otherwise: Part): Part =>
    weighted(
      [6, sequence("#each ", body)],
      [5, sequence("#each(", condition, ") ", body)],
      [3, sequence("#each(", condition, ") ", body, " #else ", otherwise)],
      [2, sequence("#find(", condition, ") ", body, " #else ", otherwise)],
      [1, sequence("#find(", condition, ") ", body)],
      [2, sequence("#having(", condition, ") ", body)],
    );
  const list = (item: Part): Part =>
    fc
      .array(sequence(item, fixed(" ", " ", " ", "\n", "\r\n", "")), { minLength: 1, maxLength: 3 })
      .map((items) => (sheet) => items.map((part) => part(sheet)).reduce(joinApart));
  const content = (depth: number): Part => {
    if (depth === 0) return list(leaf);
    const inner = content(depth - 1);
    const body = sequence("{ ", inner, " }");
    const bracketed = weighted([1, sequence("(", inner, ")")], [1, sequence("[", inner, "]")], [1, body]);
    return list(weighted([6, leaf], [4, block(body, body)], [1, bracketed]));
  };
  const outermost = (part: Part): Part => part.map((body) => (sheet) => out(body(sheet)));
  const inside = weighted([2, content(1)], [3, content(2)], [1, content(3)]);
  const body = sequence("{ ", inside, " }");
  const root = weighted(
    [
      10,
      block(
        outermost(inside),
        outermost(weighted([10, fixed("none")], [4, block(body, fixed("{ none }"))], [1, content(1)])),
      ),
    ],
    [6, outermost(list(block(body, sequence("{ ", mostly(fixed("none"), content(1), 20), " }"))))],
    [1, outermost(inside)],
  );
  const range = mostly(fixed(...RANGES), fixed(...ODD_RANGES), 8 * oddness);
  const names = mostly(fixed("k, v"), fixed("v, k", "k, k", "k, n", "kind, v", "k, v,", "k"), 4 * oddness);
  const pivot = hasPivot ? sequence("pivot(", range, ", ", names, "), ") : "";
  const rest = sequence(pivot, root, mostly(fixed(""), fixed(",", " x", " #else {}"), oddness / 2));
  return fc.tuple(rest, sheets(oddness)).map(([part, sheet]) => ({ rest: part(sheet), table: sheet.text }));
}

/** Parts may touch, unless that would only make a reserved prefix such as `x#`. */
function joinApart(left: string, right: string): string {
  return /\w$/.test(left) && /^[\w#"']/.test(right) ? `${left} ${right}` : left + right;
}

function substitutions(oddness: number, hasPivot: boolean): Part {
  const columns = (...names: string[]) => mostly(fixed(...names), fixed(...HEADERS), 5 * oddness);
  const word = columns("name", "kind", "kind", ...(hasPivot ? ["k", "k"] : []));
  const number = columns("n", "jan", ...(hasPivot ? ["v", "v"] : []));
  const any = weighted([3, word], [3, number], [1, fixed("flag", "größe")]);
  const prefix = fixed("", "", "", "p_", "Pre", "é");
  const suffix = fixed("", "", "", "_s", "X", "_2");
  return weighted(
    [4, sequence(fixed("#ident(", "#CONST(", "#Type("), prefix, "{", word, "}", suffix, ")")],
    [3, sequence("#({", number, "}", fixed("", "", "_u8", "_f64", "i32", "e3"), ")")],
    [1, sequence("#(", prefix, "{", columns("kind", "flag", "größe"), "}", suffix, ")")],
    [3, sequence('#("', fixed("", "a ", "\\n", '\\"', "é\\u{301}"), "{", any, "}", fixed("", "!", "\\\\"), '")')],
    [1, sequence('#(r#"\\"{', any, '}"#)')],
    [1, sequence('#[doc = #("{', any, '}")]')],
  );
}

function conditions(oddness: number, hasPivot: boolean): Part {
  const asTheCrate = (cell: string) => cellLiteral(cell).spelling;
  const otherSpellings = [
    stringLiteral,
    stringLiteral,
    (cell: string) => `r##"${cell.replaceAll("\r", "")}"##`,
    (cell: string) => asTheCrate(cell.trim().toLowerCase()),
    ...['""', "9.0", "9u8", "- 2", "'a'", "true"].map((literal) => () => literal),
  ];
  const comparison: Part = fc
    .record({
      column: fc.constantFrom("kind", "kind", "n", "flag", ...HEADERS, ...(hasPivot ? [..."kkkkkkv"] : [])),
      operator: fc.constantFrom("==", "!="),
      spell: mostly(fc.constant(asTheCrate), fc.constantFrom(...otherSpellings), 12 * oddness),
      pick: fc.nat(),
      isMirrored: mostly(fc.constant(false), fc.constant(true), 15),
    })
    .map(({ column, operator, spell, pick, isMirrored }) => ({ headers, rows }) => {
      const cells =
        column === "k" ? headers.slice(5) : rows.map((row) => row[headers.indexOf(column === "v" ? "feb" : column)]);
      const literal = spell(cells[pick % cells.length] ?? "");
      return isMirrored ? `${literal} ${operator} ${column}` : `${column} ${operator} ${literal}`;
    });
  const further = sequence(fixed(" && ", " || "), comparison);
  return weighted(
    [6, comparison],
    [3, sequence(comparison, further)],
    [2, sequence(comparison, further, further)],
    [1, sequence(comparison, further, further, further)],
  );
}
