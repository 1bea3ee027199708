import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionList,
  InsertTextFormat,
} from "vscode-languageserver-types";
import type {
  AnalyzedTemplate,
  Choices,
  ColumnChoice,
  MethodChoice,
  Snippet,
  ValueChoice,
} from "../../../shared/src/engine";
import { counted, quoted, shortened, stringLiteral } from "../../../shared/src/toolkit";
import { markup } from "./markup";
import type { Abilities, Files } from "./snapshot";
import { explanationOf, ROLES } from "./summaries";

export const TRIGGER_CHARACTERS = ["#", "{", "(", '"', "/", " ", "."];
const SUGGEST_AGAIN = { title: "Suggest", command: "editor.action.triggerSuggest" };

type Offer = Omit<CompletionItem, "textEdit"> & { text: string };

interface Asking {
  template: AnalyzedTemplate;
  /** From the start of what is replaced to the cursor. */
  typed: string;
  files: Files;
  abilities: Abilities;
}

export function complete(
  template: AnalyzedTemplate,
  offset: number,
  /** The character that was just typed, if that is why the editor asks. */
  trigger: string | undefined,
  files: Files,
  abilities: Abilities,
): CompletionList | null {
  const { lines } = template;
  const choices = template.choicesAt(offset, trigger === undefined);
  // After any other space, a list would be in the way.
  if (!choices || (trigger === " " && !/^(?:value|column|arm)$/.test(choices.kind))) return null;
  if (trigger === " " && choices.kind === "column" && choices.closer !== "") return null;
  const range = lines.rangeOf(choices.span);
  // A completion may replace text only on the cursor's line, but a string with a missing quote runs over several.
  const cursor = lines.positionAt(offset);
  if (range.start.line !== cursor.line) return null;
  if (range.end.line !== cursor.line) range.end = cursor;

  const typed = lines.text.slice(choices.span.start, offset);
  return {
    isIncomplete:
      choices.kind === "column" || choices.kind === "method"
        ? typed === ""
        : "isCut" in choices && (choices.isCut || typed.length > 1 || typed === ""),
    items: offersFor(choices, { template, typed, files, abilities }).map(({ text, ...item }, index) => ({
      ...item,
      ...(abilities.hasLabelDetails && item.detail
        ? { labelDetails: { description: shortened(item.detail, 40) } }
        : {}),
      sortText: String(index).padStart(5, "0"),
      textEdit: { range, newText: text },
    })),
  };
}

function offersFor(choices: Choices, asking: Asking): Offer[] {
  switch (choices.kind) {
    case "snippet":
      return snippets(choices.snippets, asking);
    case "option":
      return choices.options.map(({ name, takes, example }) => ({
        label: name,
        text: `${name} = ${example}`,
        detail: `Takes ${takes}`,
        kind: CompletionItemKind.Property,
      }));
    case "suffix":
      return choices.types.map((type) => ({ label: `_${type}`, text: `_${type}`, kind: CompletionItemKind.Unit }));
    case "table":
      return choices.names.map((name) => ({
        label: name,
        text: name,
        detail: "Named table",
        kind: CompletionItemKind.Module,
      }));
    case "path":
      return paths(choices.folder, asking);
    case "column": {
      const offers = [
        ...choices.columns.map((choice) => column(choice, asking)),
        ...choices.functions.map((choice) => method(choice, CompletionItemKind.Function, asking)),
      ];
      const closer = (offer: Offer): string =>
        offer.insertTextFormat ? choices.closer.replace("}", "\\}") : choices.closer;
      return offers.map((offer) => ({ ...offer, text: choices.opener + offer.text + closer(offer) }));
    }
    case "method":
      return choices.methods.map((choice) => method(choice, CompletionItemKind.Method, asking));
    case "value":
      return [
        ...choices.values.map((choice) => value(choice, asking)),
        ...choices.columns.map((choice) => column(choice, asking)),
      ];
    case "arm":
      return arms(choices.values, choices.isCut, asking);
  }
}

/** `body` has tab stops, which a client without snippets gets filled or dropped. */
function snippet(body: string, { abilities }: Asking): Pick<Offer, "text" | "insertTextFormat" | "command"> {
  if (!abilities.hasSnippets) return { text: body.replace(/\$\{\d:([^}]*)\}|\$\d/g, "$1") };
  const command = abilities.hasOurCommands && body.includes("$1") ? SUGGEST_AGAIN : undefined;
  return { text: body, insertTextFormat: InsertTextFormat.Snippet, command };
}

function method({ name, snippet: body, about }: MethodChoice, kind: CompletionItemKind, asking: Asking): Offer {
  const call = snippet(body, asking);
  // Inside quotes there is nothing to suggest.
  return { label: name, detail: about, kind, ...call, command: body.includes('"$1') ? undefined : call.command };
}

function arms(missing: readonly ValueChoice[], isCut: boolean, asking: Asking): Offer[] {
  const each = missing.map((choice) => ({ ...value(choice, asking), text: `${choice.text} => ` }));
  const rest: Offer = { label: "_", text: "_ => ", detail: "All else", kind: CompletionItemKind.Keyword };
  if (missing.length < 2 || isCut) return [...each, rest];
  const text = missing.map((choice) => `${choice.text} => ${stringLiteral(choice.cell)}`).join(", ");
  return [
    { label: "all missing arms", text, detail: counted(missing.length, "arm"), kind: CompletionItemKind.Snippet },
    ...each,
    rest,
  ];
}

function snippets(list: readonly Snippet[], asking: Asking): Offer[] {
  const { abilities } = asking;
  return list.map((entry) => ({
    label: entry.label,
    detail: entry.detail,
    kind: CompletionItemKind.Snippet,
    documentation: markup(explanationOf(entry), {
      ...abilities,
      hasMarkdown: abilities.hasMarkdownInCompletion === true,
    }),
    ...snippet(entry.body, asking),
  }));
}

function column({ name, role, text, index, samples }: ColumnChoice, { typed }: Asking): Offer {
  if (role !== "column") {
    return { label: name, text, detail: ROLES[role], kind: CompletionItemKind.Variable };
  }
  return {
    label: index === undefined ? name.replace(/\s+/g, " ") : `${name} (column ${index})`,
    text,
    filterText: typed.startsWith('"') ? stringLiteral(name) : name,
    detail: samples.map((cell) => quoted(shortened(cell, 24))).join(", "),
    kind: CompletionItemKind.Field,
  };
}

function value({ cell, text, rowCount }: ValueChoice, { typed }: Asking): Offer {
  const filterText = typed.startsWith('"') ? stringLiteral(cell) : cell;
  return { label: shortened(text), text, filterText, detail: counted(rowCount, "row"), kind: CompletionItemKind.Value };
}

function paths(folder: string, { template, files, abilities }: Asking): Offer[] {
  const command = abilities.hasOurCommands ? SUGGEST_AGAIN : undefined;
  return files.list(template.file, folder).map(({ name, isFolder }) => {
    const text = stringLiteral(name).slice(1, -1);
    return isFolder
      ? { label: `${name}/`, text: `${text}/`, kind: CompletionItemKind.Folder, command }
      : { label: name, text, kind: CompletionItemKind.File };
  });
}
