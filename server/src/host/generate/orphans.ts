// Generated files whose template is gone. They go on compiling, and no change of a table reaches them.
import path from "node:path";
import { isColumnTypesFile } from "../files/column-types";
import { findFiles, type SearchOptions } from "../files/discover";
import { entryAt, isRustPath, realPath, templatePathsOf } from "../files/paths";
import { readStart } from "../files/read";
import { templateNamedIn } from "./output";

/** Room for a header, even one that rustfmt has wrapped. */
const HEADER_BYTES = 2048;

export interface Orphan {
  output: string;
  /** The template that its header names. */
  template: string;
  /** A whole sentence. */
  message: string;
}

export async function findOrphans(root: string, options: SearchOptions = {}): Promise<Orphan[]> {
  const orphans: Orphan[] = [];
  /** An output that is a link is written through, into a file with no template beside it. */
  const linked = new Set<string>();
  for await (const { file, isLink, isReadable } of findFiles(root, isRustPath, options)) {
    if (!isReadable) continue;
    if (hasTemplate(file)) {
      if (isLink) linked.add(realPath(file));
      continue;
    }
    const orphan = isLink ? undefined : orphanOf(file, readStart(file, HEADER_BYTES));
    if (orphan) orphans.push(orphan);
  }
  return orphans.filter(({ output }) => !linked.has(realPath(output)));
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
  return { output, template, message };
}

function hasTemplate(output: string): boolean {
  return templatePathsOf(output).some(isTemplate);
}

function isTemplate(file: string): boolean {
  const entry = entryAt(file);
  return entry !== undefined && !(entry.isFile() && isColumnTypesFile(file));
}
