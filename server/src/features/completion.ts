import { readdirSync } from "node:fs";
import path from "node:path";
import { type CompletionItem, CompletionItemKind, type CompletionList, InsertTextFormat } from "vscode-languageserver";
import { NUMBER_TYPES } from "../../../shared/src/dialect/numbers";
import type { Scope } from "../../../shared/src/evaluate/plan";
import type { Field } from "../../../shared/src/evaluate/relation";
import { stringLiteral } from "../../../shared/src/rust/strings";
import { spellColumn, spellHeader, spellValue } from "../../../shared/src/syntax/spell";
import type { ColumnRef } from "../../../shared/src/syntax/tree";
import { OPTIONS } from "../../../shared/src/table/options";
import { sliceOf, touches } from "../../../shared/src/text/span";
import { counted, quoted, shortened } from "../../../shared/src/text/wording";
import { hasTableExtension } from "../files/paths";
import type { Snapshot, Workspace } from "../lsp/workspace";
import { completionContext } from "./completion-context";
import { ARGUMENTS, BLOCKS, DIRECTIONS, ELSE, ORDERS, type Snippet, SUBSTITUTIONS } from "./completion-snippets";
import { cellsOf } from "./summaries";

export const TRIGGER_CHARACTERS = ["#", "{", "(", '"', "/", " "];
const MAX_VALUES = 300;
/** Sample values come from the first rows, so that no column need be read whole. */
const SAMPLED_ROWS = 200;
const OUTERMOST_BLOCKS = BLOCKS.filter(({ label }) => label !== "#having");
const SUGGEST_AGAIN = { title: "Suggest", command: "editor.action.triggerSuggest" };

type Offer = Omit<CompletionItem, "textEdit"> & { text: string };

export function complete(
  workspace: Workspace,
  { file, analysis }: Snapshot,
  offset: number,
  /** The character that was just typed, if that is why the editor asks. */
  trigger: string | undefined,
): CompletionList | null {
  const { source, dialect } = analysis.template;
  const { call, scope } = analysis.calls.find((found) => touches(found.call.span, offset)) ?? {};
  const context = call && completionContext(source, call, offset, trigger === undefined);
  // After any other space, a list would be in the way.
  if (!context || (trigger === " " && context.kind !== "value")) return null;
  const typed = sliceOf(source.text, { start: context.span.start, end: offset });
  const { capabilities, hasOurCommands } = workspace.client;
  const hasSnippets = capabilities.textDocument?.completion?.completionItem?.snippetSupport === true;
  const hasLabelDetails = capabilities.textDocument?.completion?.completionItem?.labelDetailsSupport === true;
  const snippets = (list: readonly Snippet[]): Offer[] =>
    list
      .filter(({ isStandaloneOnly }) => dialect === "standalone" || !isStandaloneOnly)
      .map(({ label, body, detail }) => ({
        label,
        detail,
        kind: CompletionItemKind.Snippet,
        ...(hasSnippets
          ? { text: body, insertTextFormat: InsertTextFormat.Snippet }
          : { text: body.replace(/\$\{\d:(\w+)\}|\$\d/g, "$1") }),
        command: hasOurCommands && body.includes("$1") ? SUGGEST_AGAIN : undefined,
      }));

  const offersFor = (): Offer[] => {
    switch (context.kind) {
      case "directive":
        return snippets([
          ...(context.takesElse ? [ELSE] : []),
          // Beside the path stands one block, and there is no group yet for anything else to read.
          ...(!context.isOutermost ? [...BLOCKS, ...SUBSTITUTIONS] : context.takesElse ? [] : OUTERMOST_BLOCKS),
        ]);
      case "direction":
        return snippets(DIRECTIONS);
      case "order":
        return snippets(ORDERS);
      case "argument":
        return snippets([...(call?.root ? [] : OUTERMOST_BLOCKS), ...ARGUMENTS]);
      case "option":
        return Object.entries(OPTIONS).map(([name, { takes, example }]) => ({
          label: name,
          text: `${name} = ${example}`,
          detail: `Takes ${takes}`,
          kind: CompletionItemKind.Property,
        }));
      case "suffix":
        return NUMBER_TYPES.map((type) => ({ label: `_${type}`, text: `_${type}`, kind: CompletionItemKind.Unit }));
      case "path":
        return paths(workspace, path.resolve(path.dirname(file), context.folder));
      case "column":
        return scope ? columns(scope, context.site, typed) : [];
      case "value":
        return scope ? values(scope, context.column, typed) : [];
    }
  };
  const offers = offersFor();
  const closer = (context.kind === "column" && context.closer) || "";
  const range = source.lines.rangeOf(context.span);
  // A completion may replace text only on the cursor's line, but a string with a missing quote runs over several.
  const cursor = source.lines.positionAt(offset);
  if (range.start.line !== cursor.line) return null;
  if (range.end.line !== cursor.line) range.end = cursor;
  return {
    isIncomplete: context.kind === "value" && (offers.length >= MAX_VALUES || typed.length > 1),
    items: offers.map(({ text, ...item }, index) => ({
      ...item,
      ...(hasLabelDetails && item.detail ? { labelDetails: { description: shortened(item.detail, 40) } } : {}),
      sortText: String(index).padStart(5, "0"),
      textEdit: { range, newText: text + closer },
    })),
  };
}

function columns({ relation: { table }, call, dialect }: Scope, site: ColumnRef["site"], typed: string): Offer[] {
  const offers = table.headers.flatMap((header, index): Offer[] => {
    const isNamed = header !== "" && table.headers.indexOf(header) === table.headers.lastIndexOf(header);
    const text =
      dialect.name === "crate" ? spellColumn(header, site, "crate") : spellHeader(table.headers, index, site);
    if (text === undefined) return [];
    const cells = Array.from({ length: Math.min(table.rowCount, SAMPLED_ROWS) }, (_, row) => table.cell(row, index));
    const samples = [...new Set(cells)]
      .filter((cell) => cell !== "")
      .slice(0, 4)
      .map((cell) => quoted(shortened(cell, 24)))
      .join(", ");
    const label = isNamed ? header.replace(/\s+/g, " ") : `${header} (column ${index})`;
    return [
      {
        label,
        text,
        filterText: typed.startsWith('"') ? stringLiteral(header) : header,
        detail: samples,
        kind: CompletionItemKind.Field,
      },
    ];
  });
  const pivotNames =
    call.pivot && site !== "bound"
      ? [[call.pivot.key.name, "header"] as const, [call.pivot.value.name, "cell"] as const]
      : [];
  return [
    ...pivotNames.map(([name, holds]): Offer => ({
      label: name,
      text: name,
      detail: `The pivoted ${holds}`,
      kind: CompletionItemKind.Variable,
    })),
    ...offers,
  ];
}

function values(scope: Scope, named: ColumnRef, typed: string): Offer[] {
  const field = fieldOf(scope, named);
  if (!field) return [];
  const { values: cells, counts } = cellsOf(scope, field);
  // A short list is filtered by the editor, which forgives more.
  const isNarrowed = cells.length > MAX_VALUES;
  const needle = typed.replace(/^"/, "").toLowerCase();
  const offers: Offer[] = [];
  for (let code = 0; code < cells.length && offers.length < MAX_VALUES; code++) {
    const cell = cells[code]!;
    const text =
      isNarrowed && !cell.toLowerCase().includes(needle)
        ? undefined
        : spellValue(cell, scope.dialect.name, scope.style);
    if (text === undefined) continue;
    const filterText = typed.startsWith('"') ? stringLiteral(cell) : cell;
    offers.push({
      label: shortened(text),
      text,
      filterText,
      detail: counted(counts[code]!, "row"),
      kind: CompletionItemKind.Value,
    });
  }
  return offers;
}

function fieldOf({ fields, relation: { table }, dialect }: Scope, named: ColumnRef): Field | undefined {
  const known = [...fields].find(([{ span }]) => span.start === named.span.start)?.[1];
  const [index] = dialect.findHeaders(named, table.headers);
  return known ?? (index === undefined ? undefined : { role: "column", index, name: named.name });
}

function paths({ project, client }: Workspace, folder: string): Offer[] {
  try {
    const entries = project.mayRead(folder)
      ? readdirSync(folder, { withFileTypes: true }).filter(({ name }) => !name.startsWith("."))
      : [];
    const spelled = (name: string): string => stringLiteral(name).slice(1, -1);
    const command = client.hasOurCommands ? SUGGEST_AGAIN : undefined;
    return [
      ...entries
        .filter((entry) => !entry.isDirectory() && hasTableExtension(entry.name))
        .map(({ name }) => ({ label: name, text: spelled(name), kind: CompletionItemKind.File })),
      ...[...entries.filter((entry) => entry.isDirectory()), { name: ".." }].map(({ name }) => ({
        label: `${name}/`,
        text: `${spelled(name)}/`,
        kind: CompletionItemKind.Folder,
        command,
      })),
    ];
  } catch {
    return [];
  }
}
