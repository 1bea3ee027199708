// Waiting for what the server does to outputs by itself.
import assert from "node:assert/strict";
import { setTimeout as sleep } from "node:timers/promises";
import { type GenerationStatus, Method } from "../../server/src/protocol/protocol";
import type { LspClient } from "../support/lsp-client";

export const EXTENSION = { initializationOptions: { clientCommands: true } };

export function status(
  client: LspClient,
  template: string,
  state: GenerationStatus["state"],
): Promise<GenerationStatus> {
  const isAwaited = (one: GenerationStatus): boolean => one.uri === client.uri(template) && one.state === state;
  return client.event(Method.generationStatus, isAwaited);
}

export async function holds(client: LspClient, file: string, pattern: RegExp): Promise<void> {
  const deadline = Date.now() + Number(process.env.LSP_PATIENCE ?? 60_000);
  const text = (): string => (client.exists(file) ? client.read(file) : "");
  while (!pattern.test(text()) && Date.now() < deadline) await sleep(25);
  assert.match(text(), pattern);
}
