// The one way in for engine tests: a template and its tables as text.
import assert from "node:assert/strict";
import { analyze } from "../../shared/src/analysis/analyze";
import { printDocument } from "../../shared/src/print/document";
import { lex } from "../../shared/src/rust/lexer";
import { DEFAULT_SETTINGS } from "../../shared/src/diagnostics/settings";
import { parseTemplate } from "../../shared/src/syntax/parse-template";
import { refuse } from "../../shared/src/table/note";
import { TableSource } from "../../shared/src/table/source";
import { applyEdits, sliceOf } from "../../shared/src/text/span";
import { finish } from "../../shared/src/text/steps";

export const PLANETS = "name,kind,moons,rings\nVenus,rocky,0,\nSaturn,gas giant,274,7\nMars,rocky,2,\n";
export const DIALECTS = ["crate", "standalone"] as const;

/** `table` is the file `t.csv`, or several by name. A glob matches those that begin as it does. */
export function run(
  source,
  table: string | Uint8Array | Record<string, string> = PLANETS,
  dialect = "standalone",
  settings = DEFAULT_SETTINGS,
) {
  const tables = typeof table === "string" || ArrayBuffer.isView(table) ? { "t.csv": table } : table;
  const findTable = ({ path }) =>
    path in tables ? { source: new TableSource(path, tables[path]) } : refuse("table-missing", "does not exist.");
  const listTables = ({ path }) => Object.keys(tables).filter((name) => name.startsWith(path.split("*")[0]));
  const surroundings = { findTable, listTables, config: { settings, problems: [] } };
  const analysis = finish(analyze(parseTemplate(source, dialect), surroundings));
  const text = analysis.hasErrors ? undefined : printDocument(analysis).text;
  // Printing along with the survey must give the same.
  const early = finish(analyze(parseTemplate(source, dialect), { ...surroundings, willExpand: true }));
  assert.equal(early.hasErrors ? undefined : printDocument(early).text, text);
  const diagnostics = analysis.diagnostics.map((diagnostic) => ({
    ...diagnostic,
    marked: sliceOf(source, diagnostic.span),
    linked: (diagnostic.related ?? []).map(({ lines, span }) => sliceOf(lines.text, span)),
    fixed: (diagnostic.fixes ?? []).map(({ edits }) => applyEdits(source, edits)),
  }));
  // Every call of the crate draws this hint, until a line that these short fixtures leave out is added.
  return { analysis, text, diagnostics, findings: diagnostics.filter(({ code }) => code !== "untracked-table") };
}

/** `rest` is what follows the path. */
export function call(rest) {
  return `csv_template!("t.csv", ${rest});`;
}

export function tokens(code) {
  return lex(code)
    .map(({ text }) => text)
    .join(" ");
}

export function codes(rest, table?, dialect?) {
  return run(call(rest), table, dialect).findings.map(({ code }) => code);
}

/** Asserts the tokens that a call gives, and the codes of its diagnostics. */
export function expands(rest, expected, { table = PLANETS, dialects = DIALECTS, draws = [] } = {}) {
  for (const dialect of dialects) {
    const { text, findings } = run(`csv_template! { "t.csv", ${rest} }`, table, dialect);
    const messages = findings.map(({ message }) => message).join("\n");
    assert.deepEqual(
      findings.map(({ code }) => code),
      draws,
      `${dialect}: ${rest}\n${messages}`,
    );
    assert.equal(tokens(text), tokens(expected), `${dialect}: ${rest}`);
  }
}

export function standalone(rest, expected, table = PLANETS, draws = []) {
  expands(rest, expected, { table, dialects: ["standalone"], draws });
}

/** Asserts that a call draws just one diagnostic, where `«…»` marks, and returns it. */
export function only(code, marked, table = PLANETS, dialect = "standalone") {
  const { findings } = run(call(marked.replace(/[«»]/g, "")), table, dialect);
  assert.deepEqual(
    findings.map((finding) => finding.code),
    [code],
    `${marked}\n${findings.map(({ message }) => message).join("\n")}`,
  );
  if (marked.includes("«")) {
    const source = call(marked);
    assert.deepEqual(
      findings[0].span,
      { start: source.indexOf("«"), end: source.indexOf("»") - 1 },
      findings[0].marked,
    );
  } else assert.equal(findings[0].marked, '"t.csv"');
  return findings[0];
}

/** The code that the first fix of the one diagnostic leads to, which must draw none. */
export function mended(code, marked, table) {
  const { text, findings } = run(only(code, marked, table).fixed[0], table);
  assert.deepEqual(findings, []);
  return tokens(text).replace(/ ;$/, "");
}
