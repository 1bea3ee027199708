import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";
import { root } from "./run.mjs";

/** The licence of each package that one of the bundled `files` belongs to. */
export function noticesFor(files) {
  const folders = new Set(files.flatMap((file) => /^.*node_modules\/(?:@[^/]+\/)?[^/]+/.exec(file) ?? []));
  const notices = [...folders].sort().map((folder) => {
    const read = (name) => readFileSync(path.resolve(root, folder, name), "utf8");
    const { name, version, license, author } = JSON.parse(read("package.json"));
    const texts = readdirSync(path.resolve(root, folder)).filter((file) =>
      /^(licen[cs]e|notice|thirdpartynotices)/i.test(file),
    );
    const text = texts.map((file) => read(file).trim()).join("\n\n") || standardText(license, author);
    if (!text) throw new Error(`${name} is bundled, but ships no licence text`);
    return `${name} ${version} (${license})\n\n${text}\n`;
  });
  return ["The bundles of csv-template-tools include these libraries.\n", ...notices].join(`\n${"-".repeat(80)}\n\n`);
}

/** For a package that names its licence and its author, but ships no text. */
function standardText(license, author) {
  if (license !== "MIT" || !author) return undefined;
  const ours = readFileSync(path.join(root, "LICENSE-MIT"), "utf8").trim();
  return ours.replace(/^Copyright .*/m, () => `Copyright (c) ${author.name ?? author}`);
}
