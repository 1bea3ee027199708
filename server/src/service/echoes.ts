import type { Position, Range } from "../../../shared/src/toolkit";

/** The code of a compiler error that has none of its own. Those are mostly of syntax. */
export const NO_RUSTC_CODE = "rustc";

const DEFINED_TWICE = ["E0062", "E0124", "E0201", "E0252", "E0255", "E0415", "E0416", "E0428", "E0592"];

/** What rustc calls the mistakes that we find without it. */
const SAME_MISTAKES: Record<string, readonly string[] | undefined> = {
  "duplicate-name": DEFINED_TWICE,
  "identifier-collision": [...DEFINED_TWICE, "unreachable_patterns"],
  "number-range": ["overflowing_literals", "E0600", "E0277", NO_RUSTC_CODE],
  "rust-syntax": [NO_RUSTC_CODE, "E0584", "E0585", "E0586"],
};

interface Shown {
  code?: string | number;
  source?: string;
  range: Range;
}

/** The diagnostics of one file, less ours where rustc says the same: its word is the one that stops a build. */
export function withoutEchoes<Item extends Shown>(diagnostics: readonly Item[]): Item[] {
  const ofRustc = diagnostics.filter(({ source }) => source === "rustc");
  const isEcho = ({ code, source, range }: Shown): boolean => {
    const same = source === "rustc" ? undefined : SAME_MISTAKES[String(code)];
    // Two parsers may stop at different tokens for one mistake.
    const isNear = (other: Shown): boolean => code === "rust-syntax" || overlap(range, other.range);
    return same !== undefined && ofRustc.some((other) => same.includes(String(other.code)) && isNear(other));
  };
  return diagnostics.filter((diagnostic) => !isEcho(diagnostic));
}

function overlap(a: Range, b: Range): boolean {
  const isBefore = (first: Position, second: Position): boolean =>
    (first.line - second.line || first.character - second.character) < 0;
  return !isBefore(a.end, b.start) && !isBefore(b.end, a.start);
}
