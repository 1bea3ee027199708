// Builds csv-codegen, and the macro that reports tokens, in a scratch Cargo project.
import { spawnSync } from "node:child_process";
import { existsSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import path from "node:path";

export type Build = "dev" | "optimised";

export const PROJECT = path.resolve(__dirname, "../../.cache/crate-oracle");

const MANIFEST = `[package]
name = "probe"
version = "0.0.0"
edition = "2021"

[lib]
proc-macro = true
path = "probe.rs"

[dependencies]
csv-codegen = "=0.2.3"

# Even for a release, Cargo leaves macros unoptimised unless told.
[profile.release.build-override]
opt-level = 3

[workspace]
`;

const built = new Map<Build, Map<string, string>>();

/** The path to give to `rustc --extern csv_codegen=`. The first call for a build runs Cargo. */
export function crateLibrary(build: Build = "dev"): string {
  return librariesOf(build).get("csv_codegen")!;
}

export function probeLibrary(): string {
  return librariesOf("dev").get("probe")!;
}

function librariesOf(build: Build): Map<string, string> {
  if (!built.has(build)) built.set(build, runCargo(build));
  return built.get(build)!;
}

function runCargo(build: Build): Map<string, string> {
  mkdirSync(PROJECT, { recursive: true });
  writeIfChanged(path.join(PROJECT, "Cargo.toml"), MANIFEST);
  writeIfChanged(path.join(PROJECT, "probe.rs"), readFileSync(path.join(__dirname, "probe.rs"), "utf8"));
  const profile = build === "dev" ? [] : ["--release"];
  const { status, stdout, stderr, error } = spawnSync(
    "cargo",
    ["build", ...profile, "--target-dir=target", "--message-format=json-render-diagnostics"],
    { cwd: PROJECT, encoding: "utf8", maxBuffer: Infinity },
  );
  if (status !== 0) throw new Error(`Cargo could not build csv-codegen in ${PROJECT}:\n${error ?? stderr}`);
  const libraries = new Map<string, string>();
  for (const line of stdout.split("\n").filter((text) => text.startsWith("{"))) {
    const { reason, target, filenames } = JSON.parse(line);
    if (reason !== "compiler-artifact" || !target.kind.includes("proc-macro")) continue;
    const library = filenames.find((name: string) => /\.(?:so|dylib|dll)$/.test(name));
    libraries.set(target.name.replaceAll("-", "_"), library);
  }
  return libraries;
}

/** A new date would make Cargo rebuild a library that another test file is using. */
export function writeIfChanged(file: string, text: string): void {
  if (!existsSync(file) || readFileSync(file, "utf8") !== text) writeFileSync(file, text);
}
