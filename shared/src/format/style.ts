/** What `rustfmt.toml` says about the parts that rustfmt never sees. Widths are in columns. */
export interface Style {
  maxWidth: number;
  tabSpaces: number;
  hardTabs: boolean;
  /** Arguments that are wider together get a line each. */
  callWidth: number;
}

/** The white space before a token. */
export interface Gap {
  breaks: number;
  /** After a line break, the indentation. */
  width: number;
}

export const NO_GAP: Gap = { breaks: 0, width: 0 };
export const SPACE: Gap = { breaks: 0, width: 1 };

export function gapOf(space: string, style: Style): Gap {
  const lines = space.split("\n");
  return { breaks: lines.length - 1, width: widthOf(lines.at(-1)!, style) };
}

/** With its indentation, if it has any, moved by `columns`. */
export function shifted(gap: Gap, columns: number): Gap {
  return gap.breaks > 0 ? { ...gap, width: Math.max(0, gap.width + columns) } : gap;
}

export function spell({ breaks, width }: Gap, { hardTabs, tabSpaces }: Style, lineEnd = "\n"): string {
  const tabs = breaks > 0 && hardTabs ? Math.floor(width / tabSpaces) : 0;
  return lineEnd.repeat(breaks) + "\t".repeat(tabs) + " ".repeat(width - tabs * tabSpaces);
}

export function widthOf(line: string, { tabSpaces }: Style): number {
  let width = 0;
  for (const character of line) width += character === "\t" ? tabSpaces : 1;
  return width;
}
