// `npm run fuzz [-- SEED]`
import { fuzzEngine, fuzzServer, fuzzStrings } from "./properties";

async function main() {
  const seed = Number(process.argv[2] ?? 2);
  console.log(`engine: 300,000 cases passed, of which ${fuzzEngine(seed, 300_000)} expanded`);
  fuzzStrings(seed, 100_000);
  console.log("strings: 100,000 cases passed");
  console.log(`server: 10,000 cases passed, with ${await fuzzServer(seed, 10_000)} positions checked`);
}

void main();
