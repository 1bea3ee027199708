import { cellLiteral, literalsOf } from "../cells/cell-literal";
import { crateTokens } from "../cells/cell-tokens";
import { crateIdentifier } from "../cells/identifiers";
import { keepingWhole } from "../cells/operands";
import { interleave } from "../cells/renderer";
import { ticked } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import { GRAMMARS } from "../syntax/grammars";
import { readAsCrate } from "../table/read-crate";
import { type Dialect, Verdict } from "./dialect";

/** What csv-codegen 0.2.3 does. */
export const CRATE: Dialect = {
  ...GRAMMARS.crate,
  pivotsFully: false,
  rendersUntakenElse: true,
  outermostElseHasRows: false,

  readTable: (source, _options, wanted) => readAsCrate(source, wanted),

  findHeaders({ form, name, site }, headers) {
    const index =
      form === "index" ? Number(name) : site === "bound" ? headers.indexOf(name) : headers.lastIndexOf(name);
    return index in headers ? [index] : [];
  },

  compare({ operator, literal }, column) {
    const literals = literalsOf(column);
    return new Uint8Array(literals.length).map((_, code) => {
      const { spelling, lexerError } = literals[code]!;
      return lexerError ? Verdict.failure : Number((spelling === literal.spelling) === (operator === "=="));
    });
  },

  uncomparable: (cell, subject) => ({
    code: "compare-lexer",
    fault: "makes rustc fail when it is compared",
    message: `${subject} makes rustc fail, since the crate lexes each compared cell as Rust. ${cellLiteral(cell).lexerError}. Exclude the row by an earlier comparison, change the cell, or use a .csvt template.`,
  }),

  emptyPivot: (endsBeforeTable) =>
    endsBeforeTable
      ? { code: "pivot-range", effect: " The crate panics on it." }
      : {
          code: "pivot-empty",
          effect: " The crate silently prints nothing for the blocks that use the pivot's names.",
        },

  /** Groups to the right: `a && b || c` is `a && (b || c)`. */
  connect: (operands, connectives) => (row) => {
    for (let index = 0; index < connectives.length; index++) {
      const decides = connectives[index] === "||";
      if (operands[index]!(row) === decides) return decides;
    }
    return operands[connectives.length]!(row);
  },

  renderer({ form, texts, surrounds }) {
    if (form === "ident" || form === "CONST" || form === "Type") return (cells) => crateIdentifier(form, texts, cells);
    if (form !== "tokens") return (cells) => stringLiteral(interleave(texts, cells));
    return keepingWhole(crateTokens(texts), surrounds, (text) => ({
      text,
      code: "cell-precedence",
      reason: `gives ${ticked(text)}, which the operator beside it takes apart, as \`-2.pow(2)\` is -4. Put the substitution in parentheses`,
    }));
  },
};
