import { fstatSync, writeFileSync } from "node:fs";
import path from "node:path";
import { isInside, withSlashes } from "../host/files/paths";
import { reasonOf } from "../host/files/read";
import { type Annotation, withoutCommands, workflowCommand } from "./github";

export const Exit = { fine: 0, errors: 1, usage: 2 } as const;

/** The command line asks for something that cannot be done. */
export class UsageError extends Error {}

const STYLES = { error: "1;31", warning: "1;33", info: "1;36", hint: "1;32", note: "1;36", frame: "1;34", bold: "1" };

const STEERING = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

export type Paint = (style: keyof typeof STYLES, text: string) => string;

export function painterFor(stream: NodeJS.WriteStream): Paint {
  const hasColours = stream.isTTY && stream.hasColors();
  return (style, text) => (hasColours ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** Users' text must not steer the terminal. Each such character becomes one other, so that columns stay aligned. */
export function printable(text: string): string {
  return text.replace(STEERING, (character) => {
    if (character === "\t") return " ";
    return character < " " ? String.fromCharCode(0x2400 + character.charCodeAt(0)) : "\ufffd";
  });
}

/** JSON itself escapes only the first 32 of those characters. */
export function printableJson(value: unknown): string {
  return JSON.stringify(value, undefined, 2).replace(STEERING, (character) =>
    character === "\n" ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Prints what a command is run for: exactly as it is, unless a terminal shows it. */
export function printResult(text: string): void {
  const { stdout } = process;
  if (stdout.isTTY) stdout.write(text.replace(/[^\t\r\n]+|\r(?!\n)/g, printable));
  else if (!fstatSync(stdout.fd).isFile()) stdout.write(text);
  else {
    try {
      // The stream takes a short write for success, so a full disk would go unnoticed.
      writeFileSync(stdout.fd, text);
    } catch (error) {
      throw new Error(`The output cannot be written: ${reasonOf(error)}`, { cause: error });
    }
  }
}

/** Relative to the current folder, if it is inside it. */
export function displayPath(file: string): string {
  return isInside(process.cwd(), file) ? withSlashes(path.relative(process.cwd(), file)) || "." : file;
}

/** A path as the user would type it into a command that we suggest. */
export function asArgument(file: string): string {
  const name = displayPath(file).replace(/^-/, "./-");
  if (/^[\p{L}\p{N}_./:+-]+$/u.test(name)) return name;
  return process.platform === "win32" ? `"${name}"` : `'${name.replaceAll("'", "'\\''")}'`;
}

let hasStatus = false;

/** Shows one line on a terminal, until anything else is said. A pipe gets nothing. */
export function showStatus(text: string): void {
  const { isTTY, columns } = process.stderr;
  if (!isTTY || process.env.TERM === "dumb") return;
  // With wrapping off, a line that is too long still takes one row.
  process.stderr.write(`\r\x1b[K\x1b[?7l${printable(text).slice(0, columns || undefined)}\x1b[?7h`);
  hasStatus = true;
}

export function clearStatus(): void {
  if (hasStatus) process.stderr.write("\r\x1b[K");
  hasStatus = false;
}

let annotates = false;

/** From now on, errors, warnings and notes are GitHub's annotations. */
export function startAnnotating(): void {
  annotates = true;
}

export function isAnnotating(): boolean {
  return annotates;
}

export function annotate(annotation: Annotation): void {
  process.stdout.write(
    `${workflowCommand({ ...annotation, message: annotation.message.replace(/[^\n]+/g, printable) })}\n`,
  );
}

/** `file` is where an annotation would stand. */
export function say(message: string, label?: "error" | "warning" | "note", file?: string): void {
  clearStatus();
  if (annotates && label)
    return annotate({ level: label === "note" ? "notice" : label, message: printable(message), file });
  const prefix = label ? `${painterFor(process.stderr)(label, label)}: ` : "";
  process.stderr.write(`${prefix}${printable(annotates ? withoutCommands(message) : message)}\n`);
}
