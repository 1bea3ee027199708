import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import type { ShowDocumentParams } from "vscode-languageserver";
import { withClient } from "../support/lsp-client";
import { needs } from "../support/prerequisites";
import { check, faults, message, PLANETS, TABLES } from "./fixtures";

const AWKWARD = {
  "planets.csv": PLANETS,
  "2024 Price List.csv": Buffer.from(
    "Item Name;type;Price (EUR);Delta;\nCaf\xe9 cr\xe8me;a;1,50;-3;\n3PC;b;;200;\nself;;2;0;\n",
    "latin1",
  ),
  "type.csv": 'code,note,note,clone\n1,"a ""b""\nc",x,1\n2,\\,y,2\n',
  "main.csv": "region,zip,open,note\nOst,01234,TRUE,\u00a0\nOst,01234,false,\nWest,99999,true,x\n",
  "large.csv": `id,half\n${Array.from({ length: 2500 }, (_, id) => `${id},${id / 2}\n`).join("")}`,
};

test("a starter compiles without warnings, and returns the table's values", needs("rustc"), () =>
  withClient(AWKWARD, async (client) => {
    const modules: string[] = [];
    for (const table of Object.keys(AWKWARD)) {
      client.events = [];
      await client.command("createTemplate", table);
      const template = client.name((await client.event<ShowDocumentParams>("window/showDocument")).uri);
      client.open(template);
      assert.deepEqual(faults(await client.diagnostics(template)), [], client.text(template));
      modules.push(template.replace(".csvt", ""));
    }
    client.write(
      "main.rs",
      `${modules.map((name) => `pub mod ${name};`).join("\n")}
      fn main() {
          let saturn = planets::Planets::from_name("Saturn").unwrap().table_row();
          let towns: Vec<_> = main_table::Main::Ost.table_rows().map(|row| (row.zip, row.open, row.note)).collect();
          let values: (u16, Option<u8>, _, _) = (saturn.moons, saturn.rings, towns, large::by_id(2400).next().unwrap().half);
          print!("{values:?}");
      }`,
    );
    execFileSync("rustc", ["--edition=2021", "-Dwarnings", "main.rs"], { cwd: client.folder });
    assert.equal(
      execFileSync(client.path("main"), { encoding: "utf8" }),
      '(274, Some(7), [("01234", true, None), ("01234", false, None)], 1200.0)',
    );
  }),
);

check(
  "a starter overwrites nothing, and says why there is none",
  { ...TABLES, "planets.rs": "// mine", "empty.csv": "a,b\n" },
  async (client) => {
    await client.command("createTemplate", "planets.csv");
    assert.equal(client.read("planets.rs"), "// mine");
    assert.match(client.read("planets_2.rs"), /Saturn/);
    await client.command("createTemplate", "empty.csv");
    await message(client, /empty\.csv has no column/);
    await client.command("createTemplate", "missing.csv");
    await message(client, /missing\.csv.* does not exist/);
    assert.equal(client.exists("empty.csvt") || client.exists("missing.csvt"), false);
  },
);
