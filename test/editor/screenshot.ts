// `npm run screenshot`: makes the README's picture from the packaged extension.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { root } from "../../scripts/lib/run.mjs";
import { startEditor } from "./driver";

async function main() {
  const scratch = mkdtempSync(path.join(tmpdir(), "screenshot-"));
  const workspace = path.join(scratch, "metro");
  mkdirSync(workspace);
  for (const name of ["stations.csv", "lines.csv", "stations.csvt"])
    cpSync(path.join(root, "examples/src", name), path.join(workspace, name));
  const editor = await startEditor({
    workspace,
    vsix: path.join(root, "csv-template-tools.vsix"),
    viewport: { width: 1600, height: 880 },
    settings: {
      "workbench.activityBar.location": "hidden",
      "csvTemplate.rust.analyzer": "off",
      "editor.hover.above": false,
      "editor.scrollBeyondLastLine": false,
      "breadcrumbs.enabled": false,
      "editor.stickyScroll.enabled": false,
    },
  });
  const { page } = editor;
  /** Moves the longest border between editor groups that runs in this direction. */
  async function drag(direction: string, to: { x?: number; y?: number }) {
    const sashes = await page.locator(`.part.editor .monaco-sash${direction}:not(.disabled)`).all();
    const boxes = (await Promise.all(sashes.map((sash) => sash.boundingBox()))).filter((box) => box !== null);
    const [box] = boxes.sort((a, b) => b.width + b.height - a.width - a.height);
    const from = { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(to.x ?? from.x, to.y ?? from.y);
    await page.mouse.up();
    await page.mouse.move(0, 0);
  }
  try {
    const lines = readFileSync(path.join(workspace, "stations.csvt"), "utf8").split("\n");
    const line = lines.findIndex((text) => text.includes(".after("));
    await editor.openFile("stations.csvt", line + 1, lines[line].indexOf("after") + 2);
    await page.getByText("Generate stations.rs").waitFor();
    await editor.runCommand("View: Close Primary Side Bar");
    await editor.runCommand("CSV Template: Open Preview to the Side");
    await page.getByText("CIRCLE").first().waitFor();
    await editor.runCommand("View: New Editor Group Below");
    await editor.openFile("stations.csv");
    await editor.runCommand("View: New Editor Group to the Right");
    await editor.openFile("lines.csv");
    await drag(".horizontal", { y: 705 });
    await drag(".vertical", { x: 900 });
    await editor.runCommand("View: Focus First Editor Group");
    await page.locator('.monaco-editor.focused[data-uri$=".csvt"]').waitFor();
    await page.keyboard.press("ArrowRight");
    await editor.runCommand("Show or Focus Hover");
    await page.locator(".monaco-hover").getByText("2060c0").first().waitFor();
    // The hover fades in.
    await page.waitForTimeout(1000);
    await editor.screenshot(path.join(root, "docs/screenshot.png"));
  } finally {
    await editor.stop();
    rmSync(scratch, { recursive: true });
  }
}

void main();
