// The cache that lets a run skip rustfmt when neither an expansion nor its output has changed. A template's entry is
// one digest of all that went in and came out, so an entry that is lost or damaged matches nothing.
import { createHash } from "node:crypto";
import { mkdirSync, readdirSync, rmSync, statSync, writeFileSync } from "node:fs";
import path from "node:path";
import { version } from "../../../../package.json";
import { readTextIfPossible } from "../files/read";
import { homeFolder, type RustfmtSetup } from "../tools/rustfmt-setup";

const DAY_MILLISECONDS = 24 * 60 * 60 * 1000;
const KEPT_DAYS = 30;
const NAME = /^[\da-f]{32}$/;

let preparedFolder: string | undefined;

export class Receipt {
  constructor(
    private readonly template: string,
    private readonly expansion: string,
    private readonly setup: RustfmtSetup,
  ) {}

  isFor(output: string): boolean {
    const kept = this.setup.fingerprint && readTextIfPossible(this.file, 1);
    return kept !== undefined && kept === this.digestWith(output);
  }

  keep(output: string): void {
    try {
      prepare(path.dirname(this.file));
      writeFileSync(this.file, this.digestWith(output));
    } catch {
      // The next run takes longer. The folder may have been removed.
      preparedFolder = undefined;
    }
  }

  private get file(): string {
    return path.join(cacheFolder(), createHash("sha256").update(this.template).digest("hex").slice(0, 32));
  }

  private digestWith(output: string): string {
    const { template, setup, expansion } = this;
    const given = JSON.stringify([version, template, setup.fingerprint, expansion.length]);
    return createHash("sha256").update(given).update(expansion).update(output).digest("hex");
  }
}

function cacheFolder(): string {
  const { XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  const chosen = [XDG_CACHE_HOME, process.platform === "win32" ? LOCALAPPDATA : undefined];
  const usual = (): string => path.join(homeFolder(), process.platform === "darwin" ? "Library/Caches" : ".cache");
  return path.join(chosen.find((folder) => folder && path.isAbsolute(folder)) ?? usual(), "csv-template");
}

/** Once a day, old entries go: their templates may be long gone. */
function prepare(folder: string): void {
  if (preparedFolder === folder) return;
  mkdirSync(folder, { recursive: true, mode: 0o700 });
  preparedFolder = folder;
  const daysOf = (name: string): number =>
    (Date.now() - (statSync(path.join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? 0)) / DAY_MILLISECONDS;
  if (daysOf("tidied") < 1) return;
  writeFileSync(path.join(folder, "tidied"), new Date().toISOString());
  for (const name of readdirSync(folder))
    if (NAME.test(name) && daysOf(name) > KEPT_DAYS) rmSync(path.join(folder, name), { force: true });
}
