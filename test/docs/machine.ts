// A developer's machine: a shell with real git and cargo, the built command on its PATH, and a cache of its own.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, symlinkSync } from "node:fs";
import { devNull } from "node:os";
import path from "node:path";
import { CLI, Sandbox } from "../support/cli";

export class Machine extends Sandbox {
  /** The shell's folder, from the root. */
  folder = ".";

  constructor() {
    super();
    mkdirSync(this.path("bin"));
    symlinkSync(CLI, this.path("bin/csv-template"));
  }

  /** Runs a line in bash, as a terminal would: `cd` lasts, and `output` has both streams. */
  type(line: string, variables: Record<string, string> = {}): { status: number; output: string } {
    const inherited = Object.entries(process.env).filter(
      ([name]) => !/^(CI$|GIT_|RUST_BACKTRACE|CARGO_TARGET_DIR|npm_)/.test(name),
    );
    const { status, output } = spawnSync("bash", ["-c", `trap 'pwd >&3' EXIT; exec 2>&1\n${line}`], {
      cwd: this.path(this.folder),
      encoding: "utf8",
      stdio: ["ignore", "pipe", "pipe", "pipe"],
      env: {
        ...Object.fromEntries(inherited),
        PATH: this.path("bin") + path.delimiter + process.env.PATH,
        XDG_CACHE_HOME: this.path("cache"),
        CARGO_TERM_COLOR: "never",
        GIT_CONFIG_GLOBAL: devNull,
        GIT_CONFIG_NOSYSTEM: "1",
        GIT_AUTHOR_NAME: "test",
        GIT_AUTHOR_EMAIL: "test@example.invalid",
        GIT_COMMITTER_NAME: "test",
        GIT_COMMITTER_EMAIL: "test@example.invalid",
        ...variables,
      },
    });
    this.folder = path.relative(this.root, output[3].trim());
    return { status, output: output[1] };
  }

  passes(line: string, says = /(?:)/, variables?: Record<string, string>): string {
    return this.ends(true, line, says, variables);
  }

  fails(line: string, says: RegExp, variables?: Record<string, string>): string {
    return this.ends(false, line, says, variables);
  }

  /** The path from the root of a file that is named from the shell's folder. */
  here(name: string): string {
    return path.join(this.folder, name);
  }

  private ends(isWell: boolean, line: string, says: RegExp, variables?: Record<string, string>): string {
    const { status, output } = this.type(line, variables);
    assert.equal(status === 0, isWell, `${line} gave ${status}:\n${output}`);
    assert.match(output, says, `${line} said:\n${output}`);
    return output;
  }
}
