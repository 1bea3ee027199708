// `npm run screenshot`: makes the README's picture from the packaged extension.
import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { root } from "../../scripts/lib/run.mjs";
import { startEditor } from "./driver";

async function main() {
  const scratch = mkdtempSync(path.join(tmpdir(), "screenshot-"));
  const workspace = path.join(scratch, "shop");
  mkdirSync(workspace);
  for (const name of ["errors.csv", "errors.csvt"])
    cpSync(path.join(root, "examples/src", name), path.join(workspace, name));
  const editor = await startEditor({
    workspace,
    vsix: path.join(root, "csv-template-tools.vsix"),
    viewport: { width: 1500, height: 900 },
    settings: {
      "workbench.activityBar.location": "hidden",
      "breadcrumbs.enabled": false,
      "editor.stickyScroll.enabled": false,
    },
  });
  const { page } = editor;
  try {
    await editor.openFile("errors.csvt", 9, 19);
    await page.getByText("Generate errors.rs").waitFor();
    await editor.runCommand("View: Close Primary Side Bar");
    await editor.runCommand("CSV Template: Open Preview to the Side");
    await page.getByText("OutOfStock").first().waitFor();
    await editor.runCommand("View: New Editor Group Below");
    await editor.openFile("errors.csv");
    await editor.runCommand("View: Focus First Editor Group");
    const sash = (await page.locator(".part.editor .monaco-sash.horizontal:not(.disabled)").first().boundingBox())!;
    await page.mouse.move(sash.x + sash.width / 2, sash.y + sash.height / 2);
    await page.mouse.down();
    await page.mouse.move(sash.x + sash.width / 2, 720);
    await page.mouse.up();
    await page.mouse.move(0, 0);
    await page.keyboard.press("ArrowRight");
    await editor.runCommand("Show or Focus Hover");
    await page.locator(".monaco-hover").getByText("CardDeclined").waitFor();
    // The hover fades in.
    await page.waitForTimeout(1000);
    await editor.screenshot(path.join(root, "docs/screenshot.png"));
  } finally {
    await editor.stop();
    rmSync(scratch, { recursive: true });
  }
}

void main();
