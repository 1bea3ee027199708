import { statSync } from "node:fs";
import type { Code } from "../../../shared/src/engine";
import { finish } from "../../../shared/src/toolkit";
import { canonical, isRustPath, isTemplatePath } from "../host/files/paths";
import type { Checked, CheckOptions, Project } from "../host/files/project";
import { codeOf, reasonOf } from "../host/files/read";
import { UsageError } from "./terminal";

export interface Inputs {
  files: string[];
  folders: string[];
}

/** Sorts the paths of a command line. Without any, it is the current folder. */
export function inputsOf(paths: readonly string[], includesRust: boolean): Inputs {
  const inputs: Inputs = { files: [], folders: [] };
  for (const given of paths.length > 0 ? paths : ["."]) {
    if (isFolder(given)) inputs.folders.push(canonical(given));
    else if (isTemplatePath(given) || (includesRust && isRustPath(given))) inputs.files.push(canonical(given));
    else throw new UsageError(`${given} is not a ${includesRust ? ".csvt or .rs file" : ".csvt template"}`);
  }
  return inputs;
}

/** Throws if there is no such thing. */
export function isFolder(given: string): boolean {
  try {
    return statSync(given).isDirectory();
  } catch (error) {
    throw new UsageError(`${given} cannot be read: ${reasonOf(error)}`);
  }
}

export interface Unreadable {
  code: Code;
  /** Continues a sentence that begins with the file's name. */
  fault: string;
}

export function checkFile(project: Project, file: string, options?: CheckOptions): Checked | Unreadable {
  let text: string;
  try {
    text = project.readTemplate(file);
  } catch (error) {
    const code = codeOf(error) === "TOO_LARGE" ? "limit" : "unreadable-template";
    return { code, fault: `cannot be read: ${reasonOf(error)}` };
  }
  return finish(project.check(file, text, options));
}
