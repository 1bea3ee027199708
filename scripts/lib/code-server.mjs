// Installs code-server, a whole VS Code that runs in a browser, and says how to start it.
// It is no devDependency because it is large and its own install script downloads from outside npm.
import { existsSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:net";
import path from "node:path";
import { folderOf, installOnce, isInstalled } from "./downloads.mjs";
import { run } from "./run.mjs";

/** The last release that runs on Node 20. It holds VS Code 1.100. */
const version = "4.100.3";
const name = `code-server-${version}`;
const packageFolder = path.join(folderOf(name), "node_modules", "code-server");

export function isCodeServerInstalled() {
  return isInstalled(name);
}

export function installCodeServer() {
  installOnce(name, installInto);
}

function installInto(folder) {
  // Without a manifest of its own, npm would install into the project above.
  writeFileSync(path.join(folder, "package.json"), '{ "private": true }\n');

  const vscode = path.join(packageFolder, "lib", "vscode");
  const install = ["install", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund"];
  npm(folder, [...install, `code-server@${version}`]);
  npm(folder, ["rebuild", "argon2"]);
  npm(vscode, install);
  npm(path.join(vscode, "extensions"), install);
  symlinkSync("node_modules", path.join(vscode, "node_modules.asar"), "junction");
  npm(vscode, ["rebuild", "@vscode/spdlog", "native-watchdog"]);
}

function npm(cwd, args) {
  // Native modules build against the headers that came with Node, if any did; node-gyp would download them.
  const prefix = path.resolve(process.execPath, "../..");
  const headers = existsSync(path.join(prefix, "include/node/node.h")) ? { npm_config_nodedir: prefix } : {};
  run("npm", [...args, "--loglevel=error"], { cwd, env: { ...process.env, ...headers } });
}

/** Arguments and environment for `node` to run code-server with all its state under `stateFolder`. */
export function codeServerCommand(stateFolder, args) {
  // Started from the terminal of another VS Code, it would hand its work over to that one.
  const inherited = Object.entries(process.env).filter(([name]) => !name.startsWith("VSCODE_"));
  return {
    args: [
      path.join(packageFolder, "out/node/entry.js"),
      ...["--user-data-dir", path.join(stateFolder, "data")],
      ...["--extensions-dir", path.join(stateFolder, "extensions")],
      ...["--config", path.join(stateFolder, "config.yaml")],
      ...["--disable-telemetry", "--disable-update-check"],
      ...args,
    ],
    env: { ...Object.fromEntries(inherited), EXTENSIONS_GALLERY: "{}", XDG_DATA_HOME: stateFolder },
  };
}

/** The address that opens `workspace`. `paths` holds `extensionDevelopmentPath` and `extensionTestsPath`, if any. */
export function workbenchUrl(port, workspace, paths) {
  const host = `127.0.0.1:${port}`;
  const payload = Object.entries(paths).map(([key, file]) => [key, `vscode-remote://${host}${file}`]);
  return `http://${host}/?folder=${encodeURIComponent(workspace)}&payload=${encodeURIComponent(JSON.stringify(payload))}`;
}

export function freePort() {
  return new Promise((resolve, reject) => {
    const server = createServer().on("error", reject);
    server.listen(0, "127.0.0.1", () => {
      const { port } = server.address();
      server.close(() => resolve(port));
    });
  });
}
