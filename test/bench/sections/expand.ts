// A cold `expand`, against the crate inside rustc.
import { assertEqualTokens, crateExpansion, expand, node, peakMegabytes } from "../processes";
import { goalRow, inTurns, ratioRow } from "../report";
import type { Workload } from "../workload";

export function measure({ folder }: Workload) {
  assertEqualTokens(folder);
  const cold = inTurns(11, {
    dev: () => crateExpansion(folder, "dev").milliseconds,
    optimised: () => crateExpansion(folder, "optimised").milliseconds,
    csvt: () => expand(folder, "full.csvt").milliseconds,
    rs: () => expand(folder, "full.rs").milliseconds,
  });
  ratioRow("cold `expand`, against the crate as cargo builds it", cold.csvt, cold.dev);
  ratioRow("the same, against the crate optimised", cold.csvt, cold.optimised);
  ratioRow("cold `expand` of a .rs file, against the crate as cargo builds it", cold.rs, cold.dev);

  const scale = inTurns(3, {
    rustc: () => crateExpansion(folder, "optimised").megabytes,
    peak: () => peakMegabytes(folder, "expand", "full.csvt"),
    tenfoldPeak: () => peakMegabytes(folder, "expand", "tenfold.csvt"),
    once: () => expand(folder, "full.csvt").milliseconds,
    tenfold: () => expand(folder, "tenfold.csvt").milliseconds,
  });
  goalRow("peak memory, against rustc's", scale.peak, scale.rustc, 0.7, "MB");
  goalRow("ten times the rows", scale.tenfold, scale.once, 11);
  goalRow("ten times the rows, peak memory", scale.tenfoldPeak, scale.peak, 11, "MB");

  const start = inTurns(31, {
    bare: () => node(folder, "-e", "0").milliseconds,
    small: () => expand(folder, "small.csvt").milliseconds,
  });
  ratioRow("cold `expand` of 20 rows, against `node -e 0`", start.small, start.bare);
}
