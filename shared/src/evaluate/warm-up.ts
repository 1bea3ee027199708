import type { Steps } from "../text/steps";
import type { Plan } from "./plan";

const UNITS_PER_STEP = 4096;

/** An evaluation cannot pause, so this does the slowest of its work beforehand, in steps that can. */
export function* warmUp({ substitutions }: Plan): Steps<void> {
  for (const { rendering } of substitutions) {
    for (let unit = 0; unit < rendering.variants.codes.length; unit++) {
      rendering.lengthAt(unit);
      if (unit % UNITS_PER_STEP === 0) yield;
    }
  }
}
