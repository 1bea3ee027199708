import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { test } from "node:test";
import type { ApplyWorkspaceEditParams, ShowDocumentParams } from "vscode-languageserver";
import { type ChooseParams, type ExpandParams, Method } from "../../server/src/protocol/protocol";
import { withClient } from "../support/lsp-client";
import { needs } from "../support/prerequisites";
import { check, faults, message, PLANETS, TABLES } from "./fixtures";
import { EXTENSION, holds } from "./outputs";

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
          let saturn = planets::PlanetName::Saturn.planet();
          let towns: Vec<_> = main_table::Main::by_region("Ost").map(|row| (row.zip, row.open, row.note)).collect();
          let values: (u16, Option<u8>, _, _) = (saturn.moons, saturn.rings, towns, large::Large::by_id(2400).unwrap().half);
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

const MANIFEST = '[package]\nname = "p"\nversion = "0.1.0"\nedition = "2021"\n';
const WITHOUT_CARGO = (): object => ({ rust: { check: "off" } });

check(
  "a starter goes into the crate's src, gets its mod line if that is wanted, and is opened by a second run",
  { "Cargo.toml": MANIFEST, "src/main.rs": "fn main() {}\n", "data/planets.csv": PLANETS },
  async (client) => {
    client.settings = WITHOUT_CARGO;
    await client.command("createTemplate", "data/planets.csv");
    assert.match(client.read("src/planets.csvt"), /"\.\.\/data\/planets\.csv"/);
    assert.match(client.read("src/planets.rs"), /Saturn/);
    const { choices } = await client.event<ChooseParams>(Method.choose);
    assert.deepEqual(choices, ['Add "mod planets;" to src/main.rs', "Not now"]);

    client.events = [];
    client.handlers[Method.choose] = () => choices[0];
    await client.command("createTemplate", "data/planets.csv");
    const { textDocument } = await client.event<ExpandParams>(Method.showWithPreview);
    assert.deepEqual([client.name(textDocument.uri), client.exists("src/planets_2.csvt")], ["src/planets.csvt", false]);
    await holds(client, "src/main.rs", /^mod planets;\n\nfn main\(\) \{\}\n$/);
  },
  EXTENSION,
);

check(
  "for a table outside all crates the user picks one, and unsaved edits to its root stay unsaved",
  {
    ...TABLES,
    "Cargo.toml": '[workspace]\nmembers = ["one", "two"]\n',
    ...Object.fromEntries(
      ["one", "two"].flatMap((name) => [
        [`${name}/Cargo.toml`, MANIFEST],
        [`${name}/src/lib.rs`, ""],
      ]),
    ),
  },
  async (client) => {
    client.settings = WITHOUT_CARGO;
    await client.command("createTemplate", "planets.csv");
    assert.deepEqual((await client.event<ChooseParams>(Method.choose)).choices, ["one/src", "two/src"]);
    assert.deepEqual(client.received(Method.showWithPreview), [], "called off");

    client.edit("two/src/lib.rs", "struct Unsaved;\n");
    client.handlers[Method.choose] = ({ choices }: ChooseParams) => choices.find((one) => one.includes("two"));
    client.handlers["workspace/applyEdit"] = () => ({ applied: true });
    await client.command("createTemplate", "planets.csv");
    client.apply((await client.event<ApplyWorkspaceEditParams>("workspace/applyEdit")).edit);
    assert.deepEqual(
      [client.text("two/src/lib.rs"), client.read("two/src/lib.rs")],
      ["mod planets;\n\nstruct Unsaved;\n", ""],
    );
  },
  EXTENSION,
);
