/** Seeded choices that never change, so that their results can be recorded. */
export function dice(seed: number) {
  let state = seed;
  const below = (limit: number): number => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return Math.floor((state / 2 ** 32) * limit);
  };
  const pick = <Item>(...items: Item[]): Item => items[below(items.length)];
  const maybe = (percent: number, make: () => string): string => (below(100) < percent ? make() : "");
  const several = (least: number, most: number, make: () => string): string[] =>
    Array.from({ length: least + below(most - least + 1) }, make);
  /** Only the one that is picked is made. */
  const oneOf = (...makers: (() => string)[]): string => pick(...makers)();
  return { below, pick, maybe, several, oneOf };
}
