import assert from "node:assert/strict";
import { mkdirSync, renameSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { suite, test } from "mocha";
import { languages, type Uri } from "vscode";
import * as h from "./helpers";

function setMoons(table: Uri, moons: number): void {
  writeFileSync(table.fsPath, h.planets.replace("274", String(moons)));
}

/** A template with its output, which the server has found without either being opened. */
async function generated(files: Record<string, string> = {}): Promise<(name: string) => Uri> {
  const file = h.createFiles({ "in/a.csvt": h.call(h.constants), "in/table.csv": h.planets, ...files });
  await h.holds(file("in/a.rs"), /274/);
  return file;
}

suite("with nothing open:", () => {
  test("another program changes the table, and then the template", async () => {
    const file = await generated();
    setMoons(file("in/table.csv"), 275);
    await h.holds(file("in/a.rs"), /275/);
    writeFileSync(file("in/a.csvt").fsPath, h.call(h.constants.replace("u32", "u64")));
    await h.holds(file("in/a.rs"), /u64/);
  });

  test("generation goes on after another program has moved the folder", async () => {
    const file = await generated();
    renameSync(file("in").fsPath, file("moved").fsPath);
    setMoons(file("moved/table.csv"), 275);
    await h.holds(file("moved/a.rs"), /275/);
    setMoons(file("moved/table.csv"), 276);
    await h.holds(file("moved/a.rs"), /276/);
  });

  test("a table in capitals, and one behind a link, are watched", async () => {
    const file = await generated({ "in/a.csvt": h.call(h.constants, "T.CSV"), "in/T.CSV": h.planets });
    setMoons(file("in/T.CSV"), 275);
    await h.holds(file("in/a.rs"), /275/);

    mkdirSync(file("real").fsPath);
    setMoons(file("real/table.csv"), 276);
    symlinkSync(file("real").fsPath, file("in/link").fsPath, "junction");
    writeFileSync(file("in/a.csvt").fsPath, h.call(h.constants, "link/table.csv"));
    await h.holds(file("in/a.rs"), /276/);
    setMoons(file("real/table.csv"), 277);
    await h.holds(file("in/a.rs"), /277/);
  });

  test("a failed generation is among the problems until it is mended", async () => {
    const file = await generated();
    writeFileSync(file("in/table.csv").fsPath, h.planets.replace("moons", "satellites"));
    assert.match((await h.waitForDiagnostic(file("in/a.csvt"), "generation-failed")).message, /moons/);
    setMoons(file("in/table.csv"), 275);
    await h.eventually(() => assert.deepEqual(languages.getDiagnostics(file("in/a.csvt")), []));
  });

  test("an output whose template is gone is named", async () => {
    const file = await generated();
    rmSync(file("in/a.csvt").fsPath);
    assert.match((await h.waitForDiagnostic(file("in/a.rs"), "output-orphaned")).message, /a\.csvt/);
  });
});
