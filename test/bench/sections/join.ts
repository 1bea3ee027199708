// A join on equality must be linear.
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { expand } from "../processes";
import { goalRow, inTurns } from "../report";

const ROWS = 50_000;

export async function measure(workload) {
  const folder = path.join(workload.folder, "join");
  mkdirSync(folder);
  const write = (name, text) => writeFileSync(path.join(folder, name), text);
  const rows = (make) => Array.from({ length: ROWS }, (_, row) => make(row)).join("\n");
  write("a.csv", `name,key\n${rows((row) => `a${row},k${(row * 7919) % ROWS}`)}\n`);
  write("b.csv", `key,name\n${rows((row) => `k${row},b${row}`)}\n`);
  // Both read the same four columns, and print next to nothing.
  const counts = (...columns) => `{ f(${columns.map((column) => `#({count(${column})})`).join(", ")}) }`;
  write("read.csvt", ["a", "b"].map((name) => `csv_template!("${name}.csv", ${counts("name", "key")});`).join("\n"));
  write(
    "join.csvt",
    `csv_template!("a.csv", join(b = "b.csv", key == b.key), ${counts("name", "key", "b.name", "b.key")});`,
  );
  const { read, join } = inTurns(11, {
    read: () => expand(folder, "read.csvt").milliseconds,
    join: () => expand(folder, "join.csvt").milliseconds,
  });
  goalRow("a join of 50,000 × 50,000 rows, against reading both tables", join, read, 3);
}
