import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { CATALOGUE, isCode, isFatal, type Severity } from "../../../shared/src/diagnostics/catalogue";
import type { Problem } from "../../../shared/src/diagnostics/problem";
import { DEFAULT_SETTINGS, type Settings } from "../../../shared/src/settings";
import { Lines } from "../../../shared/src/text/lines";
import { nearest, quoted } from "../../../shared/src/text/wording";
import { CONFIG_NAME } from "./paths";
import { MAX_MEGABYTES, readText, reasonOf } from "./read";

export interface Config {
  settings: Settings;
  /** They stand on each template that the file governs, and link to the place in it. */
  problems: Omit<Problem, "span">[];
}

const LEVELS = ["error", "warning", "info", "hint", "off"];

/** Names that we do not know only draw a warning, so that a file written for a later version still works. */
export function readConfig(file: string): Config {
  const settings = structuredClone(DEFAULT_SETTINGS);
  const problems: Config["problems"] = [];
  const errors: ParseError[] = [];
  let lines: Lines;
  let root: Node | undefined;
  try {
    lines = new Lines(readText(file, 1));
    root = parseTree(lines.text, errors, { allowTrailingComma: true });
  } catch (error) {
    const reason = error instanceof RangeError ? "it is nested too deeply" : reasonOf(error);
    return {
      settings,
      problems: [{ code: "bad-config", isFatal: true, message: `${CONFIG_NAME} cannot be read: ${reason}.` }],
    };
  }
  const report = ({ offset, length }: { offset: number; length: number }, fault: string, isFatal = false): void => {
    const related = [{ file, lines, span: { start: offset, end: offset + length }, message: fault }];
    problems.push({
      code: "bad-config",
      isFatal,
      related,
      message: `${CONFIG_NAME}, line ${lines.positionAt(offset).line + 1}: ${fault}${fault.endsWith("?") ? "" : "."}`,
    });
  };
  const entriesOf = (node: Node, known: readonly string[]): [string, Node][] => {
    if (node.type !== "object") report(node, "expected an object in braces", true);
    return (node.type === "object" ? node.children! : []).flatMap(({ children }): [string, Node][] => {
      const [key, value] = children as [Node, Node];
      const name = key.value as string;
      if (known.includes(name)) return [[name, value]];
      const meant = nearest(name, known);
      report(key, `${quoted(name)} is not known here${meant ? `. Did you mean ${quoted(meant)}?` : ""}`);
      return [];
    });
  };

  if (errors[0]) {
    const fault = printParseErrorCode(errors[0].error)
      .replace(/\B[A-Z]/g, " $&")
      .toLowerCase();
    report(errors[0], `this is not JSON (${fault})`, true);
    return { settings, problems };
  }
  for (const [section, content] of entriesOf(root!, ["severity", "limits", "$schema"])) {
    if (section === "severity") {
      for (const [code, level] of entriesOf(content, Object.keys(CATALOGUE))) {
        if (!isCode(code) || !LEVELS.includes(level.value as string))
          report(level, `expected one of ${LEVELS.map(quoted).join(", ")}`, true);
        else if (isFatal(code) && level.value !== "error")
          report(level, `${quoted(code)} prevents expansion, so it stays an error`);
        else settings.severity[code] = level.value as Severity | "off";
      }
    } else if (section === "limits") {
      for (const [name, size] of entriesOf(content, Object.keys(settings.limits))) {
        const megabytes = size.type === "number" ? (size.value as number) : 0;
        if (megabytes > 0 && megabytes <= MAX_MEGABYTES) settings.limits[name as keyof Settings["limits"]] = megabytes;
        else report(size, `expected a number of megabytes above 0 and at most ${MAX_MEGABYTES}`, true);
      }
    }
  }
  return { settings, problems };
}
