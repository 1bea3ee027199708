// Makes the bundles that package.json points to, the library's types, and the notices of what is bundled.
import { spawnSync } from "node:child_process";
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { build } from "esbuild";
import ts from "typescript";
import { noticesFor } from "./lib/notices.mjs";
import { root } from "./lib/run.mjs";

const library = "shared/src/library.ts";

/** Together these are larger than all our code, and most runs need none of them. So each is loaded on first use, from encodings.js. */
const LAZY = {
  "iconv-lite": 'export default new Proxy({}, { get: (_, name) => require("./encodings.js").iconv()[name] });',
  re2js: 'export const RE2JS = new Proxy({}, { get: (_, name) => require("./encodings.js").re2js().RE2JS[name] });',
  "markdown-it": 'export default function (options) { return require("./encodings.js").markdown()(options); }',
};
const LAZY_BUNDLE = `exports.iconv = () => require("iconv-lite"); exports.re2js = () => require("re2js");
  exports.markdown = () => require("markdown-it");`;

const lazyLibraries = {
  name: "lazy-libraries",
  setup(builder) {
    builder.onResolve({ filter: /^(iconv-lite|re2js|markdown-it|lazy-bundle)$/ }, ({ path: name, importer }) =>
      importer === "lazy-bundle" ? undefined : { path: name, namespace: "lazy" },
    );
    builder.onLoad({ filter: /./, namespace: "lazy" }, ({ path: name }) => ({
      contents: LAZY[name] ?? LAZY_BUNDLE,
      resolveDir: root,
    }));
  },
};

// Bytecode must never outlive the bundle that it was made from.
const dist = path.join(root, "dist");
mkdirSync(path.join(dist, "types"), { recursive: true });
for (const name of readdirSync(dist)) if (name.endsWith(".cache")) rmSync(path.join(dist, name));

const { metafile } = await build({
  absWorkingDir: root,
  entryPoints: {
    extension: "client/src/extension.ts",
    server: "server/src/lsp/main.ts",
    cli: "server/src/cli/launcher.ts",
    commands: "server/src/cli/main.ts",
    library,
    encodings: "lazy-bundle",
  },
  outdir: "dist",
  bundle: true,
  platform: "node",
  target: "node20",
  mainFields: ["module", "main"],
  external: ["vscode", "./encodings.js"],
  plugins: [lazyLibraries],
  // Less to parse at each start, while stack traces keep their names.
  minifyWhitespace: true,
  lineLimit: 200,
  // V8 builds the Unicode classes of a regular expression literal when it loads the file, used or not.
  supported: { "regexp-unicode-property-escapes": false },
  metafile: true,
  logLevel: "warning",
});

// esbuild leaves regular expressions as typed, and one character beyond ASCII makes Node slower to load the whole file.
const commands = path.join(dist, "commands.js");
const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
writeFileSync(commands, readFileSync(commands, "utf8").replace(/[\x80-\uffff]/g, escaped));

const { outputText } = ts.transpileDeclaration(readFileSync(path.join(root, library), "utf8"), {});
writeFileSync(path.join(dist, "types/library.d.ts"), outputText);
writeFileSync(path.join(dist, "THIRD-PARTY-NOTICES.txt"), noticesFor(Object.keys(metafile.inputs)));

// Runs on an example leave the bytecode that server/src/cli/launcher.ts starts from. Each adds to that of the one before.
const scratch = mkdtempSync(path.join(tmpdir(), "csv-template-build-"));
for (const name of ["planets.csvt", "planets.csv"])
  copyFileSync(path.join(root, "examples/src", name), path.join(scratch, name));
for (const command of [["expand", "planets.csvt"], ["generate"]]) {
  spawnSync(process.execPath, [path.join(dist, "cli.js"), ...command], {
    cwd: scratch,
    // Building must not need Rust, nor start its tools.
    env: {
      ...process.env,
      CSV_TEMPLATE_WRITE_CACHE: "1",
      XDG_CACHE_HOME: scratch,
      RUSTFMT: path.join(scratch, "none"),
    },
  });
}
rmSync(scratch, { recursive: true, force: true });
