// Hands each request to its feature.
import type { AnalyzedTemplate } from "../../../shared/src/engine";
import { isSourcePath } from "../host/files/paths";
import { complete } from "../service/completion";
import { hover } from "../service/hover";
import { inlayHints } from "../service/inlay-hints";
import { definitions } from "../service/navigation";
import { foldingRanges, outline } from "../service/outline";
import { hoverInTable } from "../service/table-hover";
import { completionsFor, symbolsFor } from "./editor/fallbacks";
import { onFile, onTemplate } from "./editor/handlers";
import { hoverInOutput } from "./generated-files";
import { registerNames } from "./refactor/names";
import type { RustQuestions } from "./rust-questions";
import { locationOf } from "./editor/translate";
import type { Workspace } from "./editor/workspace";

export function registerRequests(workspace: Workspace, rust: RustQuestions): void {
  registerReading(workspace, rust);
  registerNames(workspace, rust.analyzers);
}

/** rust-analyzer is asked only where we have no answer of our own, so that ours never wait for it. */
function registerReading(workspace: Workspace, rust: RustQuestions): void {
  const { client } = workspace;
  const { connection, abilities } = client;
  connection.onHover(
    onFile(workspace, async (file, { position }, token) => {
      const snapshot = await workspace.snapshot(file);
      if (!isSourcePath(file)) return hoverInTable(snapshot, file, position, abilities);
      const [template] = snapshot;
      if (!template || workspace.templateOf(file)) return hoverInOutput(workspace, file, position);
      const offset = template.lines.offsetAt(position);
      return hover(template, offset, abilities) ?? rust.hover(template, offset, token);
    }),
  );
  connection.onCompletion(
    onFile(workspace, async (file, { position, context }, token) => {
      const trigger = context?.triggerCharacter;
      const isOurs = (template: AnalyzedTemplate, offset: number): boolean =>
        template.choicesAt(offset, trigger === undefined) !== undefined;
      const list = await rust.sketches.answer(file, position, isOurs, (template, offset) =>
        rust.complete(
          template,
          offset,
          trigger,
          complete(template, offset, trigger, workspace.files, abilities),
          token,
        ),
      );
      return completionsFor(client, list);
    }),
  );
  connection.onCompletionResolve((item, token) => rust.resolve(item, token));
  connection.onSignatureHelp(
    onFile(workspace, (file, { position }, token) =>
      rust.sketches.answer(
        file,
        position,
        () => false,
        (template, offset) => rust.signature(template, offset, token),
      ),
    ),
  );
  connection.onDefinition(
    onTemplate(workspace, async (template, offset, _, token) => {
      const own = definitions(template, offset, workspace.files).map((place) => locationOf(workspace, place));
      return own.length > 0 ? own : rust.definitions(template, offset, token);
    }),
  );
  connection.onDocumentSymbol(
    onTemplate(workspace, (template, _, { textDocument }) => symbolsFor(client, outline(template), textDocument.uri)),
  );
  connection.onFoldingRanges(onTemplate(workspace, foldingRanges));
  connection.languages.inlayHint.on(onTemplate(workspace, (template, _, { range }) => inlayHints(template, range)));
}
