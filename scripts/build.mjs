// Makes the bundles that package.json points to, the library's types, and the notices of what is bundled.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { build } from "esbuild";
import ts from "typescript";
import { noticesFor } from "./lib/notices.mjs";
import { root } from "./lib/run.mjs";

const library = "shared/src/library.ts";

/** iconv-lite's tables are larger than all our code, and most runs read only UTF-8. So it is loaded on first use. */
const lazyEncodings = {
  name: "lazy-encodings",
  setup(builder) {
    builder.onResolve({ filter: /^iconv-lite$/ }, ({ kind }) =>
      kind === "entry-point" ? undefined : { path: "iconv-lite", namespace: "lazy" },
    );
    builder.onLoad({ filter: /./, namespace: "lazy" }, () => ({
      contents: 'export default new Proxy({}, { get: (_, name) => require("./encodings.js")[name] });',
    }));
  },
};

const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: {
    extension: "client/src/extension.ts",
    server: "server/src/lsp/main.ts",
    cli: "server/src/cli/main.ts",
    library,
    encodings: "iconv-lite",
  },
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: ["vscode", "./encodings.js"],
  plugins: [lazyEncodings],
  metafile: true,
  logLevel: "warning",
});

const { outputText } = ts.transpileDeclaration(readFileSync(path.join(root, library), "utf8"), {});
mkdirSync(path.join(root, "dist/types"), { recursive: true });
writeFileSync(path.join(root, "dist/types/library.d.ts"), outputText);
writeFileSync(path.join(root, "dist/THIRD-PARTY-NOTICES.txt"), noticesFor(Object.keys(metafile.inputs)));
