// `npm run package [-- FILE]`: builds the extension into a .vsix.
import path from "node:path";
import { installAndBuild } from "./lib/prepare.mjs";
import { root } from "./lib/run.mjs";

installAndBuild();
const { createVSIX } = await import("@vscode/vsce");
await createVSIX({
  cwd: root,
  packagePath: path.resolve(process.argv[2] ?? path.join(root, "csv-template-tools.vsix")),
  // All that runs is in the bundles, and there is no public address for links to point to.
  dependencies: false,
  allowMissingRepository: true,
  rewriteRelativeLinks: false,
});
