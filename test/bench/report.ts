// What the sections share: taking turns, and rows of one table.
const roundsGiven = Number(process.env.BENCH_ROUNDS);

export const median = (values: number[]) => values.toSorted((a, b) => a - b)[values.length >> 1];

export const figure = (value: number) =>
  value >= 100 ? String(Math.round(value)) : value.toPrecision(value >= 10 ? 3 : 2);

export function row(what: string, value: string, ratio = "", goal = "") {
  console.log(`| ${what} | ${value} | ${ratio} | ${goal} |`);
}

export function ratioRow(what: string, time: number, peer: number) {
  row(what, `${figure(time)} ms`, `${(time / peer).toPrecision(3)} × ${figure(peer)} ms`);
}

/** A row that says whether `value / peer` is at most `limit`. */
export function goalRow(what: string, value: number, peer: number, limit: number, unit = "ms") {
  const ratio = value / peer;
  const verdict = `${limit}, ${ratio <= limit ? "met" : "MISSED"}`;
  row(what, `${figure(value)} ${unit}`, `${ratio.toPrecision(3)} × ${figure(peer)} ${unit}`, verdict);
}

/** `BENCH_ROUNDS` overrides a section's own number. */
export const roundsOr = (usual: number) => roundsGiven || usual;

/** The median of each measure. They take turns, so that a busy spell of the machine falls on all sides alike. */
export function inTurns<Name extends string>(rounds: number, measures: Record<Name, () => number>) {
  const samples = Array.from({ length: roundsOr(rounds) }, () =>
    Object.values<() => number>(measures).map((measure) => measure()),
  );
  return Object.fromEntries(
    Object.keys(measures).map((name, index) => [name, median(samples.map((sample) => sample[index]))]),
  ) as Record<Name, number>;
}
