import type { Steps } from "../text/steps";
import type { Plan } from "./plan";

const UNITS_PER_STEP = 4096;

/** An evaluation cannot pause, so this does the slowest of its work beforehand, in steps that can. */
export function* warmUp({ blocks, substitutions }: Plan): Steps<void> {
  // Only a block that starts from all rows is sure to sort by ranks.
  for (const key of blocks.filter(({ parent }) => !parent?.keys.length).flatMap(({ keys }) => keys)) {
    void key.ranks;
    yield;
  }
  for (const { rendering } of substitutions) {
    for (let unit = 0; unit < rendering.variants.codes.length; unit++) {
      rendering.lengthAt(unit);
      if (unit % UNITS_PER_STEP === 0) yield;
    }
  }
}
