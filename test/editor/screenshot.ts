// `npm run screenshot`: makes the README's picture from the packaged extension.
import { cpSync, mkdirSync, mkdtempSync, rmSync } from "node:fs";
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
    viewport: { width: 1560, height: 820 },
    settings: {
      "workbench.activityBar.location": "hidden",
      "csvTemplate.rust.analyzer": "off",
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
    await editor.openFile("stations.csvt", 12, 21);
    await page.getByText("Generate stations.rs").waitFor();
    await editor.runCommand("View: Close Primary Side Bar");
    await editor.runCommand("CSV Template: Open Preview to the Side");
    await page.getByText("CIRCLE").first().waitFor();
    await editor.runCommand("View: New Editor Group Below");
    await editor.openFile("stations.csv");
    await editor.runCommand("View: New Editor Group to the Right");
    await editor.openFile("lines.csv");
    await editor.runCommand("View: Focus First Editor Group");
    await drag(".horizontal", { y: 640 });
    await drag(".vertical", { x: 880 });
    await page.keyboard.press("ArrowRight");
    await editor.runCommand("Show or Focus Hover");
    await page.locator(".monaco-hover").getByText("COAST").first().waitFor();
    // The hover fades in.
    await page.waitForTimeout(1000);
    await editor.screenshot(path.join(root, "docs/screenshot.png"));
  } finally {
    await editor.stop();
    rmSync(scratch, { recursive: true });
  }
}

void main();
