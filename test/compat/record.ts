// Records what a release does. It needs rustfmt, and a built checkout of that release:
// CSV_TEMPLATE_CLI=CHECKOUT/dist/cli.js node --import tsx test/compat/record.ts NAME
import { writeFileSync } from "node:fs";
import path from "node:path";
import { RUSTFMT } from "../support/cli";
import { PROJECT } from "./cases";
import { SHAPING } from "./later-cases";
import { documentedCodes, generatedFiles, OBSERVATIONS } from "./observe";

async function record(name: string | undefined): Promise<void> {
  if (!name || !process.env.CSV_TEMPLATE_CLI) throw new Error("Name the release, and set CSV_TEMPLATE_CLI to its CLI.");
  const observed: Record<string, object> = {};
  for (const [subject, observe] of Object.entries(OBSERVATIONS)) observed[subject] = await observe();
  const recording = {
    observed,
    formatted: await generatedFiles(PROJECT, RUSTFMT),
    formattedShaping: await generatedFiles(SHAPING, RUSTFMT),
    codes: documentedCodes(),
  };
  writeFileSync(path.join(__dirname, "releases", `${name}.json`), `${JSON.stringify(recording, undefined, 2)}\n`);
}

void record(process.argv[2]);
