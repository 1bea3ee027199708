// Patterns in the syntax of Rust's `regex` crate, run in linear time by re2js, which speaks the syntax of RE2.
import { type Matcher, RE2JS } from "re2js";
import { Cache } from "../text/memo";
import { translate, type Translation } from "./pattern-syntax";

const REFERENCE = /\$(?:\$|\{([^}]*)\}|(\w+))/g;
const compiled = new Cache<Pattern | string>(64);

export class Pattern {
  private constructor(
    private readonly expression: RE2JS,
    readonly syntax: Translation,
  ) {}

  /** The pattern, or why it is none. */
  static of(source: string): Pattern | string {
    return compiled.get(source, () => {
      try {
        const syntax = translate(source, (name) => compile(`\\p{${name}}`) !== undefined);
        const expression = compile(syntax.expression);
        return expression
          ? new Pattern(expression, syntax)
          : "it is too large. Counts within counts may multiply to 1,000";
      } catch (error) {
        return (error as Error).message;
      }
    });
  }

  /** RE2 takes only ASCII for letters at a `\b`, so on other words it would not answer as Rust does. */
  canJudge(text: string): boolean {
    return (
      !this.syntax.hasWordBoundary || !/(?![\0-\x7f])[\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}]/u.test(text)
    );
  }

  matches(text: string): boolean {
    return this.expression.matcher(text).find();
  }

  /** The first group of the first match, in the alternative that matched; or the match, if the pattern has no group. */
  capture(text: string, group?: string): string | undefined {
    const matcher = this.expression.matcher(text);
    if (!matcher.find()) return undefined;
    if (group !== undefined) return matcher.group(this.groupNamed(group)!) ?? "";
    const { firstGroups } = this.syntax;
    return (firstGroups.length > 0 ? firstGroups : [0]).map((group) => matcher.group(group)).find(Boolean) ?? "";
  }

  hasGroup(name: string): boolean {
    return this.groupNamed(name) !== undefined;
  }

  isReferredToIn(replacement: string): boolean {
    return [...replacement.matchAll(REFERENCE)].some(([whole]) => whole !== "$$");
  }

  /** The first `$name` in `replacement` that is no group. Rust would silently put nothing in its place. */
  unknownGroupIn(replacement: string): string | undefined {
    return [...replacement.matchAll(REFERENCE)].find(
      ([whole, braced, plain]) => whole !== "$$" && !this.hasGroup(braced ?? plain!),
    )?.[0];
  }

  replaceAll(text: string, replacement: string): string {
    const matcher = this.expression.matcher(text);
    let result = "";
    let done = -1;
    while (matcher.find()) {
      const [start, end] = [matcher.start(), matcher.end()];
      // Rust finds no empty match at the end of another, or inside a character.
      if (start === end && (start === done || text.codePointAt(start - 1)! > 0xffff)) continue;
      result += text.slice(Math.max(0, done), start) + this.fill(replacement, matcher);
      done = end;
    }
    return result + text.slice(Math.max(0, done));
  }

  private fill(replacement: string, matcher: Matcher): string {
    return replacement.replace(REFERENCE, (whole, braced?: string, plain?: string) => {
      if (whole === "$$") return "$";
      const group = this.groupNamed(braced ?? plain!);
      return group === undefined ? "" : (matcher.group(group) ?? "");
    });
  }

  private groupNamed(name: string): number | undefined {
    if (!/^\+?\d+$/.test(name)) return this.syntax.names.get(name);
    return Number(name) <= this.expression.groupCount() ? Number(name) : undefined;
  }
}

function compile(expression: string): RE2JS | undefined {
  try {
    return RE2JS.compile(expression);
  } catch {
    return undefined;
  }
}
