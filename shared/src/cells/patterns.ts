// Patterns in the syntax of Rust's `regex` crate, run in linear time by re2js, which speaks the syntax of RE2.
import { RE2JS } from "re2js";
import { Memo } from "../text/memo";

/** In Rust these classes cover all of Unicode, and in RE2 only ASCII. */
const CLASSES: Record<string, string> = {
  d: String.raw`\p{Nd}`,
  s: String.raw`\p{White_Space}`,
  w: String.raw`\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\x{200c}\x{200d}`,
};
const PART =
  /\\(?:[pP](?:\{[^}]*\}|.)|[xuU]\{[^}]*\}|u[\da-fA-F]{4}|U[\da-fA-F]{8}|b\{[a-z-]+\}|.)|\[:\^?\w+:\]|\[\^?\]?|&&|--|~~|./gsu;
const REFERENCE = /\$(?:\$|\{(\w+)\}|(\w+))/g;
const compiled = new Memo(64);

export class Pattern {
  private constructor(
    private readonly expression: RE2JS,
    private readonly hasWordBoundary: boolean,
  ) {}

  /** The pattern, or why it is none. */
  static of(source: string): Pattern | string {
    return compiled.get(source, () => {
      try {
        const { text, hasWordBoundary } = translate(source);
        return new Pattern(RE2JS.compile(text), hasWordBoundary);
      } catch (error) {
        return (error as Error).message.replace("error parsing regexp: ", "");
      }
    });
  }

  /** RE2 takes only ASCII for letters at a `\b`, so on other words it would not answer as Rust does. */
  canJudge(text: string): boolean {
    return !this.hasWordBoundary || !/(?![\0-\x7f])[\p{Alphabetic}\p{M}\p{Nd}]/u.test(text);
  }

  matches(text: string): boolean {
    return this.expression.matcher(text).find();
  }

  /** The first group of the first match, or the match if the pattern has no group. */
  capture(text: string): string | undefined {
    const matcher = this.expression.matcher(text);
    return matcher.find() ? (matcher.group(Math.min(1, this.expression.groupCount())) ?? "") : undefined;
  }

  /** The first `$name` in `replacement` that is no group. Rust would silently put nothing in its place. */
  unknownGroupIn(replacement: string): string | undefined {
    const isUnknown = ([, braced, plain]: RegExpExecArray): boolean =>
      (braced ?? plain) !== undefined && this.groupNamed(braced ?? plain!) === undefined;
    return [...replacement.matchAll(REFERENCE)].find(isUnknown)?.[0];
  }

  replaceAll(text: string, replacement: string): string {
    const matcher = this.expression.matcher(text);
    let result = "";
    let done = -1;
    while (matcher.find()) {
      const [start, end] = [matcher.start(), matcher.end()];
      // Rust finds no empty match at the end of another, or inside a character.
      if (start === end && (start === done || text.codePointAt(start - 1)! > 0xffff)) continue;
      const filled = replacement.replace(REFERENCE, (whole, braced?: string, plain?: string) => {
        const group = whole === "$$" ? undefined : this.groupNamed(braced ?? plain!);
        return whole === "$$" ? "$" : ((group === undefined ? "" : matcher.group(group)) ?? "");
      });
      result += text.slice(Math.max(0, done), start) + filled;
      done = end;
    }
    return result + text.slice(Math.max(0, done));
  }

  private groupNamed(name: string): number | undefined {
    if (/^\d+$/.test(name)) return Number(name) <= this.expression.groupCount() ? Number(name) : undefined;
    const named = this.expression.namedGroups();
    return Object.hasOwn(named, name) ? named[name] : undefined;
  }
}

/** Throws for what RE2 would accept with another meaning. */
function translate(source: string): { text: string; hasWordBoundary: boolean } {
  const flags = /^\(\?([imsUux]+)\)/.exec(source);
  const isVerbose = flags?.[1]!.includes("x") === true;
  let text = flags ? `(?${flags[1]!.replace(/[ux]/g, "")})`.replace("(?)", "") : "";
  let isInClass = false;
  let isInComment = false;
  let hasWordBoundary = false;
  for (const [part] of source.slice(flags?.[0].length).matchAll(PART)) {
    isInComment = isVerbose && part !== "\n" && (isInComment || part === "#");
    if (isInComment || (isVerbose && /^\s$/.test(part))) continue;
    const opensClass = /^\[\^?\]?$/.test(part);
    if (isInClass && (opensClass || /^(?:&&|--|~~|\\W)$/.test(part)))
      throw new Error(
        `\`${part}\` inside a class is not supported. Put \`\\\` before a character that stands for itself`,
      );
    if (/^\\(?:[<>Q]|b\{)/.test(part)) throw new Error(`\`${part}\` is not supported`);
    hasWordBoundary ||= /^\\b$/i.test(part);
    text += inRe2(part, isInClass);
    isInClass = opensClass || (isInClass && part !== "]");
  }
  return { text, hasWordBoundary };
}

function inRe2(part: string, isInClass: boolean): string {
  if (/^\\[uU]./.test(part)) return `\\x{${part.slice(2).replace(/[{}]/g, "")}}`;
  const members = /^\\[dsw]$/i.test(part) ? CLASSES[part[1]!.toLowerCase()] : undefined;
  if (!members) return part;
  const isNegated = part !== part.toLowerCase();
  if (isInClass) return isNegated ? members.replace("\\p", "\\P") : members;
  return `[${isNegated ? "^" : ""}${members}]`;
}
