// Sets up an editor in which a rust-analyzer extension runs beside ours, on a Cargo workspace of two crates.
import { spawnSync } from "node:child_process";
import { mkdirSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import { createVSIX } from "@vscode/vsce";
import { build } from "esbuild";
import { findProgram, findPrograms } from "../../../scripts/lib/run.mjs";
import { sourcesEnvironment } from "../../rust/project";
import type { EditorOptions } from "../driver";

const manifest = (name: string, rest: string): string =>
  `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "2021"\n\n${rest}\n`;

const FILES = {
  "Cargo.toml": '[workspace]\nmembers = ["app", "shop"]\nresolver = "2"\n',
  "app/Cargo.toml": manifest("app", '[dependencies]\nshop = { path = "../shop" }'),
  "app/src/main.rs": 'fn main() {\n    println!("{}", shop::codes::DENIED);\n}\n',
  "shop/Cargo.toml": manifest("shop", "[features]\nextra = []"),
  "shop/src/lib.rs": `pub mod codes;
#[cfg(feature = "extra")]
pub mod extra;

pub struct Fault {
    pub name: &'static str,
}
`,
  "shop/src/codes.csv": "name,code\nnot found,4\ndenied,5\ntoo large,6\n",
  "shop/src/codes.csvt": `use crate::Fault;

csv_template!("codes.csv", {
    #rows { pub const #CONST({name}): u16 = #({code}_u16); }

    pub const ALL: &[Fault] = &[#rows { Fault { name: #("{name}") }, }];
});
`,
  "shop/src/extra.csvt": `csv_template!("codes.csv", {
    pub const COUNT: String = #({count()});
});
`,
};

/** With RUST_ANALYZER_VSIX, that extension is installed instead of the stand-in. */
export async function besideRustAnalyzer(scratch: string): Promise<EditorOptions> {
  const workspace = path.join(scratch, "workspace");
  writeAll(workspace, FILES);
  spawnSync(process.execPath, [path.join(__dirname, "../../../dist/cli.js"), "generate"], { cwd: workspace });
  // A lock file that appears later has rust-analyzer load and check the project a second time.
  spawnSync("cargo", ["generate-lockfile", "--offline"], { cwd: workspace });
  const server = findPrograms("rust-analyzer").find((one: string) => spawnSync(one, ["--version"]).status === 0);
  return {
    workspace,
    neighbours: [process.env.RUST_ANALYZER_VSIX ?? (await packagedStandIn(path.join(scratch, "stand-in")))],
    settings: { "rust-analyzer.server.path": server },
    env: { ...sourcesEnvironment(), ...countingCargo(path.join(scratch, "cargo")) },
  };
}

/** The environment in which each run of cargo adds a line to the file CARGO_RUNS, with its process id and its caller's name. */
function countingCargo(home: string): Record<string, string> {
  const log = path.join(home, "runs");
  const realHome = process.env.CARGO_HOME ?? path.join(homedir(), ".cargo");
  const script = `#!/bin/sh
echo "$$ $(ps -o comm= -p $PPID) $*" >> "${log}"
CARGO_HOME="${realHome}" exec "${findProgram("cargo")}" "$@"
`;
  writeAll(home, { runs: "" });
  mkdirSync(path.join(home, "bin"));
  writeFileSync(path.join(home, "bin/cargo"), script, { mode: 0o755 });
  // rust-analyzer looks in cargo's home first. PATH would not serve, since the editor takes that of a login shell.
  return { CARGO_RUNS: log, CARGO_HOME: home, CARGO: path.join(home, "bin/cargo") };
}

async function packagedStandIn(folder: string): Promise<string> {
  const properties = Object.fromEntries(
    ["server.path", "checkOnSave", "cargo.features"].map((name) => [`rust-analyzer.${name}`, { default: null }]),
  );
  const description = {
    publisher: "rust-lang",
    name: "rust-analyzer",
    version: "0.0.0",
    engines: { vscode: "^1.90.0" },
    main: "main.js",
    activationEvents: ["workspaceContains:Cargo.toml"],
    contributes: { configuration: { properties } },
    files: ["main.js"],
  };
  writeAll(folder, { "package.json": JSON.stringify(description) });
  await build({
    entryPoints: [path.join(__dirname, "extension.ts")],
    outfile: path.join(folder, "main.js"),
    bundle: true,
    minify: true,
    platform: "node",
    external: ["vscode"],
  });
  const packagePath = path.join(folder, "stand-in.vsix");
  await createVSIX({ cwd: folder, packagePath, dependencies: false, allowMissingRepository: true, skipLicense: true });
  return packagePath;
}

function writeAll(folder: string, files: Record<string, string>): void {
  for (const [name, text] of Object.entries(files)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), text);
  }
}
