import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { root } from "./run.mjs";

/** The licence of each package that one of the bundled `files` belongs to. */
export function noticesFor(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (name) => readFileSync(path.resolve(root, folder, name), "utf8");
    const { name, version, license } = JSON.parse(read("package.json"));
    const texts = readdirSync(path.resolve(root, folder)).filter((file) =>
      /^(licen[cs]e|notice|thirdpartynotices)/i.test(file),
    );
    if (texts.length === 0) throw new Error(`${name} is bundled, but ships no licence text`);
    return `${name} ${version} (${license})\n\n${texts.map((file) => read(file).trim()).join("\n\n")}\n`;
  });
  return ["The bundles of csv-template-tools include these libraries.\n", ...notices].join(`\n${"-".repeat(80)}\n\n`);
}
