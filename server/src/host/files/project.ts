import path from "node:path";
import {
  type AnalyzedTemplate,
  analyzeTemplate,
  type Config,
  CONFIG_NAME,
  DEFAULT_SETTINGS,
  parseConfig,
  type Settings,
  type Severity,
  tableRequestsOf,
  unreadableConfig,
} from "../../../../shared/src/engine";
import type { Steps } from "../../../../shared/src/toolkit";
import type { Glob } from "./glob";
import { dialectOf, findUp } from "./paths";
import { forbidden, readText, reasonOf, stampOf } from "./read";
import { globOf, listingOf, TableFinder, tablePathOf } from "./table-finder";
import { TableStore } from "./table-store";
import { Uses } from "./uses";

const MAX_TEMPLATE_MEGABYTES = 16;

/** A template, analysed with the files around it. */
export interface Checked {
  template: AnalyzedTemplate;
  /** The tables and settings that it depends on, found or not, with their stamps at the time. */
  inputs: Map<string, string>;
  /** Its globs, with what they matched at the time. */
  listings: Map<Glob, string>;
}

export interface CheckOptions {
  /** The text of a table that is modified in the editor. */
  unsavedText?(file: string): string | undefined;
  /** Gains each file before it is read, so that a change to it can interrupt the check. */
  uses?: Uses;
  /** The expansion will be asked for, so it is cheaper to print it along with the check. */
  willExpand?: boolean;
}

/** Connects the engine to the disk. The CLI and the language server both go through it, so they cannot disagree. */
export class Project {
  readonly tables = new TableStore();

  constructor(
    readonly mayRead: (file: string) => boolean = () => true,
    /** Otherwise no program may be run, and nothing be read without asking `mayRead`. */
    readonly isTrusted: () => boolean = () => true,
  ) {}

  /** Throws if the template cannot be read. */
  readTemplate(file: string): string {
    if (!this.mayRead(file)) throw forbidden();
    return readText(file, MAX_TEMPLATE_MEGABYTES);
  }

  *check(file: string, text: string, options: CheckOptions = {}): Steps<Checked> {
    const { uses = new Uses(), willExpand } = options;
    const configFile = text.includes("csv_template") ? this.configOf(file) : undefined;
    const ofConfig = configFile ? [[configFile, stampOf(configFile)] as const] : [];
    if (configFile) uses.files.add(configFile);
    const config = readConfig(configFile);
    const { tables: store, mayRead } = this;
    const finder = new TableFinder({ ...options, template: file, settings: config.settings, store, mayRead, uses });
    const template = yield* analyzeTemplate(
      { file, text, dialect: dialectOf(file) },
      {
        findTable: (request) => finder.find(request),
        listTables: (request) => finder.list(request),
        config,
        willExpand,
      },
    );
    return { template, inputs: new Map([...ofConfig, ...finder.stamps]), listings: finder.listings };
  }

  /** The tables that `text` asks for, without reading any. */
  usesOf(template: string, text: string): Uses {
    const uses = new Uses();
    for (const request of tableRequestsOf(text, dialectOf(template))) {
      if (request.isGlob) uses.globs.push(globOf(template, request, this.mayRead));
      else uses.files.add(tablePathOf(template, request));
    }
    return uses;
  }

  /** For a problem of a file that has no template to rate it. Nothing if the settings switch it off. */
  severityOf(file: string, code: "output-orphaned"): Severity | undefined {
    const severity = this.settingsOf(file).severity[code] ?? "warning";
    return severity === "off" ? undefined : severity;
  }

  /** Those of the `csv-template.json` that governs `file`. */
  settingsOf(file: string): Settings {
    return readConfig(this.configOf(file)).settings;
  }

  private configOf(file: string): string | undefined {
    const config = findUp(path.dirname(file), CONFIG_NAME);
    return config !== undefined && this.mayRead(config) ? config : undefined;
  }
}

export function isCurrent({ inputs, listings }: Checked): boolean {
  return (
    [...inputs].every(([file, stamp]) => stampOf(file) === stamp) &&
    [...listings].every(([glob, listing]) => listingOf(glob) === listing)
  );
}

function readConfig(file: string | undefined): Config {
  if (file === undefined) return { settings: DEFAULT_SETTINGS, problems: [] };
  try {
    return parseConfig(file, readText(file, 1));
  } catch (error) {
    return unreadableConfig(reasonOf(error));
  }
}
