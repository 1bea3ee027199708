// The first stage: finding and reading the tables that a call names.
import { checkLegacy } from "../checks/legacy";
import { mayDropOddRows, problemOfNote } from "../checks/table-notes";
import { type Problem, replacing } from "../diagnostics/problem";
import { quoted, ticked } from "../diagnostics/wording";
import type { Dialect } from "../dialect/dialect";
import { stringLiteral } from "../rust/strings";
import type { Call, Source, Template } from "../syntax/tree";
import { sourcesOf, wantedHeaders, wantedIndices } from "../syntax/walk";
import { isRefusal, type Refusal, refuse, type TableNote } from "../table/note";
import type { TableSource } from "../table/source";
import type { Table } from "../table/table";
import type { Span } from "../text/span";
import type { Steps } from "../text/steps";
import { compareUtf8 } from "../text/utf8-order";
import { requestsOf, type Surroundings, type TableRequest } from "./surroundings";

export interface ReadTables {
  /** Absent unless all could be read. */
  bySource?: Map<Source, Table[]>;
  /** That of the call's own first table. */
  first?: TableSource;
  /** The strings that name tables, and the files that they lead to, whether those could be read or not. */
  files: { span: Span; file: string }[];
  problems: Problem[];
}

export function* readTables(
  template: Template,
  call: Call,
  dialect: Dialect,
  surroundings: Surroundings,
): Steps<ReadTables> {
  const result: ReadTables = { files: [], problems: [] };
  const bySource = new Map<Source, Table[]>();
  let isWhole = (call.tables ?? call.named) !== undefined;
  for (const source of isWhole ? sourcesOf(call) : []) {
    const tables: Table[] = [];
    bySource.set(source, tables);
    const indices = wantedIndices(call, source);
    for (const named of requestsOf(call, source)) {
      const tell = (request: TableRequest, note: TableNote): void => {
        // A fix cannot change one match of a glob.
        result.problems.push(
          tableProblem(template, source, request, request !== named ? { ...note, meantPath: undefined } : note),
        );
      };
      const requests = named.isGlob ? matchesOf(named, surroundings) : [named];
      if (isRefusal(requests)) {
        tell(named, requests.refusal);
        isWhole = false;
      }
      for (const request of isRefusal(requests) ? [] : requests) {
        const found = surroundings.findTable(request);
        const file = isRefusal(found) ? found.file : found.source.file;
        if (file !== undefined) result.files.push({ span: request.span, file });
        if (request.span === call.path?.span)
          result.problems.push(
            ...checkLegacy(template.source, call, isRefusal(found) ? undefined : found.pathFromTemplate),
          );
        if (!isRefusal(found)) result.first ??= found.source;
        const table = isRefusal(found)
          ? found
          : yield* dialect.readTable(found.source, source.options, wantedHeaders(call, source), indices.length > 0);
        for (const note of isRefusal(found) ? [] : (found.notes ?? [])) tell(request, note);
        if (isRefusal(table)) {
          tell(request, table.refusal);
          isWhole = false;
          continue;
        }
        tables.push(table);
        for (const note of table.notes) {
          const isMoot = indices.includes(note.mootWithColumn ?? -1);
          if (!isMoot && !mayDropOddRows(template, call, dialect, source, table, note)) tell(request, note);
        }
      }
    }
  }
  return isWhole ? { ...result, bySource } : result;
}

function matchesOf(glob: TableRequest, { listTables }: Surroundings): TableRequest[] | Refusal {
  const paths =
    listTables?.(glob) ?? refuse("table-missing", "is a glob, whose matches cannot be listed here. Pass `listTables`.");
  if (isRefusal(paths)) return paths;
  if (paths.length === 0)
    return refuse("table-missing", "matches no file. The pattern starts from the folder of this file.");
  return [...new Set(paths)].sort(compareUtf8).map((path) => ({ ...glob, path, isGlob: false }));
}

function tableProblem(template: Template, source: Source, request: TableRequest, note: TableNote): Problem {
  const { span, path, isGlob } = request;
  if (note.code !== "table-missing" || isGlob || !path.includes("*") || !template.grammar.hasExpressions)
    return problemOfNote(template, source, request, note);
  const glob = `glob(${stringLiteral(path)})`;
  return {
    code: note.code,
    span,
    message: `${quoted(path)} is taken as one path. For all that match it, write ${ticked(glob)}.`,
    fixes: [replacing(span, glob, `Change to ${ticked(glob)}`)],
  };
}
