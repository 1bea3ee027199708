// Asks a rust-analyzer, ours or the editor's, whether a crate holds a file under the `cfg`s that it was given.
import type { Diagnostic } from "vscode-languageserver";

/** Sends a request about that file. Nothing if there is no answer. */
export type Ask = <Result>(method: string, params: object) => Promise<Result | null>;

/** Quick, and sure only if true: an included file has none, and neither has any while the project loads. */
export async function hasParentModule(ask: Ask): Promise<boolean> {
  const parents = await ask<unknown[]>("experimental/parentModule", { position: { line: 0, character: 0 } });
  return (parents?.length ?? 0) > 0;
}

/** Slow on a large file that is linked, and sure only if true. */
export async function isUnlinked(ask: Ask): Promise<boolean> {
  const report = await ask<{ items?: Diagnostic[] }>("textDocument/diagnostic", {});
  return report?.items?.some(({ code }) => code === "unlinked-file") ?? false;
}
