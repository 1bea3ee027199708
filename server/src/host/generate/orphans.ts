// Generated files whose template is gone. They go on compiling, and no change of a table reaches them.
import { closeSync, constants, openSync, readSync } from "node:fs";
import path from "node:path";
import { isColumnTypesFile } from "../files/column-types";
import { entryAt, templatePathsOf } from "../files/paths";
import { templateNamedIn } from "./output";

/** Room for a header below a whole licence. */
const startBuffer = Buffer.alloc(16 * 1024);

export interface Orphan {
  output: string;
  /** A whole sentence. */
  message: string;
  firstLine: string;
}

/** The start of a regular file, if it may hold a header. Every Rust file is asked, so no more is read. */
export function generatedStartOf(file: string): string | undefined {
  let descriptor: number | undefined;
  try {
    descriptor = openSync(file, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    const start = startBuffer.subarray(0, readSync(descriptor, startBuffer, 0, startBuffer.length, 0));
    return start.includes("// @generated") ? start.toString().replace(/^\ufeff/, "") : undefined;
  } catch {
    return undefined;
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** `text` is that of the Rust file `output`, or its start. */
export function orphanOf(output: string, text: string): Orphan | undefined {
  const template = templateNamedIn(output, text);
  if (!template || hasTemplate(output) || entryAt(output)?.isSymbolicLink()) return undefined;
  const fate = !entryAt(template)
    ? "is gone"
    : isTemplate(template)
      ? "generates a file of another name"
      : "holds the column types of a CSV file and is no template";
  const remedy = "Delete it, or remove its header to keep it as your own.";
  const message = `This file was generated from ${path.basename(template)}, which ${fate}. ${remedy}`;
  return { output, message, firstLine: /^.*/.exec(text)![0] };
}

export function hasTemplate(output: string): boolean {
  return templatePathsOf(output).some(isTemplate);
}

function isTemplate(file: string): boolean {
  const entry = entryAt(file);
  return entry !== undefined && !(entry.isFile() && isColumnTypesFile(file));
}
