// What a program or a user can rely on, as one build shows it. Wording is left out, since it is no promise.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import type { TextEdit } from "vscode-languageserver-types";
import type { GenerationStatus } from "../../server/src/protocol/protocol";
import type { Diagnostic, expand as Expand } from "../../shared/src/library";
import { CLI, type Files, type RunOptions, Sandbox } from "../support/cli";
import { LspClient } from "../support/lsp-client";
import { COMMAND_LINES, filesOfMistake, type Mistakes, MISTAKES, PROJECT, SMALL } from "./cases";
import { LATER_COMMAND_LINES, LATER_MISTAKES, SHAPING, UNTIDY } from "./later-cases";

const BUILD = path.resolve(CLI, "../..");
const manifest = JSON.parse(readFileSync(path.join(BUILD, "package.json"), "utf8"));

const sourcesOf = (project: Files) => Object.keys(project).filter((name) => /\.(csvt|rs)$/.test(name));
export const outputsOf = (project: Files): string[] =>
  sourcesOf(project)
    .filter((name) => name.endsWith(".csvt"))
    .map((name) => name.replace(/(\.rs)?\.csvt$/, ".rs"));

/** A recording holds the subjects of its time. What an earlier release cannot do goes into a new subject. */
export const OBSERVATIONS: Record<string, () => object | Promise<object>> = {
  "generated files": () => generatedFiles(PROJECT),
  "command lines": () => commandLines(SMALL, COMMAND_LINES),
  flags: () => flags(["", "expand", "check", "generate", "lsp"]),
  diagnostics: () => diagnostics(MISTAKES),
  library,
  "language server": languageServer,
  manifest: contributions,
  "files of shaped tables": () => generatedFiles(SHAPING),
  "command lines of fmt and cargo": () => commandLines(UNTIDY, LATER_COMMAND_LINES),
  "flags of fmt": () => flags(["fmt"]),
  "template after fmt": templateAfterFmt,
  "diagnostics of shaping and of doubtful tables": () => diagnostics(LATER_MISTAKES),
  "library on shaped tables": libraryOnShapedTables,
  "server's commands and formatting": serverCommands,
};

export function generatedFiles(project: Files, options?: RunOptions): Promise<Record<string, string>> {
  return inSandbox(project, async (box) => {
    await box.expect("generate", 0, undefined, options);
    return Object.fromEntries(outputsOf(project).map((name) => [name, box.read(name)]));
  });
}

/** The codes that the manual lists. */
export function documentedCodes(): string[] {
  const page = readFileSync(path.join(BUILD, "docs/diagnostics.md"), "utf8");
  return [...page.matchAll(/^\| `([a-z-]+)` *\| (?:fatal|error|warning|info|hint)/gm)].map(([, code]) => code!);
}

function commandLines(files: Files, lines: string[]): Promise<object> {
  return inSandbox(files, async (box) => {
    const seen: Record<string, object> = {};
    for (const line of lines) {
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

function flags(commands: string[]): Promise<object> {
  return inSandbox({}, async (box) => {
    const seen: Record<string, object> = {};
    for (const command of commands) {
      const { stdout } = await box.expect(`${command} --help`, 0);
      seen[`csv-template ${command}`.trim()] = setOf(stdout.match(/(?<=^ {2}(?:-\w, )?)--[\w-]+/gm)!);
    }
    return seen;
  });
}

function templateAfterFmt(): Promise<object> {
  return inSandbox(UNTIDY, async (box) => {
    await box.expect("fmt untidy.csvt", 0);
    return { text: box.read("untidy.csvt") };
  });
}

function diagnostics(mistakes: Mistakes): Promise<object> {
  const names = Object.keys(mistakes);
  return inSandbox(Object.assign({}, ...Object.entries(mistakes).map(filesOfMistake)), async (box) => {
    const all: Diagnostic[] = JSON.parse((await box.run("check --format json")).stdout);
    const of = (name: string) => all.filter(({ file }) => file.endsWith(`/${name}`) && file.startsWith(name));
    // A later version may have more hints to give.
    const isSerious = ({ severity }: Diagnostic) => severity === "error" || severity === "warning";
    return Object.fromEntries(names.map((name) => [name, of(name).filter(isSerious).map(withoutWording)]));
  });
}

function loadLibrary(): { expand: typeof Expand } {
  return createRequire(CLI)("./library.js");
}

function library(): object {
  const exported = loadLibrary();
  const { expand } = exported;
  const texts = sourcesOf(PROJECT).map((file) => {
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

function libraryOnShapedTables(): object {
  const { expand } = loadLibrary();
  const patterns: string[] = [];
  const readTable = (table: string) => SHAPING[table];
  const listTables = (pattern: string) => {
    patterns.push(pattern);
    return ["words/fr.csv", "words/de.csv"];
  };
  const expanded = (file: string) => expand(SHAPING[file] as string, { readTable, listTables });
  return {
    texts: Object.fromEntries(sourcesOf(SHAPING).map((file) => [file, expanded(file).text])),
    patterns: setOf(patterns),
    cells: expanded("globbed.csvt").sourceMap.flatMap(({ table }) => table ?? []),
    unlisted: expand(SHAPING["globbed.csvt"] as string, { readTable }).diagnostics.map(withoutWording),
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
    return withoutFolder(client, seen);
  } finally {
    await client.stop();
  }
}

async function serverCommands(): Promise<object> {
  const files = { "t.csv": UNTIDY["t.csv"]!, "a.csvt": UNTIDY["untidy.csvt"]!, "fresh.csv": "name\nelm\n" };
  const client = await LspClient.start(files, {
    initializationOptions: { clientCommands: true },
    env: { RUSTFMT: path.join(BUILD, "no-rustfmt") },
  });
  client.settings = () => ({ generateOnSave: false, rust: { check: "off", analyzer: "off" } });
  try {
    const template = client.document("a.csvt");
    const stale = await client.event<GenerationStatus>(
      "csvTemplate/generationStatus",
      ({ state }) => state === "stale",
    );
    const problems = await client.diagnostics("a.csvt", (list) => list.length > 0);
    const proposed = await client.request("csvTemplate/proposedOutput", template);
    await client.command("generateWorkspace");
    const written = client.read("a.rs");
    const position = client.at("a.rs", "struct L$0aridae").position;
    const origin = await client.request("csvTemplate/origin", { ...client.document("a.rs"), position });

    client.open("a.csvt");
    const options = { tabSize: 4, insertSpaces: true };
    const edits = await client.request<TextEdit[]>("textDocument/formatting", { ...template, options });
    client.apply({ changes: { [client.uri("a.csvt")]: edits } });

    await client.command("createTemplate", "fresh.csv");
    const created = await client.event("csvTemplate/showWithPreview");
    return withoutFolder(client, {
      ...{ proposed, written, origin, created },
      stale: { ...stale, message: "…" },
      problems: problems.map(({ code, severity }) => ({ code, severity })),
      formatted: client.text("a.csvt"),
    });
  } finally {
    await client.stop();
  }
}

function withoutFolder(client: LspClient, seen: object): object {
  return JSON.parse(JSON.stringify(seen).replaceAll(client.uri("."), "file://WORKSPACE"));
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
