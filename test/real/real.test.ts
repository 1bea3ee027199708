// Tables that Debian installs, unedited. What the generated Rust holds is compared with a reading by plain splitting.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { RUSTFMT, sandbox } from "../support/cli";
import { needs } from "../support/prerequisites";

const OPTIONS = needs("debian-tables", "rustc", "rustfmt");
const linesOf = (file) =>
  readFileSync(file, "utf8")
    .split("\n")
    .filter((line) => line.trim() !== "" && !line.startsWith("#"));
const wordsOf = (line) => line.split("#")[0].trim().split(/\s+/);

/** Generates `NAME.csvt` beside copies of `tables`, and gives the lines that `main` prints. */
async function printed(t, name, tables, main) {
  const box = sandbox(t, {
    ...Object.fromEntries(tables.map((file) => [path.basename(file), readFileSync(file)])),
    "table.csvt": readFileSync(path.join(__dirname, `${name}.csvt`)),
    "main.rs": `mod table;\nuse table::*;\nfn main() { ${main} }\n`,
  });
  assert.equal((await box.expect("check --format json", 0)).stdout.trim(), "[]");
  assert.equal((await box.expect("generate", 0, undefined, RUSTFMT)).stderr, "Generated table.rs\n");
  execFileSync("rustc", ["--edition=2021", "-Dwarnings", "main.rs"], { cwd: box.root });
  return execFileSync(box.path("main"), { encoding: "utf8", maxBuffer: Infinity }).trimEnd().split("\n");
}

test("services: the TCP ports with their aliases", OPTIONS, async (t) => {
  const expected = linesOf("/etc/services")
    .map(wordsOf)
    .filter(([, endpoint]) => endpoint?.endsWith("/tcp"))
    .map(([name, endpoint, ...aliases]) => `${name} ${parseInt(endpoint)} [${aliases.join()}]`);
  assert.ok(expected.includes("http 80 [www]"));
  const main = 'for (name, port, aliases) in TCP { println!("{name} {port} [{}]", aliases.join(",")); }';
  assert.deepEqual(await printed(t, "services", ["/etc/services"], main), expected);
});

test("Scripts.txt: the script of every character", OPTIONS, async (t) => {
  const file = "/usr/share/unicode/Scripts.txt";
  const scripts = [];
  for (const line of linesOf(file)) {
    const [, first, last = first, name] = /^(\w+)(?:\.\.(\w+))? *; (\w+)/.exec(line);
    for (let code = parseInt(first, 16); code <= parseInt(last, 16); code++)
      scripts[code] = `${code} ${name.replaceAll("_", "")}`;
  }
  assert.equal(scripts[0x3b1], "945 Greek");
  const main = `for c in '\\0'..=char::MAX { if let Some(s) = script(c) { println!("{} {s:?}", c as u32); } }`;
  assert.deepEqual(await printed(t, "scripts", [file], main), scripts.filter(Boolean));
});

test("UnicodeData.txt: the canonical decompositions", OPTIONS, async (t) => {
  const file = "/usr/share/unicode/UnicodeData.txt";
  const expected = linesOf(file)
    .map((line) => line.split(";"))
    .filter((cells) => /^[\dA-F]/.test(cells[5]))
    .map((cells) => `${cells[0]} ${cells[5]}`);
  assert.ok(expected.includes("00C5 0041 030A"));
  const main =
    'for (c, parts) in CANONICAL { print!("{:04X}", *c as u32); for p in *parts { print!(" {:04X}", *p as u32); } println!(); }';
  assert.deepEqual(await printed(t, "decompositions", [file], main), expected);
});

test("zone.tab joined with iso3166.tab: each country's name and zones", OPTIONS, async (t) => {
  const files = ["zone.tab", "iso3166.tab"].map((name) => `/usr/share/zoneinfo/${name}`);
  const [zones, countries] = files.map((file) => linesOf(file).map((line) => line.split("\t")));
  const expected = countries.flatMap(([code, name]) => {
    const own = zones.filter((zone) => zone[0] === code).map((zone) => zone[2]);
    return own.length > 0 ? [`${code} ${name}: ${own.join()}`] : [];
  });
  assert.ok(expected.includes("FR France: Europe/Paris"));
  const main = 'for (code, name, zones) in COUNTRIES { println!("{code} {name}: {}", zones.join(",")); }';
  assert.deepEqual(await printed(t, "zones", files, main), expected.sort());
});

test("mime.types: the first type of each extension", OPTIONS, async (t) => {
  const types = new Map();
  for (const [type, ...extensions] of linesOf("/etc/mime.types").map(wordsOf))
    for (const extension of extensions) if (!types.has(extension)) types.set(extension, type);
  assert.equal(types.get("png"), "image/png");
  const main = `for e in ${JSON.stringify([...types.keys(), "?"])} { println!("{}", media_type(e).unwrap_or("none")); }`;
  assert.deepEqual(await printed(t, "media", ["/etc/mime.types"], main), [...types.values(), "none"]);
});
