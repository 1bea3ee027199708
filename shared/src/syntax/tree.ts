import type { Casing } from "../cells/casing";
import type { Problem } from "../diagnostics/problem";
import type { TokenList } from "../rust/token-list";
import type { TableOptions } from "../table/options";
import type { Span } from "../text/span";

export type DialectName = "crate" | "standalone";

export interface Template {
  source: TokenList;
  dialect: DialectName;
  calls: Call[];
  /** Imports of the macro, which generated code does without. */
  imports: Span[];
  /** Those outside any call. */
  problems: Problem[];
}

export interface Call {
  /** From the macro's path to its closing bracket. */
  span: Span;
  /** `csv_template!` */
  name: Span;
  /** Token indices: of the first token, and of the bracket around the arguments. */
  firstToken: number;
  opener: number;
  path?: { span: Span; value: string };
  options: TableOptions;
  /** `options(…)`, and the value of each option in it. */
  optionSpans?: { whole: Span; values: Partial<Record<keyof TableOptions, Span>> };
  /** What shapes the table before the body prints it, in order. */
  steps: Step[];
  /** A bare body is a block too. */
  root?: Block;
  /** All nodes under `root`, by id. */
  nodes: Node[];
  /** Every mention of a column, in blocks that are broken too. */
  columns: ColumnRef[];
  problems: Problem[];
  /** Codes silenced by a comment. */
  allowed: string[];
  /** A bracket or quote is missing, so the tree is a guess. */
  isGarbled: boolean;
  /** A directive depends on a `macro_rules!` argument, so the expansion is not known. */
  isOpenEnded: boolean;
}

export type Step = Pivot;

export interface Pivot {
  kind: "pivot";
  span: Span;
  range: Span;
  from?: ColumnRef;
  to?: ColumnRef;
  includesEnd: boolean;
  key: Name;
  value: Name;
}

export interface Name {
  span: Span;
  name: string;
}

export interface ColumnRef extends Name {
  /** `kind`, `"First Name"` or `2`; `span` is that text, without braces. */
  form: "word" | "quoted" | "index";
  /** Where it stands, which decides how another name would be written there. */
  site: "substitution" | "string" | "raw-string" | "bare" | "braced" | "bound";
}

export type Node = Text | Substitution | Block;

interface NodeBase {
  id: number;
  span: Span;
}

/** Rust tokens and comments that are copied. */
export interface Text extends NodeBase {
  kind: "text";
}

export interface Substitution extends NodeBase {
  kind: "substitution";
  form: Casing | "tokens" | "string";
  /** The fixed texts before, between and after the columns. */
  texts: string[];
  columns: ColumnRef[];
  /** In the crate dialect, the end of a string that the crate leaves out. */
  dropped?: Span;
}

export type Pattern = Pick<Substitution, "texts" | "columns" | "dropped">;

export interface Block extends NodeBase {
  kind: "block";
  directive: "each" | "rows" | "find" | "having" | "bare";
  /** `#each`; for a bare body, its opening brace. */
  keyword: Span;
  /** From the keyword to just before the body. */
  header: Span;
  condition?: Condition;
  /** Empty for `in_file_order`. */
  order?: OrderKey[];
  body: Body;
  otherwise?: { keyword: Span; body: Body };
  /** Written `#for`, as in version 0.1. */
  isLegacy: boolean;
}

export interface Body {
  /** With its brackets. */
  span: Span;
  nodes: Node[];
}

export interface OrderKey {
  column: ColumnRef;
  descending: boolean;
}

export type Condition = Comparison | Chain;
export type Connective = "&&" | "||";
export type Operator = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** Kept flat, since the dialects group it differently. Parentheses make a nested chain. */
export interface Chain {
  kind: "chain";
  span: Span;
  operands: Condition[];
  connectives: Connective[];
}

/** With the column on the left, whichever way round it was written. */
export interface Comparison {
  kind: "comparison";
  span: Span;
  column: ColumnRef;
  operator: Operator;
  literal: Literal;
}

export interface Literal {
  span: Span;
  kind: "string" | "number" | "boolean" | "other";
  spelling: string;
  /** For a string, its content; otherwise its spelling. */
  value: string;
}
