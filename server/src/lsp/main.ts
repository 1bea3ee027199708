import { createConnection, ProposedFeatures } from "vscode-languageserver/node";
import { hasTemplates } from "../host/files/discover";
import { FIND_TEMPLATES } from "../protocol/protocol";
import { serve } from "./server";

const [mode, ...folders] = process.argv.slice(2);
if (mode === FIND_TEMPLATES) void hasTemplates(folders).then((isFound) => process.exit(isFound ? 0 : 1));
// The transport comes from the command line: `--stdio`, or `--node-ipc` from the extension.
else serve(createConnection(ProposedFeatures.all));
