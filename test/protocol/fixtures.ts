// What the protocol tests share. A server is slow to start, so one test makes several checks with it.
import { test } from "node:test";
import { type Diagnostic, DiagnosticSeverity, type ShowMessageParams } from "vscode-languageserver";
import { type ClientOptions, type Fixture, type LspClient, withClient } from "../support/lsp-client";

export const PLANETS = "name,kind,moons,rings\nVenus,rocky,0,\nSaturn,gas giant,274,7\nMars,rocky,2,\n";
export const MONTHS = "shop,jan,feb\nNorth,1,2\nSouth,3,4\n";
export const TABLES = { "planets.csv": PLANETS, "months.csv": MONTHS };
export const CONSTANTS = "#each { pub const #CONST({name}): u16 = #({moons}_u16); }";

/** The emoji puts every position on the line wrong unless it is counted in UTF-16. */
export function call(body: string, table = "planets.csv"): string {
  return `/* 🪐🌍 */ csv_template!("${table}", ${body});\n`;
}

export function check(
  title: string,
  fixture: Fixture,
  use: (client: LspClient) => Promise<void>,
  options?: ClientOptions,
): void {
  test(title, () => withClient(fixture, use, options));
}

/** Runs `use` for a `.rs` and a `.csvt` file, on one server. */
export function checkBoth(
  title: string,
  fixture: Fixture,
  use: (client: LspClient, file: string) => Promise<void>,
  options?: ClientOptions,
): void {
  test(title, (context) =>
    withClient(
      fixture,
      async (client) => {
        for (const file of ["crate.rs", "standalone.csvt"]) {
          await context.test(file, () => use(client, file));
          client.close(file);
        }
      },
      options,
    ),
  );
}

/** The codes of the errors and warnings. */
export function faults(diagnostics: Diagnostic[]): unknown[] {
  return diagnostics.filter(({ severity }) => severity! <= DiagnosticSeverity.Warning).map(({ code }) => code);
}

export const isSound = (diagnostics: Diagnostic[]): boolean => faults(diagnostics).length === 0;
export const has =
  (code: string) =>
  (diagnostics: Diagnostic[]): boolean =>
    diagnostics.some((diagnostic) => diagnostic.code === code);

export function message(client: LspClient, pattern: RegExp): Promise<ShowMessageParams> {
  return client.event<ShowMessageParams>("window/showMessage", (shown) => pattern.test(shown.message));
}

export async function expansion(client: LspClient, file: string): Promise<string> {
  const result = await client.request<{ text: string; error?: string }>("csvTemplate/expand", client.document(file));
  if (result.error) throw new Error(`${result.error}\n${client.text(file)}`);
  return result.text;
}
