// `npm start`: generates the examples, shows one of them, and opens them in VS Code with the extension.
import { readFileSync } from "node:fs";
import path from "node:path";
import { installAndBuild } from "./lib/prepare.mjs";
import { findProgram, root, run } from "./lib/run.mjs";

const template = "examples/src/planets.csvt";
const generated = "examples/src/planets.rs";

installAndBuild();
show(template);
console.log("$ node dist/cli.js generate examples");
run(process.execPath, ["dist/cli.js", "generate", "examples"]);
show(generated);

if (findProgram("code")) {
  console.log("Opening examples/ in VS Code. Press Ctrl+K V (Cmd+K V on macOS) in the template for its preview.");
  run("code", [`--extensionDevelopmentPath=${root}`, path.join(root, "examples"), path.join(root, template)]);
} else {
  console.log("VS Code's `code` command is not on PATH. To try the extension in a browser, through code-server:");
  console.log("\n    npm run start:browser\n");
}

function show(file) {
  console.log(`\n── ${file} ──\n${readFileSync(path.join(root, file), "utf8")}`);
}
