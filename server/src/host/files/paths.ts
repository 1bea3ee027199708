import { lstatSync, realpathSync, type Stats } from "node:fs";
import { homedir } from "node:os";
import path from "node:path";
import type { DialectName } from "../../../../shared/src/engine";

export const TABLE_EXTENSIONS = ["csv", "tsv", "tab", "txt"];

export function isTemplatePath(file: string): boolean {
  return file.endsWith(".csvt");
}

export function isRustPath(file: string): boolean {
  return file.endsWith(".rs");
}

/** A file that may hold calls. Any other may be a table. */
export function isSourcePath(file: string): boolean {
  return isTemplatePath(file) || isRustPath(file);
}

export function hasTableExtension(file: string): boolean {
  return TABLE_EXTENSIONS.includes(path.extname(file).slice(1).toLowerCase());
}

export function dialectOf(file: string): DialectName {
  return isRustPath(file) ? "crate" : "standalone";
}

/** `name.rs`, for both `name.csvt` and `name.rs.csvt`. */
export function outputPathOf(template: string): string {
  return template.replace(/(?:\.rs)?\.csvt$/, ".rs");
}

export function templatePathsOf(output: string): string[] {
  return [output.replace(/\.rs$/, ".csvt"), `${output}.csvt`].filter((file) => outputPathOf(file) === output);
}

/** An absolute path in the one spelling by which we compare files: editors differ in the case of a drive letter. */
export function canonical(file: string): string {
  return path.resolve(file).replace(/^[A-Z]:/, (drive) => drive.toLowerCase());
}

export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return relative.split(path.sep)[0] !== ".." && !path.isAbsolute(relative);
}

/** `folder`, its parent, and so on. */
export function ancestors(folder: string): string[] {
  const parent = path.dirname(folder);
  return parent === folder ? [folder] : [folder, ...ancestors(parent)];
}

export function findUp(folder: string, name: string): string | undefined {
  return ancestors(folder)
    .map((ancestor) => path.join(ancestor, name))
    .find((file) => entryAt(file));
}

/** What stands at `file`. A link is not followed, since it could lead out of a workspace that is not trusted. */
export function entryAt(file: string): Stats | undefined {
  try {
    return lstatSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}

/** An account in a container may have none. */
export function homeFolder(): string {
  try {
    return homedir() || path.sep;
  } catch {
    return path.sep;
  }
}

export function withSlashes(file: string): string {
  return file.split(path.sep).join("/");
}

/** A link in the workspace may lead out of it. */
export function realPath(file: string): string {
  try {
    return realpathSync.native(file);
  } catch {
    const folder = path.dirname(file);
    return folder === file ? file : path.join(realPath(folder), path.basename(file));
  }
}
