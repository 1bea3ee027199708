// Starts a second process of our own bundle, and says how it ended.
import { type ChildProcess, fork } from "node:child_process";

export type Fork = ChildProcess;

/** `ended` gets the end of a sentence, such as "ran out of memory". */
export function forkOurselves(argument: string, ended: (fate: string) => void): Fork {
  const child = fork(__filename, [argument], {
    // The standard output may be the editor's connection, and a debugger's port can be had only once.
    stdio: ["ignore", "ignore", "pipe", "ipc"],
    execArgv: process.execArgv.filter((flag) => !flag.startsWith("--inspect")),
    serialization: "advanced",
  });
  let said = "";
  child.stderr?.setEncoding("utf8").on("data", (text: string) => (said += text));
  child.on("error", (error) => ended(`failed (${error.message})`));
  child.on("close", (status, signal) => {
    if (/out of memory/i.test(said)) ended("ran out of memory");
    else ended(signal ? `was killed by ${signal}` : `ended with status ${status}`);
  });
  return child;
}
