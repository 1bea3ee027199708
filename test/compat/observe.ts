// What a program or a user can rely on, as one build shows it. Wording is left out, since it is no promise.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { Diagnostic, expand as Expand } from "../../shared/src/library";
import { CLI, type Files, type RunOptions, Sandbox } from "../support/cli";
import { LspClient } from "../support/lsp-client";
import { COMMAND_LINES, filesOfMistake, MISTAKES, PROJECT, SMALL } from "./cases";

const BUILD = path.resolve(CLI, "../..");
const manifest = JSON.parse(readFileSync(path.join(BUILD, "package.json"), "utf8"));

export const SOURCES = Object.keys(PROJECT).filter((name) => /\.(csvt|rs)$/.test(name));
export const OUTPUTS = SOURCES.filter((name) => name.endsWith(".csvt")).map((name) =>
  name.replace(/(\.rs)?\.csvt$/, ".rs"),
);

export const OBSERVATIONS = {
  "generated files": () => generatedFiles(),
  "command lines": commandLines,
  flags,
  diagnostics,
  library,
  "language server": languageServer,
  manifest: contributions,
};

export function generatedFiles(options?: RunOptions): Promise<Record<string, string>> {
  return inSandbox(PROJECT, async (box) => {
    await box.expect("generate", 0, undefined, options);
    return Object.fromEntries(OUTPUTS.map((name) => [name, box.read(name)]));
  });
}

/** The codes that the manual lists. */
export function documentedCodes(): string[] {
  const page = readFileSync(path.join(BUILD, "docs/diagnostics.md"), "utf8");
  return [...page.matchAll(/^\| `([a-z-]+)` *\| (?:fatal|error|warning|info|hint)/gm)].map(([, code]) => code!);
}

function commandLines(): Promise<object> {
  return inSandbox(SMALL, async (box) => {
    const seen: Record<string, object> = {};
    for (const line of COMMAND_LINES) {
      const { status, stdout } = await box.run(line);
      const printed = stdout.startsWith("[")
        ? (JSON.parse(stdout) as Diagnostic[]).map(withoutWording)
        : line.startsWith("check")
          ? // What an editor's problem matcher reads.
            (stdout.match(/^\w+\[[\w-]+\]|--> .*/gm) ?? [])
          : stdout;
      seen[line] = { status, printed };
    }
    return seen;
  });
}

function flags(): Promise<object> {
  return inSandbox({}, async (box) => {
    const seen: Record<string, object> = {};
    for (const command of ["", "expand", "check", "generate", "lsp"]) {
      const { stdout } = await box.expect(`${command} --help`, 0);
      seen[`csv-template ${command}`.trim()] = setOf(stdout.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm)!);
    }
    return seen;
  });
}

function diagnostics(): Promise<object> {
  const names = Object.keys(MISTAKES);
  return inSandbox(Object.assign({}, ...names.map(filesOfMistake)), async (box) => {
    const all: Diagnostic[] = JSON.parse((await box.run("check --format json")).stdout);
    const of = (name: string) => all.filter(({ file }) => file.endsWith(`/${name}`) && file.startsWith(name));
    // A later version may have more hints to give.
    const isSerious = ({ severity }: Diagnostic) => severity === "error" || severity === "warning";
    return Object.fromEntries(names.map((name) => [name, of(name).filter(isSerious).map(withoutWording)]));
  });
}

function library(): object {
  const exported: { expand: typeof Expand } = createRequire(CLI)("./library.js");
  const { expand } = exported;
  const texts = SOURCES.map((file) => {
    const readTable = (table: string) => PROJECT[path.posix.join(path.posix.dirname(file), table)];
    const dialect = file.endsWith(".rs") ? "crate" : "standalone";
    return [file, expand(PROJECT[file] as string, { readTable, dialect }).text];
  });
  const readTable = () => "a\nx\ny\n";
  const source = 'csv_template!("t.csv", #each { #ident({a}); });';
  const failing = (...given: Parameters<typeof Expand>) => {
    const { text = null, diagnostics } = expand(...given);
    return { text, diagnostics: diagnostics.map(withoutWording) };
  };
  const types = readFileSync(path.join(BUILD, "dist/types/library.d.ts"), "utf8");
  return {
    exports: setOf(Object.keys(exported)),
    types: setOf(types.match(/(?<=^export (?:interface|type) )\w+/gm)!),
    texts: Object.fromEntries(texts),
    sourceMap: expand(source, { readTable }).sourceMap,
    missing: failing(source, { readTable: () => undefined, file: "given.csvt" }),
    limited: failing(source, { readTable, limits: { tableMegabytes: 0.000001 } }),
  };
}

async function languageServer(): Promise<object> {
  const files = { "t.csv": SMALL["t.csv"]!, "a.csvt": SMALL["good.csvt"]!, "b.rs": SMALL["good.csvt"]! };
  const client = await LspClient.start(files, {
    initializationOptions: { clientCommands: true },
    env: { RUSTFMT: path.join(BUILD, "no-rustfmt") },
  });
  // So that the command is the first to generate.
  client.settings = () => ({ generateOnSave: false });
  try {
    const { capabilities } = client.initialized;
    const template = client.document("a.csvt");
    const expansion = await client.request("csvTemplate/expand", template);
    const produced = await client.request("csvTemplate/producedRanges", client.at("a.csvt", "#Type({$0family"));
    const origin = await client.request("csvTemplate/origin", { ...template, position: { line: 0, character: 12 } });
    const generated = [await client.command("generateFile", "a.csvt"), await client.command("generateFile", "a.csvt")];
    const status = await client.event<{ state: string }>(
      "csvTemplate/generationStatus",
      ({ state }) => state === "generated",
    );
    await client.command("showTemplate", "a.rs");
    const shown = await client.event<{ uri: string }>("window/showDocument");
    client.settings = () => ({ generateOnSave: true });
    client.notify("workspace/didChangeConfiguration", { settings: { csvTemplate: { generateOnSave: true } } });
    client.save("a.csvt", `// saved\n${files["a.csvt"]}`);
    const changed = await client.event("csvTemplate/expansionChanged");
    await client.shutDown();
    const seen = {
      capabilities: setOf(Object.keys(capabilities)),
      commands: setOf(capabilities.executeCommandProvider!.commands),
      ...{ expansion, produced, origin, generated, changed },
      status: { ...status, message: "…" },
      shown: shown.uri,
      generatesOnSave: client.read("a.rs").includes("// saved"),
    };
    return JSON.parse(JSON.stringify(seen).replaceAll(client.uri("."), "file://WORKSPACE"));
  } finally {
    await client.stop();
  }
}

function contributions(): object {
  const { name, publisher, bin, exports, contributes } = manifest;
  const settings = [contributes.configuration].flat().flatMap(({ properties }) => Object.entries<never>(properties));
  return {
    ...{ name, publisher, bin, exports },
    commands: setOf(contributes.commands.map(({ command }) => command)),
    languages: Object.fromEntries(contributes.languages.map(({ id, extensions = [] }) => [id, setOf(extensions)])),
    settings: Object.fromEntries(
      settings.map(([key, { type, default: initial, enum: values = [] }]) => [
        key,
        { type, default: initial, values: setOf(values) },
      ]),
    ),
  };
}

function withoutWording({ message, related, ...rest }: Diagnostic): object {
  const places = related.map((place) => ({ ...place, message: typeof place.message }));
  return { ...rest, message: typeof message, related: places };
}

/** As an object, which may gain members. */
function setOf(names: string[]): object {
  return Object.fromEntries(names.map((name) => [name, true]));
}

async function inSandbox<Result>(files: Files, use: (box: Sandbox) => Promise<Result>): Promise<Result> {
  const box = new Sandbox();
  try {
    box.write(files);
    return await use(box);
  } finally {
    await box.dispose();
  }
}
