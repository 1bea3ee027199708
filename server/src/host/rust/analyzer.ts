import { homedir } from "node:os";
import path from "node:path";
import { findProgram, searchedFolders } from "../tools/find";
import { runTool } from "../tools/run";

const NAME = "rust-analyzer";
const VERSION_SECONDS = 30;

export interface AnalyzerChoice {
  /** The setting: a path or a name, or empty. */
  chosen: string;
  /** The one that the editor itself runs. */
  ofEditor?: string;
  /** Where a relative path starts. */
  base: string;
}

/** The first that works in `folder`. Being on `PATH` is not enough: rustup has a stand-in there, installed or not. */
export async function findAnalyzer(
  { chosen, ofEditor, base }: AnalyzerChoice,
  folder: string,
): Promise<string | undefined> {
  const isPath = path.basename(chosen) !== chosen;
  const candidates =
    chosen === ""
      ? [...(ofEditor ? [ofEditor] : []), ...searchedFolders().map((entry) => path.join(entry, NAME))]
      : [isPath ? path.resolve(base, chosen.replace(/^~(?=[\\/])/, homedir())) : chosen];
  for (const program of new Set(candidates.flatMap((candidate) => findProgram(candidate) ?? []))) {
    const run = await runTool(program, ["--version"], { folder, seconds: VERSION_SECONDS });
    if (!("fault" in run) && run.status === 0) return program;
  }
  return undefined;
}
