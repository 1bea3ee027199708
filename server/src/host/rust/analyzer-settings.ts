// What the user's `rust-analyzer.*` settings say about compiling. An editor may pass anything, so each value is checked.
import path from "node:path";
import type { CargoArguments } from "./arguments";
import type { CargoOptions } from "./cargo";

/** The `rust-analyzer` section, as that program takes it. */
export type AnalyzerSettings = Record<string, unknown>;

export function sectionOf(value: unknown): AnalyzerSettings {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as AnalyzerSettings) : {};
}

export function checksOnSave({ checkOnSave }: AnalyzerSettings): boolean {
  return checkOnSave !== false && sectionOf(checkOnSave).enable !== false;
}

export function checksWholeWorkspace({ check }: AnalyzerSettings): boolean {
  return sectionOf(check).workspace !== false;
}

/** The manifests that it is told to load. Nothing if it looks for them by itself. */
export function linkedProjectsOf({ linkedProjects }: AnalyzerSettings): string[] | undefined {
  return Array.isArray(linkedProjects) && linkedProjects.length > 0 ? textsOf(linkedProjects) : undefined;
}

export function serverEnvironmentOf({ server }: AnalyzerSettings): Record<string, string> {
  return variablesOf(sectionOf(server).extraEnv);
}

/** How rust-analyzer would run cargo in the workspace at `root`. `tool` overrules its command. */
export function cargoOptionsOf(settings: AnalyzerSettings, root: string, tool?: CargoOptions["tool"]): CargoOptions {
  const [cargo, check] = [sectionOf(settings.cargo), sectionOf(settings.check)];
  const command = check.command === "clippy" ? "clippy" : "check";
  const env = { ...serverEnvironmentOf(settings), ...variablesOf(cargo.extraEnv), ...variablesOf(check.extraEnv) };
  const features = check.features ?? cargo.features;
  const named = features === "all" ? [] : textsOf(features);
  const ownFolder = path.join(env.CARGO_TARGET_DIR ?? process.env.CARGO_TARGET_DIR ?? "target", "rust-analyzer");
  const targetFolders = cargo.targetDir === true ? [ownFolder] : textsOf(cargo.targetDir);
  const args = [
    // Only on request: firmware, for one, has no tests that compile.
    ...(check.workspace === true ? ["--workspace"] : []),
    ...((check.allTargets ?? cargo.allTargets) === true ? ["--all-targets"] : []),
    ...(features === "all" ? ["--all-features"] : []),
    ...(named.length > 0 ? ["--features", named.join(",")] : []),
    ...((check.noDefaultFeatures ?? cargo.noDefaultFeatures) === true ? ["--no-default-features"] : []),
    ...textsOf(check.targets ?? cargo.target).flatMap((target) => ["--target", target]),
    ...targetFolders.flatMap((folder) => ["--target-dir", path.resolve(root, folder)]),
    ...textsOf(cargo.extraArgs),
    // Those of another command, such as clippy's lints, would make cargo fail.
    ...((tool ?? command) === command ? textsOf(check.extraArgs) : []),
  ];
  return { tool: tool ?? command, args, env };
}

/** Adds the features and the target that the project's `cargo.args` choose. */
export function withArguments(settings: AnalyzerSettings, { flags }: CargoArguments): AnalyzerSettings {
  const cargo = { ...sectionOf(settings.cargo) };
  for (const { name, value } of flags) {
    if (name === "--all-features") cargo.features = "all";
    if (name === "--features" && cargo.features !== "all") cargo.features = [...textsOf(cargo.features), value];
    if (name === "--no-default-features") cargo.noDefaultFeatures = true;
    if (name === "--target") cargo.target ??= value;
    if (name === "--target-dir") cargo.targetDir ??= value;
  }
  return { ...settings, cargo };
}

function textsOf(value: unknown): string[] {
  return [value].flat().filter((item): item is string => typeof item === "string" && item !== "");
}

function variablesOf(value: unknown): Record<string, string> {
  const set = Object.entries(sectionOf(value)).filter(([, text]) => ["string", "number"].includes(typeof text));
  return Object.fromEntries(set.map(([name, text]) => [name, String(text)]));
}
