// Compiles the suite, since the extension host loads only JavaScript.
import { readdirSync, rmSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import { root } from "../../scripts/lib/run.mjs";

/** Returns the entry point. It lies inside the extension's folder, so it is given the extension's `vscode` API. */
export async function buildSuite(): Promise<string> {
  const source = path.join(__dirname, "suite");
  const outdir = path.join(root, ".cache", "editor-suite");
  rmSync(outdir, { recursive: true, force: true });
  await build({
    entryPoints: readdirSync(source).map((file) => path.join(source, file)),
    outdir,
    platform: "node",
    format: "cjs",
    target: "node20",
  });
  return path.join(outdir, "index.js");
}
