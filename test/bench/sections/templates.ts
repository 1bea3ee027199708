// `generate` on a package with many small templates, each with a table of its own.
import assert from "node:assert/strict";
import { mkdirSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { generate, peakMegabytes } from "../processes";
import { goalRow, inTurns } from "../report";
import type { Workload } from "../workload";

const COUNT = 200;

function packageOf({ folder: parent, template, table }: Workload, count: number) {
  const folder = path.join(parent, `package-${count}`);
  const source = path.join(folder, "src");
  mkdirSync(source, { recursive: true });
  writeFileSync(path.join(folder, "Cargo.toml"), '[package]\nname = "many"\nedition = "2021"\n');
  writeFileSync(path.join(source, "lib.rs"), "");
  const [header, ...rows] = table.trimEnd().split("\n");
  for (let index = 0; index < count; index++) {
    const start = (index * 20) % Math.max(1, rows.length - 20);
    writeFileSync(path.join(source, `t${index}.csv`), `${[header, ...rows.slice(start, start + 20)].join("\n")}\n`);
    writeFileSync(path.join(source, `t${index}.csvt`), template.replaceAll('"table.csv"', `"t${index}.csv"`));
  }
  const reset = () => {
    rmSync(path.join(folder, ".cache"), { recursive: true, force: true });
    for (const name of readdirSync(source)) if (/^t\d+\.rs$/.test(name)) rmSync(path.join(source, name));
  };
  return {
    first() {
      reset();
      const { milliseconds, stderr } = generate(folder);
      assert.equal(stderr.match(/^Generated/gm).length, count);
      assert.doesNotMatch(stderr, /rustfmt/);
      return milliseconds;
    },
    again(...flags) {
      const { milliseconds, stderr } = generate(folder, ...flags);
      assert.match(stderr, /files up to date/);
      return milliseconds;
    },
    peak: () => (reset(), peakMegabytes(folder, "generate")),
  };
}

export function measure(workload: Workload) {
  const some = packageOf(workload, COUNT);
  const time = inTurns(7, { first: some.first, unchanged: () => some.again(), check: () => some.again("--check") });
  goalRow(`${COUNT} small templates, nothing changed, against \`generate --check\``, time.unchanged, time.check, 1.3);
  goalRow(`${COUNT} small templates, first run, against \`generate --check\``, time.first, time.check, 3);

  const many = packageOf(workload, 10 * COUNT);
  const scale = inTurns(3, {
    first: some.first,
    unchanged: () => some.again(),
    peak: some.peak,
    manyFirst: many.first,
    manyUnchanged: () => many.again(),
    manyPeak: many.peak,
  });
  goalRow("ten times the templates, first run", scale.manyFirst, scale.first, 11);
  goalRow("ten times the templates, nothing changed", scale.manyUnchanged, scale.unchanged, 11);
  goalRow("ten times the templates, peak memory", scale.manyPeak, scale.peak, 11, "MB");
}
