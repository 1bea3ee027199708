// `--format github`: the workflow commands from which GitHub Actions makes annotations.
import type { Range } from "../../../shared/src/toolkit";
import { repositoryPath } from "./repository";

export interface Annotation {
  level: "error" | "warning" | "notice";
  message: string;
  title?: string;
  file?: string;
  range?: Range;
}

/** One line, without its end. */
export function workflowCommand({ level, message, title, file, range }: Annotation): string {
  const properties = Object.entries({ file: file && repositoryPath(file), ...(range && placeOf(range)), title })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${escaped(String(value), /[%\r\n:,]/g)}`);
  return `::${level}${properties.length > 0 ? ` ${properties.join()}` : ""}::${escaped(message, /[%\r\n]/g)}`;
}

/** The runner finds an older form of command, `##[name]`, anywhere in a line. */
export function withoutCommands(line: string): string {
  return line.replaceAll("##[", "## [");
}

/** For text that must stay exact. `git apply` passes over the two added lines. */
export function withCommandsStopped(text: string): string {
  const token = crypto.randomUUID();
  return `::stop-commands::${token}\n${text}::${token}::\n`;
}

/** GitHub takes columns only within one line. */
function placeOf({ start, end }: Range): Record<string, number> {
  const lines = { line: start.line + 1, endLine: end.line + 1 };
  return start.line === end.line ? { ...lines, col: start.character + 1, endColumn: end.character + 1 } : lines;
}

function escaped(text: string, special: RegExp): string {
  return withoutCommands(text).replace(special, encodeURIComponent);
}
