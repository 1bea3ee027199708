// Runs git in a test's folder, whatever the settings of the user are.
import { execFileSync } from "node:child_process";
import { devNull } from "node:os";

export function git(cwd: string, ...args: string[]): string {
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.invalid", "-c", "init.defaultBranch=main"];
  const env = { ...process.env, GIT_CONFIG_GLOBAL: devNull, GIT_CONFIG_NOSYSTEM: "1" };
  return execFileSync("git", [...identity, ...args], { cwd, env, encoding: "utf8", stdio: "pipe" });
}

export function commitAll(cwd: string): void {
  git(cwd, "add", "--all");
  git(cwd, "commit", "--message", "test");
}
