// The one notion of texts that nearly match: for joins, conditions, `contains` and the arms of `match`.
import { codePointsOf } from "../diagnostics/wording";
import { isBlank, trimmed } from "./blanks";
import { exactNumber, inLowestTerms, spellExact } from "./exact";
import { PLAIN_STYLE } from "./numbers";
import type { CellStyle } from "./renderer";

export type Aspect = "spaces" | "invisible" | "form" | "punctuation" | "case" | "zeros" | "number";

export interface Spelled {
  text: string;
  style: CellStyle;
}

interface Folding {
  aspect: Aspect;
  /** Continues "only because of". */
  words: string;
  fold(text: string, style: CellStyle): string;
  /** The eye cannot tell the two texts apart. */
  isHidden?: boolean;
}

/** In the order in which they apply. */
const FOLDINGS: readonly Folding[] = [
  {
    // A terminal's colour codes too.
    aspect: "invisible",
    words: "an invisible character",
    fold: beyondAscii((text) => text.replace(/\p{Cc}\[[\d;]*m|\p{Default_Ignorable_Code_Point}|(?!\s)\p{Cc}/gu, "")),
    isHidden: true,
  },
  { aspect: "spaces", words: "spaces", fold: (text) => text.trim().replace(/\s+/g, " ") },
  {
    aspect: "form",
    words: "another Unicode form of the same text",
    // A raised or lowered digit means something else.
    fold: beyondAscii((text) => text.replace(/\P{No}+/gu, (run) => run.normalize("NFKC"))),
    isHidden: true,
  },
  {
    aspect: "punctuation",
    words: "a typographic quote or dash",
    fold: beyondAscii((text) =>
      text
        .replace(/[‘’ʼ]/g, "'")
        .replace(/[“”]/g, '"')
        .replace(/[‐-—−]/g, "-"),
    ),
    isHidden: true,
  },
  { aspect: "case", words: "letter case", fold: (text) => text.toLowerCase() },
  { aspect: "zeros", words: "leading zeros", fold: (text) => text.replace(/^(-?(?:0x)?)0+(?=[\da-f]+$)/i, "$1") },
  { aspect: "number", words: "the spelling of the number", fold: byValue },
];

function beyondAscii(fold: (text: string) => string): (text: string) => string {
  return (text) => (/^[ -~]*$/.test(text) ? text : fold(text));
}

/** Ways to part thousands, which a table may use without saying so. */
const GROUPINGS = [
  { thousands: "," },
  { thousands: " " },
  { thousands: "'" },
  { thousands: ".", decimal: "," },
] as const;

function byValue(text: string, style: CellStyle): string {
  // `1e3` may be hexadecimal digits, and `0b1` too.
  if (!/^(?:[-+]?[\d.,_' ]+(?:e[-+]\d+)?|-?\d+[.,]\d+e\d+|0x[\da-f_]+)$/i.test(text)) return text;
  const number = GROUPINGS.reduce(
    (found, marks) => found ?? exactNumber(text, { ...PLAIN_STYLE, ...marks }),
    exactNumber(text, style),
  );
  return number === undefined ? text : spellExact(inLowestTerms(number));
}

/** Texts nearly match if they share this. */
export function nearKey({ text, style }: Spelled, foldings = FOLDINGS): string {
  return foldings.reduce((result, { fold }) => fold(result, style), text);
}

export interface Difference {
  aspects: Aspect[];
  /** Continues "only because of". */
  words: string;
}

/** Of two texts that nearly match. */
export function differenceOf(a: Spelled, b: Spelled): Difference {
  // Several may explain it, as with a no-break space. The earliest is the plainest.
  const causes = FOLDINGS.reduceRight((kept, folding) => {
    const rest = kept.filter((other) => other !== folding);
    return nearKey(a, rest) === nearKey(b, rest) ? rest : kept;
  }, FOLDINGS);
  const points = causes.some(({ isHidden }) => isHidden) ? ` (${differingPoints(a.text, b.text)})` : "";
  return {
    aspects: causes.map(({ aspect }) => aspect),
    words: causes.map(({ words }) => words).join(" and ") + points,
  };
}

function differingPoints(first: string, second: string): string {
  const [a, b] = [[...first], [...second]];
  while (a.length > 0 && a[0] === b[0]) [a, b].forEach((side) => side.shift());
  while (a.length > 0 && a.at(-1) === b.at(-1)) [a, b].forEach((side) => side.pop());
  return [a, b].map((side) => codePointsOf(side.join("")) || "nothing").join(" against ");
}

/** The texts of one side of a comparison, which tell what counts as a difference there. */
export class Spellings {
  private readonly byKey = new Map<string, string[]>();
  private twins?: Aspect[];

  constructor(
    texts: Iterable<string>,
    readonly style: CellStyle,
  ) {
    for (const text of new Set(texts)) {
      const key = nearKey({ text, style });
      (this.byKey.get(key) ?? this.byKey.set(key, []).get(key)!).push(text);
    }
  }

  /** Those that nearly match, or match. */
  near(spelled: Spelled): string[] {
    return this.byKey.get(nearKey(spelled)) ?? [];
  }

  /** How many of its texts have a twin that differs in this aspect. */
  twinsBy(aspect: Aspect): number {
    this.twins ??= [...this.byKey.values()]
      .filter((texts) => texts.length > 1)
      .flatMap(([a, b]) => differenceOf({ text: a!, style: this.style }, { text: b!, style: this.style }).aspects);
    return this.twins.filter((one) => one === aspect).length;
  }
}

/** With so many pairs such as `Aacute` and `aacute`, letter case is part of a name. */
const MANY_TWINS = 4;

/**
 * How `text`, one of `cells`, misses `key`, which it nearly matches. Nothing where the texts show that this is meant.
 * `isNumber` says that the key is a number of the template.
 */
export function nearMiss(
  text: string,
  key: string,
  cells: Spellings,
  keys: Spellings,
  isNumber = false,
): Difference | undefined {
  const spelled = { text, style: cells.style };
  if (isBlank(text) || isBlank(key)) return undefined;
  const difference = differenceOf(spelled, { text: key, style: keys.style });
  const hasBoth = cells.near(spelled).includes(key);
  const isMeant = (aspect: Aspect): boolean =>
    (aspect !== "spaces" && keys.twinsBy(aspect) > 0) ||
    // Such as the units `m` and `M`, and the versions 1.1 and 1.10.
    (aspect === "case" && hasBoth && ([...text].length <= 2 || cells.twinsBy(aspect) >= MANY_TWINS)) ||
    (aspect === "number" && hasBoth && !isNumber);
  return difference.aspects.some(isMeant) ? undefined : difference;
}

export function codeOf({ aspects }: Difference): "stray-spaces" | "near-match" {
  return aspects.every((aspect) => aspect === "spaces") ? "stray-spaces" : "near-match";
}

const REMEDIES: Record<string, (text: string) => string> = {
  "trim()": trimmed,
  "to_lowercase()": (text) => text.toLowerCase(),
  // The last zero stays, or `0` would match a blank.
  'replace_regex("^0+(.)", "$1")': (text) => text.replace(/^0+(.)/, "$1"),
};

/** The method that makes two texts equal, if one does. */
export function remedyFor(a: string, b: string): string | undefined {
  return Object.entries(REMEDIES).find(([, apply]) => apply(a) === apply(b))?.[0];
}
