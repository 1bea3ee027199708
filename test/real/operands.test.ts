import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import { sandbox } from "../support/cli";
import { needs } from "../support/prerequisites";

/** For each type, cells that have it and places that take it. `@` is the cell. */
const KINDS = {
  i32: {
    cells: [
      "-2_i32",
      "!A",
      "*R",
      "A + 2",
      "A - 9",
      "A * 3",
      "A / 2",
      "A % 4",
      "A << 1",
      "A >> 1",
      "A & 6",
      "A ^ 1",
      "A | 8",
      "A as u8 as i32",
      "size_of::<u32>() as i32 + 1",
      "<i32 as Default>::default() - 3",
      "line!().min(1) as i32 + 1",
      "if T { A } else { 2 } + 1",
      "match A { _ => A } - 1",
      "Vec::<Vec<u8>>::new().len() as i32 - A",
      "[A][0] + (A,).0",
    ],
    places: [
      "@.pow(2)",
      "-@",
      "!@",
      "2 * @",
      "@ * 2",
      "99 - @",
      "@ - 1",
      "99 / @",
      "@ << 2",
      "7 & @",
      "@ as u8",
      "@ < 3",
    ],
  },
  bool: {
    cells: ["T || F", "F && T", "1 == 2", "1 != 2", "1 < 2", "A >= 9", "!T", "T ^ T", "F | T", "F && F || T"],
    places: ["!@", "@ && F", "F && @", "@ || T", "F == @", "@ == F", "@ != T", "T > @", "@ & F", "F & @", "@ as u8"],
  },
  range: { cells: ["0..3", "A - 9..A"], places: ["@.len()", "@ == (0..3)", "(0..3) != @", "(&mut @).next()"] },
  slice: { cells: ["&[1, 2]", "*&[1, 2]"], places: ["@[0] + 1", "@.len()"] },
  tuple: { cells: ["*&(1, 2)", "&mut (1, 2)"], places: ["@.0 == 1"] },
  function: { cells: ["|x: i32| x + 1", "move |x: i32| -> i32 { x }", "*&i32::abs"], places: ["@(-1)"] },
};

test("a cell of code has its value in every place, as rustc computes both", needs("rustc"), async (t) => {
  const files = {};
  const calls = Object.entries(KINDS).map(([kind, { cells, places }]) => {
    files[`${kind}.csv`] = `v\n${cells.map((cell) => `"${cell}"`).join("\n")}\n`;
    const checks = places.map(
      (place) =>
        `let got = ${place.replace("@", "#({v})")}; let mut v = #({v});
         assert_eq!(got, ${place.replace("@", "v")}, "{} in {}", #("{v}"), "${place}"); count += 1;`,
    );
    return `csv_template!("${kind}.csv", { #rows { ${checks.join("\n")} } });`;
  });
  const box = sandbox(t, {
    ...files,
    "a.csvt": `#![allow(unused_mut)]
      use std::mem::size_of;
      const A: i32 = 7; const R: &i32 = &A; const T: bool = true; const F: bool = false;
      fn main() { let mut count = 0; ${calls.join("\n")} print!("{count}"); }\n`,
  });
  box.write({ "a.rs": (await box.expect("expand a.csvt", 0)).stdout });
  execFileSync("rustc", ["--edition=2021", "-Dunused_parens", "a.rs"], { cwd: box.root });
  const cases = Object.values(KINDS).reduce((sum, { cells, places }) => sum + cells.length * places.length, 0);
  assert.equal(execFileSync(path.join(box.root, "a"), { encoding: "utf8" }), String(cases));
});
