export type Severity = "error" | "warning" | "info" | "hint";

/** A `fatal` problem is an error that prevents expansion, so no setting can lower it. */
type DefaultLevel = "fatal" | Severity;

/** Every diagnostic code. They are public: never rename or reuse one. */
export const CATALOGUE = {
  // Syntax
  syntax: "fatal",
  "having-else": "fatal",
  "top-level-else": "fatal",
  "bad-option": "fatal",
  "nested-call": "fatal",
  "likely-slip": "warning",
  "macro-argument": "hint",
  "legacy-syntax": "warning",
  limit: "fatal",
  "unreadable-template": "fatal",
  "bad-config": "warning",

  // Columns and groups
  "unknown-column": "fatal",
  "ambiguous-column": "fatal",
  "pivot-range": "fatal",
  "find-no-match": "fatal",
  "find-many": "fatal",
  "find-merged": "info",
  "having-no-match": "fatal",
  "having-many": "fatal",
  "body-no-rows": "fatal",
  "body-many": "fatal",
  "group-differs": "fatal",
  assertion: "fatal",
  "never-matches": "warning",
  "unordered-variants": "hint",
  "doubtful-order": "warning",
  "text-order": "hint",
  "near-match": "warning",
  "join-no-match": "fatal",
  "blank-key": "warning",
  "repeated-row": "warning",
  "counted-blank": "warning",
  "duplicate-name": "warning",
  "long-chain": "warning",

  // Cells
  "bad-identifier": "fatal",
  "bad-tokens": "fatal",
  "bad-number": "fatal",
  "bad-value": "fatal",
  "bad-literal": "fatal",
  "identifier-collision": "warning",
  "empty-identifier": "warning",
  "lost-sign": "warning",
  "doubtful-split": "warning",
  "number-range": "warning",
  "not-a-number": "warning",
  "cell-comment": "warning",
  "stringified-cell": "warning",
  "stray-spaces": "warning",
  "spelled-boolean": "warning",
  "export-artefact": "warning",
  "cell-line-ends": "warning",
  "lossy-cell": "warning",

  // Tables
  "table-missing": "fatal",
  "table-encoding": "fatal",
  "table-format": "fatal",
  "table-guess": "info",
  "short-row": "warning",
  "stray-quote": "warning",
  "suspect-row": "warning",
  "missing-header": "warning",
  "comment-row": "warning",
  "cut-cell": "warning",
  "table-conflict": "fatal",
  "doubtful-encoding": "warning",
  "table-path": "warning",

  // Outputs
  "rust-syntax": "warning",
  "output-unused": "warning",
  "output-unchecked": "info",
  "output-stale": "error",
  "output-orphaned": "warning",
  "output-edited": "warning",
  "generation-failed": "error",

  // Where the crate differs
  "compare-spelling": "warning",
  "compare-lexer": "fatal",
  "mixed-condition": "warning",
  "pivot-value-condition": "warning",
  "pivot-key-condition": "warning",
  "pivot-nested": "warning",
  "pivot-empty": "warning",
  "else-without-rows": "warning",
  "identifier-changed": "warning",
  "unchecked-number": "warning",
  "cell-precedence": "warning",
  "string-truncated": "warning",
  "brace-substitution": "error",
  "duplicate-header": "warning",
  "table-reading": "warning",
  "untracked-table": "hint",
  "standalone-comparison": "fatal",
  "standalone-parentheses": "fatal",
  "standalone-order": "fatal",
  "standalone-rows": "fatal",
  "standalone-options": "fatal",
  "standalone-expression": "fatal",
  "standalone-column": "fatal",
  "standalone-shaping": "fatal",
} as const satisfies Record<string, DefaultLevel>;

export type Code = keyof typeof CATALOGUE;

export function isCode(text: string): text is Code {
  return Object.hasOwn(CATALOGUE, text);
}

export function isFatal(code: Code): boolean {
  return CATALOGUE[code] === "fatal";
}
