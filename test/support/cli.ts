// Runs the built CLI in a temporary folder: `const box = sandbox(t, { "a.csvt": … }); await box.run("generate")`.
import assert from "node:assert/strict";
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import type { TestContext } from "node:test";
import * as disk from "./disk";

/** The variable lets the same tests run on another build. */
export const CLI = process.env.CSV_TEMPLATE_CLI ?? path.resolve(__dirname, "../../dist/cli.js");
export const POSIX = { skip: process.platform === "win32" && "needs a POSIX system" };
export const TABLE = "name,moons\nEarth,1\nMars,2\n";
export const TEMPLATE = 'csv_template!("t.csv", {\n    #each { pub const #CONST({name}): u8 = #({moons}); }\n});\n';
export const BASIC = { "t.csv": TABLE, "a.csvt": TEMPLATE };
/** The environment for the real rustfmt. Other runs have none, so that they behave alike on every machine. */
export const RUSTFMT = { env: { RUSTFMT: "" } };

/** Only ends a test that has already failed. */
const GIVE_UP_MILLISECONDS = 120_000;

export type Files = Record<string, string | Uint8Array>;

export interface RunOptions {
  cwd?: string;
  env?: Record<string, string>;
  /** JavaScript that runs in the process before the CLI does. */
  preload?: string;
  /** A shell command in which `"$@"` stands for the CLI. */
  shell?: string;
}

export interface Result {
  status: number | null;
  stdout: string;
  stderr: string;
}

export function sandbox(t: TestContext, files: Files = BASIC): Sandbox {
  const box = new Sandbox();
  t.after(() => box.dispose());
  box.write(files);
  return box;
}

export class Sandbox {
  readonly root = fs.realpathSync(fs.mkdtempSync(path.join(tmpdir(), "csv-template-")));
  private readonly runs: Run[] = [];

  path(name: string): string {
    return path.join(this.root, name);
  }

  write(files: Files): void {
    for (const [name, content] of Object.entries(files)) disk.write(this.path(name), content);
  }

  rename(from: string, to: string): void {
    disk.rename(this.path(from), this.path(to));
  }

  /** Writes a shell script, and gives its path. */
  script(name: string, body: string): string {
    fs.writeFileSync(this.path(name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
    return this.path(name);
  }

  read(name: string): string {
    return fs.readFileSync(this.path(name), "utf8");
  }

  edit(name: string, change: (text: string) => string): string {
    const text = change(this.read(name));
    assert.notEqual(text, this.read(name), "the edit changes nothing");
    this.write({ [name]: text });
    return text;
  }

  remove(name: string): void {
    disk.remove(this.path(name));
  }

  list(folder = "."): string[] {
    return fs.readdirSync(this.path(folder)).sort();
  }

  /** Changes whenever the file is written. */
  stamp(name: string): string {
    const { ino, mtimeNs } = fs.statSync(this.path(name), { bigint: true });
    return `${ino} ${mtimeNs}`;
  }

  /** `command` is split at spaces. No run may end in a stack trace. */
  async run(command: string, options: RunOptions = {}): Promise<Result> {
    const result = await this.start(command, options).ended;
    assert.doesNotMatch(result.stderr, /^\s+at .*:\d+|FATAL ERROR|call stack/m);
    return result;
  }

  /** Runs it, and asserts its exit status and what it says on stderr. */
  async expect(command: string, status: number, says?: RegExp, options?: RunOptions): Promise<Result> {
    const result = await this.run(command, options);
    assert.equal(result.status, status, `${command} gave ${result.status}:\n${result.stdout}${result.stderr}`);
    if (says) assert.match(result.stderr, says);
    return result;
  }

  start(command: string, { cwd = ".", env, preload, shell }: RunOptions = {}): Run {
    const node = [process.execPath, "--max-old-space-size=1536"];
    if (preload) {
      this.write({ ".preload/index.cjs": preload });
      node.push("--require", this.path(".preload/index.cjs"));
    }
    const line = [...(shell ? ["sh", "-c", shell, "sh"] : []), ...node, CLI, ...command.split(" ").filter(Boolean)];
    const run = new Run(
      spawn(line[0], line.slice(1), {
        cwd: this.path(cwd),
        env: { ...process.env, RUSTFMT: this.path("no-rustfmt"), ...env },
        stdio: ["ignore", "pipe", "pipe"],
        timeout: GIVE_UP_MILLISECONDS,
      }),
    );
    this.runs.push(run);
    return run;
  }

  async dispose(): Promise<void> {
    for (const run of this.runs) run.child.kill();
    await Promise.all(this.runs.map((run) => run.ended));
    disk.remove(this.root);
  }
}

export class Run {
  readonly ended: Promise<Result>;
  private stdout = "";
  private said = "";
  private cursor = 0;

  constructor(readonly child: ChildProcess) {
    child.stdout!.setEncoding("utf8").on("data", (text: string) => (this.stdout += text));
    child.stderr!.setEncoding("utf8").on("data", (text: string) => (this.said += text));
    this.ended = once(child, "close").then(([status]) => ({ status, stdout: this.stdout, stderr: this.stderr }));
  }

  get stderr(): string {
    return this.said;
  }

  /** Waits for `pattern` on stderr, after what was last waited for. */
  async says(pattern: RegExp): Promise<void> {
    await this.until(() => {
      const match = pattern.exec(this.said.slice(this.cursor));
      if (match) this.cursor += match.index + match[0].length;
      return match !== null;
    });
  }

  /** Tests `condition` now, and whenever the process says something. */
  async until(condition: () => boolean): Promise<void> {
    while (!condition()) {
      const hasEnded = await Promise.race([once(this.child.stderr!, "data").then(() => false), this.ended]);
      if (hasEnded) assert.fail(`The process ended while it was waited for. It said:\n${this.said}`);
    }
  }
}
