// A week in the life of one crate, as docs/teams.md describes it, with real git and cargo. Each day builds on the last.
import assert from "node:assert/strict";
import { after, afterEach, describe, test } from "node:test";
import { POSIX } from "../support/cli";
import { needs } from "../support/prerequisites";
import { Machine } from "./machine";

const INCLUDE = 'include!(concat!(env!("OUT_DIR"), "/planets.rs"));';
const OLD_CRATE = {
  "solar/Cargo.toml":
    '[package]\nname = "solar"\nversion = "0.1.0"\nedition = "2021"\nbuild = "build.rs"\nexclude = ["tools"]\n',
  "solar/.gitignore": "/target\n",
  "solar/tools/csv-template-tools.tgz": "",
  "solar/data/planets.csv": "name,moons\nVenus,0\nEarth,1\nMars,2\nJupiter,95\nSaturn,146\nUranus,28\n",
  "solar/src/lib.rs": `${INCLUDE}\n\n#[test]\nfn earth() {\n    assert_eq!(EARTH, 1);\n}\n`,
  "solar/build.rs": `fn main() {
    let mut code = String::new();
    for (name, moons) in include_str!("data/planets.csv").lines().skip(1).filter_map(|row| row.split_once(',')) {
        code += &format!("pub const {}: u16 = {moons};\\n", name.to_uppercase());
    }
    std::fs::write(std::env::var("OUT_DIR").unwrap() + "/planets.rs", code).unwrap();
}`,
};
const TEMPLATE = `csv_template!("../data/planets.csv", {
    pub const COUNT: usize = #({count()});

    #rows { pub const #CONST({name}): u16 = #({moons}); }
});
`;
const CHECK = "csv-template generate --check";
const TEST = "cargo test --test csv_template";
/** Cargo keeps its PATH, and the test has none. */
const TEST_WITHOUT_TOOL = `${TEST} --config "target.'cfg(all())'.runner = ['env', 'PATH=/nonexistent']"`;

describe("a team's week", POSIX.skip ? POSIX : needs("git", "cargo", "rustfmt", "clippy"), () => {
  const machine = new Machine();
  after(() => machine.dispose());
  afterEach(() => void (machine.folder = "solar"));

  const change = (name: string, from: string | RegExp, to: string): string =>
    machine.edit(machine.here(name), (text) => text.replace(from, to));
  const output = (): string => machine.read(machine.here("src/planets.rs"));
  const commit = (): string => machine.passes("git add --all && git commit --message change");

  /** Makes each change to the table on a branch of its own, and leaves the second, `other`, to be merged. */
  function diverge(...changes: [string, string][]): void {
    machine.passes("git branch --force other");
    for (const [index, [from, to]] of changes.entries()) {
      machine.passes(`git switch ${index === 0 ? "main" : "other"}`);
      change("data/planets.csv", from, to);
      machine.passes("csv-template generate");
      commit();
    }
    machine.passes("git switch main");
  }

  /** On a machine that has generated nothing. */
  function clone(name: string, flags = ""): Record<string, string> {
    machine.passes(`git clone ${flags} . ../${name} && cd ../${name}`);
    return { XDG_CACHE_HOME: machine.path(`${name}-cache`) };
  }

  test("a template takes the place of build.rs", () => {
    machine.write(OLD_CRATE);
    machine.passes("cd solar && git init --initial-branch=main && cargo test --lib", /earth \.\.\. ok/);
    const before = machine.passes("cat $(find target -name planets.rs)", /URANUS/);
    machine.passes("csv-template new data/planets.csv", /Added `mod planets;`/);
    machine.write({ "solar/src/planets.csvt": TEMPLATE });
    change("src/lib.rs", INCLUDE, "pub use planets::*;");
    change("Cargo.toml", /^build = .*\n/m, "");
    machine.passes("rm build.rs && csv-template generate && cargo test --lib", /earth \.\.\. ok/);
    assert.ok(output().endsWith(before));
    commit();
  });

  test("two branches conflict in the digests, and generate suggests init", () => {
    diverge(["Jupiter,95", "Jupiter,96"], ["Uranus,28", "Uranus,29"]);
    machine.fails("git merge other", /^(?![^]*conflict in data)[^]*conflict in src\/planets\.rs/);
    machine.passes("csv-template generate", /had merge conflicts.*csv-template init/);
    assert.match(output(), /JUPITER: u16 = 96[^]*URANUS: u16 = 29/);
    commit();
  });

  test("init sets the crate up, once", () => {
    machine.passes("csv-template init");
    commit();
    machine.passes("csv-template init && git diff --exit-code && test -z $(git status --porcelain)");
    machine.passes("cargo fmt --check && cargo clippy --all-targets -- -D warnings");
    machine.passes(TEST, /1 passed/);
  });

  test("two branches that change different rows merge", () => {
    diverge(["Jupiter,96", "Jupiter,97"], ["Uranus,29", "Uranus,30"]);
    machine.passes(`git merge --no-edit other && ${CHECK}`, /up to date/);
  });

  test("two branches that each add a row merge cleanly and wrongly, and the check finds it", () => {
    diverge(["Mars,2\n", "Mars,2\nCeres,0\n"], ["Uranus,30\n", "Uranus,30\nNeptune,16\n"]);
    machine.passes("git merge --no-edit other");
    machine.fails(CHECK, /is stale[^]*- pub const COUNT: usize = 7;\n +\+ pub const COUNT: usize = 8;/);
    machine.passes(`csv-template generate && ${CHECK}`);
    commit();
  });

  test("two branches that each add a row merge rightly under the template that new writes", () => {
    const table = machine.read("solar/data/planets.csv");
    machine.passes("cargo new --lib ../starter && cd ../starter && git switch --create main");
    machine.write({ "starter/data/planets.csv": table });
    machine.passes("csv-template new data/planets.csv && csv-template init");
    commit();
    diverge(["Venus,0\n", "Venus,0\nVesta,0\n"], ["Saturn,146\n", "Saturn,146\nChiron,0\n"]);
    machine.passes(`git merge --no-edit other && ${CHECK}`, /up to date/);
  });

  test("a real conflict is resolved in the table alone", () => {
    diverge(["Neptune,16\n", "Neptune,16\nPluto,5\n"], ["Neptune,16\n", "Neptune,16\nEris,1\n"]);
    machine.fails("git merge other", /conflict in data\/planets\.csv[^]*conflict in src\/planets\.rs/);
    machine.fails("csv-template generate", /table-conflict/);
    change("data/planets.csv", /^[<=>]{7}.*\n/gm, "");
    assert.doesNotMatch(machine.passes("csv-template generate", /had merge conflicts/), /init/);
    assert.match(output(), /COUNT: usize = 10;[^]*PLUTO.*\n.*ERIS/);
    commit();
  });

  test("a changed cell fails cargo test, and the patch mends it for a contributor without the tool", () => {
    const elsewhere = clone("contributor");
    change("data/planets.csv", "Saturn,146", "Saturn,274");
    machine.passes(TEST_WITHOUT_TOOL, /csv-template is not installed[^]*1 passed/);
    machine.fails(TEST_WITHOUT_TOOL, /csv-template cannot be run\. Install it/, { CI: "true" });
    machine.fails(TEST, /is stale[^]*\+ pub const SATURN: u16 = 274;\n +::: data\/planets\.csv:7:8/, elsewhere);
    machine.fails(`${CHECK} --diff > ../generated.patch`, /is stale/, elsewhere);
    machine.passes(`git apply ../generated.patch && ${TEST}`, /1 passed/, elsewhere);
    commit();
    machine.passes(`cd ../solar && git pull --ff-only ../contributor main && ${CHECK}`);
  });

  for (const [name, flags, lineEnd] of [
    ["no-cache", "", "\n"],
    ["autocrlf", "--config core.autocrlf=true", "\r\n"],
  ]) {
    test(`a clone with ${name} is up to date, and generates without --force`, () => {
      const elsewhere = clone(name, flags);
      assert.ok(output().includes(`[format 2]${lineEnd}`));
      machine.passes(CHECK, /up to date/, elsewhere);
      change("data/planets.csv", "Eris,1", "Eris,2");
      machine.passes("csv-template generate", /^Generated src\/planets\.rs\n$/, elsewhere);
      // Git would warn of other line ends than the checkout's.
      machine.passes("git diff --numstat src", /^1\t1\tsrc\/planets\.rs\n$/);
      commit();
      machine.passes("git checkout HEAD~ -- . && csv-template generate", /up to date/, elsewhere);
    });
  }

  test("an edit by hand is protected until git holds it, and never passes the check", () => {
    const edited = change("src/planets.rs", "MARS: u16 = 2", "MARS: u16 = 3");
    machine.fails(TEST, /was edited[^]*- pub const MARS: u16 = 3;/);
    machine.fails("csv-template generate", /not overwritten/);
    assert.equal(output(), edited);
    commit();
    machine.fails(CHECK, /is stale/);
    machine.passes("csv-template generate", /Generated/);
    assert.match(output(), /MARS: u16 = 2/);
    commit();
  });

  test("the published crate builds and passes its tests without the tool", () => {
    assert.doesNotMatch(machine.passes("cargo package --list", /src\/planets\.rs/), /tools\//);
    machine.passes("cargo package --offline");
    machine.passes(`${CHECK}`, /^1 file up to date/);
    machine.passes("tar -xzf target/package/solar-0.1.0.crate -C .. && cd ../solar-0.1.0");
    assert.doesNotMatch(machine.passes(TEST_WITHOUT_TOOL, /1 passed/, { CI: "true" }), /not installed/);
  });
});
