// Reads a pattern as Rust's `regex` crate does, and spells it for RE2, in which the same text may mean something else.
import { ticked } from "../diagnostics/wording";

/** In Rust these classes cover all of Unicode, and in RE2 only ASCII. */
const CLASSES: Record<string, string> = {
  d: String.raw`\p{Nd}`,
  s: String.raw`\p{White_Space}`,
  w: String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\x{200c}\x{200d}`,
};
const CONTROLS: Record<string, number> = { a: 7, t: 9, n: 10, v: 11, f: 12, r: 13 };
const ASCII_CLASS = /\[:\^?(?:alnum|alpha|ascii|blank|cntrl|digit|graph|lower|print|punct|space|upper|word|xdigit):\]/y;
const ESCAPE_IT = "Put `\\` before a character that stands for itself";

export interface Translation {
  expression: string;
  /** The number of each group that has a name. */
  names: Map<string, number>;
  /** The first group of the pattern, and those that are first in its place in other alternatives. */
  firstGroups: number[];
  hasWordBoundary: boolean;
  /** Where a `{` or `-` can only stand for itself, but lacks the `\` that Rust asks for. */
  unescaped: number[];
}

interface Group {
  isVerbose: boolean;
  /** A group has been opened in any of its alternatives, and in the one that is being read. */
  hasGroup: boolean;
  hasGroupHere: boolean;
}

/** One character, or members of a class as RE2 spells them. */
type Item = number | string;

/** Throws for what Rust refuses, and for what RE2 cannot say. `hasProperty` asks RE2 about a name for `\p`. */
export function translate(source: string, hasProperty: (name: string) => boolean): Translation {
  const result: Translation = {
    expression: "",
    names: new Map(),
    firstGroups: [],
    hasWordBoundary: false,
    unescaped: [],
  };
  const open: Group[] = [{ isVerbose: false, hasGroup: false, hasGroupHere: false }];
  let position = 0;
  let groupCount = 0;
  let last: "nothing" | "operand" | "repetition" = "nothing";
  for (skipSpace(); position < source.length; skipSpace()) result.expression += repetition() ?? operand();
  if (open.length > 1) throw new Error(`a \`(\` is not closed. ${ESCAPE_IT}`);
  return result;

  function take(part: RegExp): RegExpExecArray | undefined {
    part.lastIndex = position;
    const found = part.exec(source) ?? undefined;
    position += found?.[0].length ?? 0;
    return found;
  }

  function skipSpace(): void {
    if (open.at(-1)!.isVerbose) take(/(?:\p{White_Space}|#[^\n]*)*/uy);
  }

  function refuse(part: RegExp, why: string): void {
    const found = take(part);
    if (found) throw new Error(`${ticked(found[0])} ${why}`);
  }

  function repetition(): string | undefined {
    const count = take(/\{\s*(\d+)\s*(?:(,)\s*(?:(\d+)\s*)?)?\}/y);
    const operator = count?.[0] ?? take(/[*+?]/y)?.[0];
    if (!operator) return undefined;
    if (last === "nothing") throw new Error(`${ticked(operator)} has nothing to repeat. ${ESCAPE_IT}`);
    if (last === "repetition")
      throw new Error(
        `${ticked(operator)} directly after a repetition is not supported. Put \`(?:…)\` around the first`,
      );
    last = "repetition";
    if (!count) return operator + (take(/\?/y)?.[0] ?? "");
    const [, least, comma = "", most] = count;
    if (/,\s+\}/.test(operator) && !open.at(-1)!.isVerbose)
      throw new Error(`${ticked(operator)} takes no space before its end`);
    if (Number(least) > Number(most)) throw new Error(`${ticked(operator)} must have the smaller count first`);
    if (Number(most ?? least) > 1000) throw new Error("counts above 1,000 are not supported");
    skipSpace();
    return `{${Number(least)}${comma}${most ? Number(most) : ""}}${take(/\?/y)?.[0] ?? ""}`;
  }

  function operand(): string {
    last = "nothing";
    if (take(/\(/y)) return openGroup();
    if (take(/\|/y)) {
      open.at(-1)!.hasGroupHere = false;
      return "|";
    }
    last = "operand";
    if (take(/\)/y)) return closeGroup();
    if (take(/\[/y)) return bracketed();
    refuse(/\\(?:[<>]|b\{[a-z-]+\})/y, "is not supported. Write `\\b`");
    refuse(/\{[\s,]*\d[\d\s,]*\}/y, "is no count. Write one as `{2}`, `{2,}` or `{0,3}`");
    const plain = take(/[.^$]|\\[AzbB]/y)?.[0];
    result.hasWordBoundary ||= plain?.toLowerCase() === "\\b";
    if (plain) return plain;
    if (take(/\\W/y)) return `[^${CLASSES.w}]`;
    if (source[position] === "{") result.unescaped.push(position);
    const one = item();
    return typeof one === "number" ? spell(one) : `[${one}]`;
  }

  function openGroup(): string {
    const { isVerbose } = open.at(-1)!;
    skipSpace();
    refuse(/\?<?[=!]/y, "would look around, which Rust's patterns cannot");
    const name = take(/\?P?<([^>]*)>/y)?.[1];
    if (name === undefined && source[position] === "?") return flags();
    groupCount++;
    if (name !== undefined) {
      if (!/^[_\p{Alphabetic}][_.[\]\p{Alphabetic}\p{N}]*$/u.test(name))
        throw new Error(`${ticked(name)} is no name for a group`);
      if (result.names.has(name)) throw new Error(`two groups are named ${ticked(name)}`);
      result.names.set(name, groupCount);
    }
    if (!open.some(({ hasGroupHere }) => hasGroupHere)) result.firstGroups.push(groupCount);
    noteGroup();
    open.push({ isVerbose, hasGroup: false, hasGroupHere: false });
    return "(";
  }

  function closeGroup(): string {
    if (open.length === 1) throw new Error(`a \`)\` closes nothing. ${ESCAPE_IT}`);
    if (open.pop()!.hasGroup) noteGroup();
    return ")";
  }

  function noteGroup(): void {
    Object.assign(open.at(-1)!, { hasGroup: true, hasGroupHere: true });
  }

  function flags(): string {
    const [whole, on = "", off = "", end] = take(/\?([imsUuxR]*)(?:-([imsUuxR]+))?([:)])/y) ?? [];
    if (!whole || whole === "?)" || /(\w).*\1/.test(whole))
      throw new Error("`(?` takes `:`, `<name>`, or flags of `imsUx`, each once");
    if (off.includes("u"))
      throw new Error("`(?-u)` is not supported. For ASCII alone, write `[0-9]`, `[[:word:]]` or `[[:space:]]`");
    if (on.includes("R")) throw new Error("`(?R)` is not supported. Write `\\r?` before `$`");
    const isVerbose = on.includes("x") || (open.at(-1)!.isVerbose && !off.includes("x"));
    if (end === ":") open.push({ isVerbose, hasGroup: false, hasGroupHere: false });
    else open.at(-1)!.isVerbose = isVerbose;
    const kept = `${on}-${off}`.replace(/[uxR]/g, "").replace(/-$/, "");
    return kept === "" && end === ")" ? "" : `(?${kept}${end}`;
  }

  /** At its start, `-` and `]` stand for themselves, and start no range. */
  function bracketed(): string {
    const takeSpaced = (part: RegExp): boolean => (skipSpace(), take(part) !== undefined);
    const negation = takeSpaced(/\^/y) ? "^" : "";
    let members = "";
    while (takeSpaced(/-/y)) members = "\\-";
    if (members === "" && takeSpaced(/\]/y)) members = "\\]";
    while (!takeSpaced(/\]/y)) members += take(ASCII_CLASS)?.[0] ?? range();
    return `[${negation}${members}]`;
  }

  function range(): string {
    refuse(/\[|&&|--|~~/y, `inside a class is not supported. ${ESCAPE_IT}`);
    const from = member();
    skipSpace();
    const dash = position;
    if (!take(/-/y)) return spell(from);
    skipSpace();
    const isRange = !/^[-\]]$/.test(source[position] ?? "");
    if (!isRange) {
      position = dash;
      return spell(from);
    }
    if (typeof from === "string") {
      result.unescaped.push(dash);
      return `${from}\\-`;
    }
    const to = member();
    if (typeof to === "string" || to < from)
      throw new Error(`the range that ends in ${ticked(source.slice(dash, position))} is none. ${ESCAPE_IT}`);
    return `${spell(from)}-${spell(to)}`;
  }

  function member(): Item {
    if (position >= source.length) throw new Error(`a \`[\` is not closed. ${ESCAPE_IT}`);
    refuse(/\\W/y, "inside a class is not supported. Write `(?:\\W|[…])`");
    return item();
  }

  function item(): Item {
    const literal = take(/\\([^\dA-Za-z<>\x80-\u{10ffff}])|([^\\])/uy);
    if (literal) return (literal[1] ?? literal[2]!).codePointAt(0)!;
    const letter = take(/\\([atnvfrdswDS])/y)?.[1];
    if (letter) return CONTROLS[letter] ?? CLASSES[letter] ?? CLASSES[letter.toLowerCase()]!.replace("p", "P");
    const hex = take(/\\(?:[xuU]\{[\da-fA-F]+\}|x[\da-fA-F]{2}|u[\da-fA-F]{4}|U[\da-fA-F]{8})/y)?.[0];
    const code = hex && parseInt(hex.slice(2).replace("{", ""), 16);
    if (typeof code === "number") {
      if (code > 0x10ffff || (code >= 0xd800 && code <= 0xdfff)) throw new Error(`${ticked(hex!)} is no character`);
      return code;
    }
    const property = take(/\\([pP])(?:\{([^}]*)\}|([^{]))/uy);
    if (property) return `\\${property[1]}{${propertyOf(property[0], property[2] ?? property[3]!)}}`;
    refuse(
      /\\\d+/y,
      "would be octal or repeat a group, and Rust's patterns have neither. Write a character as `\\x41`",
    );
    refuse(/\\[xuU]/y, "takes hex digits without spaces, as in `\\x41` or `\\u{1F600}`");
    throw new Error(`${ticked(take(/\\.?/suy)![0])} is no escape here. For a backslash, write \`\\\\\``);
  }

  function propertyOf(whole: string, text: string): string {
    const [, script, category, name] = /^(?:(?:(sc|script)|(gc|general_category))[=:])?(\w+)$/i.exec(text) ?? [];
    // Names of categories have at most two letters, and of scripts only Yi has so few.
    const isCategory = name !== undefined && name.length <= 2 && name !== "Yi";
    const isOfKind = script ? isScript(name!) : !category || isCategory;
    if (name && name !== "Cs" && isOfKind && hasProperty(name)) return name;
    throw new Error(
      `${ticked(whole)} is not supported. Name a category by its letters or a script in full, as in \`\\p{Lu}\` or \`\\P{Greek}\``,
    );
  }
}

function isScript(name: string): boolean {
  try {
    return Boolean(new RegExp(`\\p{Script=${name}}`, "u"));
  } catch {
    return false;
  }
}

function spell(item: Item): string {
  return typeof item === "string" ? item : `\\x{${item.toString(16)}}`;
}
