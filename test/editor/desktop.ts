// `npm run test:desktop`: runs the suite in desktop VS Code, which is downloaded on first use.
import { mkdtempSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { runTests } from "@vscode/test-electron";
import { root } from "../../scripts/lib/run.mjs";
import { buildSuite } from "./build-suite";

async function main(): Promise<void> {
  const workspace = realpathSync(mkdtempSync(path.join(tmpdir(), "csv-template-")));
  const profile = mkdtempSync(path.join(tmpdir(), "vscode-"));
  try {
    await runTests({
      cachePath: path.join(root, ".cache", "vscode"),
      extensionDevelopmentPath: root,
      extensionTestsPath: await buildSuite(),
      launchArgs: [workspace, "--disable-extensions", `--user-data-dir=${profile}`],
    });
  } finally {
    for (const folder of [workspace, profile]) rmSync(folder, { recursive: true, force: true, maxRetries: 5 });
  }
}

main().catch((error: unknown) => {
  console.error(error);
  process.exitCode = 1;
});
