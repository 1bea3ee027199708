import { type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { Lines } from "../text/lines";
import { CATALOGUE, isCode, isFatal, type Severity } from "./catalogue";
import type { Problem } from "./problem";
import { CONFIG_NAME, DEFAULT_SETTINGS, HEADER_STYLES, MAX_MEGABYTES, type Settings } from "./settings";
import { nearest, quoted } from "./wording";

export interface Config {
  settings: Settings;
  /** They stand on each template that the file governs, and link to the place in it. */
  problems: Omit<Problem, "span">[];
}

const LEVELS = ["error", "warning", "info", "hint", "off"];

/** Names that we do not know only draw a warning, so that a file written for a later version still works. */
export function parseConfig(file: string, text: string): Config {
  const settings = structuredClone(DEFAULT_SETTINGS);
  const problems: Config["problems"] = [];
  const errors: ParseError[] = [];
  const lines = new Lines(text);
  let root: Node | undefined;
  try {
    root = parseTree(text, errors, { allowTrailingComma: true });
  } catch {
    return unreadableConfig("it is nested too deeply");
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
  for (const [section, content] of entriesOf(root!, ["severity", "limits", "header", "cargo", "$schema"])) {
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
    } else if (section === "header") {
      settings.header = HEADER_STYLES.find((style) => style === content.value);
      if (!settings.header) report(content, `expected ${HEADER_STYLES.map(quoted).join(" or ")}`, true);
    } else if (section === "cargo") {
      for (const [, list] of entriesOf(content, ["args"])) {
        const wrong = list.type === "array" ? list.children!.find(({ type }) => type !== "string") : list;
        if (wrong) report(wrong, 'expected a list of strings, such as ["--features", "serde"]', true);
        else if (list.children!.length > 0)
          settings.cargo = { args: list.children!.map(({ value }) => value as string) };
      }
    }
  }
  return { settings, problems };
}

export function unreadableConfig(reason: string): Config {
  const message = `${CONFIG_NAME} cannot be read: ${reason}.`;
  return { settings: DEFAULT_SETTINGS, problems: [{ code: "bad-config", isFatal: true, message }] };
}
