// `npm run bench [-- [TEMPLATE] [--only NAME]…]`: measures us and our peers in one run, and prints medians and ratios.
// Each file in `sections/` is a section, and exports `measure(workload)`.
import { readdirSync, rmSync } from "node:fs";
import { cpus } from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { figure, row } from "./report";
import { prepare } from "./workload";

const FIRST = ["generate", "templates", "expand", "editing", "responsiveness"];
const SECTIONS = path.join(__dirname, "sections");

async function main() {
  const { values, positionals } = parseArgs({
    options: { only: { type: "string", multiple: true } },
    allowPositionals: true,
  });
  const found = readdirSync(SECTIONS).map((file) => path.basename(file, ".ts"));
  const all = [...new Set([...FIRST, ...found.sort()])];
  const chosen = values.only?.flatMap((names) => names.split(",")) ?? all;
  const unknown = chosen.find((name) => !all.includes(name));
  if (unknown !== undefined) throw new Error(`There is no section "${unknown}", only ${all.join(", ")}`);

  const workload = prepare(positionals[0]);
  const { folder, rowCount, table } = workload;
  process.on("exit", () => rmSync(folder, { recursive: true }));
  console.log(
    `${rowCount} rows, ${figure(table.length / 1e6)} MB; ${cpus().length} × ${cpus()[0].model}; Node ${process.version}`,
  );
  for (const name of chosen) {
    console.log(`\n### ${name}\n`);
    row("Measure", "Median", "Ratio", "At most");
    row("---", "---", "---", "---");
    await (await import(pathToFileURL(path.join(SECTIONS, `${name}.ts`)).href)).measure(workload);
  }
}

main().catch((error) => {
  console.error(error);
  process.exitCode = 1;
});
