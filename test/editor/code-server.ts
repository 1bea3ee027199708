// Runs a throw-away code-server process on a loopback port.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { codeServerCommand, freePort, installCodeServer } from "../../scripts/lib/code-server.mjs";

export interface CodeServerOptions {
  /** User settings. */
  settings?: Record<string, unknown>;
  /** A packaged extension to install. */
  vsix?: string;
  /** Other packaged extensions, to run beside ours. */
  neighbours?: string[];
  /** When false, the workspace opens in Restricted Mode. */
  trusted?: boolean;
  /** Reaches the extension host. */
  env?: Record<string, string>;
}

export interface CodeServer {
  port: number;
  stop(): Promise<void>;
}

export async function startCodeServer(options: CodeServerOptions): Promise<CodeServer> {
  installCodeServer();
  const state = mkdtempSync(path.join(tmpdir(), "code-server-"));
  mkdirSync(path.join(state, "data/User"), { recursive: true });
  writeFileSync(path.join(state, "data/User/settings.json"), JSON.stringify(options.settings ?? {}));
  for (const vsix of [options.vsix ?? [], options.neighbours ?? []].flat()) {
    const { args, env } = codeServerCommand(state, ["--install-extension", path.resolve(vsix)]);
    execFileSync(process.execPath, args, { env, stdio: "pipe" });
  }

  const port: number = await freePort();
  const { args, env } = codeServerCommand(state, [
    ...["--auth", "none", "--bind-addr", `127.0.0.1:${port}`],
    ...(options.trusted === false ? [] : ["--disable-workspace-trust"]),
  ]);
  // In a process group of its own, so that one signal also ends its extension hosts and language servers.
  const child = spawn(process.execPath, args, { env: { ...env, ...options.env }, detached: true });
  const exited = once(child, "exit");
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));

  function kill(): void {
    try {
      if (child.pid) process.kill(-child.pid, "SIGKILL");
    } catch {
      // It has ended already.
    }
  }
  process.once("exit", kill);

  async function stop(): Promise<void> {
    process.off("exit", kill);
    kill();
    await exited;
    rmSync(state, { recursive: true, force: true, maxRetries: 5 });
  }

  const deadline = Date.now() + 60_000;
  while (!output.includes("HTTP server listening")) {
    if (child.exitCode !== null || Date.now() > deadline) {
      await stop();
      throw new Error(`code-server did not start:\n${output}`);
    }
    await sleep(100);
  }
  return { port, stop };
}
