import type { Casing } from "../cells/casing";
import type { LiteralForm } from "../cells/literals";
import type { Problem } from "../diagnostics/problem";
import type { Surround } from "../rust/precedence";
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

/** The tables that a call or a join reads as one, and how. */
export interface Source {
  /** A path, a list of paths or `glob(…)`. Absent if that could not be read. */
  tables?: { span: Span; paths: Path[] };
  options: TableOptions;
  /** `options(…)`, the value of each option in it, and the names in `header = […]`. */
  optionSpans?: { whole: Span; values: Partial<Record<keyof TableOptions, Span>>; headerNames?: Name[] };
}

export interface Path {
  span: Span;
  value: string;
  isGlob?: boolean;
}

export interface Call extends Source {
  /** From the macro's path to its closing bracket. */
  span: Span;
  /** `csv_template!` */
  name: Span;
  /** Token indices: of the first token, and of the bracket around the arguments. */
  firstToken: number;
  opener: number;
  /** The one path, if the call names its table as the crate does. */
  path?: Path;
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

export type Step = Pivot | Compute | Filter | UniqueBy | Unnest | Join;

export interface Compute {
  kind: "compute";
  span: Span;
  columns: (Name & { value: Value })[];
}

export interface Filter {
  kind: "filter";
  span: Span;
  condition: Condition;
}

export interface UniqueBy {
  kind: "unique_by";
  span: Span;
  values: Value[];
}

export interface Unnest {
  kind: "unnest";
  span: Span;
  pieces: Pieces;
}

export interface Join extends Source {
  kind: "join";
  span: Span;
  /** What stands before the other table's columns. */
  alias: Name;
  keepsUnmatched: boolean;
  /** Absent while it is half-typed. */
  condition?: Condition;
}

/** `tag in tags.split(";")` */
export interface Pieces {
  name: Name;
  list: Value;
  /** Without one, white space separates. */
  separator?: string;
}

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

export type Value = ColumnRef | Constant | Application | Match;

export interface Constant {
  kind: "constant";
  span: Span;
  text: string;
}

/** A method or a function. A comparison of two values is one too, under the name of its operator. */
export interface Application {
  kind: "application";
  span: Span;
  /** As it is written. */
  text: string;
  method: Name;
  /** For a method, the value before the dot comes first. */
  operands: Value[];
}

export interface Match {
  kind: "match";
  span: Span;
  text: string;
  subject: Value;
  /** The `_` arm has no patterns. */
  arms: { span: Span; patterns?: Literal[]; value: Value }[];
  /** With its braces. */
  body: Span;
}

export interface ColumnRef extends Name {
  kind: "column";
  /** The alias of the join that it comes from. */
  qualifier?: Name;
  /** A bare word after a comparison, which may be a text that lacks its quotes. */
  mayBeText?: boolean;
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
  form: Casing | "tokens" | "string" | "doc" | LiteralForm;
  /** The fixed texts before, between and after the values. */
  texts: string[];
  values: Value[];
  /** The literal with the placeholders, and the values after it that each `{}` takes. */
  format?: { span: Span; arguments: Value[] };
  /** `#option(…)` */
  isOptional?: boolean;
  /** The operators that may come to stand around it. */
  surrounds: Surround[];
  /** In the crate dialect, the end of a string that the crate leaves out. */
  dropped?: Span;
}

export type Filling = Pick<Substitution, "texts" | "values" | "format" | "dropped">;

export interface Block extends NodeBase {
  kind: "block";
  directive: "each" | "rows" | "items" | "find" | "having" | "bare";
  /** `#each`; for a bare body, its opening brace. */
  keyword: Span;
  /** From the keyword to just before the body. */
  header: Span;
  condition?: Condition;
  /** What `#items` repeats over. */
  pieces?: Pieces;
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
  value: Value;
  descending: boolean;
}

export type Condition = Comparison | Test | Negation | Chain;
export type Connective = "&&" | "||";
export type Operator = "==" | "!=" | "<" | "<=" | ">" | ">=";

/** Kept flat, since the dialects group it differently. Parentheses make a nested chain. */
export interface Chain {
  kind: "chain";
  span: Span;
  operands: Condition[];
  connectives: Connective[];
}

/** A value that is `true` or `false`. */
export interface Test {
  kind: "test";
  span: Span;
  value: Value;
}

export interface Negation {
  kind: "negation";
  span: Span;
  operand: Condition;
}

/** With the value on the left, whichever way round it was written. */
export interface Comparison {
  kind: "comparison";
  span: Span;
  value: Value;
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
