// Drives a real VS Code (code-server in headless Chromium) as a person would. Run `npm run build` first.
import path from "node:path";
import { chromium, type Browser, type Page } from "playwright-core";
import { workbenchUrl } from "../../scripts/lib/code-server.mjs";
import { root } from "../../scripts/lib/run.mjs";
import { findBrowser } from "../support/prerequisites";
import { startCodeServer, type CodeServerOptions } from "./code-server";

/** Without `vsix`, the extension is loaded from this checkout. */
export interface EditorOptions extends CodeServerOptions {
  /** The folder to open. */
  workspace: string;
  /** Default: "Default Dark Modern". */
  theme?: string;
  viewport?: { width: number; height: number };
}

export interface Editor {
  page: Page;
  /** Opens a file of the workspace, with the cursor at a line and column counted from 1. */
  openFile(file: string, line?: number, column?: number): Promise<void>;
  /** Runs a command by its full title in the palette, such as "CSV Template: Generate Rust". */
  runCommand(title: string): Promise<void>;
  /** Closes the window and opens it again. */
  reload(meanwhile?: () => void): Promise<void>;
  screenshot(file: string): Promise<void>;
  stop(): Promise<void>;
}

const quietSettings = {
  "workbench.startupEditor": "none",
  "workbench.tips.enabled": false,
  "editor.minimap.enabled": false,
  // The browser's default is to save after a delay.
  "files.autoSave": "off",
  "git.enabled": false,
  "chat.commandCenter.enabled": false,
  "extensions.ignoreRecommendations": true,
  "security.workspace.trust.startupPrompt": "never",
  "telemetry.telemetryLevel": "off",
};

export async function startEditor(options: EditorOptions): Promise<Editor> {
  const { page, url, stop } = await launch(options, {});
  async function load(): Promise<void> {
    await page.goto(url, { timeout: 90_000 });
    await page.locator(".explorer-folders-view .monaco-list-row").first().waitFor({ timeout: 90_000 });
  }
  try {
    await load();
  } catch (error) {
    await stop();
    throw error;
  }
  return {
    page,
    openFile: (file, line, column) => openFile(page, path.resolve(options.workspace, file), line, column),
    runCommand: (title) => pick(page, `>${title}`, title),
    async reload(meanwhile) {
      // In a browser, VS Code stores the state of the window only every five seconds.
      await page.waitForTimeout(6000);
      await page.goto("about:blank");
      meanwhile?.();
      await load();
    },
    screenshot: async (file) => void (await page.screenshot({ path: file })),
    stop,
  };
}

/** Calls the `run` that the file `entry` exports inside the extension host, and returns the exit code and the log. */
export async function runExtensionTests(
  options: EditorOptions,
  entry: string,
  signal: AbortSignal,
): Promise<{ code: number; log: string }> {
  const { page, url, stop } = await launch(options, { extensionTestsPath: entry });
  const lines: string[] = [];
  try {
    const code = await new Promise<number>((resolve, reject) => {
      const fail = (why: string): void => reject(new Error(`${why}\n${lines.join("\n")}`));
      signal.addEventListener("abort", () => fail("The suite did not finish."));
      page.on("crash", () => fail("The page crashed.")).on("close", () => fail("The page closed."));
      Promise.all([
        page.exposeFunction("codeAutomationLog", (_type: string, args: unknown[]) => lines.push(args.join(" "))),
        page.exposeFunction("codeAutomationExit", resolve),
      ])
        .then(() => page.goto(url))
        .catch(reject);
    });
    return { code, log: lines.join("\n") };
  } finally {
    await stop();
  }
}

async function launch(
  options: EditorOptions,
  paths: Record<string, string>,
): Promise<{ page: Page; url: string; stop: () => Promise<void> }> {
  const theme = { "workbench.colorTheme": options.theme ?? "Default Dark Modern" };
  const server = await startCodeServer({ ...options, settings: { ...quietSettings, ...theme, ...options.settings } });
  let browser: Browser | undefined;
  async function stop(): Promise<void> {
    try {
      await browser?.close();
    } finally {
      await server.stop();
    }
  }

  try {
    browser = await chromium.launch({
      executablePath: findBrowser(),
      args: ["--disable-background-networking", "--disable-gpu", "--disable-quic"],
    });
    const page = await browser.newPage({ viewport: options.viewport ?? { width: 1400, height: 800 } });
    const extension = options.vsix ? {} : { extensionDevelopmentPath: root };
    return { page, url: workbenchUrl(server.port, path.resolve(options.workspace), { ...extension, ...paths }), stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

async function openFile(page: Page, file: string, line?: number, column = 1): Promise<void> {
  // Quick Open finds an absolute path without ripgrep, which this code-server lacks.
  await pick(page, line ? `${file}:${line}:${column}` : file, path.basename(file));
  await page.locator(`.monaco-editor.focused[data-uri$="/${encodeURIComponent(path.basename(file))}"]`).waitFor();
}

/** Types into Quick Open, and chooses the row with this label. */
async function pick(page: Page, query: string, label: string): Promise<void> {
  const row = page.locator(".quick-input-list .label-name").getByText(label, { exact: true }).first();
  // An open palette does not learn of the commands of an extension that is still being loaded.
  for (let attempt = 1; ; attempt++) {
    await page.keyboard.press("F1");
    try {
      await page.locator(".quick-input-box input").fill(query, { timeout: 4000 });
      await row.waitFor({ timeout: 4000 });
      break;
    } catch (error) {
      if (attempt === 10) throw error;
      await page.keyboard.press("Escape");
    }
  }
  const focused = page.locator(".quick-input-list .monaco-list-row.focused .label-name");
  while ((await focused.first().innerText()) !== label) await page.keyboard.press("ArrowDown");
  await page.keyboard.press("Enter");
}
