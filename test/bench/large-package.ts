// A Cargo package in a git checkout, with a few templates among thousands of modules that its root all reaches.
import { execFileSync } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";
import { generate } from "./processes";
import type { Workload } from "./workload";

const FOLDERS = 100;
const FILES_PER_FOLDER = 50;
const FUNCTIONS_PER_FILE = 20;
const TEMPLATES = ["first", "second", "third"];

const numbered = (prefix: string, length: number) => Array.from({ length }, (_, index) => `${prefix}_${index}`);
const declarations = (modules: string[]) => modules.map((name) => `pub mod ${name};\n`).join("");
const functionText = (name: string) => `/// Adds up the bytes of a label.
pub fn ${name}(label: &str) -> u32 {
    let text = format!("{label}: ${name}");
    text.bytes().map(u32::from).sum()
}
`;

/** Its outputs are fresh, and git tracks every file. `templates` are named from `root`. */
export function writeLargePackage({ folder, template }: Workload) {
  const root = path.join(folder, "large-package");
  const write = (name: string, content: string | Uint8Array) => {
    mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    writeFileSync(path.join(root, name), content);
  };
  write("Cargo.toml", '[package]\nname = "large"\nversion = "0.1.0"\nedition = "2021"\n');
  write(".gitignore", "/target\n/.cache\n");

  const parts = numbered("part", FOLDERS);
  write("src/lib.rs", declarations([...TEMPLATES, ...parts]));
  for (const part of parts) {
    const modules = numbered("module", FILES_PER_FOLDER - 1);
    write(`src/${part}/mod.rs`, declarations(modules));
    for (const name of modules)
      write(`src/${part}/${name}.rs`, numbered(`${part}_${name}`, FUNCTIONS_PER_FILE).map(functionText).join("\n"));
  }

  const templates = TEMPLATES.map((name) => `src/${name}.csvt`);
  write("src/table.csv", readFileSync(path.join(folder, "small.csv")));
  for (const name of templates) write(name, template);
  generate(root, ...templates);
  execFileSync("git", ["init", "--quiet"], { cwd: root });
  execFileSync("git", ["add", "."], { cwd: root });
  return { root, templates };
}
