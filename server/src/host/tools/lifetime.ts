// Ends a tool with all that it has started, on request or when this process ends.
import { type ChildProcess, spawn, spawnSync } from "node:child_process";
import type { Socket } from "node:net";
import path from "node:path";

/** Each line lists the process groups that are running. The input ends when we do, even by SIGKILL. */
const GUARD = 'while read -r line; do groups=$line; done; for group in $groups; do kill -s KILL -- "-$group"; done';

/** On Windows a child dies with us anyway, and one that is detached would not. */
export const HAS_PROCESS_GROUPS = process.platform !== "win32";

const running = new Set<ChildProcess>();
let guard: Socket | undefined;
let isWatchingExit = false;

/** `child` must lead a process group, where there are any. */
export function tieToUs(child: ChildProcess): void {
  if (child.pid === undefined) return;
  running.add(child);
  child.once("exit", () => {
    running.delete(child);
    if (HAS_PROCESS_GROUPS) killTree(child.pid!);
    tellGuard();
  });
  tellGuard();
  if (!isWatchingExit) process.once("exit", () => running.forEach(stopTool));
  isWatchingExit = true;
}

/** Kills a tool and its own children. Harmless if it has ended. */
export function stopTool(child: ChildProcess): void {
  if (running.has(child)) killTree(child.pid!);
  child.kill("SIGKILL");
  for (const stream of child.stdio) stream?.destroy();
}

export function windowsProgram(name: string): string {
  return path.join(process.env.SystemRoot ?? "C:\\Windows", "System32", name);
}

function killTree(pid: number): void {
  try {
    if (HAS_PROCESS_GROUPS) process.kill(-pid, "SIGKILL");
    else spawnSync(windowsProgram("taskkill.exe"), ["/pid", `${pid}`, "/t", "/f"], { windowsHide: true });
  } catch {
    // Nothing is left of it.
  }
}

function tellGuard(): void {
  if (!HAS_PROCESS_GROUPS) return;
  guard ??= startGuard();
  guard?.write(`${[...running].map(({ pid }) => pid).join(" ")}\n`);
}

function startGuard(): Socket | undefined {
  const shell = spawn("/bin/sh", ["-c", GUARD], { cwd: "/", detached: true, stdio: ["pipe", "ignore", "ignore"] });
  const input = shell.stdin as Socket | undefined;
  // Without a guard, tools still end when we exit in order.
  shell.on("error", () => {}).unref();
  return input?.on("error", () => {}).unref();
}
