// node --import tsx test/crate/record.ts: asks the crate about every fixture, and rewrites answers.json.
import { FIXTURES } from "./fixtures";
import { askCrate } from "./oracle";
import { writeAnswers } from "./recording";

const all = Object.values(FIXTURES).flat();
// A rustc run each, so that the recording is also a check on batching.
writeAnswers(all, askCrate(all, 1));
console.log(`Recorded ${all.length} answers.`);
