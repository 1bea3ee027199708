/** One question to the crate: a call, and the table `t.csv` beside it. */
export interface Case {
  /** What follows the path. The outermost bodies hold nothing but `out! { … }`, which is what gets compared. */
  rest: string;
  table: string | Uint8Array;
}

/** `tokens` are joined by spaces, in the spelling of `tokens.ts`. */
export type Answer = { tokens: string; error?: undefined } | { error: string; tokens?: undefined };

export function sourceOf({ rest }: Case): string {
  return `csv_template!("t.csv", ${rest});\n`;
}

/** An outermost body. The line break ends any comment. */
export function out(body: string): string {
  return `{ out! { ${body}${body.includes("//") ? "\n" : " "}} }`;
}

/** Every cell is quoted, so any text comes through. */
export function tableOf(...rows: readonly string[][]): string {
  return rows.map((row) => `${row.map((cell) => `"${cell.replaceAll('"', '""')}"`).join(",")}\n`).join("");
}

/** With all but printable ASCII escaped, since so many cases turn on what cannot be seen. */
export function show(value: unknown): string {
  return JSON.stringify(value).replace(/[^ -~]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
}
