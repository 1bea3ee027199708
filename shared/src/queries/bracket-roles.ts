// What a pair of brackets in a call is for. It goes by tokens, since the tree of a half-typed call has holes.
import type { TokenList } from "../rust/token-list";
import type { Call } from "../syntax/tree";

export type BracketRole =
  | "arguments"
  | "paths"
  | "options"
  | "pivot"
  | "compute"
  | "join"
  | "pieces"
  | "condition"
  | "order"
  /** Of `unique_by`, a method or a function, or after the string of a substitution. */
  | "values"
  | "arms"
  /** `#(…)`, and the other substitutions. */
  | "tokens"
  | "substitution"
  /** `{…}` in a substitution, and around a column elsewhere. */
  | "placeholder"
  | "braced"
  | "body";

const OF_STEP = new Map<string, BracketRole>(
  Object.entries({
    options: "options",
    glob: "paths",
    pivot: "pivot",
    compute: "compute",
    filter: "condition",
    unique_by: "values",
    unnest: "pieces",
    join: "join",
    left_join: "join",
  } as const),
);

export function roleOf(source: TokenList, call: Call, opener: number): BracketRole {
  if (opener <= call.opener) return "arguments";
  const bracket = source.textAt(opener);
  const word = source.textAt(opener - 1) ?? "";
  const outer = roleOf(source, call, source.parentOf(opener));
  if (outer === "arguments" || outer === "body") return roleInBody(source, opener, outer);
  if (outer === "options") return "body";
  if (outer === "paths" || (outer === "join" && (bracket === "[" || word === "glob"))) return "paths";
  if (outer === "join" && word === "options") return "options";
  if (outer === "tokens" || outer === "substitution") return bracket === "{" ? "placeholder" : outer;
  const previous = source.tokens[opener - 1]!;
  if (bracket === "(") return previous.kind === "word" ? "values" : "condition";
  const followsValue = previous.kind !== "punct" && previous.kind !== "open" && word !== "match" && word !== "in";
  return followsValue ? "arms" : "braced";
}

function roleInBody(source: TokenList, opener: number, outer: BracketRole): BracketRole {
  const bracket = source.textAt(opener);
  const word = source.textAt(opener - 1) ?? "";
  if (bracket === "[") return outer === "arguments" ? "paths" : "body";
  if (bracket === "{") return word === "#" ? "placeholder" : "body";
  const directive = source.textAt(opener - 2) === "#" ? word : "";
  if (word === "#" || directive === "option" || directive === "doc") {
    const kind = source.tokens[opener + 1]?.kind;
    return (kind === "string" || kind === "char") && source.textAt(opener + 2) === ","
      ? "values"
      : directive === "doc"
        ? "substitution"
        : "tokens";
  }
  if (/^(?:ident|CONST|Type)$/.test(directive)) return "substitution";
  if (/^(?:each|find|having|rows|for)$/.test(directive)) return "condition";
  if (directive === "items") return "pieces";
  if (word === "order_by") return "order";
  return (outer === "arguments" && OF_STEP.get(word)) || "body";
}
