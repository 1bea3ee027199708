// A snapshot made of text alone: no server, no disk. One file may hold `$0`, the cursor.
import { analyzeTemplate, DEFAULT_SETTINGS, refuse, TableSource } from "../../shared/src/engine";
import { applyEdits } from "../../shared/src/text/span";
import { finish, Lines, sliceOf } from "../../shared/src/toolkit";

export const ABILITIES = {
  hasMarkdown: false,
  hasSnippets: true,
  hasLabelDetails: false,
  hasOurCommands: true,
  mayWrite: true,
};

export function editor(marked: Record<string, string>) {
  const texts = Object.fromEntries(Object.entries(marked).map(([name, text]) => [name, text.replace("$0", "")]));
  const findTable = ({ path }) =>
    path in texts ? { source: new TableSource(path, texts[path]) } : refuse("table-missing", "does not exist.");
  const surroundings = { findTable, config: { settings: DEFAULT_SETTINGS, problems: [] } };
  const snapshot = Object.keys(texts)
    .filter((file) => /\.(?:csvt|rs)$/.test(file))
    .map((file) => {
      const dialect = file.endsWith(".rs") ? "crate" : "standalone";
      return finish(analyzeTemplate({ file, text: texts[file], dialect }, surroundings));
    });
  const file = Object.keys(marked).find((name) => marked[name].includes("$0")) ?? snapshot[0].file;
  const offset = Math.max(0, marked[file].indexOf("$0"));
  return {
    snapshot,
    file,
    template: snapshot.find((template) => template.file === file),
    offset,
    position: new Lines(texts[file]).positionAt(offset),
    files: { exists: (name) => name in texts, list: () => [], opened: () => undefined },
    /** The texts after `edits`. */
    edited: (edits) =>
      Object.fromEntries(
        Object.entries(texts).map(([name, text]) => [
          name,
          applyEdits(
            text,
            edits.filter((edit) => edit.file === name),
          ),
        ]),
      ),
  };
}

/** `name:line text`, with the line counted from 1. */
export function described({ file, lines, span }) {
  return `${file}:${lines.positionAt(span.start).line + 1} ${sliceOf(lines.text, span)}`;
}
