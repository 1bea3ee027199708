// What users may have written since 4ac2fa0. The first release rejects these, so they stand apart from its cases.
import type { Files } from "../support/cli";
import { call, type Mistakes, SMALL } from "./cases";

const TREES = `name,grove_id,height,tags,code,evergreen,mark
Scots pine (old),2,31.5,tall; resin,U+50,yes,P
silver birch,1,18,,0x42,no,B
yew,2,,slow;red berries;slow,59,Y,Y
`;
const eachTree = (...values: string[]): string =>
  call("trees.csv", `pub const ALL: &[&[&str]] = &[#rows { &[${values.map((value) => `#("{}", ${value})`)}], }];`);
const namesWhere = (condition: string, index: number): string =>
  `pub const LIST_${index}: &[&str] = &[#rows(${condition}) { #("{name}"), }];`;
const WORDS = 'pub const WORDS: &[(&str, &str)] = &[#rows { (#("{}", file()), #("{word}")), }];';

/** Each template here generates without an error. */
export const SHAPING: Files = {
  "trees.csv": TREES,
  "groves.csv": "id,Grove Name\n1,Brook\n2,Ridge\n",
  "keepers.csv": "grove;keeper\n2;Ida\n",
  "text.csvt": eachTree(
    'name.before("(").trim()',
    'name.after(" ")',
    "name.to_uppercase()",
    "name.to_lowercase()",
    'name.replace(" ", "+")',
    'code.trim_start_matches("U+")',
    'name.trim_end_matches(")")',
    'name.capture(r"(\\w+)")',
    'name.replace_regex(r"(\\w+) (\\w+)", "$2 $1")',
    'height.or("unknown")',
  ),
  "letter_case.csvt": eachTree(
    ...["snake", "kebab", "camel", "pascal", "constant"].map((style) => `name.to_${style}_case()`),
  ),
  "conversions.csvt": eachTree(
    "evergreen.to_bool()",
    "code.from_hex()",
    "code.from_hex().to_char()",
    'match mark { "P" | "Y" => "conifer", _ => name }',
  ),
  "totals.csvt": call(
    "trees.csv",
    `pub const GROVES: [(usize, u8, usize, [f32; 3]); #({count(grove_id)})] = [#each order_by(sum(height) desc) {
        (#({index()}), #({grove_id}), #({count()}), [#({min(height)}_f32), #({max(height)}_f32), #({sum(height)}_f32)]),
    }];`,
  ),
  "conditions.csvt": call(
    "trees.csv",
    [
      'name.contains("birch") || name.starts_with("y")',
      'name.ends_with(")")',
      'code.matches(r"^\\d+$")',
      "!tags.is_empty() && evergreen.to_bool()",
      "!(height == max(height))",
      "mark == code.from_hex().to_char()",
    ]
      .map(namesWhere)
      .join("\n    "),
  ),
  "steps.csvt": call(
    "trees.csv",
    "#rows { pub const #CONST({short}_{tag}): usize = #({index()}); }",
    'compute(short = name.before(" (")), filter(grove_id == 2), unnest(tag in tags.split(";")), unique_by(tag), ',
  ),
  "joins.csvt": call(
    "trees.csv",
    '#rows { pub const #CONST({name}): (&str, u8, &str) = (#("{}", grove."Grove Name"), #({grove.0}), #("{staff.keeper}")); }',
    'join(grove = "groves.csv", grove_id == grove.id), ' +
      'left_join(staff = "keepers.csv", options(delimiter = ";"), grove_id == staff.grove), ',
  ),
  "printing.csvt": call(
    "trees.csv",
    `#rows {
        #doc("*{name}* is \`{code}\`")
        pub mod #ident({name}) {
            pub const TAGS: &[&str] = &[#items(tag in tags.split(";")) { #("{tag}"), } #else { "none" }];
            pub const WORDS: &[&str] = &[#items(word in name.split_whitespace()) { #("{word}"), }];
            pub const KNOWN: (Option<f32>, Option<&str>) = (#option({height}_f32), #option("{tags}"));
            pub const MARKS: (char, u8, &[u8], &std::ffi::CStr) = (#('{mark}'), #(b'{mark}'), #(b"{mark}"), #(c"{mark}"));
        }
    }`,
  ),
  "words/de.csv": "word\nEibe\n",
  "words/fr.csv": "note,Word\nshort,if\n",
  "listed.csvt": `csv_template!(["words/fr.csv", "words/de.csv"], { ${WORDS} });\n`,
  "globbed.csvt": `csv_template!(glob("words/*.csv"), { ${WORDS} });\n`,
  "spaced.txt": "; planted in spring\noak   12  by the gate # leaning\nash\t7\n",
  "spaced.csvt": call(
    "spaced.txt",
    '#rows { pub const #CONST({name}): (u8, &str) = (#({age}), #("{place}")); }',
    'options(header = ["name", "age", "place"], delimiter = "whitespace", comment = ";", inline_comment = "#", rest = true), ',
  ),
  "bare.tsv": ' elm \t"Old" one\n',
  "bare.csvt": call(
    "bare.tsv",
    'pub const ELM: (&str, &str) = (#("{0}"), #("{1}"));',
    'options(header = false, delimiter = "\\t", quote = false, trim = true), ',
  ),
};

export const LATER_MISTAKES: Mistakes = {
  "join-no-match.csvt": [call("t.csv", "#each { #({o.a}) }", 'join(o = "t.csv", b == o.a), '), "a,b\n1,1\n2,3\n"],
  "duplicate-name.csvt": [call("t.csv", "#rows { struct #Type({family}); }")],
  "long-chain.csvt": [`const SUM: u32 = ${call("t.csv", "0 #rows { + #({a}) }")}`, `a\n${"1\n".repeat(1100)}`],
  "bad-value.csvt": [call("t.csv", "#each { #({name.to_bool()}) }")],
  "bad-literal.csvt": [call("t.csv", "#each { #('{a}') }"), "a\nxy\n"],
  "spelled-boolean.csvt": [call("t.csv", "const A: bool = #({a});"), "a\nTRUE\n"],
  "missing-header.csvt": [call("t.csv", "#rows { #({1}), }"), "1,20\n2,30\n3,40\n4,50\n"],
  "comment-row.csvt": [call("t.csv", '#rows { #("{a}"), }'), "a,b\nx,1\n# no longer counted\ny,2\n"],
  "table-conflict.csvt": [call("t.csv", "#each { #({a}) }"), "a\n<<<<<<< ours\n1\n=======\n2\n>>>>>>> theirs\n"],
  "doubtful-encoding.csvt": [call("t.csv", '#("{a}")', 'options(encoding = "windows-1252"), '), "a\nMöwe\n"],
  "no-match.csvt": ['csv_template!(glob("gone/*.csv"), { a });\n'],
  "cell-precedence.rs": [call("t.csv", "const A: i32 = #({a}) * 3;"), "a\n1 + 2\n"],
  "standalone-shaping.rs": [call("t.csv", "#each { #({eggs}) }", "filter(eggs == 2), ")],
};

/** A project for the command lines below. They run in this order. */
export const UNTIDY: Files = {
  "t.csv": SMALL["t.csv"]!,
  "untidy.csvt": 'csv_template!( "t.csv",filter(eggs==2),{\n#each{\npub struct #Type({family});\n}\n});\n',
  "unclosed/a.csvt": 'csv_template!("../t.csv", { #each {\n',
  "orphan/a.rs":
    '// @generated by csv-template from "a.csvt". Do not edit. [format 1 expansion 0123456789abcdef content 0123456789abcdef]\n',
};

/** None is in a Cargo package, so they end alike with and without Rust. */
export const LATER_COMMAND_LINES = [
  "fmt --check untidy.csvt",
  "fmt untidy.csvt",
  "fmt untidy.csvt --check",
  "expand untidy.csvt",
  "fmt unclosed",
  "fmt missing.csvt",
  "check --cargo untidy.csvt",
  "generate untidy.csvt",
  "check --cargo untidy.csvt --format json",
  "check --cargo=check untidy.csvt",
  "check --cargo=clippy untidy.csvt -- --all-targets",
  "check --cargo=build untidy.csvt",
  "check --format json orphan",
  "check --deny-warnings orphan",
];
