// What users of the first release may have written. Never change a case to make a test pass.
import type { Files } from "../support/cli";

const BIRDS =
  "name,family,wingspan,eggs,migrates\nbarn owl,Tytonidae,0.9,5,false\nArctic tern,Laridae,0.8,2,true\nkittiwake,Laridae,,2,true\nwren,Troglodytidae,0.15,7,false\n";
export const call = (table: string, body: string, head = ""): string =>
  `csv_template!("${table}", ${head}{\n    ${body}\n});\n`;
const NAMES = '#rows { pub const #CONST({name}): &str = #("{note}"); }';

/** Each template here generates without an error. */
export const PROJECT: Files = {
  "birds.csv": BIRDS,
  "groups.csvt": `//! Birds by family.\nuse csv_codegen::csv_template;\n\n${call(
    "birds.csv",
    `#each {
        /// One family.
        pub mod #ident({family}) {
            #each(eggs != 0) { pub const #CONST({name}_eggs): u8 = #({eggs}_u8); }
        }
    }`,
  )}`,
  "lookups.rs.csvt": call(
    "birds.csv",
    `pub enum Bird { #each in_file_order { #Type({name}), } }
    pub const BY_EGGS: &[Bird] = &[#each order_by(eggs desc, name) { Bird::#Type({name}), }];
    pub const SPANS: &[Option<f32>] = &[#rows { #find(wingspan != "") { Some(#{wingspan}_f32) } #else { None }, }];
    pub const TRAVELLERS: &[&str] = &[#each { #having(migrates == true) {} #("{{{family}}}"), }];
    pub const FEW: &[&str] = &[#rows((eggs < 3 || eggs >= 7) && name != "wren") { #("{0}: {3}"), }];
    #each(eggs > 100) { pub struct #Type({name}); } #else { pub struct NoGiants; }`,
  ),
  "places.csvt":
    'pub const EGGS: u32 = 2 * csv_template!("birds.csv", { 0 #rows { + #({eggs}) } });\n' +
    '#[cfg(test)]\ncsv_template!("birds.csv", #each { struct #Type({family}); });\n',
  "pivot.csv": "island,spring,summer,autumn\nnorth,3,,1\nsouth,8,9,\n",
  "pivot.csvt": call(
    "pivot.csv",
    '#rows(seen != "") { pub const #CONST({island}_{season}): u8 = #({seen}_u8); }',
    'pivot("spring"..="autumn", season, seen), ',
  ),
  "names.csv": "Ring Code,Mask (hex),type\n4th clutch,1F,loop\nAda's nest,A0,self\nHTTPNest2Go,07,Größe\n",
  "names.csvt": call(
    "names.csv",
    '#rows { pub fn #ident({ring_code})(#ident({type}): u8) -> (u8, &\'static str) { (#(0x{"Mask (hex)"}), #("{Ring Code}")) } }',
  ),
  "options.txt": "counted in May\nplot|area\nB2 marsh|1.050,25\n",
  "options.csvt": call(
    "options.txt",
    "#rows { pub const #CONST({plot}): f64 = #({area}_f64); }",
    'options(delimiter = "|", header_line = 2, decimal = ",", thousands = ".", split_digits = false), ',
  ),
  "saved/western.csv": Buffer.from("name;note\r\nMöwe;très tôt\r\n", "latin1"),
  "saved/western.csvt": call("western.csv", NAMES),
  "saved/wide.txt": Buffer.from("\ufeffname\tnote\r\ncrane\t鶴\r\n", "utf16le"),
  "saved/wide.csvt": call("wide.txt", NAMES),
  "saved/cyrillic.csv": Buffer.from("name,note\nowl,\xf1\xee\xe2\xe0\n", "latin1"),
  "saved/cyrillic.csvt": call("cyrillic.csv", NAMES, 'options(encoding = "windows-1251"), '),
  "saved/titled.csv": "Sightings;\n\nname;note\nrook;a, b\n;\n",
  "saved/titled.csvt": call("titled.csv", NAMES),
  "saved/quoted.csv": '\ufeffname,note\nlark,"says ""hi"", then\nC:\\sky {up}"\n',
  "saved/quoted.csvt": call("quoted.csv", NAMES),
  "saved/aligned.csv": "name , note\njay  , loud\nswift, fast\n",
  "saved/aligned.csvt": call("../saved/aligned.csv", NAMES).replaceAll("\n", "\r\n"),
  "crate.rs": `use csv_codegen::csv_template;\n${call("birds.csv", "#each(eggs == 2) { struct #Type({name}); }")}`,
};

/** By file name: a template with a mistake, and its table. */
export type Mistakes = Record<string, [template: string, table?: string]>;

export const MISTAKES: Mistakes = {
  "syntax.csvt": [call("t.csv", "#each(eggs ==) { a }")],
  "having-else.csvt": [call("t.csv", "#each { #({family}) #having(eggs == 2) {} #else { a } }")],
  "bad-option.csvt": [call("t.csv", "a", "options(colour = 1), ")],
  "likely-slip.csvt": [call("t.csv", '#each { #ident({name}) "{family}" }')],
  "unknown-column.csvt": [call("t.csv", "#each { #({egs}) }")],
  "pivot-range.csvt": [call("t.csv", "a", 'pivot("eggs"..="nests", k, v), ')],
  "find-no-match.csvt": [call("t.csv", "#find(eggs > 9) { #({eggs}) }")],
  "find-many.csvt": [call("t.csv", "#find(eggs == 2) { #ident({name}) }")],
  "body-many.csvt": [call("t.csv", "#({eggs})")],
  "never-matches.csvt": [call("t.csv", '#each(family == "Corvidae") { #({eggs}) }')],
  "bad-tokens.csvt": [call("t.csv", "#each { #({a}) }"), "a\n(1\n"],
  "bad-number.csvt": [call("t.csv", "#each { #({a}_u8) }"), "a\nmany\n"],
  "number-range.csvt": [call("t.csv", "#each { #({a}_u8) }"), "a\n256\n"],
  "identifier-collision.csvt": [call("t.csv", "#each { struct #Type({a}); }"), "a\nsea gull\nsea-gull\n"],
  "table-missing.csvt": [call("gone.csv", "a")],
  "table-format.csvt": [call("t.csv", "#each { #({a}) }"), 'a,b\n1,"2\n'],
  "short-row.csvt": [call("t.csv", "#each { #({a}) }"), "a,b\n1,2\n3\n"],
  "allowed.csvt": [`// csv-template: allow(short-row)\n${call("t.csv", "#each { #({a}) }")}`, "a,b\n1,2\n3\n"],
  "compare-spelling.rs": [call("t.csv", '#each(eggs == "2") { #ident({name}) }')],
  "bad-identifier.rs": [call("t.csv", "#each { struct #Type({a}); }"), "a\nB&B\n"],
  "standalone-rows.rs": [call("t.csv", "#rows { #({eggs}) }")],
};

export function filesOfMistake([name, [template, table = BIRDS]]: [string, Mistakes[string]]): Files {
  return { [`${name}.d/${name}`]: template, [`${name}.d/t.csv`]: table };
}

/** A project for the command lines below. They run in this order. */
export const SMALL: Files = {
  "t.csv": BIRDS,
  "good.csvt": call("t.csv", "#each { pub struct #Type({family}); }"),
  "warned/a.csvt": MISTAKES["number-range.csvt"]![0],
  "warned/t.csv": "a\n256\n",
  "strict/a.csvt": MISTAKES["number-range.csvt"]![0],
  "strict/t.csv": "a\n256\n",
  "strict/csv-template.json":
    '{ // ours\n "severity": { "number-range": "error" }, "limits": { "outputMegabytes": 1 }, }',
  "limited/a.csvt": call("../t.csv", "a"),
  "limited/csv-template.json": '{ "limits": { "tableMegabytes": 0.00001 } }',
  "broken/a.csvt": call("../t.csv", "#each { #({egs}) }"),
  "taken/a.csvt": "struct Generated;\n",
  "taken/a.rs": "struct Written;\n",
};

export const COMMAND_LINES = [
  "expand good.csvt",
  "expand broken/a.csvt",
  "check good.csvt",
  "check --format human broken",
  "check warned",
  "check --deny-warnings warned",
  "check --format json good.csvt",
  "check --format=json",
  "generate --check good.csvt",
  "generate good.csvt",
  "generate good.csvt --check",
  "generate broken",
  "generate taken",
  "generate --force taken",
  "generate --check --force",
  "generate --check --watch",
  "generate missing.csvt",
  "check --format xml",
];
