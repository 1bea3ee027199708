// The requests behind a preview.
import type { AnalyzedTemplate } from "../../../shared/src/engine";
import { letMessagesPass } from "../host/files/pace";
import { isTemplatePath } from "../host/files/paths";
import {
  type ExpandParams,
  type ExpandResult,
  Method,
  type Origin,
  type PreviewPositionParams,
  type ProducedRanges,
} from "../protocol/protocol";
import { originOf, previewOf, producedRanges } from "../service/preview";
import { onFile } from "./editor/handlers";
import { originInOutput } from "./generated-files";
import { locationOf } from "./editor/translate";
import type { MainLoop } from "./main-loop";

export function registerPreviews({ workspace, refresher, worker }: MainLoop): void {
  const { connection } = workspace.client;
  const lastGood = new Map<string, Pick<ExpandResult, "text" | "truncated">>();

  /** Completion and diagnostics wait for the same analysis, and should reach the editor before printing holds the thread. */
  async function afterOthers(file: string): Promise<AnalyzedTemplate | undefined> {
    await workspace.current(file);
    await letMessagesPass();
    return (await workspace.current(file))?.template;
  }

  connection.onRequest(
    Method.expand,
    onFile<ExpandParams, ExpandResult>(workspace, async (file, { maxLength }) => {
      refresher.notePreview(file);
      const template = await afterOthers(file);
      const preview = template && previewOf(template, maxLength);
      if (preview) lastGood.set(file, { text: preview.lines.text, truncated: preview.isCut });
      const shown = { text: "", truncated: false, ...lastGood.get(file) };
      if (preview) return { ...shown, stale: false };
      const error = template?.error?.message ?? "This file cannot be read, or has no csv_template! call.";
      return { ...shown, stale: true, error };
    }),
  );
  connection.onRequest(
    Method.proposedOutput,
    onFile<ExpandParams, string>(workspace, async (file) =>
      workspace.client.isTrusted && isTemplatePath(file) ? ((await worker.run("proposeOutput", file)) ?? null) : null,
    ),
  );
  connection.onRequest(
    Method.producedRanges,
    onFile<PreviewPositionParams, ProducedRanges>(workspace, async (file, { position, maxLength }) => {
      const template = await afterOthers(file);
      return template ? producedRanges(template, template.lines.offsetAt(position), maxLength) : [];
    }),
  );
  connection.onRequest(
    Method.origin,
    onFile<PreviewPositionParams, Origin>(workspace, async (file, { position, maxLength }) => {
      const isOutput = workspace.templateOf(file) !== undefined;
      const template = isOutput ? undefined : (await workspace.current(file))?.template;
      const origin = isOutput
        ? await originInOutput(workspace, file, position)
        : template && originOf(template, position, maxLength);
      if (!origin) return null;
      return {
        template: locationOf(workspace, origin.template),
        cell: origin.cell && locationOf(workspace, origin.cell),
      };
    }),
  );
}
