// What the Rust around a place in a template is, as far as its tokens tell.
import type { TokenList } from "../rust/token-list";

/** Whether the bracket at `brace` holds the variants of an enum or the fields of a struct. */
export function kindOfBraces(source: TokenList, brace: number): "enum" | "struct" | undefined {
  if (source.textAt(brace) !== "{") return undefined;
  for (let index = brace - 1; index >= 0 && !";{}".includes(source.textAt(index)!); index--) {
    const text = source.textAt(index);
    if (text === "enum" || text === "struct") return text;
    if (source.tokens[index]!.kind === "close") index = source.parentOf(index);
  }
  return undefined;
}

/** Whether another macro or an attribute, inside the bracket `within`, may give the token a meaning of its own. */
export function isInMacro(source: TokenList, index: number, within: number): boolean {
  for (let opener = source.parentOf(index); opener > within; opener = source.parentOf(opener)) {
    if (source.textAt(opener - 1) === "!" || (source.textAt(opener) === "[" && source.textAt(opener - 1) === "#"))
      return true;
  }
  return false;
}
