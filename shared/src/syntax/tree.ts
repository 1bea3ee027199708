import type { Casing } from "../cells/casing";
import type { DocPart } from "../cells/doc/slots";
import type { Format } from "../cells/formats";
import type { LiteralForm } from "../cells/literals";
import type { Method } from "../cells/methods/method";
import type { Connective } from "../cells/methods/operators";
import type { Operator } from "../cells/order";
import type { CellStyle } from "../cells/renderer";
import type { LiteralText } from "../cells/types";
import type { Problem } from "../diagnostics/problem";
import type { Surround } from "../rust/precedence";
import type { TokenList } from "../rust/token-list";
import type { TableOptions } from "../table/options";
import type { Span } from "../text/span";

export type DialectName = "crate" | "standalone";

/** All in which the two dialects are written differently. */
export interface Grammar {
  name: DialectName;
  /** What to say in this dialect. */
  say(wordings: Record<DialectName, string>): string;
  /** Of fixes, completions and hints that need the forms of `.csvt` files: all, or none. */
  offer<Item>(items: readonly Item[]): Item[];
  /** Why it cannot take a form of `.csvt` files, unless it can. */
  refusalOf(feature: string, advice: string): string | undefined;
  /** How to name a header or a column of the call at a site, or nothing if it cannot. */
  spellColumn(name: string, site: ColumnRef["site"]): string | undefined;
  /** The same for one of a table's headers, which may be blank or stand twice. */
  spellHeader(headers: readonly string[], index: number, site: ColumnRef["site"]): string | undefined;
  /** A literal that equals `cell` in a condition, or nothing if comparing the cell fails. */
  spellValue(cell: string, style: CellStyle): string | undefined;
  /** It has expressions and steps. Without them, a word after `==` is a slip, and a string has one column. */
  hasExpressions: boolean;
  takesLastComma: boolean;
  /** We expand it before Rust sees the file. So the text around the calls is ours, and no macro has run yet. */
  ownsFile: boolean;
}

export interface Template {
  source: TokenList;
  dialect: DialectName;
  grammar: Grammar;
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
  /** In their place, the name of a `csv_table!`. */
  named?: { span: Span; call: Call };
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
  /** For a `csv_table!`: the name that it gives to its table, and the sources that are this name. */
  declares?: { name: Name; users: { call: Call; source: Source }[] };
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
  /** What may come after a token, by its index. */
  expectations: Map<number, Expectation>;
  /** Codes silenced by a comment. */
  allowed: string[];
  /** A bracket or quote is missing, so the tree is a guess. */
  isGarbled: boolean;
  /** A directive depends on a `macro_rules!` argument, so the expansion is not known. */
  isOpenEnded: boolean;
}

export type Step = PlainStep | Pivot | Join;

/** A step without a syntax of its own. Its file in `shape/steps/` says which arguments it takes. */
export interface PlainStep {
  kind: "plain";
  span: Span;
  keyword: Name;
  arguments: Argument[];
}

/** `value`, `value desc`, `name = value` or `name in value`. */
export interface Argument extends OrderKey {
  name?: Name;
  /** The `=` or the `in`. */
  binder?: Name;
}

export interface Join extends Source {
  kind: "join";
  span: Span;
  keyword: Name;
  /** What stands before the other table's columns. */
  alias: Name;

  /** Absent while it is half-typed. */
  condition?: Value;
}

/** `tag in tags.split(";")` */
export interface ItemsHeader {
  name: Name;
  list: Value;
}

export interface Pivot {
  kind: "pivot";
  span: Span;
  keyword: Name;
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

/** An expression. A condition is one that gives a truth. */
export type Value = ColumnRef | Constant | Operation;

export type Operation = Application | Comparison | Chain | Match;

interface ValueBase {
  span: Span;
  /** With the parentheses, the braces or the name of a join that belong to it, if it has any. */
  outer?: Span;
}

export interface Constant extends ValueBase {
  kind: "constant";
  text: string;
  literal: Literal;
}

export interface OperationBase extends ValueBase {
  /** As it is written. */
  text: string;
  /** Its method, function, operator or keyword. */
  method: Name;
  /** One for each kind of value that it can be applied to. */
  meanings: readonly Method[];
  /** For a method, the value before the dot comes first. */
  operands: Value[];
  /** How many operations lie within one another here. */
  depth: number;
}

export interface Application extends OperationBase {
  kind: "application";
  /** A `keyword` is `if` or `format!`, and a `format` is what follows the colon in `{addr:04X}`. */
  form: "method" | "function" | "prefix" | "binary" | "keyword" | "list" | "format";
  /** Of its closure, whose body is the last operand. */
  parameter?: Name;
  format?: Format;
}

/** Of a value with a literal. The value is on the left, whichever way round it was written. */
export interface Comparison extends OperationBase {
  kind: "comparison";
  value: Value;
  operator: Operator;
  literal: Literal;
}

/** A run of `&&` and `||`, kept flat since the dialects group it differently. Parentheses make a nested chain. */
export interface Chain extends OperationBase {
  kind: "chain";
  connectives: Connective[];
}

export interface Match extends OperationBase {
  kind: "match";
  subject: Value;
  /** The `_` arm has no patterns. */
  arms: { span: Span; patterns?: Literal[]; value: Value }[];
  /** With its braces. */
  body: Span;
}

export interface ColumnRef extends Name, ValueBase {
  kind: "column";
  /** The alias of the join that it comes from. */
  qualifier?: Name;
  /** The parameter of a closure that it means, in place of a column. */
  parameter?: Name;
  /** Before a format in a string: all between the braces, as one name. A header that fits it wins. */
  whole?: ColumnRef;
  /** It is such a name, or an item of a broken `#items`, so it need not be a column. */
  isTentative?: boolean;
  /** A bare word after a comparison, which may be a text that lacks its quotes. */
  mayBeText?: boolean;
  /** `kind`, `"First Name"` or `2`; `span` is that text, without braces. */
  form: "word" | "quoted" | "index";
  /** Where it stands, which decides how another name would be written there. */
  site: "substitution" | "string" | "raw-string" | "bare" | "braced" | "bound";
  /** In a string: where it would stand as an argument. */
  argumentAt?: number;
  /** In `#{column}suffix`: all of that. */
  shorthand?: Span;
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
  form: Casing | "tokens" | "string" | "doc" | "comment" | LiteralForm;
  /** The fixed texts before, between and after the values. */
  texts: string[];
  values: Value[];
  /** The string or char that it fills in. */
  literal?: Span;
  /** `#option(…)` */
  isOptional?: boolean;
  /** The operators that may come to stand around it. */
  surrounds: Surround[];
  /** Of `#doc`: its text, taken apart by where each cell stands in the Markdown of its item. */
  docParts?: DocPart[];
  /** In the crate dialect, the end of a string that the crate leaves out. */
  dropped?: Span;
}

export type Filling = Pick<Substitution, "texts" | "values" | "literal" | "dropped">;

export interface Block extends NodeBase {
  kind: "block";
  directive: "each" | "rows" | "items" | "find" | "having" | "if" | "bare";
  /** `#each`; for a bare body, its opening brace. */
  keyword: Span;
  /** From the keyword to just before the body. */
  header: Span;
  condition?: Value;
  /** What `#items` repeats over. */
  items?: ItemsHeader;
  /** From `group_by(…)`. */
  groupKeys?: OrderKey[];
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
  /** It has no brackets: it is the one block that follows, as in `#else #if`, or nothing at all. */
  isImplied?: boolean;
}

export interface OrderKey {
  value: Value;
  descending: boolean;
}

export interface Literal extends LiteralText {
  span: Span;
  /** It starts a substitution, where alone it would be a column. */
  mayBeColumn?: boolean;
}

/** What the parser would take at one place. Completion offers that. */
export type Expectation = {
  /** Of the closures around it. */
  parameters?: readonly Name[];
} & (
  | {
      kind: "column";
      site: ColumnRef["site"];
      /** The alias of a join that stands before it. */
      alias?: string;
      /** It needs braces, which are not there yet. */
      lacksBraces?: boolean;
      takesValue?: boolean;
      /** It would begin an argument of this step. */
      step?: string;
    }
  /** What `subject` is compared with. */
  | { kind: "value"; subject: Value }
  /** `taken` are the patterns of all arms. */
  | { kind: "arm"; subject: Value; taken: Literal[]; isAlternative: boolean }
  | { kind: "method"; receiver: Value; wantsList: boolean }
  /** Rust, or a directive. */
  | { kind: "code"; takesElse?: boolean; followsElse?: boolean; isOutermost?: boolean; takesSuffix?: boolean }
  | { kind: "format" }
  | { kind: "path" }
  /** After an argument of this step, or of an order. */
  | { kind: "direction"; step?: string }
  | { kind: "order"; takesKeys: boolean }
  | { kind: "suffix" | "argument" | "option" }
);
