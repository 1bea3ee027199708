// The template and table to measure, copied to a scratch folder in three sizes.
import { mkdtempSync, readFileSync, realpathSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import path from "node:path";
import { parse } from "csv-parse/sync";
import { parseTemplate } from "../../shared/src/syntax/parse-template";
import { applyEdits } from "../../shared/src/text/span";

const DEFAULT_TEMPLATE = `csv_codegen::csv_template!("table.csv", {
    pub static BERTHS: &[(&str, &[(u32, &str, Option<u32>)])] = &[
        #each(closed == 0) {
            (#("{harbour}"), &[
                #each {
                    (#({id}_u32), #("{surface}"), #find(length != "") { Some(#({length}_u32)) } #else { None }),
                }
            ]),
        }
    ];
});
`;

export interface Workload {
  folder: string;
  /** Its calls read `table.csv`. */
  template: string;
  table: string;
  rowCount: number;
}

/** Writes `full`, `tenfold` and `small`, each as a `.csvt` with a table of its own, and `full.rs`. */
export function prepare(given?: string): Workload {
  const { template, table } = given ? load(given) : { template: DEFAULT_TEMPLATE, table: seededTable() };
  const folder = realpathSync(mkdtempSync(path.join(tmpdir(), "csv-template-bench-")));
  const records = parse(table, { bom: true, raw: true, skip_empty_lines: true }) as unknown as {
    record: string[];
    raw: string;
  }[];
  const write = (name, text) => writeFileSync(path.join(folder, name), text);
  write("table.csv", table);
  write("full.csvt", template);
  write("full.rs", template);
  for (const [name, text] of [
    ["tenfold", tenfold(records)],
    [
      "small",
      records
        .slice(0, 21)
        .map(({ raw }) => `${raw.trim()}\n`)
        .join(""),
    ],
  ]) {
    write(`${name}.csv`, text);
    write(`${name}.csvt`, template.replaceAll('"table.csv"', `"${name}.csv"`));
  }
  return { folder, template, table, rowCount: records.length - 1 };
}

function load(file) {
  const text = readFileSync(file, "utf8");
  const paths = parseTemplate(text, "crate").calls.flatMap((call) => call.path ?? []);
  if (new Set(paths.map(({ value }) => value)).size !== 1) throw new Error(`${file} must read exactly one table`);
  const template = applyEdits(
    text,
    paths.map(({ span }) => ({ span, text: '"table.csv"' })),
  );
  return { template, table: readFileSync(path.resolve(path.dirname(file), paths[0].value), "utf8") };
}

/** 48,000 rows of 20 columns, about 4 MB: most groups have one row, and many cells are blank. */
function seededTable() {
  let state = 1;
  const below = (limit) => (state = (state * 48271) % 2147483647) % limit;
  const sometimes = (make) => (below(3) === 0 ? make() : "");
  const measures = () => Array.from({ length: 6 }, () => sometimes(() => below(10_000_000) / 1000));
  const lines = [
    [
      "id",
      "ref",
      "harbour",
      "length",
      "surface",
      "closed",
      "north",
      "south",
      ...Array.from({ length: 12 }, (_, index) => `m${index}`),
    ].join(),
  ];
  for (let row = 0, harbour = 0; row < 48_000; row++) {
    if (below(7) > 0) harbour++;
    const name = ((harbour * 7919) % 1_679_616).toString(36).toUpperCase().padStart(4, "0");
    const length = below(150) > 0 ? 50 + below(6000) : "";
    const cells = [
      200_000 + ((row * 7) % 48_001),
      harbour,
      `"${name}"`,
      length,
      `"S${below(1 + below(600))}"`,
      Number(below(45) === 0),
    ];
    lines.push([...cells, `"${below(18)}"`, `"${18 + below(18)}"`, ...measures(), ...measures()].join());
  }
  return `${lines.join("\n")}\n`;
}

/** Copies of a row would merge, so a digit is added to the cells of the columns that tell rows apart. */
function tenfold([header, ...rows]) {
  const isKey = header.record.map(
    (_, column) => new Set(rows.map(({ record }) => record[column])).size > rows.length / 2,
  );
  const spelled = (cell) => (/^[-\d.]*$/.test(cell) ? cell : `"${cell.replaceAll('"', '""')}"`);
  const copy = (digit) =>
    rows
      .map(
        ({ record }) =>
          `${record.map((cell, column) => spelled(isKey[column] && cell ? cell + digit : cell)).join()}\n`,
      )
      .join("");
  return `${header.raw.trim()}\n${Array.from({ length: 10 }, (_, digit) => copy(digit)).join("")}`;
}
