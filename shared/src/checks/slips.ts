// What parses and expands, but is hardly ever meant.
import { type Problem, replacing } from "../diagnostics/problem";
import { loosely, ticked } from "../diagnostics/wording";
import { isKeyword } from "../rust/keywords";
import type { Token } from "../rust/lexer";
import { stringLiteral } from "../rust/strings";
import type { TokenList } from "../rust/token-list";
import type { Scope } from "../shape/shape";
import type { Template } from "../syntax/tree";
import { blocksOf, substitutionsOf } from "../syntax/walk";
import { at, encloses, join, sliceOf, type Span } from "../text/span";
import { isInMacro } from "./rust-context";

/** The substitution that makes the name after each of these keywords. */
const NAME_AFTER = new Map(
  Object.entries({ static: "CONST", fn: "ident", mod: "ident", struct: "Type", enum: "Type", type: "Type" }),
);

export function checkSlips(source: TokenList, scope: Scope): Problem[] {
  return [
    ...plainStrings(source, scope),
    ...plainBraces(source, scope),
    ...unbracketedValues(source, scope),
    ...plainDocs(source, scope),
    ...plainElse(source, scope),
    ...nestedDirectives(source, scope),
    ...outerSuffixes(source, scope),
  ];
}

/** In a `.csvt` file, template syntax outside a call would be copied into the Rust file. */
export function checkStrays({ source, calls }: Template): Problem[] {
  if (calls.some(({ isGarbled }) => isGarbled)) return [];
  const { tokens } = source;
  const isCallWithoutMark = (index: number): boolean =>
    tokens[index]!.text === "csv_template" && source.textAt(index + 1) === "(" && tokens[index + 2]?.kind === "string";
  const isDirective = (index: number): boolean =>
    tokens[index]!.text === "#" &&
    /^(?:each|rows|items|find|having|if|ident|CONST|Type)$/.test(source.textAt(index + 1) ?? "") &&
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

/** The tokens of a call that are copied as they are, by index. */
function copiedTokens(source: TokenList, { call }: Scope): [number, Token][] {
  return call.nodes
    .filter(({ kind }) => kind === "text")
    .flatMap(({ span }) => {
      const first = source.indexBefore(span.start) + 1;
      return source.tokens
        .slice(first, source.indexBefore(span.end) + 1)
        .map((token, offset): [number, Token] => [first + offset, token]);
    });
}

/** Whether `name` is that of a column at `offset`. */
function isColumn({ shaping }: Scope, name: string, offset: number, isExact = true): boolean {
  const simplified = isExact ? (text: string): string => text : loosely;
  return shaping.names.relationAt(offset).fields.some((field) => simplified(field.name) === simplified(name));
}

function plainStrings(source: TokenList, scope: Scope): Problem[] {
  return copiedTokens(source, scope).flatMap(([index, token]) => {
    if (token.kind !== "string") return [];
    const isDoc = [-3, -2, -1].map((step) => source.textAt(index + step)).join("") === "[doc=";
    const name = (isDoc ? /^"[^{}`]*\{([\w.]+)\}[^{}]*"$/ : /^"\{([\w.]+)\}"$/).exec(token.text)?.[1];
    if (!name || !isColumn(scope, name, token.start)) return [];
    if (isInMacro(source, isDoc ? index - 3 : index, scope.call.opener)) return [];
    const meant = `#(${token.text})`;
    return {
      ...slip(token, `Nothing is substituted in a plain string. For the cell, write \`${meant}\`.`),
      fixes: [replacing(token, meant, `Change to \`${meant}\``)],
    };
  });
}

/** `= {stock};`. With spaces inside, or where Rust needs braces, they are Rust's own. */
function plainBraces(source: TokenList, scope: Scope): Problem[] {
  return copiedTokens(source, scope).flatMap(([index, token]) => {
    const [written, name] =
      (token.text === "{" && /^\{([\w.]+)\}\w*/.exec(source.text.slice(token.start, token.start + 200))) || [];
    const previous = source.textAt(index - 1)!;
    const casing = previous === "const" && source.textAt(index + 3) === ":" ? "CONST" : NAME_AFTER.get(previous);
    const startsValue = /^[-+*/%=([,:]$/.test(previous) && !source.spells(index - 2, "::");
    const startsArm = source.spells(index - 2, "=>");
    if (!written || !(casing || startsValue || startsArm) || !isColumn(scope, name!, token.start, false)) return [];
    if (isInMacro(source, index, scope.call.opener)) return [];
    const span = { start: token.start, end: token.start + written.length };
    const meant = `#${casing ?? ""}(${written})`;
    return {
      ...slip(span, `Braces alone substitute nothing. For the cell, write \`${meant}\`.`),
      fixes: [replacing(span, meant, `Change to \`${meant}\``)],
    };
  });
}

/** `#{count()}_u8` and `#name`. Only a column may stand in `#{…}`. */
function unbracketedValues(source: TokenList, scope: Scope): Problem[] {
  return copiedTokens(source, scope).flatMap(([index, hash]) => {
    const next = source.tokens[index + 1];
    if (hash.text !== "#" || next?.start !== hash.end) return [];
    // In `quote!`, `#name` is the macro's own.
    const isName =
      next.kind === "word" && isColumn(scope, next.text, hash.start) && !isInMacro(source, index, scope.call.opener);
    if ((!isName && next.text !== "{") || scope.call.problems.some(({ span }) => encloses(span, hash))) return [];
    const after = source.after(index + 1);
    const [last, suffix] = [source.tokens[after - 1]!, source.tokens[after]];
    const hasSuffix = suffix?.kind === "word" && suffix.start === last.end;
    const written = sliceOf(source.text, join(next, last));
    const meant = `#(${isName ? `{${written}}` : written}${hasSuffix ? suffix.text : ""})`;
    const span = join(hash, hasSuffix ? suffix : last);
    return {
      ...slip(span, `This is copied as it is. For the value, write ${ticked(meant)}.`),
      fixes: [replacing(span, meant, `Change to ${ticked(meant)}`)],
    };
  });
}

function plainDocs(source: TokenList, scope: Scope): Problem[] {
  let isInExample = false;
  return copiedTokens(source, scope).flatMap(([, token]) => {
    if (token.kind !== "doc") return [];
    const content = token.text.replace(/^\/..\s?/, "").replace(/```[^]*?```/g, "");
    if (/^\s*```/.test(content)) isInExample = !isInExample;
    const parts = content.split(/(\{[^{}]+\})/);
    const isPlaceholder = (part: string, index: number): boolean =>
      index % 2 === 1 && isColumn(scope, part.slice(1, -1).replace(/\.\w+\(.*/, ""), token.start, false);
    const placeholders = parts.filter(isPlaceholder);
    if (isInExample || placeholders.length === 0) return [];
    const { hasExpressions } = scope.dialect;
    const literal = stringLiteral(
      parts.map((part, index) => (isPlaceholder(part, index) ? part : part.replace(/[{}]/g, "$&$&"))).join(""),
    );
    const isInner = token.text[2] === "!";
    const spelled = (text: string): string =>
      hasExpressions && !isInner ? `#doc(${text})` : `#${isInner ? "!" : ""}[doc = #(${text})]`;
    const meant = spelled(literal);
    const isSpellable =
      token.text[1] === "/" &&
      !token.text.includes("```") &&
      (hasExpressions || content.match(/[{}]/g)!.length === 2) &&
      !placeholders.some((part) => /\.\w+\(/.test(part));
    return {
      ...slip(
        token,
        `Nothing is substituted in a comment, so ${ticked(placeholders[0]!)} is printed as typed. For the cell, write \`${spelled('"…"')}\`.`,
      ),
      fixes: isSpellable ? [replacing(token, meant, `Change to ${ticked(meant)}`)] : [],
    };
  });
}

function plainElse(source: TokenList, { call }: Scope): Problem[] {
  return blocksOf(call).flatMap(({ directive, otherwise, span }) => {
    const index = source.indexBefore(span.end) + 1;
    // After an `if`, in the block or before it, or after `let Some(a) =`, a plain `else` is Rust's.
    const before = /[^;{}]*$/.exec(source.text.slice(Math.max(0, span.start - 200), span.start))![0];
    const mayBeRust = /(?<!#)\bif\b|\blet\b[^=]*[([]/.test(before) || /(?<!#)\bif\b/.test(sliceOf(source.text, span));
    if (directive === "having" || directive === "bare" || otherwise || source.textAt(index) !== "else" || mayBeRust)
      return [];
    const token = source.tokens[index]!;
    return {
      ...slip(token, "This `else` is copied into the code. For the block's own, write `#else`."),
      fixes: [replacing(at(token.start), "#", "Change to `#else`")],
    };
  });
}

/** `#option(#Type({kind}))` */
function nestedDirectives(source: TokenList, { call }: Scope): Problem[] {
  return substitutionsOf(call).flatMap(({ span, form, isOptional }) => {
    if (form !== "tokens") return [];
    for (let index = source.indexBefore(span.start) + 2; index < source.indexBefore(span.end); index++) {
      const name = source.textAt(index + 1)!;
      if (source.textAt(index) !== "#" || !/^(?:ident|CONST|Type|option|doc|comment|\()$/.test(name)) continue;
      const advice = isOptional
        ? '`#find(column != "") { Some(…) } #else { None }` can hold one'
        : "Put the two side by side";
      const message = `Substitutions do not nest, so this one is printed as typed. ${advice}.`;
      return slip(join(source.tokens[index]!, source.tokens[index + 1]!), message);
    }
    return [];
  });
}

function outerSuffixes(source: TokenList, { call }: Scope): Problem[] {
  return substitutionsOf(call).flatMap(({ span, form }) => {
    const next = source.tokens[source.indexBefore(span.end) + 1];
    if (
      /^(?:string|doc|comment)$/.test(form) ||
      next?.kind !== "word" ||
      next.start !== span.end ||
      isKeyword(next.text)
    )
      return [];
    const fix = replacing({ start: span.end - 1, end: next.end }, `${next.text})`, "Move it into the parentheses");
    return {
      ...slip(next, `${ticked(next.text)} becomes a token of its own. A suffix belongs inside the parentheses.`),
      fixes: [fix],
    };
  });
}
