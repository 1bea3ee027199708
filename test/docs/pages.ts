import { readdirSync, readFileSync } from "node:fs";
import path from "node:path";

export const root = path.join(__dirname, "../..");

export const pages = [
  "README.md",
  "examples/README.md",
  ...readdirSync(path.join(root, "docs")).map((name) => `docs/${name}`),
]
  .filter((name) => name.endsWith(".md"))
  .map((name) => ({ name, text: readFileSync(path.join(root, name), "utf8") }));

/** These pages are followed from top to bottom in a real crate. */
export const WALKED_PAGES = ["README.md", "docs/tutorial.md"];

/** How the manual names the reader's clone of this project. */
export const CLONE = "/path/to/csv-template-tools";

export interface Block {
  language: string;
  /** The word after the language. */
  mark: string;
  content: string;
}

export function page(name: string): string {
  return pages.find((candidate) => candidate.name === name).text;
}

export function blocksOf(text: string): Block[] {
  return Array.from(text.matchAll(/^```(\w+) ?(\S*)\n(.*?)^```$/gms), ([, language, mark, content]) => ({
    language,
    mark,
    content,
  }));
}

/** Every line of the manual that installs the command, the library or the extension. */
export const installLines = pages
  .flatMap(({ text }) => blocksOf(text))
  .flatMap(({ language, content }) =>
    language === "sh" ? (content.match(/^npm .*\b(?:install|link)\b.*/gm) ?? []) : [],
  );
