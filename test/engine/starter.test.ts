import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { moduleNameOf, probeFor, starterOf } from "../../shared/src/queries/starter";
import { needs } from "../support/prerequisites";
import { PLANETS, run } from "./fixture";

/** The starter for a table, which must draw no diagnostic at all, and its output. */
function starter(file, table) {
  const tables = { [file]: table };
  const template = starterOf(run(probeFor(file), tables).analysis);
  const { text, findings } = run(template, tables);
  assert.deepEqual(
    findings.map(({ message }) => message),
    [],
    template,
  );
  return { template, text };
}

const lines = (count, line) => Array.from({ length: count }, (_, index) => `${line(index)}\n`).join("");

test("types are named for one row of the table", () => {
  for (const [file, expected] of [
    ["../data/protocol-numbers.csv", "Protocol PROTOCOLS ProtocolName"],
    ["country_codes.tsv", "Country COUNTRIES CountryName"],
    ["HTTP statuses.csv", "HttpStatus HTTP_STATUSES HttpStatusName"],
    ["2024 Price List.csv", "Price PRICES PriceName"],
    ["options.csv", "OptionEntry OPTION_ENTRIES OptionEntryName"],
    ["Sheet1.csv", "Record RECORDS RecordName"],
    ["names.csv", "Name NAMES NameKey"],
  ]) {
    const names = starter(file, PLANETS).template.match(/(?<=pub (?:struct|static|enum) )\w+/g);
    assert.equal(names.join(" "), expected);
  }
});

test("fields keep the words of their headers, and get the narrowest type", () => {
  const table = "IPv6 Header,URLs,Rate (kHz),#,Share %,type,type,,On\na,x,1.0,-1,300,k,,z,Yes\nb,y,2.0,2,,l,m,z,\n";
  assert.deepEqual(starter("t.csv", table).template.match(/(?<=^ {8}pub )[\w#]+: .*(?=,)/gm), [
    "ipv6_header: &'static str",
    "urls: &'static str",
    "rate_khz: f64",
    "number: i8",
    "share_percent: Option<u16>",
    "r#type: &'static str",
    "type_6: Option<&'static str>",
    "column_7: &'static str",
    "on: Option<bool>",
  ]);
});

test("a comment names the cell that kept a column from being a number", () => {
  const { template } = starter("t.csv", "name,port,zip\na,1,123\nb,2,045\nc,3-9,678\n");
  assert.match(template, /\/\/ Text, since "3-9" on line 4 is not a number\.\n *pub port/);
  assert.match(template, /\/\/ Text, since "045" on line 3 would lose its leading zero\.\n *pub zip/);
  assert.equal(template.match(/Text, since/g).length, 2);
});

test("the options that the table needs are set", () => {
  for (const [table, options] of [
    [PLANETS, undefined],
    [
      Buffer.from("Parts\nname;n\nK\xe4se;1,5\nb;2\n", "latin1"),
      'encoding = "windows-1252", delimiter = ";", header_line = 2',
    ],
    ["name,n\na,1\n# b,2\n", 'comment = "#"'],
    ["red,1\ngreen,2\n", 'header = ["column_0", "column_1"]'],
    ['name,n\na,"1,200.50"\nb,3\n', 'thousands = ","'],
    ["name|n\na|1\n", 'delimiter = "|"'],
    [
      "# ports\nping\t\t7/tcp\t\t# old\nweb\t\t80/tcp\twww w3\nmail\t25/tcp\n",
      'header = ["column_0", "column_1", "column_2"], inline_comment = "#", delimiter = "whitespace", rest = true',
    ],
  ])
    assert.equal(/options\((.*?)\),/.exec(starter("t.csv", table).template)?.[1], options);
});

test("a table that no options read is refused with the reason", () => {
  assert.throws(() => starter("t.csv", "name,b\nx,2\ny,2,3\n"), /"t\.csv" has 3 cells on line 3/);
  assert.equal(starterOf(run(probeFor("t.csv"), "name,b\n").analysis), undefined);
});

test(
  "starters pass clippy, used or not, and their lookups find the table's values",
  needs("rustc", "clippy"),
  (context) => {
    const tables = {
      "planets.csv": PLANETS,
      "towns.csv": "Region Name,zip,open,row\nOst ,01,TRUE,3.14\nOst,01,false,1\n,01,,1\nWest,99,true,1\n",
      "errors.csv": 'code,description\nErrIo,"<b> [x]\n    y"\nErrFmt,`\nErrNet,c\n',
      "bytes.csv": `id,odd\n${lines(256, (id) => `${id},${id % 2}`)}`,
      "large.csv": `id,half\n${lines(2100, (id) => `${(id * 11) % 2100},${id / 2}`)}`,
      "words.csv": `row,n\n${lines(4200, (id) => `${id === 7 ? "" : `w${id % 2100}`},${id % 3}`)}`,
      "units.csv": "name,size\nMaße,3.14\nMasse,1\n",
      "shapes.csv": "name,size\nself,3.14\ntype,1\n",
      "type.csv": "ratio\n0.5\n",
    };
    const folder = mkdtempSync(path.join(tmpdir(), "starter-"));
    context.after(() => rmSync(folder, { recursive: true }));
    const modules = Object.entries(tables).map(([file, table]) => {
      const module = moduleNameOf(path.parse(file).name);
      const { template, text } = starter(file, table);
      assert.doesNotMatch(template, /unwrap|\.find\(|\.filter\(/);
      writeFileSync(path.join(folder, `${module}.rs`), text);
      return `mod ${module};\n`;
    });
    const main = `fn main() {
      use {planets::*, towns::*};
      assert_eq!((PlanetName::Saturn.planet().moons, Planet::by_name("Mars").map(|p| p.rings)), (274, Some(None)));
      assert_eq!((PlanetName::parse("Venus").map(PlanetName::as_str), Planet::by_name("Pluto")), (Some("Venus"), None));
      assert_eq!((PLANETS.contains(&Planet::MARS), shapes::Shape::SELF.name), (true, "self"));
      assert_eq!(TownName::Ost.towns().map(|town| town.open).collect::<Vec<_>>(), [Some(true), Some(false)]);
      assert_eq!(Town::by_region_name("West").map(|town| town.zip).collect::<Vec<_>>(), ["99"]);
      assert_eq!(bytes::Byte::by_id(255).map(|byte| byte.odd), Some(true));
      assert!(large::LARGES.iter().all(|row| large::Large::by_id(row.id) == Some(row)));
      assert_eq!((large::Large::by_id(33).map(|row| row.half), large::Large::by_id(2100)), (Some(1.5), None));
      assert_eq!(["w7", "w100", "x"].map(|word| words::Word::by_row(word).count()), [1, 2, 0]);
      print!("ran");
  }`;
    writeFileSync(path.join(folder, "main.rs"), modules.join("") + main);
    execFileSync("clippy-driver", ["--edition=2021", "-Dwarnings", "main.rs"], { cwd: folder });
    assert.equal(execFileSync(path.join(folder, "main"), { encoding: "utf8" }), "ran");
  },
);
