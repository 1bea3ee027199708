// Reads what stands where a generated file belongs, and tells whether it is ours to overwrite.
import path from "node:path";
import { isSameButForLayout, once } from "../../../../shared/src/toolkit";
import { pace } from "../files/pace";
import { codeOf, readText } from "../files/read";
import { contentDigest } from "./digest";
import { FORMAT, hasConflictMarkers, type Header, isOursInConflict, splitHeader } from "./header";

export type Existing =
  | { kind: "missing" | "foreign" | "newer" | "conflicted" }
  | { kind: "ours" | "edited"; header: Header; body: string; content(): Promise<string> };

/** Throws if the file is there and cannot be read. */
export function readOutput(file: string): string | undefined {
  try {
    return readText(file);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    // Whatever that is, we did not write it.
    if (codeOf(error) === "NOT_TEXT") return "";
    throw error;
  }
}

/** Runs no rustfmt, so that `--check` gives one verdict with and without it. */
export async function classify(text: string | undefined, expansion: string): Promise<Existing> {
  if (text === undefined) return { kind: "missing" };
  const { header, body } = splitHeader(text);
  if (header && header.format > FORMAT) return { kind: "newer" };
  if (isOursInConflict(text) && (!header || !hasConflictMarkers(expansion))) return { kind: "conflicted" };
  if (!header) return { kind: "foreign" };
  const content = once(() => pace(contentDigest(body)));
  const isUnedited =
    isSameButForLayout(body, expansion) ||
    (await content()) === header.content ||
    (await content()) === (await pace(contentDigest(expansion)));
  return { kind: isUnedited ? "ours" : "edited", header, body, content };
}

/** The template that the generated `file` names in its header. */
export function templateNamedIn(file: string, text: string): string | undefined {
  const name = splitHeader(text).header?.template;
  return name ? path.join(path.dirname(file), path.basename(name)) : undefined;
}
