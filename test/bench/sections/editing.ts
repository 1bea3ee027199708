import { measureEditing } from "../editing";
import { crateExpansion } from "../processes";
import { figure, inTurns, median, row } from "../report";
import type { Workload } from "../workload";

export async function measure(workload: Workload) {
  const { crate } = inTurns(3, { crate: () => crateExpansion(workload.folder, "dev").milliseconds });
  const faster = (time) => `${figure(crate / time)}×`;
  for (const kind of ["csvt", "rs"]) {
    const { condition, hovers, completions, cell, memory } = await measureEditing(workload, `edited.${kind}`);
    const slowest = (series) => Math.max(...series.map(median));
    for (const [what, time] of [
      ["edit of a condition → diagnostics", median(condition)],
      ["slowest kind of hover", slowest(hovers)],
      ["slowest kind of completion", slowest(completions)],
      ["edit of a cell → diagnostics", median(cell)],
    ]) {
      row(`${what}, .${kind}`, `${figure(time)} ms`, `${faster(time)} faster`);
    }
    row(`heap: empty, open, after 1,000 edits, closed; .${kind}`, `${Object.values(memory).map(figure).join(", ")} MB`);
  }
}
