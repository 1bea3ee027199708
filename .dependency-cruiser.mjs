// The walls of docs/architecture.md. `npm run lint` holds the source to them, type imports included.

/** The engine's folders in the order of the data. Each may import only from those before it. */
const ENGINE = [
  "text",
  "rust",
  "diagnostics",
  "table",
  "cells",
  "syntax",
  "dialect",
  "shape",
  "evaluate",
  "print",
  "format",
  "checks",
  "analysis",
  "queries",
];
const DOORS = "^shared/src/(engine|toolkit|library)\\.ts$";

/** The libraries that know neither a connection nor a disk. */
const PURE = "^node_modules/(csv-parse|iconv-lite|fastest-levenshtein|jsonc-parser|change-case|re2js|markdown-it)/";
const LSP_TYPES = "^node_modules/vscode-languageserver-types/";
const BUILT_IN = { dependencyTypes: ["core"] };

const engine = (folders) => `^shared/src/(${folders.join("|")})/`;
const server = (...folders) => `^server/src/(${folders.join("|")})/`;
const rule = (name, from, to) => ({ name, severity: "error", from, to });
const only = (name, path, allowed) => rule(name, { path }, { pathNot: allowed });

export default {
  forbidden: [
    rule("no-ring-of-files", {}, { circular: true }),
    { ...rule("no-ring-of-folders", {}, { circular: true }), scope: "folder" },
    rule("no-unknown-import", {}, { couldNotResolve: true, pathNot: "^vscode$" }),
    rule(
      "every-file-has-a-layer",
      {
        path: "^(shared|server)/",
        pathNot: [engine(ENGINE), DOORS, server("service", "host", "protocol", "lsp", "cli")],
      },
      {},
    ),

    ...ENGINE.map((folder, index) =>
      only(`engine-${folder}-imports-only-what-comes-before`, engine([folder]), [
        engine(ENGINE.slice(0, index + 1)),
        PURE,
      ]),
    ),
    only("engine-knows-nothing-outside", DOORS, ["^shared/src/"]),
    rule("engine-is-entered-by-its-doors", { pathNot: "^shared/" }, { path: "^shared/", pathNot: DOORS }),

    only("service-has-no-connection-disk-or-process", server("service"), [server("service"), DOORS, LSP_TYPES]),
    rule(
      "host-knows-no-protocol-or-terminal",
      { path: server("host") },
      { path: [server("protocol", "lsp", "cli"), "^client/", "^node_modules/(commander|vscode-languageserver)/"] },
    ),
    only("protocol-holds-only-names-and-types", server("protocol"), [server("protocol"), LSP_TYPES]),
    rule("server-knows-no-cli", { path: server("lsp") }, { path: [server("cli"), "^client/"] }),
    rule(
      "server-leaves-disk-and-processes-to-the-host",
      { path: server("lsp") },
      { ...BUILT_IN, path: "^(fs|child_process)" },
    ),
    rule("cli-knows-no-server", { path: server("cli") }, { path: [server("lsp", "protocol"), "^client/"] }),
    rule(
      "extension-knows-only-the-protocol",
      { path: "^client/" },
      { path: "^(shared|server)/", pathNot: server("protocol") },
    ),
  ],
  options: {
    tsPreCompilationDeps: true,
    doNotFollow: { path: "node_modules" },
    // A checkout may have its node_modules as a link.
    preserveSymlinks: true,
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default", "types"],
    },
  },
};
