// A small Cargo package around one template, and the processes that work on it.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const MANIFEST = '[package]\nname = "shop"\nversion = "0.1.0"\nedition = "2021"\n';
export const TABLE = "name,code\nnot found,4\ndenied,5\ntoo large,6\n";
export const ENUM = "#[derive(Clone, Copy)]\npub enum Fault {\n    #rows { #Type({name}) = #({code}), }\n}";

export function call(body: string): string {
  return `csv_template!("faults.csv", {\n${body}\n});\n`;
}

export function packageOf(template: string, table = TABLE, library = "pub mod faults;\n"): Record<string, string> {
  return { "Cargo.toml": MANIFEST, "src/lib.rs": library, "src/faults.csvt": template, "src/faults.csv": table };
}

/** Debian keeps the sources of the standard library where a rustup toolchain does not look. */
export function sourcesEnvironment(): Record<string, string> {
  const inside = "lib/rustlib/src/rust/library";
  const sysroot = execFileSync("rustc", ["--print", "sysroot"], { encoding: "utf8" }).trim();
  const found = [sysroot, "/usr"].map((root) => path.join(root, inside)).find(existsSync);
  return found ? { RUST_SRC_PATH: found } : {};
}

function processes(): { pid: number; parent: number; command: string }[] {
  return execFileSync("ps", ["-A", "-o", "pid=,ppid=,stat=,args="], { encoding: "utf8" })
    .split("\n")
    .map((line) => /^\s*(\d+)\s+(\d+)\s+[^Z\s]\S*\s+(.*)/.exec(line))
    .flatMap((match) => (match ? [{ pid: Number(match[1]), parent: Number(match[2]), command: match[3] }] : []));
}

export function descendantsOf(pid: number): { pid: number; command: string }[] {
  const all = processes();
  const below = (parent: number) =>
    all.filter((child) => child.parent === parent).flatMap((child) => [child, ...below(child.pid)]);
  return below(pid);
}

export function analyzerOf(server: number): number | undefined {
  return descendantsOf(server).find(({ command }) => /rust-analyzer$/.test(command))?.pid;
}

export async function eventually(what: string, holds: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 60_000; !holds(); await sleep(50)) assert.ok(Date.now() < deadline, what);
}

export function ended(pids: readonly number[]): Promise<void> {
  return eventually("the processes end", () => !processes().some(({ pid }) => pids.includes(pid)));
}
