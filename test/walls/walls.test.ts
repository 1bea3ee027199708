// A rule that matches nothing would pass in silence, so each kind of wall is run into once.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import { sandbox } from "../support/cli";

const root = path.join(__dirname, "../..");
const uses = (module) => `import type { A } from "${module}";\nexport type B = A;\n`;
const LEAF = "export type A = string;\n";

test("the lint names each wall that an import breaks, also one of types", (t) => {
  const box = sandbox(t, {
    "shared/src/text/a.ts": uses("./b"),
    "shared/src/text/b.ts": uses("./a"),
    "shared/src/table/a.ts": uses("../print/leaf"),
    "shared/src/print/leaf.ts": LEAF,
    "shared/src/stray/a.ts": uses("../print/leaf"),
    "server/src/service/a.ts": uses("node:fs"),
    "server/src/host/a.ts": uses("../protocol/leaf"),
    "server/src/host/one/a.ts": uses("../two/leaf"),
    "server/src/host/one/leaf.ts": LEAF,
    "server/src/host/two/a.ts": uses("../one/leaf"),
    "server/src/host/two/leaf.ts": LEAF,
    "server/src/protocol/leaf.ts": LEAF,
    "server/src/lsp/a.ts": uses("../../../shared/src/print/leaf"),
    "server/src/lsp/b.ts": uses("node:child_process"),
    "server/src/cli/a.ts": uses("../lsp/a"),
    "client/src/a.ts": uses("../../server/src/host/one/leaf"),
  });
  const program = path.join(root, "node_modules/dependency-cruiser/bin/dependency-cruise.mjs");
  const config = ["--config", path.join(root, ".dependency-cruiser.mjs")];
  const { status, stdout } = spawnSync(process.execPath, [program, ...config, "shared", "server", "client"], {
    cwd: box.root,
    encoding: "utf8",
  });
  assert.notEqual(status, 0);
  assert.deepEqual([...new Set(Array.from(stdout.matchAll(/error ([a-z-]+):/g), ([, rule]) => rule))].sort(), [
    "cli-knows-no-server",
    "engine-is-entered-by-its-doors",
    "engine-table-imports-only-what-comes-before",
    "every-file-has-a-layer",
    "extension-knows-only-the-protocol",
    "host-knows-no-protocol-or-terminal",
    "no-ring-of-files",
    "no-ring-of-folders",
    "server-leaves-disk-and-processes-to-the-host",
    "service-has-no-connection-disk-or-process",
  ]);
});
