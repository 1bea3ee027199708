// The entry point of the server's bundle, which also serves as the worker and as the extension's search.
import { findTemplates } from "../host/files/discover";
import { Search } from "../protocol/protocol";
import { serve } from "./server";
import { WORKER_FLAG } from "./worker/messages";
import { work } from "./worker/work";

async function hasTemplates(folders: readonly string[], includesRust: boolean): Promise<boolean> {
  for (const folder of folders)
    if (!(await findTemplates(folder, { includesRust, staysInside: true }).next()).done) return true;
  return false;
}

const [mode, ...folders] = process.argv.slice(2);
if (mode === WORKER_FLAG) work();
else if (mode === Search.templates || mode === Search.standalone)
  void hasTemplates(folders, mode === Search.templates).then((isFound) => process.exit(isFound ? 0 : 1));
else serve();
