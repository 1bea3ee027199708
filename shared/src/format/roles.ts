// What a directive is to the Rust around it. That decides what stands in for it, and how its bodies are parsed.
import { isKeyword, isPathKeyword } from "../rust/keywords";
import { isLiteral } from "../rust/lexer";
import { after, neighbour, type Piece, type Run } from "./runs";

export type DirectiveRole =
  /** Its bodies are empty. */
  | "nothing"
  | "attributes"
  /** Items too. */
  | "statements"
  | "arms"
  | "fields"
  | "variants"
  /** Elements that each end in a comma. */
  | "list"
  /** An expression, a type or a pattern. */
  | "value"
  /** Continues what is before it, as `+ 1` and `.step()` do. */
  | "suffix"
  /** Needs what follows it, as `1 +` and `pub` do. */
  | "prefix";

/** What the innermost brackets hold, as far as the words before them tell. */
export type Container = "enum" | "struct" | "parameters" | "braces" | "other";

export interface Position {
  container: Container;
  /** The outline of the piece before, or "" at the start of an element. */
  previous: string;
}

export interface Casting extends Position {
  role: DirectiveRole;
  outline: string;
}

export const FILE_START: Position = { container: "braces", previous: "" };

const ATTRIBUTES = /^(?:@ ?)+/;
const OPERAND_END = /(?:^| )(?:a|\(\)|\[\]|\{\}|\?)$/;
const FIELD = /^(?:& )?(?:pub (?:\(\) )?|mut |ref )?a (?:, (?:mut )?a )?: /;
const BLOCK_STATEMENT =
  /^(?:pub|fn|struct|enum|impl|mod|trait|extern|const|async|unsafe|if|match|for|while|loop|a a|a ! a|(?:a :: )*a !|\{\}) .*\{\}$|^(?:unsafe|loop|(?:a :: )*a !) \{\}$/;
const ELEMENTS: ReadonlySet<DirectiveRole> = new Set([
  "nothing",
  "attributes",
  "statements",
  "arms",
  "fields",
  "variants",
  "list",
]);

/** Whether a new item, statement or element of a list starts after a directive in this role. */
export function isWhole(role: DirectiveRole): boolean {
  return ELEMENTS.has(role);
}

export function followsOperand({ previous }: Position): boolean {
  return previous !== "{}" && OPERAND_END.test(previous);
}

export function startsElement({ previous }: Position): boolean {
  return previous === "" || previous === "{}";
}

/** By the index of each directive of a run that begins at `start`. */
export function castingsOf(run: Run, start: Position): Map<number, Casting> {
  const castings = new Map<number, Casting>();
  const outer: { container: Container; head: string[] }[] = [];
  let { container, previous } = start;
  /** The outlines since the start of the element. */
  let head: string[] = [];
  run.pieces.forEach((piece, index) => {
    if (piece.kind === "comment") return;
    let outline = outlineOfPiece(run, index);
    if (piece.kind === "open") {
      outer.push({ container, head });
      [container, head, previous] = [containerOf(piece.text, head, container), [], ""];
      return;
    }
    if (piece.kind === "close") {
      ({ container, head } = outer.pop()!);
      outline = outlineOfPiece(run, run.brackets.parent[index]!);
    } else if (piece.directive) {
      outline = outlineOfDirective(piece);
      const role = roleOf(outline, { container, previous }, run.pieces[neighbour(run, index, 1)]?.text);
      castings.set(index, { container, previous, role, outline });
      if (role === "nothing") return;
      outline = isWhole(role) ? ";" : role === "value" ? "a" : outline.slice(outline.lastIndexOf(" ") + 1);
    }
    if (outline === "") return;
    const isVisibility = outline === "()" && head.at(-1) === "pub";
    previous = /^[@,;]$/.test(outline) ? "" : isVisibility ? "pub" : outline;
    const endsHead = outline === "," ? !head.includes("<") && !head.includes("where") : /^(?:;|\{\})$/.test(outline);
    if (endsHead) head = [];
    else head.push(outline);
  });
  return castings;
}

function containerOf(bracket: string, head: readonly string[], around: Container): Container {
  if (bracket === "(") return head.includes("fn") && !head.includes("()") ? "parameters" : "other";
  if (bracket === "[" || head.at(-1) === "::") return "other";
  if (head.includes("enum")) return "enum";
  return head.includes("struct") || (around === "enum" && !head.includes("=")) ? "struct" : "braces";
}

function roleOf(whole: string, position: Position, next: string | undefined): DirectiveRole {
  if (whole === "") return "nothing";
  const outline = whole.replace(ATTRIBUTES, "");
  if (outline === "") return "attributes";
  const { container, previous } = position;
  const isContinuation = followsOperand(position) ? /^(?:[^\w{]|as )/ : /^(?:else |\. a)/;
  if (isContinuation.test(outline) && outline === whole && previous !== "") return "suffix";
  const has = (token: string): boolean => ` ${outline} `.includes(` ${token} `);
  if (has("=>") && !outline.endsWith("=>")) return "arms";
  if (container === "braces" && startsElement(position)) {
    if (has(";") || (BLOCK_STATEMENT.test(outline) && next !== "," && next !== ".")) return "statements";
  }
  if (FIELD.test(outline) && container !== "other" && container !== "parameters") return "fields";
  if (outline.endsWith(",")) return container === "enum" ? "variants" : "list";
  return OPERAND_END.test(outline) || /.>$|^\. \.$/.test(outline) ? "value" : "prefix";
}

export function isMethodChain({ role, outline }: Casting): boolean {
  return role === "suffix" && outline.startsWith(". a");
}

export function isField(outline: string): boolean {
  return FIELD.test(outline.replace(ATTRIBUTES, ""));
}

/** The first body that holds any Rust. */
export function leadingBody({ directive }: Piece): Run | undefined {
  return directive?.bodies.find(({ pieces }) => pieces.some(({ kind }) => kind !== "comment"));
}

/** The outermost tokens of one repetition, with `a` for a name or a literal and `@` for an attribute. */
function outlineOfDirective(piece: Piece): string {
  if (piece.directive!.kind === "substitution") return /^#\s*doc\b/.test(piece.text) ? "@" : "a";
  const body = leadingBody(piece);
  const outlines: string[] = [];
  for (let index = 0; body && index < body.pieces.length; index = after(body, index)) {
    const inner = body.pieces[index]!;
    outlines.push(inner.directive ? outlineOfDirective(inner) : outlineOfPiece(body, index));
  }
  return outlines.filter((outline) => outline !== "").join(" ");
}

/** Empty for a piece that another speaks for. */
function outlineOfPiece({ pieces }: Run, index: number): string {
  const piece = pieces[index]!;
  const { kind, text } = piece;
  const textAt = (offset: number): string | undefined => pieces[index + offset]?.text;
  const isPair = (first: number): boolean =>
    pieces[index + first + 1]?.space === "" && /^(?:::|[-=]>)$/.test(`${textAt(first)}${textAt(first + 1)}`);
  if (kind === "comment" || text === "#" || (text === "!" && textAt(-1) === "#")) return "";
  if (kind === "doc") return "@";
  if (kind === "open") {
    if (text === "[") return textAt(-1) === "#" || (textAt(-1) === "!" && textAt(-2) === "#") ? "@" : "[]";
    return text === "(" ? "()" : "{}";
  }
  if (kind === "punct") return isPair(-1) ? "" : isPair(0) ? text + textAt(1) : text;
  if (kind === "lifetime") return "'";
  const isName = !isKeyword(text) || isPathKeyword(text) || /^(?:true|false|await)$/.test(text);
  return isLiteral(piece) || isName ? "a" : text;
}
