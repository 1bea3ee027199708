// What only a person at the keyboard can see: popups, dialogs, the status bar, and a reload of the window.
// With EDITOR_SHOTS=folder each step leaves a picture there; EDITOR_THEME names the theme.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { existsSync, mkdirSync, mkdtempSync, readFileSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { test } from "node:test";
import { setTimeout as sleep } from "node:timers/promises";
import { needs } from "../support/prerequisites";
import { startEditor } from "./driver";

const TABLE = "name,kind,moons\nVenus,rocky,0\nSaturn,giant,274\nMars,rocky,2\n";
const PATIENCE_MILLISECONDS = Number(process.env.EDITOR_PATIENCE ?? 90_000);

async function eventually(check: () => unknown): Promise<void> {
  for (const deadline = Date.now() + PATIENCE_MILLISECONDS; ; await sleep(100)) {
    try {
      return void (await check());
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

test("from a bare table to `cargo run`", { ...needs("browser", "cargo"), timeout: 15 * 60_000 }, async (t) => {
  const scratch = realpathSync(mkdtempSync(path.join(tmpdir(), "csv-template-")));
  const workspace = path.join(scratch, "sky");
  const at = (name: string): string => path.join(workspace, name);
  const holds = (name: string, pattern: RegExp): Promise<void> =>
    eventually(() => assert.match(readFileSync(at(name), "utf8"), pattern));
  for (const folder of ["src", "data"]) mkdirSync(at(folder), { recursive: true });
  writeFileSync(at("Cargo.toml"), '[package]\nname = "sky"\nversion = "0.1.0"\nedition = "2021"\n');
  writeFileSync(at("src/main.rs"), "fn main() {\n    \n}\n");
  writeFileSync(at("data/planets.csv"), TABLE);

  const settings = { "csvTemplate.rust.analyzer": "off" };
  const editor = await startEditor({ workspace, settings, theme: process.env.EDITOR_THEME });
  t.after(async () => {
    await editor.stop();
    rmSync(scratch, { recursive: true, force: true, maxRetries: 5 });
  });
  const { page } = editor;
  const { keyboard } = page;
  page.setDefaultTimeout(PATIENCE_MILLISECONDS);
  const status = page.locator(".statusbar-item", { hasText: "CSV Template" });
  const suggestions = page.locator(".suggest-widget.visible .monaco-list-row");
  const frontTabs = (...names: string[]): Promise<void> =>
    eventually(async () => assert.deepEqual(await page.locator(".tab.active .label-name").allInnerTexts(), names));
  let count = 0;
  const shoot = async (): Promise<void> => {
    if (process.env.EDITOR_SHOTS) await editor.screenshot(path.join(process.env.EDITOR_SHOTS, `${++count}.png`));
  };
  let hasFailed = false;
  /** Each step builds on those before it. */
  async function step(title: string, act: () => Promise<void>): Promise<void> {
    await t.test(title, { skip: hasFailed && "an earlier step failed" }, async () => {
      hasFailed = true;
      await act().finally(shoot);
      hasFailed = false;
    });
  }

  await step("a new template opens with its preview, and offers the mod line", async () => {
    await editor.openFile("data/planets.csv");
    await editor.runCommand("CSV Template: New Template from This Table");
    await page.locator(".quick-input-list").getByText('Add "mod planets;" to src/main.rs').waitFor();
    await shoot();
    await keyboard.press("Enter");
    await holds("src/main.rs", /^mod planets;/);
    await frontTabs("planets.csvt", "planets (preview).rs");
  });

  await step("nothing is suggested in an ordinary string, and our snippets come first", async () => {
    await editor.openFile("src/planets.csvt");
    await keyboard.press("Control+End");
    await keyboard.type('\nconst _: &str = "cs', { delay: 50 });
    await sleep(1500);
    assert.equal(await suggestions.count(), 0);
    await keyboard.press("End");
    await keyboard.type(";\ncsv_c", { delay: 50 });
    await eventually(async () => assert.match(await suggestions.first().innerText(), /^csv_/));
    await shoot();
    await editor.runCommand("File: Revert File");
    await page.locator(".tab.dirty").waitFor({ state: "detached" });
  });

  await step("a call is typed, with its columns completed inside a string", async () => {
    await keyboard.press("Control+End");
    await keyboard.type('\ncsv_template!("../data/planets.csv", { pub const NAMES: &[&str] = &[#rows { #("{na', {
      delay: 50,
    });
    await eventually(async () => assert.match(await suggestions.first().innerText(), /^name/));
    await shoot();
    await keyboard.press("Enter");
    await keyboard.type('}"), }]; });', { delay: 50 });
    await keyboard.press("Control+s");
    await holds("src/planets.rs", /NAMES: &\[&str\] = &\["Venus", "Saturn", "Mars"\]/);
  });

  await step("the crate runs", async () => {
    await editor.openFile("src/main.rs", 4, 5);
    await keyboard.type('print!("{}", planets::NAMES.join(" "));');
    await keyboard.press("Control+s");
    await holds("src/main.rs", /NAMES/);
    const printed = execFileSync("cargo", ["run", "--quiet", "--offline"], { cwd: workspace, stdio: "pipe" });
    assert.equal(printed.toString(), "Venus Saturn Mars");
  });

  await step("F12 in the preview leads to the template beside it", async () => {
    await editor.runCommand("View: Focus Right Editor Group");
    await page.locator('.monaco-editor.focused[data-uri^="csv-template-preview"]').waitFor();
    await keyboard.press("Control+End");
    await keyboard.press("ArrowUp");
    await keyboard.press("F12");
    await frontTabs("planets.csvt", "planets (preview).rs");
  });

  await step("moving the table changes the paths, and one undo takes both back", async () => {
    await editor.openFile("data/planets.csv");
    await editor.runCommand("File: Reveal Active File in Explorer View");
    await page.locator(".explorer-folders-view .monaco-list:focus").waitFor();
    await keyboard.press("F2");
    await page.locator(".explorer-folders-view input").waitFor();
    await keyboard.type("worlds\n");
    await page.locator(".monaco-dialog-box").waitFor();
    await shoot();
    await keyboard.press("Enter");
    await holds("src/planets.csvt", /worlds\.csv[^]*worlds\.csv/);
    await editor.runCommand("File: Focus on Files Explorer");
    await page.locator(".explorer-folders-view .monaco-list:focus").waitFor();
    await keyboard.press("Control+z");
    await eventually(async () => {
      if (await page.locator(".monaco-dialog-box").isVisible()) await keyboard.press("Enter");
      assert.ok(existsSync(at("data/planets.csv")));
    });
    await holds("src/planets.csvt", /planets\.csv[^]*planets\.csv/);
  });

  await step("an edited output is shown as a diff before it is overwritten", async () => {
    await editor.openFile("src/planets.csvt");
    await status.getByText(": generated").waitFor();
    writeFileSync(at("src/planets.rs"), readFileSync(at("src/planets.rs"), "utf8").replace("274", "999"));
    await status.getByText("not generated").waitFor();
    await page.getByRole("button", { name: "Show Diff" }).press("Enter");
    await page.locator(".monaco-diff-editor .line-insert").first().waitFor();
    await page.getByText("and lose its edits").first().waitFor();
    await shoot();
    await page.getByRole("button", { name: "Overwrite" }).press("Enter");
    await holds("src/planets.rs", /274/);
    await editor.runCommand("View: Close Editor");
  });

  await step("the first button moves an edit of the output into its cell, and saves the table", async () => {
    for (const [from, to] of [
      ["274", "999"],
      ["999", "274"],
    ]) {
      await status.getByText(": generated").waitFor();
      writeFileSync(at("src/planets.rs"), readFileSync(at("src/planets.rs"), "utf8").replace(from, to));
      await status.getByText("not generated").waitFor();
      await page.getByRole("button", { name: "Move Edit" }).waitFor();
      await editor.runCommand("Notifications: Accept Notification Primary Action");
      await holds("data/planets.csv", new RegExp(`giant,${to}`));
    }
  });

  await step("the preview comes back after a reload", async () => {
    await editor.openFile("src/planets.csvt");
    await frontTabs("planets.csvt", "planets (preview).rs");
    await editor.reload();
    await frontTabs("planets.csvt", "planets (preview).rs");
    await page.locator('.monaco-editor[data-uri^="csv-template-preview"]').getByText("Saturn").first().waitFor();
  });

  await step("with only main.rs open, a table that changed while the window was closed is generated from", async () => {
    await editor.runCommand("View: Close All Editor Groups");
    await editor.openFile("src/main.rs");
    await editor.reload(() => writeFileSync(at("data/planets.csv"), TABLE.replace("274", "275")));
    await holds("src/planets.rs", /275/);
    writeFileSync(at("data/planets.csv"), TABLE.replace("moons", "satellites"));
    await status.getByText("not generated").waitFor();
    await frontTabs("main.rs");
    await editor.runCommand("View: Focus Problems (Errors, Warnings, Infos)");
    await page.locator(".markers-panel").getByText("planets.rs is left as it was").waitFor();
  });
});
