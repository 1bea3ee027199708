// The status bar item: whether the server runs, and how generating went.
import { StatusBarAlignment, ThemeColor, Uri, window, workspace, type Command, type Disposable } from "vscode";
import type { GenerationStatus } from "../../../server/src/protocol/protocol";
import { isStandaloneTemplate } from "../core/documents";
import type { Server, ServerState } from "../core/server";
import { generatesOnSave } from "../core/settings";
import { templateOf } from "../preview/address";

interface Look {
  icon: string;
  label?: string;
  tooltip: string;
  command?: string | Command;
  failed?: boolean;
}

const listCommands: Command = {
  title: "Show commands",
  command: "workbench.action.quickOpen",
  arguments: [">CSV Template: "],
};

export function showStatus(server: Server): Disposable[] {
  const item = window.createStatusBarItem("csvTemplate.status", StatusBarAlignment.Left);
  item.name = "CSV Template";
  const generations = new Map<string, GenerationStatus>();
  let latest: GenerationStatus | undefined;

  function update(): void {
    if (server.state === "idle") return;
    const active = window.activeTextEditor?.document;
    const template = active && (isStandaloneTemplate(active) ? active.uri : templateOf(active.uri));
    // Outside a template, one output that is wrong matters more than the latest that is right.
    const generation = template
      ? generations.get(template.toString())
      : ([...generations.values()].find(isTrouble) ?? latest);
    const look = serverLook(server.state) ?? generationLook(generation, generatesOnSave(template ?? active?.uri));
    item.text = `$(${look.icon}) CSV Template${look.label ? `: ${look.label}` : ""}`;
    item.tooltip = look.tooltip;
    item.command = look.command ?? listCommands;
    item.backgroundColor = look.failed ? new ThemeColor("statusBarItem.errorBackground") : undefined;
    item.show();
  }

  return [
    item,
    server.onDidChangeState(() => {
      // A server that has gone will never say how its work ended.
      generations.clear();
      latest = undefined;
      update();
    }),
    server.onDidChangeGeneration((status) => {
      generations.set(Uri.parse(status.uri).toString(), status);
      latest = status;
      update();
    }),
    window.onDidChangeActiveTextEditor(update),
    workspace.onDidChangeConfiguration((change) => {
      if (change.affectsConfiguration("csvTemplate")) update();
    }),
  ];
}

function isTrouble({ state, compileError }: GenerationStatus): boolean {
  return state === "failed" || state === "stale" || compileError !== undefined;
}

/** What stands in the way of generating, if anything does. */
function serverLook(state: ServerState): Look | undefined {
  if (state === "starting") return { icon: "loading~spin", tooltip: "The language server is starting." };
  if (state === "stopped") {
    const tooltip = "The language server has stopped. Click to restart it.";
    return { icon: "error", label: "stopped", tooltip, command: "csvTemplate.restartServer", failed: true };
  }
  if (!workspace.isTrusted) {
    const tooltip = "Until you trust this workspace, nothing is generated and no file outside it is read.";
    return { icon: "shield", label: "limited", tooltip, command: "workbench.trust.manage" };
  }
  return undefined;
}

function generationLook(generation: GenerationStatus | undefined, onSave: boolean): Look {
  if (generation?.state === "generating") {
    return { icon: "sync~spin", label: "generating", tooltip: generation.message };
  }
  if (generation?.state === "failed" || generation?.state === "stale") {
    const label = generation.state === "stale" ? "out of date" : "not generated";
    // Trying again brings the failure back, with the ways out of it.
    const command = { title: "Generate", command: "csvTemplate.generate", arguments: [generation.uri] };
    return { icon: "error", label, tooltip: generation.message, command, failed: true };
  }
  const command = "workbench.actions.view.problems";
  // Half-typed text has errors all the time, so this is no cause for a red bar.
  if (generation?.unsavedError !== undefined)
    return { icon: "edit", label: "unsaved error", tooltip: generation.unsavedError, command };
  if (generation?.compileError !== undefined) {
    return { icon: "error", label: "does not compile", tooltip: generation.compileError, command, failed: true };
  }
  if (!onSave) return { icon: "circle-slash", label: "manual", tooltip: "Generate on save is off." };
  if (generation?.state === "generated") return { icon: "check", label: "generated", tooltip: generation.message };
  return { icon: "table", tooltip: "Saving a .csvt file or one of its tables generates its Rust." };
}
