import { spawn } from "node:child_process";
import path from "node:path";
import { parse } from "smol-toml";
import { MEGABYTE } from "../../../shared/src/settings";
import { ancestors } from "../files/paths";
import { codeOf, readTextIfPossible, reasonOf } from "../files/read";

const BASE_SECONDS = 10;
const SECONDS_PER_MEGABYTE = 10;

export type Formatted = { text: string } | { fault: string; isMissing?: boolean };

interface Manifest {
  package?: { edition?: unknown };
  workspace?: { package?: { edition?: unknown } };
}

/** Runs in `folder`, so that the project's toolchain and `rustfmt.toml` apply, as they do for `cargo fmt`. */
export function rustfmt(text: string, folder: string, signal?: AbortSignal): Promise<Formatted> {
  const seconds = Math.round(BASE_SECONDS + (SECONDS_PER_MEGABYTE * text.length) / MEGABYTE);
  return new Promise((resolve) => {
    const child = spawn(process.env.RUSTFMT || "rustfmt", ["--edition", editionOf(folder)], {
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
      settle(
        codeOf(error) === "ENOENT"
          ? { fault: "rustfmt was not found", isMissing: true }
          : { fault: `rustfmt could not be run: ${reasonOf(error)}` },
      ),
    );
    child.on("close", (status) => {
      const formatted = Buffer.concat(output).toString();
      const isLost = formatted.trim() === "" && text.trim() !== "";
      const cause =
        (/^error.*/m.exec(errors)?.[0] ?? errors.trim().split("\n")[0]) ||
        (status === 0 ? "it printed nothing" : `exit status ${status}`);
      settle(status === 0 && !isLost ? { text: formatted } : { fault: `rustfmt failed (${cause.trim()})` });
    });
    child.stdin.end(text);
  });
}

/** rustfmt on its own assumes 2015; it is cargo that tells it the edition. */
function editionOf(folder: string): string {
  const manifests = ancestors(folder).flatMap((ancestor): Manifest[] => {
    try {
      return [parse(readTextIfPossible(path.join(ancestor, "Cargo.toml")) ?? "")];
    } catch {
      return [];
    }
  });
  const own = manifests.find((manifest) => manifest.package)?.package;
  const edition =
    typeof own?.edition === "object"
      ? manifests.find(({ workspace }) => workspace)?.workspace?.package?.edition
      : own?.edition;
  return typeof edition === "string" && /^\d{4}$/.test(edition)
    ? edition
    : own && edition === undefined
      ? "2015"
      : "2021";
}
