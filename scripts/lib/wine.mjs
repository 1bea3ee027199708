// Runs test files on Windows' Node under Wine.
import { spawnSync } from "node:child_process";
import { closeSync, openSync, readFileSync, realpathSync } from "node:fs";
import path from "node:path";
import { installNode, installOnce } from "./downloads.mjs";
import { findProgram, root, run } from "./run.mjs";

const NODE_VERSION = "20.20.2";

/** Gives the exit status. `variables` holds paths for the tests' environment. */
export async function testUnderWine(flags, files, scratch, variables) {
  if (!findProgram("wine")) {
    console.error("Wine is not installed.");
    return 1;
  }
  const node = installNode("win-x64", NODE_VERSION);
  // Node refuses to start on the Windows 7 that Wine claims to be at first.
  const prefix = installOnce("wine", (folder) => {
    run("wine", ["winecfg", "-v", "win10"], { env: environmentOf(folder) });
    run("wineserver", ["--wait"], { env: environmentOf(folder) });
  });
  const paths = Object.entries({ ...variables, NODE_PATH: path.join(root, "node_modules") }).map(([name, file]) => [
    name,
    windowsPath(file),
  ]);
  const bundles = (await bundle(files, scratch)).map(windowsPath);

  // Under Wine, Node can write neither to a pipe nor to a terminal.
  const log = path.join(scratch, "log");
  const [input, output] = [openSync("/dev/null", "r"), openSync(log, "w")];
  const { status } = spawnSync("wine", [node, ...flags, ...bundles], {
    cwd: root,
    stdio: [input, output, output],
    env: { ...environmentOf(prefix), ...Object.fromEntries(paths) },
  });
  for (const descriptor of [input, output]) closeSync(descriptor);
  await new Promise((resolve) => process.stdout.write(readFileSync(log), resolve));
  return status;
}

function environmentOf(prefix) {
  // Windows has no SHELL. With CI, a test that needs Rust would fail, and there is no Rust for Windows here.
  const inherited = Object.entries(process.env).filter(([name]) => !["SHELL", "CI", "DISPLAY"].includes(name));
  return {
    ...Object.fromEntries(inherited),
    WINEPREFIX: realpathSync(prefix),
    WINEDEBUG: "-all",
    // Or Wine would offer to download .NET and a browser engine.
    WINEDLLOVERRIDES: "mscoree,mshtml,winemenubuilder.exe=",
    // By this it translates the names of files.
    LC_ALL: "C.UTF-8",
  };
}

/** tsx needs a native program, so the tests are compiled beforehand. */
async function bundle(files, outdir) {
  const { build } = await import("esbuild");
  const keepsItsPlace = {
    name: "keeps-its-place",
    setup(builder) {
      builder.onLoad({ filter: /\/(test|scripts)\/.*\.(ts|mjs)$/ }, ({ path: file }) => {
        if (path.relative(root, file).includes("node_modules")) return undefined;
        const contents = readFileSync(file, "utf8")
          .replace(/(?<!["'`])\b__dirname\b/g, () => JSON.stringify(windowsPath(path.dirname(file))))
          .replaceAll("import.meta.url", () => JSON.stringify(`file:///Z:${encodeURI(file)}`));
        return { contents, loader: "ts" };
      });
    },
  };
  await build({
    absWorkingDir: root,
    entryPoints: files,
    outbase: ".",
    outdir,
    bundle: true,
    platform: "node",
    target: "node20",
    mainFields: ["module", "main"],
    plugins: [keepsItsPlace],
    logLevel: "error",
  });
  return files.map((file) => path.join(outdir, file.replace(/\.ts$/, ".js")));
}

function windowsPath(file) {
  return `Z:${file.replaceAll("/", "\\")}`;
}
