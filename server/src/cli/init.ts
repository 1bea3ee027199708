// `csv-template init`: sets a Cargo package up for a team. Each step is skipped if it has been done.
import { mkdirSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseTree } from "jsonc-parser";
import { CONFIG_NAME, parseConfig } from "../../../shared/src/engine";
import { lineEndOf } from "../../../shared/src/toolkit";
import { entriesOf } from "../host/files/listing";
import { canonical, entryAt, findUp, isInside } from "../host/files/paths";
import { readRegularFile, readText, readTextIfPossible, reasonOf } from "../host/files/read";
import { vendoringOf } from "../host/files/tool-folders";
import { writeAtomically } from "../host/files/write";
import { manifestOf, workspaceRootOf } from "../host/rust/packages";
import { MANIFEST, parseToml } from "../host/tools/manifest";
import { rustfmt } from "../host/tools/rustfmt";
import { CHECK_ARGUMENTS, FRESHNESS_TEST } from "./freshness-test";
import { runGenerate } from "./generate";
import { isFolder } from "./inputs";
import { searchInputs } from "./search";
import { displayPath, Exit, say, UsageError } from "./terminal";

export async function runInit(given = "."): Promise<number> {
  const manifest = manifestFor(given);
  const folder = path.dirname(manifest);
  const config = configFor(manifest);
  const configFolder = path.dirname(config);
  await setPlainHeader(config);
  await addTest(manifest);

  // A file of settings above the package governs its neighbours too, whose headers must follow.
  const { templates } = await searchInputs({ files: [], folders: [configFolder] });
  if (templates.length === 0) {
    say("There is no template yet. To write one, run `csv-template new TABLE`.", "note");
    return Exit.fine;
  }
  for (const file of new Set(templates.map((template) => findUp(path.dirname(template), CONFIG_NAME)!)))
    if (file !== config && isInside(folder, file)) await setPlainHeader(file);
  return runGenerate([configFolder], {});
}

function manifestFor(given: string): string {
  if (!isFolder(given)) throw new UsageError(`${given} is not a folder`);
  const manifest = manifestOf(path.join(canonical(given), MANIFEST));
  if (!manifest)
    throw new UsageError(`There is no ${MANIFEST} in or above ${canonical(given)}. Run init in a Cargo package`);
  const name = displayPath(manifest);
  const { package: own, workspace } = parseToml(readTextIfPossible(manifest));
  if (!own && workspace)
    throw new UsageError(`${name} is a workspace without a package. Name a member: csv-template init FOLDER`);
  if (!own) throw new Error(`${name} is not valid TOML, or has no [package]`);
  const vendoring = vendoringOf(manifest);
  if (vendoring) throw new Error(`${name} ${vendoring}`);
  return manifest;
}

/** The file that governs the package, since a new one would hide its settings. One outside the project is not ours. */
function configFor(manifest: string): string {
  const folder = path.dirname(manifest);
  const own = path.join(folder, CONFIG_NAME);
  const nearest = findUp(folder, CONFIG_NAME) ?? own;
  const dotGit = findUp(folder, ".git");
  if (isInside(dotGit ? path.dirname(dotGit) : workspaceRootOf(manifest)!, nearest)) return nearest;
  say(`${nearest} lies outside this project, and will no longer apply to the package.`, "note");
  return own;
}

async function setPlainHeader(file: string): Promise<void> {
  const existing = entryAt(file);
  const name = displayPath(file);
  const text = existing ? attempt(`${name} cannot be read`, () => readText(file)) : "{}\n";
  const { settings, problems } = parseConfig(file, text);
  const error = problems.find(({ isFatal }) => isFatal);
  if (error) throw new Error(`${name} is left as it is, since it has an error. ${error.message.replace(/\.$/, "")}`);
  if (settings.header === "plain") say(`${name} already has "header": "plain"`);
  else {
    const mark = existing && readRegularFile(file).toString().startsWith("\ufeff") ? "\ufeff" : "";
    await writeAtomically(file, mark + withPlainHeader(text)).catch((cause: unknown) => {
      throw new Error(`${name} cannot be written: ${reasonOf(cause)}`);
    });
    const done = existing ? `Set "header": "plain" in ${name}` : `Created ${name} with "header": "plain"`;
    say(`${done}, so that generated files merge`);
  }
}

/** A new key goes on a line of its own at the top, so that every comment stays beside what it explains. */
function withPlainHeader(text: string): string {
  const root = parseTree(text, [], { allowTrailingComma: true })!;
  const members = root.children!;
  const value = members.findLast(({ children }) => children![0]!.value === "header")?.children![1];
  if (value) return `${text.slice(0, value.offset)}"plain"${text.slice(value.offset + value.length)}`;
  const lineEnd = lineEndOf(text);
  const start = root.offset + 1;
  const restOfLine = /^[ \t]*(?:\/\/.*)?(?=\r?\n)/.exec(text.slice(start))?.[0];
  const indent = /^[ \t]+(?=")/m.exec(text)?.[0] ?? "  ";
  const line = `${lineEnd}${indent}"header": "plain"${members.length > 0 ? "," : ""}`;
  const offset = start + (restOfLine?.length ?? 0);
  const gap = restOfLine === undefined ? lineEnd + (members.length > 0 ? indent : "") : "";
  return text.slice(0, offset) + line + gap + text.slice(offset).replace(/^[ \t]+/, "");
}

async function addTest(manifest: string): Promise<void> {
  const folder = path.join(path.dirname(manifest), "tests");
  const existing = entriesOf(folder)
    .map(({ name }) => path.join(folder, name))
    .find((file) => {
      const text = readTextIfPossible(file) ?? "";
      return text.includes("csv-template") && CHECK_ARGUMENTS.test(text);
    });
  if (existing) return say(`${displayPath(existing)} already checks the generated files`);

  const isTaken = (name: string): boolean =>
    ["", ".rs", ".csvt"].some((ending) => entryAt(path.join(folder, name + ending)));
  let name = "csv_template";
  for (let count = 2; isTaken(name); count++) name = `csv_template_${count}`;
  const file = path.join(folder, `${name}.rs`);
  const formatted = await rustfmt(FRESHNESS_TEST, path.dirname(manifest));
  attempt(`${displayPath(file)} cannot be written`, () => {
    mkdirSync(folder, { recursive: true });
    writeFileSync(file, "text" in formatted ? formatted.text : FRESHNESS_TEST, { flag: "wx" });
  });
  say(`Created ${displayPath(file)}, so that \`cargo test\` fails when a generated file is stale`);
  if (!findsTests(manifest))
    say(
      `Cargo does not look for tests in this package. Add [[test]] with name = "${name}" to ${displayPath(manifest)}.`,
      "warning",
    );
}

/** In the 2015 edition, one `[[test]]` ends the search for others. */
function findsTests(manifest: string): boolean {
  const toml = parseToml(readTextIfPossible(manifest));
  const { autotests, edition = "2015" } = toml.package as { autotests?: unknown; edition?: unknown };
  return autotests === true || (autotests !== false && !(edition === "2015" && toml.test));
}

function attempt<Result>(failure: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw new Error(`${failure}: ${reasonOf(error)}`, { cause: error });
  }
}
