// Runs random templates of the old grammar through a built checkout of release 4ac2fa0 and through today's engine:
// node --import tsx test/compat/compare-grammar.ts CHECKOUT [SEED COUNT]
// Without a seed, it records what the release gives for the templates of `old-grammar.test.ts`.
import { writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { expand } from "../../shared/src/library";
import { digestOf, oldCases, tokensOf } from "./old-grammar";

const [checkout, seed, count] = process.argv.slice(2);
const release = createRequire(__filename)(path.resolve(checkout, "dist/library.js"));

if (seed === undefined) {
  const digests = oldCases(1, 1500).map((one) => digestOf(tokensOf(release.expand, one)));
  writeFileSync(path.join(__dirname, "old-grammar.txt"), `${digests.join()}\n`);
} else {
  let [expanded, differing] = [0, 0];
  for (const one of oldCases(Number(seed), Number(count))) {
    const [before, now] = [tokensOf(release.expand, one), tokensOf(expand, one)];
    if (before !== undefined) expanded++;
    if (before === now || (before === undefined && one.dialect === "standalone")) continue;
    differing++;
    console.log(`${one.source}\n  then: ${before}\n  now:  ${now}`);
  }
  console.log(`${expanded} of ${count} templates expanded in the release, and ${differing} differ`);
  process.exitCode = differing > 0 ? 1 : 0;
}
