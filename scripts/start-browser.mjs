// `npm run start:browser`: serves VS Code with the extension and the examples, to a browser on this machine.
import { randomBytes } from "node:crypto";
import path from "node:path";
import { codeServerCommand, freePort, installCodeServer, workbenchUrl } from "./lib/code-server.mjs";
import { installAndBuild } from "./lib/prepare.mjs";
import { root, run } from "./lib/run.mjs";

installAndBuild();
installCodeServer();

const port = await freePort();
// The editor has a terminal, so other users of this machine must not get in.
const password = randomBytes(9).toString("base64url");
const { args, env } = codeServerCommand(path.join(root, ".cache", "browser"), [
  ...["--bind-addr", `127.0.0.1:${port}`],
  ...["--auth", "password"],
  ...["--log", "error"],
  "--disable-workspace-trust",
]);
const url = workbenchUrl(port, path.join(root, "examples"), { extensionDevelopmentPath: root });
console.log(`\nOpen ${url}\n\nPassword: ${password}\nCtrl+C stops the server.`);
run(process.execPath, args, { env: { ...env, PASSWORD: password } });
