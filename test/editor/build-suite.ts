// Compiles the suite, since the extension host loads only JavaScript.
import { mkdirSync, mkdtempSync, readdirSync, rmSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { root } from "../../scripts/lib/run.mjs";

/** Returns the entry point. It lies inside the extension's folder, so it is given the extension's `vscode` API. */
export async function buildSuite(source = path.join(__dirname, "suite")): Promise<string> {
  mkdirSync(path.join(root, ".cache"), { recursive: true });
  const outdir = mkdtempSync(path.join(root, ".cache", "editor-suite-"));
  process.once("exit", () => rmSync(outdir, { recursive: true, force: true }));
  await build({
    entryPoints: readdirSync(source).map((file) => path.join(source, file)),
    outdir,
    platform: "node",
    format: "cjs",
    target: "node20",
  });
  return path.join(outdir, "index.js");
}
