import type { Code, Severity } from "./catalogue";

export const MEGABYTE = 1024 * 1024;
export const MAX_NESTING = 256;
/** The longest string that Node can hold is a little over this. */
export const MAX_MEGABYTES = 500;
export const CONFIG_NAME = "csv-template.json";
export const HEADER_STYLES = ["digests", "plain"] as const;

/** What editor and CLI must agree on. It stands in `csv-template.json`. */
export interface Settings {
  severity: Partial<Record<Code, Severity | "off">>;
  limits: { tableMegabytes: number; outputMegabytes: number };
  /** The first line of generated files. Without this setting, it has digests. */
  header?: (typeof HEADER_STYLES)[number];
  /** What the project passes to `cargo check`. */
  cargo?: { args: string[] };
}

export const DEFAULT_SETTINGS: Settings = { severity: {}, limits: { tableMegabytes: 64, outputMegabytes: 256 } };

export function overLimit(what: string, limit: keyof Settings["limits"], settings: Settings): string {
  return `${what} the limit of ${settings.limits[limit]} MB. Raise \`limits.${limit}\` in csv-template.json to allow it.`;
}
