// Lets a suite say which programs it needs: `test("compiles", needs("rustc"), () => …)`, or the same on `describe`.
import { spawnSync } from "node:child_process";
import { appendFileSync, existsSync } from "node:fs";
import { actionlint, newNeovim } from "../../scripts/lib/downloads.mjs";
import { findProgram, findPrograms, isExecutable } from "../../scripts/lib/run.mjs";

export type Prerequisite =
  | "actionlint"
  | "browser"
  | "cargo"
  | "rustc"
  | "rustfmt"
  | "clippy"
  | "rust-analyzer"
  | "nvim"
  | "nvim-0.11"
  | "git"
  | "debian-tables";

const DEBIAN_TABLES = [
  "/etc/services",
  "/etc/mime.types",
  "/usr/share/unicode/Scripts.txt",
  "/usr/share/zoneinfo/zone.tab",
];

const prerequisites: Record<Prerequisite, { present: () => boolean; remedy: string }> = {
  actionlint: {
    present: () => works(findActionlint()),
    remedy: "install it, or install micromamba and run `node scripts/install-actionlint.mjs`",
  },
  browser: {
    present: () => process.platform !== "win32" && findBrowser() !== undefined,
    remedy: "install Chromium or Chrome, or set CHROMIUM_PATH; on Windows, use `npm run test:desktop`",
  },
  cargo: { present: () => works("cargo"), remedy: "install Rust" },
  rustc: { present: () => works("rustc"), remedy: "install Rust" },
  rustfmt: { present: () => works("rustfmt"), remedy: "run `rustup component add rustfmt`" },
  clippy: { present: () => works("cargo-clippy"), remedy: "run `rustup component add clippy`" },
  "rust-analyzer": {
    present: () => findPrograms("rust-analyzer").some(works),
    remedy: "run `rustup component add rust-analyzer rust-src`",
  },
  "debian-tables": {
    present: () => DEBIAN_TABLES.every((file) => existsSync(file)),
    remedy: "install Debian's netbase, media-types, unicode-data and tzdata",
  },
  git: { present: () => works("git"), remedy: "install git" },
  "nvim-0.11": { present: () => works(newNeovim), remedy: "run `node scripts/install-neovim.mjs`" },
  nvim: { present: () => works("nvim"), remedy: "install Neovim" },
};

/** Options for `test` or `describe` that skip it, loudly, if something is missing. With `CI=true` this throws instead. */
export function needs(...names: Prerequisite[]): { skip: string | false } {
  const missing = names.filter((name) => !prerequisites[name].present());
  if (missing.length === 0) return { skip: false };

  const reason = missing.map((name) => `${name} is missing (${prerequisites[name].remedy})`).join("; ");
  if (process.env.CI === "true") throw new Error(`CI runs every test, but ${reason}`);
  const notice = `SKIPPED: ${reason}`;
  console.error(notice);
  // `npm test` repeats these in its summary.
  if (process.env.TEST_SKIP_LOG) appendFileSync(process.env.TEST_SKIP_LOG, `${notice}\n`);
  return { skip: reason };
}

export function findActionlint(): string {
  return findProgram("actionlint") ?? actionlint;
}

/** The path of a browser that playwright can drive. */
export function findBrowser(): string | undefined {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen) return isExecutable(chosen) ? chosen : undefined;
  return [
    ...["chromium", "chromium-browser", "google-chrome"].map(findProgram),
    "/Applications/Chromium.app/Contents/MacOS/Chromium",
    "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  ].find((file) => file !== undefined && isExecutable(file));
}

/** Being on PATH is not enough: rustup puts a stand-in there for each tool, installed or not. */
function works(program: string): boolean {
  return spawnSync(program, ["--version"], { stdio: "ignore" }).status === 0;
}
