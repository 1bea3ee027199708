import { createConnection, ProposedFeatures } from "vscode-languageserver/node";
import { serve } from "./server";

// The transport comes from the command line: `--stdio`, or `--node-ipc` from the extension.
serve(createConnection(ProposedFeatures.all));
