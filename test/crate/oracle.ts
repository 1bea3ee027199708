// Asks the real crate, through rustc, what calls expand to.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { crateLibrary, PROJECT, probeLibrary } from "./build";
import { type Answer, type Case, sourceOf } from "./case";
import { type Atom, spell } from "./tokens";

interface RustcSpan {
  file_name: string;
  expansion: { span: RustcSpan } | null;
}

interface RustcMessage {
  level: string;
  message: string;
  spans: RustcSpan[];
}

const ROOT = "root.rs";

/** Each case is a module in a folder of its own, so that errors and tokens can be told apart by their file. */
export function askCrate(cases: readonly Case[], batchSize = 100): Answer[] {
  const libraries = [`--extern=csv_codegen=${crateLibrary()}`, `--extern=probe=${probeLibrary()}`];
  const folder = mkdtempSync(path.join(PROJECT, "cases-"));
  try {
    cases.forEach((one, id) => {
      mkdirSync(path.join(folder, `case${id}`));
      writeFileSync(path.join(folder, `case${id}`, "mod.rs"), sourceOf(one));
      writeFileSync(path.join(folder, `case${id}`, "t.csv"), one.table);
    });
    const ids = [...cases.keys()];
    const answers: Answer[] = [];
    for (let from = 0; from < ids.length; from += batchSize)
      answers.push(...askBatch(folder, libraries, ids.slice(from, from + batchSize)));
    return answers;
  } finally {
    rmSync(folder, { recursive: true });
  }
}

/** A run that stops early, or has an error that belongs to no case, is repeated in halves. */
function askBatch(folder: string, libraries: string[], ids: number[]): Answer[] {
  const { outputs, errors } = compile(folder, libraries, ids);
  const errorsOf = new Map<string, string>();
  for (const { message, spans } of errors.toReversed())
    for (const owner of spans.flatMap(ownersOf)) errorsOf.set(owner, message);
  const isExact = outputs.has(ROOT) && errors.every(({ spans }) => spans.flatMap(ownersOf).length > 0);
  if (!isExact && ids.length > 1) {
    const half = ids.length >> 1;
    return [...askBatch(folder, libraries, ids.slice(0, half)), ...askBatch(folder, libraries, ids.slice(half))];
  }
  return ids.map((id) => {
    const error = errorsOf.get(`case${id}`) ?? (isExact ? undefined : errors[0]!.message);
    return error === undefined ? { tokens: (outputs.get(`case${id}`) ?? []).join(" ") } : { error };
  });
}

function compile(
  folder: string,
  libraries: string[],
  ids: number[],
): { outputs: Map<string, string[]>; errors: RustcMessage[] } {
  const modules = ids.map((id) => `mod case${id};\n`).join("");
  const imports = "#[macro_use] extern crate csv_codegen;\n#[macro_use] extern crate probe;\n";
  // The last `out!` shows that rustc got to the end.
  writeFileSync(path.join(folder, ROOT), `${imports}${modules}out! {}\n`);
  const options = ["--edition=2021", "--crate-type=lib", "--emit=metadata", "--cap-lints=allow", "--error-format=json"];
  const { status, stdout, stderr, error } = spawnSync("rustc", [...options, ...libraries, ROOT], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: Infinity,
    env: { ...process.env, RUST_BACKTRACE: "0" },
  });
  const errors = jsonLines<RustcMessage>(stderr ?? "").filter(
    ({ level, message }) => level.startsWith("error") && !message.startsWith("aborting due to"),
  );
  if (status !== 0 && errors.length === 0) throw new Error(`rustc did not run to a verdict:\n${error ?? stderr}`);
  const outputs = new Map<string, string[]>();
  for (const { file, tokens } of jsonLines<{ file: string; tokens: Atom[] }>(stdout)) {
    const owner = ownerOf(file) ?? ROOT;
    if (!outputs.has(owner)) outputs.set(owner, []);
    outputs.get(owner)!.push(`out ! { ${spell(tokens)}${tokens.length > 0 ? " " : ""}}`);
  }
  return { outputs, errors };
}

function ownersOf({ file_name, expansion }: RustcSpan): string[] {
  const owner = ownerOf(file_name);
  return owner ? [owner] : expansion ? ownersOf(expansion.span) : [];
}

function ownerOf(file: string): string | undefined {
  return /(case\d+)[\\/]mod\.rs$/.exec(file)?.[1];
}

function jsonLines<Line>(text: string): Line[] {
  return text.split("\n").flatMap((line) => (line.startsWith('{"') ? [JSON.parse(line) as Line] : []));
}
