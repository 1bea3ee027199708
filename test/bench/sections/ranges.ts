// A dense array and a join on a range must be linear, up to a logarithm. What is huge must be refused at once.
import assert from "node:assert/strict";
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expand as expandText } from "../../../shared/src/library";
import { expand } from "../processes";
import { figure, goalRow, inTurns, row } from "../report";

const counts = (...columns) => `{ f(${columns.map((column) => `#({count(${column})})`).join(", ")}) }`;

const HUGE = {
  range: "{ #items(i in 0..1 << 40) { x } }",
  shift: "{ #({n << 1_000_000_000_000}) }",
  width: "{ #({n:1000000000}) }",
  list: "{ #({(0..9999).map(|i| (0..9999).map(|j| i + j)).len()}) }",
  text: `compute(${'n = format!("{n}{n}"), '.repeat(50)}), { #({n.len()}) }`,
};

export async function measure(workload) {
  const [small, large] = [1, 10].map((times) => prepared(path.join(workload.folder, `ranges-${times}`), times));
  const timeOf = (folder, name) => () => expand(folder, `${name}.csvt`).milliseconds;
  for (const [name, title] of [
    ["dense", "a dense array of 100,000 entries"],
    ["range", "a range join of 50,000 × 50,000 rows"],
  ]) {
    const times = inTurns(7, {
      read: timeOf(small, `read-${name}`),
      once: timeOf(small, name),
      tenfold: timeOf(large, name),
    });
    goalRow(`${title}, against reading its tables`, times.once, times.read, 3);
    goalRow("the same on ten times the rows", times.tenfold, times.once, 11);
  }
  const refusals = Object.entries(HUGE).map(([name, rest]) => [name, () => timeToRefuse(rest)] as const);
  const slowest = Math.max(...Object.values<number>(inTurns(5, Object.fromEntries(refusals))));
  row(
    "slowest refusal of a huge range, shift, width, list or text",
    `${figure(slowest)} ms`,
    "",
    `1000 ms, ${slowest <= 1000 ? "met" : "MISSED"}`,
  );
}

function prepared(folder: string, times: number): string {
  mkdirSync(folder);
  const write = (name, text) => writeFileSync(path.join(folder, name), text);
  const rows = (count, make) => Array.from({ length: count }, (_, index) => make(index)).join("\n");
  // In no order, and with a gap at every tenth code.
  const entries = 100_000 * times;
  const codes = Array.from({ length: entries }, (_, index) => (index * 7919) % entries).filter(
    (code) => code % 10 !== 5,
  );
  write("codes.csv", `code,name\n${codes.map((code) => `${code},n${code}`).join("\n")}\n`);
  write("read-dense.csvt", `csv_template!("codes.csv", ${counts("code", "name")});`);
  write(
    "dense.csvt",
    `const A: &[&str] = &[csv_template!("codes.csv", { #items(i in 0..=max(code)) { #find(code == i) { #("{name}") } #else { "" }, } })];`,
  );

  const size = 50_000 * times;
  write("points.csv", `name,x\n${rows(size, (index) => `p${index},${((index * 7919) % size) * 10 + 3}`)}\n`);
  write("spans.csv", `lo,hi,name\n${rows(size, (index) => `${index * 10},${index * 10 + 9},s${index}`)}\n`);
  write(
    "read-range.csvt",
    `csv_template!("points.csv", ${counts("name", "x")});\ncsv_template!("spans.csv", ${counts("lo", "hi", "name")});`,
  );
  write(
    "range.csvt",
    `csv_template!("points.csv", join(s = "spans.csv", s.lo <= x && x <= s.hi), ${counts("name", "x", "s.lo", "s.hi", "s.name")});`,
  );
  return folder;
}

function timeToRefuse(rest: string): number {
  const start = performance.now();
  const { diagnostics } = expandText(`csv_template!("t.csv", ${rest});`, { readTable: () => "n,m\n7,8\n" });
  assert.deepEqual(
    diagnostics.map(({ code }) => code),
    ["limit"],
    rest,
  );
  return performance.now() - start;
}
