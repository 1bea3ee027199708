// The Rust that rustfmt is shown in place of a directive, and around a body. Only its shape and its width matter.
import { type Casting, followsOperand, isField, isMethodChain, leadingBody, startsElement } from "./roles";
import { neighbour, type Piece, type Run } from "./runs";

/** Goes before and after a run, and holds it one level deep. */
export type Scaffold = readonly [before: string, after: string];

/** A comment keeps rustfmt from putting a list or a chain on one line. */
const BREAK = "//\n";
/** rustfmt fills lines with elements up to this wide, and gives a line to each of those that are wider. */
const SHORT_ELEMENT = 10;

const STATEMENTS: Scaffold = ["fn f() {", "}"];
const EXPRESSIONS: Scaffold = [`const X: X = [\n${BREAK}`, "];"];
const TYPES: Scaffold = [`struct X(\n${BREAK}`, ");"];
const FIELDS: Scaffold = ["struct X {", "}"];
const INITIALIZERS: Scaffold = [`const X: X = X {\n${BREAK}`, "};"];
const PARAMETERS: Scaffold = [`fn f(\n${BREAK}`, ");"];
const ARMS: Scaffold = ["const X: X = match x {", "};"];

const BINARY = String.raw`[-+*/%^]|\|(?: \|)?|&(?: &)?|< <|> >|,`;
const LEADING_OPERATOR = new RegExp(`^(?:${BINARY}) `);
const TRAILING_OPERATOR = new RegExp(`[a)\\]}?] (${BINARY})$`);
const DECLARATION = /^(?:fn|struct|enum|const|static|type|mod|trait|use|unsafe|async)$/;

/** A file holds items, or one expression for `include!`. */
export const FILE_SCAFFOLDS: readonly (Scaffold | undefined)[] = [undefined, STATEMENTS];

/** Those in which the bodies of a directive may parse, the likeliest first. */
export function scaffoldsFor({ role, container, outline }: Casting): Scaffold[] {
  const [open, close] = EXPRESSIONS;
  switch (role) {
    case "nothing":
    case "statements":
      return [STATEMENTS];
    case "attributes":
      return [["mod m {", "struct X; }"]];
    case "arms":
      return [ARMS];
    case "variants":
      return [["enum X {", "}"]];
    case "fields":
      return container === "struct" ? [FIELDS, INITIALIZERS] : [INITIALIZERS, FIELDS];
    case "list":
    case "value":
      if (isField(outline)) return [PARAMETERS];
      return /^\| (?!.*\|)/.test(outline) ? [[ARMS[0], `=> x, ${ARMS[1]}`]] : [EXPRESSIONS, TYPES, STATEMENTS];
    case "suffix":
      return outline.startsWith("else") ? [["fn f() { if x {}", "}"]] : [[`${open}x`, close]];
    case "prefix":
      return outline.endsWith("else") ? [["fn f() {", "{} }"]] : [[open, `x${close}`]];
  }
}

export interface Extent {
  /** Of all of it if it is flat, else of its first line. */
  width: number;
  isBroken: boolean;
  /** No guess is made at what would look better, since the guesses did not parse. */
  isCautious: boolean;
}

export function standInForDirective(run: Run, index: number, casting: Casting, extent: Extent): string {
  const { role, outline } = casting;
  const { width, isBroken, isCautious } = extent;
  const piece = run.pieces[index]!;
  const next = run.pieces[neighbour(run, index, 1)]?.text;
  const filling = (form: string): string => form.replace("x", "x".repeat(Math.max(1, width - form.length + 1)));
  const comma = next === "," ? "" : ",";
  switch (role) {
    case "nothing":
      return piece.directive!.kind === "call" ? (next === ";" ? "x!()" : "x!{}") : filling("/*x*/");
    case "attributes":
      return filling("#[x]");
    case "statements":
      return next === ";" ? "x!()" : "x!();";
    case "arms":
      return `x => x${comma}`;
    case "fields":
    case "variants":
    case "list": {
      const element = isField(outline) ? "x: X" : "x";
      return (isBroken ? BREAK + "x".repeat(SHORT_ELEMENT) + element : filling(element)) + comma;
    }
    case "suffix": {
      const operator = LEADING_OPERATOR.exec(outline)?.[0].replaceAll(" ", "");
      if (operator) return filling(`${operator} x`);
      return isMethodChain(casting) ? `${BREAK}.x()` : oneRepetition(piece);
    }
    case "prefix": {
      const operator = TRAILING_OPERATOR.exec(outline)?.[1]!.replaceAll(" ", "");
      return operator ? filling(`x ${operator}`) : oneRepetition(piece);
    }
    case "value":
      if (piece.directive!.kind === "substitution" && /^#\s*(?:\(\s*)?\{/.test(piece.text) && !isCautious) {
        // A cell that is read as code may be any tokens.
        if (startsElement(casting) && DECLARATION.test(next ?? "")) return "pub";
        if (followsOperand(casting)) return "+";
      }
      if (isBroken && !isCautious) return filling("match x {") + " _ => x }";
      if (piece.directive!.kind === "call") return filling("x!()");
      return filling(/^#\s*\(\s*r?#*"/.test(piece.text) ? '"x"' : "x");
  }
}

export function standInForToken(run: Run, index: number): string {
  const { kind, text, remark } = run.pieces[index]!;
  if (remark) return "// x";
  const textAt = (offset: number): string | undefined => run.pieces[index + offset]?.text;
  // Whether `pair.0.1` holds one number or two depends on its spaces.
  if (kind === "number" && textAt(-1) === "." && textAt(-2) !== ".") return "x".repeat(text.length);
  // rustfmt takes the braces off an arm or a closure that holds one expression, and we cannot.
  const isArmOrClosure = textAt(-1) === "|" || (textAt(-1) === ">" && textAt(-2) === "=");
  if (text === "{" && isArmOrClosure && textAt(1) !== "}" && run.pieces[index + 1]?.kind !== "comment") return "{x;";
  return text.replaceAll("\r\n", "\n");
}

/** Keeps the list that this comma ends from one line. Its elements have `room` columns. */
export function standInForHeldComma({ pieces, brackets }: Run, index: number, room: number): string {
  const opener = brackets.parent[index]!;
  const isImport = pieces[opener]!.text === "{" && pieces[opener - 1]?.text === ":";
  // A comment would give each imported name a line.
  return isImport ? `, ${"x".repeat(Math.max(1, room - ", ".length))},` : ", //";
}

function oneRepetition(piece: Piece): string {
  if (piece.directive!.kind === "substitution") return "x";
  const pieces = leadingBody(piece)?.pieces.filter(({ kind }) => kind !== "comment" && kind !== "doc") ?? [];
  return pieces
    .map((inner) => (inner.space === "" ? "" : " ") + (inner.directive ? oneRepetition(inner) : inner.text))
    .join("")
    .trim();
}
