// `csv-template fmt`: formats templates, or checks that they are formatted.
import { counted } from "../../../shared/src/toolkit";
import { formatFiles } from "../host/format/format-file";
import { printDiagnostics } from "./excerpt";
import { inputsOf } from "./inputs";
import { sayNoneFound, searchInputs } from "./search";
import { displayPath, Exit, say } from "./terminal";

export interface FmtFlags {
  check?: boolean;
}

export async function runFmt(paths: string[], flags: FmtFlags): Promise<number> {
  const inputs = inputsOf(paths, false);
  const { templates } = await searchInputs(inputs);
  let count = 0;
  let unchanged = 0;
  let hasFailed = false;
  let hasSaidMissing = false;
  for await (const { file, outcome } of formatFiles(templates, flags.check === true)) {
    count++;
    const name = displayPath(file);
    if (outcome.state === "unchanged") unchanged++;
    else if (outcome.state === "written") say(`Formatted ${name}`);
    else if (outcome.state === "failed") say(`${name} ${outcome.fault}.`, "error");
    else if (outcome.state === "unformatted")
      say(`${name}:${outcome.line} is not formatted. Run \`csv-template fmt\`.`, "error");
    else if (outcome.state === "broken") {
      printDiagnostics(process.stderr, { file, lines: outcome.lines, diagnostics: [outcome.error] }, false);
      say(`${name} has a syntax error, and is left as it is.`, "error");
    }
    hasFailed ||= outcome.state !== "unchanged" && outcome.state !== "written";

    const shortfall = "shortfall" in outcome ? outcome.shortfall : undefined;
    if (shortfall && !shortfall.isMissing)
      say(`Some Rust code in ${name} is only indented: ${shortfall.fault}.`, "warning");
    else if (shortfall && !hasSaidMissing) say(`${shortfall.fault}, so Rust code is only indented.`, "note");
    hasSaidMissing ||= shortfall?.isMissing === true;
  }
  if (count === 0) sayNoneFound(inputs);
  else if (unchanged === count) say(`${counted(unchanged, "template")} already formatted.`);
  return hasFailed ? Exit.errors : Exit.fine;
}
