// The requests behind a preview.
import { setTimeout } from "node:timers/promises";
import type { AnalyzedTemplate } from "../../../shared/src/engine";
import { isTemplatePath } from "../host/files/paths";
import { proposedOutput } from "../host/generate/generate";
import {
  type ExpandParams,
  type ExpandResult,
  Method,
  type Origin,
  type PreviewPositionParams,
  type ProducedRanges,
} from "../protocol/protocol";
import { originOf, previewOf, producedRanges } from "../service/preview";
import { onFile } from "./handlers";
import { originInOutput } from "./outputs";
import type { Refresher } from "./refresher";
import { locationOf } from "./translate";
import type { Workspace } from "./workspace";

const GIVE_WAY_MILLISECONDS = 15;

export function registerPreviews(workspace: Workspace, refresher: Refresher): void {
  const { connection } = workspace.client;
  const lastGood = new Map<string, Pick<ExpandResult, "text" | "truncated">>();

  /** Completion and diagnostics wait for the same analysis, and should reach the editor before printing holds the thread. */
  async function afterOthers(file: string): Promise<AnalyzedTemplate | undefined> {
    await workspace.current(file);
    await setTimeout(GIVE_WAY_MILLISECONDS);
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
      workspace.client.isTrusted && isTemplatePath(file)
        ? ((await proposedOutput(workspace.project, file)) ?? null)
        : null,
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
