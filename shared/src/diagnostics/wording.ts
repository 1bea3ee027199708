import { distance } from "fastest-levenshtein";
import { stringLiteral } from "../rust/strings";

export function formatCount(count: number): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${formatCount(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function shortened(text: string, limit = 60): string {
  return text.length > limit ? `${text.slice(0, limit - 1).replace(/[\ud800-\udbff]$/, "")}…` : text;
}

/** A cell as a message shows it: quoted, short, and with nothing invisible. */
export function quoted(cell: string): string {
  return stringLiteral(shortened(cell));
}

/** For characters that the eye cannot tell apart. */
export function codePointsOf(text: string): string {
  const points = [...text].map((one) => `U+${one.codePointAt(0)!.toString(16).toUpperCase().padStart(4, "0")}`);
  return points.slice(0, 6).join(" ") + (points.length > 6 ? " …" : "");
}

/** Code or a name as a message shows it. */
export function ticked(code: string): string {
  return `\`${shortened(code).replace(/\s*[\r\n]\s*/g, " ")}\``;
}

export function listed(items: readonly string[], limit = 6): string {
  const rest = items.length - limit;
  return rest > 0 ? `${items.slice(0, limit).join(", ")} and ${formatCount(rest)} more` : items.join(", ");
}

/** What is left of a name when letter case and all but letters and digits are ignored. */
export function loosely(name: string): string {
  // Compiling a Unicode class takes longer than expanding a small template.
  if (/^[ -~]*$/.test(name)) return name.toLowerCase().replace(/[^a-z\d]/g, "");
  return name
    .normalize("NFC")
    .toLowerCase()
    .replace(/[^\p{L}\p{M}\p{N}]/gu, "");
}

/** The candidate that `typed` is most likely a slip for, if any is close. */
export function nearest(typed: string, candidates: Iterable<string>): string | undefined {
  const simplified = (text: string): string => (loosely(text) || text).slice(0, 100);
  const wanted = simplified(typed);
  let best: string | undefined;
  let bestDistance = Math.max(2, wanted.length / 2) + 0.5;
  for (const candidate of candidates) {
    const offered = simplified(candidate);
    const edits = distance(wanted, offered);
    const isPart = wanted.length > 2 && offered.includes(wanted);
    const score = isPart ? Math.min(edits, 2 - 1 / offered.length) : edits;
    const sharesNothing = edits >= Math.max(wanted.length, offered.length);
    if (score < bestDistance && !sharesNothing) [best, bestDistance] = [candidate, score];
  }
  return best;
}

/** A file as a message names it, on any system. */
export function baseName(file: string): string {
  return file.slice(Math.max(file.lastIndexOf("/"), /^(?:\w:|\\\\)/.test(file) ? file.lastIndexOf("\\") : -1) + 1);
}

export function capitalized(text: string): string {
  return text.replace(/^./, (first) => first.toUpperCase());
}
