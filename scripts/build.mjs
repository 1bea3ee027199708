// Makes the bundles that package.json points to.
import { build } from "esbuild";

await build({
  absWorkingDir: `${import.meta.dirname}/..`,
  entryPoints: {
    extension: "client/src/extension.ts",
    server: "server/src/lsp/main.ts",
    cli: "server/src/cli/main.ts",
    library: "shared/src/library.ts",
  },
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: ["vscode"],
  logLevel: "warning",
});
