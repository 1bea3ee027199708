// `generate --check --diff`: the patch that brings an output up to date, in the form that `git apply` takes.
import { type Hunk, structuredPatch } from "diff";
import { isRegularFile, readRegularFile } from "../host/files/read";
import type { Mismatch } from "../host/generate/mismatch";
import { withCommandsStopped } from "./github";
import { repositoryPath } from "./repository";
import { isAnnotating, printResult, say } from "./terminal";

/** The search for the shortest patch grows with the square of this. Beyond it, the whole file is replaced. */
const MAX_CHANGED_LINES = 2000;

/** `mismatches` is by output. */
export function printPatches(mismatches: ReadonlyMap<string, Mismatch>): void {
  const patches = [...mismatches].map(([output, { proposed }]) => patchFor(output, proposed)).join("");
  printResult(isAnnotating() ? withCommandsStopped(patches) : patches);
  const fault = [...mismatches.values()].find((mismatch) => mismatch.fault)?.fault;
  if (fault) say(`The patch has unformatted code, since ${fault}.`, "note");
}

function patchFor(output: string, proposed: string): string {
  // With its byte-order mark, which git takes for a part of the first line.
  const found = isRegularFile(output) ? readRegularFile(output).toString() : undefined;
  const patch = structuredPatch("", "", found ?? "", proposed, "", "", {
    context: 3,
    maxEditLength: MAX_CHANGED_LINES,
  });
  const hunks = (patch as typeof patch | undefined)?.hunks ?? [wholeFile(found ?? "", proposed)];
  const [before, after] = ["a/", "b/"].map((side) => quoted(side + repositoryPath(output)));
  return [
    `diff --git ${before} ${after}`,
    ...(found === undefined ? ["new file mode 100644", "--- /dev/null"] : [`--- ${before}`]),
    `+++ ${after}`,
    ...hunks.flatMap(({ oldStart, oldLines, newStart, newLines, lines }) => [
      `@@ -${range(oldStart, oldLines)} +${range(newStart, newLines)} @@`,
      ...lines,
    ]),
    "",
  ].join("\n");
}

function wholeFile(found: string, proposed: string): Hunk {
  const linesOf = (text: string): string[] => text.match(/[^\n]*\n|[^\n]+/g) ?? [];
  const [removed, added] = [linesOf(found), linesOf(proposed)];
  const marked = (mark: string, line: string): string =>
    mark + (line.endsWith("\n") ? line.slice(0, -1) : `${line}\n\\ No newline at end of file`);
  const lines = [...removed.map((line) => marked("-", line)), ...added.map((line) => marked("+", line))];
  return { oldStart: 1, oldLines: removed.length, newStart: 1, newLines: added.length, lines };
}

/** An empty range is named by the line before it. */
function range(start: number, count: number): string {
  return `${count === 0 ? start - 1 : start},${count}`;
}

/** Git's quoting: octal bytes within quotes. */
function quoted(name: string): string {
  if (/^[\w./+-]+$/.test(name)) return name;
  const octal = (character: string): string =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join("");
  return `"${name.replace(/[\p{Cc}"\\]/gu, octal)}"`;
}
