// The vocabulary that the engine shares with the layers around it. Nothing here knows of templates or tables.
export {
  baseName,
  capitalized,
  counted,
  formatCount,
  listed,
  nearest,
  loosely,
  quoted,
  shortened,
  ticked,
} from "./diagnostics/wording";
export { isKeyword, isPathKeyword } from "./rust/keywords";
export { lex, nextToken, type Token } from "./rust/lexer";
export { contentWords, tokenWords } from "./rust/rustfmt/format-1/digested";
export { isSameButForLayout } from "./rust/rustfmt/same-tokens";
export { stringLiteral, unquote } from "./rust/strings";
export { changeBetween } from "./text/diff";
export { isSameButForLineEnds, lineEndOf, Lines, type Position, type Range } from "./text/lines";
export { applyEdits, at, type Edit, encloses, lastAtMost, sliceOf, type Span, touches } from "./text/span";
export { finish, type Steps } from "./text/steps";
export { once } from "./text/memo";
