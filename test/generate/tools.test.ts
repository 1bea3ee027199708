// How Rust's tools are found, started and ended. rustfmt stands for them all.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import path from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { runTool } from "../../server/src/host/tools/run";
import { POSIX, type Sandbox, sandbox } from "../support/cli";

const IS_WINDOWS = process.platform === "win32";
const MARKING = 'process.stdout.write(require("fs").readFileSync(0) + `// ran ${process.env.RUSTUP_AUTO_INSTALL}`)';

/** A script of this system that runs JavaScript. */
function tool(box: Sandbox, name: string, code: string): string {
  box.write({ [`${name}-code.cjs`]: code });
  const command = `"${process.execPath}" "${box.path(`${name}-code.cjs`)}"`;
  if (!IS_WINDOWS) return box.script(name, `${command} "$@"`);
  box.write({ [`${name}.cmd`]: `@${command} %*\r\n` });
  return box.path(`${name}.cmd`);
}

async function until(condition: () => boolean): Promise<void> {
  for (let tries = 0; !condition(); tries++) {
    assert.ok(tries < 2400, `never came true: ${condition}`);
    await sleep(50);
  }
}

test("a script in a folder with an odd name is run, and rustup may install nothing", async (t) => {
  const box = sandbox(t);
  const env = { RUSTFMT: tool(box, "my (x86) & co/fmt", MARKING), RUSTUP_AUTO_INSTALL: "1" };
  await box.expect("generate", 0, /^Generated a\.rs\n$/, { env });
  assert.match(box.read("a.rs"), /\/\/ ran 0/);
});

test("a program in the output's folder is never taken", async (t) => {
  const box = sandbox(t);
  tool(box, "rustfmt", MARKING);
  const env = (...folders: string[]) => ({ env: { RUSTFMT: "", PATH: folders.join(path.delimiter) } });
  await box.expect("generate", 0, /rustfmt was not found/, env("", ".", box.path("empty")));
  await box.expect("generate", 0, /^Generated a\.rs\n$/, env(box.root));
  assert.match(box.read("a.rs"), /\/\/ ran/);
});

test("arguments reach a script as they are", async (t) => {
  const box = sandbox(t);
  const program = tool(box, "echo", 'require("fs").writeFileSync("args", JSON.stringify(process.argv.slice(2)))');
  const args = ["--plain", "a b", "a=b,c", "x&y|z", "(^)", "C:\\a folder\\", "", "!PATH!"];
  await runTool(program, args, { folder: box.root });
  assert.deepEqual(JSON.parse(box.read("args")), args);
});

for (const signal of ["SIGINT", "SIGTERM", "SIGKILL"] as const) {
  test(`a tool and its own child end when we get ${signal}`, POSIX, async (t) => {
    const box = sandbox(t);
    const RUSTFMT = box.script("fmt", 'sleep 600 & echo "$$,$!" > pids.new; mv pids.new pids; wait');
    const run = box.start("generate", { env: { RUSTFMT } });
    await until(() => existsSync(box.path("pids")));
    // One that nobody has reaped yet has the state Z.
    const isAlive = () =>
      /^\s*[^Z\s]/m.test(String(spawnSync("ps", ["-o", "stat=", "-p", box.read("pids").trim()]).stdout));
    assert.ok(isAlive());
    run.child.kill(signal);
    await until(() => !isAlive());
  });
}
