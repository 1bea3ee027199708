// What parses and expands, but is hardly ever meant.
import { type Problem, replacing } from "../diagnostics/problem";
import { ticked } from "../diagnostics/wording";
import { isKeyword } from "../rust/keywords";
import type { TokenList } from "../rust/token-list";
import type { Scope } from "../shape/shape";
import type { Template } from "../syntax/tree";
import { blocksOf, substitutionsOf } from "../syntax/walk";
import { at, encloses, join, sliceOf, type Span } from "../text/span";

export function checkSlips(source: TokenList, scope: Scope): Problem[] {
  return [...plainStrings(source, scope), ...plainElse(source, scope), ...outerSuffixes(source, scope)];
}

/** In a `.csvt` file, template syntax outside a call would be copied into the Rust file. */
export function checkStrays({ source, calls }: Template): Problem[] {
  if (calls.some(({ isGarbled }) => isGarbled)) return [];
  const { tokens } = source;
  const isCallWithoutMark = (index: number): boolean =>
    tokens[index]!.text === "csv_template" && source.textAt(index + 1) === "(" && tokens[index + 2]?.kind === "string";
  const isDirective = (index: number): boolean =>
    tokens[index]!.text === "#" &&
    /^(?:each|rows|find|having|ident|CONST|Type)$/.test(source.textAt(index + 1) ?? "") &&
    tokens[index + 2]?.kind === "open";
  const index = tokens.findIndex(
    (token, index) =>
      (isCallWithoutMark(index) || isDirective(index)) &&
      !calls.some(({ span }) => encloses(span, token)) &&
      !isInMacro(source, index, -1),
  );
  if (index < 0) return [];
  const token = tokens[index]!;
  if (token.text === "#")
    return [
      slip(
        join(token, tokens[index + 1]!),
        "This is outside any `csv_template!` call, so it is copied as it is. Move it into one.",
      ),
    ];
  return [{ ...slip(token, "A call needs `!` after its name."), fixes: [replacing(at(token.end), "!", "Add `!`")] }];
}

function slip(span: Span, message: string): Problem {
  return { code: "likely-slip", span: join(span, span), message };
}

/** Whether another macro or an attribute, inside the bracket `within`, may give the token a meaning of its own. */
function isInMacro(source: TokenList, index: number, within: number): boolean {
  for (let opener = source.parentOf(index); opener > within; opener = source.parentOf(opener)) {
    if (source.textAt(opener - 1) === "!" || (source.textAt(opener) === "[" && source.textAt(opener - 1) === "#"))
      return true;
  }
  return false;
}

function plainStrings(source: TokenList, { call, relation }: Scope): Problem[] {
  const texts = call.nodes.filter(({ kind }) => kind === "text");
  return source.tokens.slice(call.opener, source.contentEnd(call.opener)).flatMap((token, offset) => {
    const name = /^"\{(\w+)\}"$/.exec(token.text)?.[1];
    const isSlip = name && relation.table.headers.includes(name) && texts.some(({ span }) => encloses(span, token));
    if (!isSlip || isInMacro(source, call.opener + offset, call.opener)) return [];
    const meant = `#(${token.text})`;
    return {
      ...slip(token, `Nothing is substituted in a plain string. For the cell, write \`${meant}\`.`),
      fixes: [replacing(token, meant, `Change to \`${meant}\``)],
    };
  });
}

function plainElse(source: TokenList, { call }: Scope): Problem[] {
  return blocksOf(call).flatMap(({ directive, otherwise, span }) => {
    const index = source.indexBefore(span.end) + 1;
    // After an `if`, in the block or before it, or after `let Some(a) =`, a plain `else` is Rust's.
    const before = /[^;{}]*$/.exec(source.text.slice(Math.max(0, span.start - 200), span.start))![0];
    const mayBeRust = /\bif\b|\blet\b[^=]*[([]/.test(before) || /\bif\b/.test(sliceOf(source.text, span));
    if (directive === "having" || directive === "bare" || otherwise || source.textAt(index) !== "else" || mayBeRust)
      return [];
    const token = source.tokens[index]!;
    return {
      ...slip(token, "This `else` is copied into the code. For the block's own, write `#else`."),
      fixes: [replacing(at(token.start), "#", "Change to `#else`")],
    };
  });
}

function outerSuffixes(source: TokenList, { call }: Scope): Problem[] {
  return substitutionsOf(call).flatMap(({ span, form }) => {
    const next = source.tokens[source.indexBefore(span.end) + 1];
    if (form === "string" || next?.kind !== "word" || next.start !== span.end || isKeyword(next.text)) return [];
    const fix = replacing({ start: span.end - 1, end: next.end }, `${next.text})`, "Move it into the parentheses");
    return {
      ...slip(next, `${ticked(next.text)} becomes a token of its own. A suffix belongs inside the parentheses.`),
      fixes: [fix],
    };
  });
}
