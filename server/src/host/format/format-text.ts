// Gives the engine's formatter the project's style and its rustfmt.
import path from "node:path";
import { type Formatting, formatTemplate, type Style } from "../../../../shared/src/engine";
import { findUp } from "../files/paths";
import { readTextIfPossible } from "../files/read";
import { parseToml } from "../tools/manifest";
import { rustfmt, type Unformatted } from "../tools/rustfmt";
import { rustfmtSetup } from "../tools/rustfmt-setup";

/** Turns off all that moves or rewrites tokens, of which a template can take nothing. */
const ONLY_LAYOUT = {
  condense_wildcard_suffixes: "false",
  error_on_line_overflow: "false",
  error_on_unformatted: "false",
  force_explicit_abi: "false",
  format_code_in_doc_comments: "false",
  format_strings: "false",
  group_imports: "Preserve",
  hard_tabs: "false",
  imports_granularity: "Preserve",
  match_arm_leading_pipes: "Preserve",
  merge_derives: "false",
  newline_style: "Unix",
  normalize_comments: "false",
  normalize_doc_attributes: "false",
  remove_nested_parens: "false",
  reorder_impl_items: "false",
  reorder_imports: "false",
  reorder_modules: "false",
  use_field_init_shorthand: "false",
  use_try_shorthand: "false",
  wrap_comments: "false",
};

export interface Formatted extends Formatting {
  /** Why some of the text, or all, is only indented, other than that it does not parse. */
  shortfall?: Unformatted;
  /** rustfmt fails on any text, as with a broken `rustfmt.toml`. The style is then unknown, so there are no edits. */
  failure?: string;
}

/** Lays out the text of the template `file`. */
export async function formatText(file: string, text: string, signal?: AbortSignal): Promise<Formatted> {
  const setup = rustfmtSetup(path.dirname(file));
  if (setup.settings.disable_all_formatting === true) return { edits: [] };
  const answers = new Map<string, Promise<string | undefined>>();
  let shortfall: Unformatted | undefined;
  const run = async (code: string): Promise<string | undefined> => {
    const result = shortfall ?? (await rustfmt(code, setup, signal, ONLY_LAYOUT));
    if ("text" in result) return result.text;
    if (!result.syntax) shortfall = result;
    return undefined;
  };
  const formatting = await formatTemplate(text, styleOf(setup.settings), (code) => {
    if (!answers.has(code)) answers.set(code, run(code));
    return answers.get(code)!;
  });
  const trial =
    shortfall && !shortfall.isMissing ? await rustfmt("fn f() {}\n", setup, signal, ONLY_LAYOUT) : undefined;
  return trial && "fault" in trial ? { edits: [], failure: trial.fault } : { ...formatting, shortfall };
}

/** Starts no program, and reads only what `mayRead` allows. */
export function indentText(file: string, text: string, mayRead: (file: string) => boolean): Promise<Formatted> {
  const config = [".rustfmt.toml", "rustfmt.toml"]
    .flatMap((name) => findUp(path.dirname(file), name) ?? [])
    .filter(mayRead)
    .sort((a, b) => path.dirname(b).length - path.dirname(a).length)[0];
  const settings = parseToml(config && readTextIfPossible(config));
  if (settings.disable_all_formatting === true) return Promise.resolve({ edits: [] });
  return formatTemplate(text, styleOf(settings), () => Promise.resolve(undefined));
}

function styleOf(settings: Record<string, unknown>): Style {
  const count = (name: string, usual: number, most: number): number => {
    const value = settings[name];
    return typeof value === "number" && Number.isInteger(value) && value > 0 ? Math.min(value, most) : usual;
  };
  const maxWidth = count("max_width", 100, 100_000);
  const isGenerous = /^(?:max|off)$/i.test(String(settings.use_small_heuristics));
  // rustfmt widens its limits with `max_width` in steps of a tenth, and never narrows them.
  const usualCallWidth = isGenerous ? maxWidth : 6 * Math.max(10, Math.round(maxWidth / 10));
  return {
    maxWidth,
    tabSpaces: count("tab_spaces", 4, 100),
    hardTabs: settings.hard_tabs === true,
    callWidth: count("fn_call_width", usualCallWidth, maxWidth),
  };
}
