import { spawn } from "node:child_process";
import path from "node:path";
import { MEGABYTE } from "../../../../shared/src/engine";
import { codeOf, reasonOf } from "../files/read";
import { editionOf } from "./edition";

const BASE_SECONDS = 10;
const SECONDS_PER_MEGABYTE = 10;

export type Formatted = { text: string } | { fault: string; isMissing?: boolean };

const MISSING: Formatted = { fault: "rustfmt was not found", isMissing: true };

/** Runs in `folder`, so that the project's toolchain and `rustfmt.toml` apply, as they do for `cargo fmt`. */
export function rustfmt(text: string, folder: string, signal?: AbortSignal): Promise<Formatted> {
  const seconds = Math.round(BASE_SECONDS + (SECONDS_PER_MEGABYTE * text.length) / MEGABYTE);
  return new Promise((resolve) => {
    const child = spawn(program(), ["--edition", editionOf(folder)], {
      cwd: folder,
      signal,
      killSignal: "SIGKILL",
      windowsHide: true,
    });
    const output: Buffer[] = [];
    let errors = "";
    // A wrapper script's own children may hold the pipes open, so the end of the process is not waited for.
    const settle = (result: Formatted): void => {
      clearTimeout(timer);
      child.kill("SIGKILL");
      for (const stream of child.stdio) stream?.destroy();
      resolve(result);
    };
    const timer = setTimeout(
      () => settle({ fault: `rustfmt did not finish within ${seconds} seconds` }),
      seconds * 1000,
    );
    child.stdout.on("data", (chunk: Buffer) => output.push(chunk));
    child.stderr.on("data", (chunk: Buffer) => (errors = (errors + chunk.toString()).slice(0, 4096)));
    // If rustfmt exits without reading, its status says why.
    child.stdin.on("error", () => {});
    child.on("error", (error) =>
      settle(codeOf(error) === "ENOENT" ? MISSING : { fault: `rustfmt could not be run: ${reasonOf(error)}` }),
    );
    child.on("close", (status, killedBy) => {
      const formatted = Buffer.concat(output).toString();
      const isLost = formatted.trim() === "" && text.trim() !== "";
      const cause =
        (/^error.*/m.exec(errors)?.[0] ?? errors.trim().split("\n")[0]) ||
        (status === 0 ? "it printed nothing" : killedBy ? `killed by ${killedBy}` : `exit status ${status}`);
      // rustup has a stand-in for each tool, installed or not.
      if (status !== 0 && cause.includes("is not installed")) return settle(MISSING);
      settle(status === 0 && !isLost ? { text: formatted } : { fault: `rustfmt failed (${cause.trim()})` });
    });
    child.stdin.end(text);
  });
}

/** A relative path starts from our own folder, not from the one in which rustfmt runs. */
function program(): string {
  const chosen = process.env.RUSTFMT || "rustfmt";
  return path.basename(chosen) === chosen ? chosen : path.resolve(chosen);
}
