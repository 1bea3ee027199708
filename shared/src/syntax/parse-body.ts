import { FUNCTIONS } from "../cells/methods/functions";
import { replacing } from "../diagnostics/problem";
import { MAX_NESTING } from "../diagnostics/settings";
import { nearest, ticked } from "../diagnostics/wording";
import { isLiteral, type Token } from "../rust/lexer";
import { at, join, type Span } from "../text/span";
import { Cursor } from "./cursor";
import { blockNamed, DIRECTIVE_NAMES } from "./directives";
import { parseHeader, seesLoop } from "./parse-header";
import { parseSubstitution, startsSubstitution } from "./parse-substitution";
import type { Block, Body, Expectation, Node } from "./tree";
import { ownNodes } from "./walk";

const CODE: Expectation = { kind: "code" };

export function parseBareBody(inside: Cursor): Block {
  const brace = { start: inside.span.start, end: inside.span.start + 1 };
  const block = newBlock(inside, "bare", brace);
  block.span = inside.span;
  block.body = parseBody(inside);
  return block;
}

/** The body of a call that has no braces: the one block that `parse` reads, or nothing. */
export function impliedBody(cursor: Cursor, parse?: (cursor: Cursor) => Block): Block {
  const block = newBlock(cursor, "bare", at(cursor.here.start));
  const inner = parse?.(cursor);
  block.span = inner?.span ?? block.span;
  block.body = { span: block.span, nodes: inner ? [inner] : [], isImplied: true };
  return block;
}

export function startsBlock(cursor: Cursor): boolean {
  const name = cursor.sees("#") ? cursor.peek(1)?.text : undefined;
  return name !== undefined && (name === "for" || blockNamed(name) !== undefined) && cursor.peek(2) !== undefined;
}

export function parseBlock(cursor: Cursor): Block {
  const hash = cursor.next();
  const name = cursor.next().text;
  // The constant, not the slice of the text: the evaluator compares it for every group.
  const block = newBlock(cursor, blockNamed(name) ?? "each", cursor.since(hash));
  block.isLegacy = name === "for" && !seesLoop(cursor);
  if (name === "rows") {
    cursor.standaloneOnly(
      "standalone-rows",
      block.keyword,
      "`#rows`",
      "It has only `#each`, which merges equal rows and sorts them.",
    );
  }
  if (name === "if") cursor.shapingOnly(block.keyword, "`#if`");
  const { columns } = cursor.context.call;
  const [headerStart, mentioned] = [cursor.index, columns.length];
  parseHeader(cursor, block);
  block.header = cursor.since(hash);
  const header = cursor.source.tokens.slice(headerStart, cursor.index).map(({ text }) => text);
  const bracket = block.isLegacy ? "(" : "{";
  block.body = parseBlockBody(cursor, bracket, `#${name}`);
  if (!block.items && !block.condition && header.includes("in")) {
    // The header is broken, so the names that it gives to the items are no unknown columns.
    const given = header.slice(0, header.indexOf("in"));
    for (const column of columns.slice(mentioned)) if (given.includes(column.name)) column.isTentative = true;
  }
  const isOutermost = cursor.opener === cursor.context.call.opener;
  cursor.expect({ kind: "code", takesElse: name !== "having" && !block.isLegacy, isOutermost });
  if (cursor.sees("#") && cursor.sees("else", 1)) {
    const bodyEnd = cursor.since(hash).end;
    const keyword = join(cursor.next(), cursor.next());
    block.otherwise = { keyword, body: parseChained(cursor) ?? parseBlockBody(cursor, bracket, "#else") };
    if (name === "having") {
      const message =
        "`#having` cannot have an `#else`: where it does not match, the enclosing group is dropped. Remove the `#else`, or use `#find`.";
      const removal = { start: bodyEnd, end: cursor.since(hash).end };
      cursor.report("having-else", keyword, message, [
        replacing(removal, "", "Remove the `#else`"),
        replacing(block.keyword, "#find", "Change to `#find`"),
      ]);
    }
  }
  block.span = cursor.since(hash);
  if (name === "if") forbidHaving(cursor, block);
  return block;
}

/** The block in `#else #if` and `#else #find`. */
function parseChained(cursor: Cursor): Body | undefined {
  const { context } = cursor;
  cursor.expect({ kind: "code", followsElse: true });
  if (!startsBlock(cursor) || !/^(?:if|find)$/.test(cursor.peek(1)!.text)) return undefined;
  cursor.shapingOnly(join(cursor.here, cursor.peek(1)!), "A block right after `#else`");
  if (context.depth >= MAX_NESTING) {
    cursor.report("limit", cursor.here, `A chain takes at most ${MAX_NESTING} blocks.`);
    const span = at(cursor.here.start);
    cursor.index = cursor.end;
    return { span, nodes: [], isImplied: true };
  }
  context.depth++;
  const block = parseBlock(cursor);
  context.depth--;
  return { span: block.span, nodes: [block], isImplied: true };
}

function forbidHaving(cursor: Cursor, { body, otherwise }: Block): void {
  const nodes = [...ownNodes(body), ...(otherwise?.body.nodes ?? [])];
  const having = nodes.find((node) => node.kind === "block" && node.directive === "having");
  const message =
    "`#having` drops a whole group, so it cannot stand in one branch of an `#if`. Move it out, and join the conditions.";
  if (having?.kind === "block") cursor.report("syntax", having.keyword, message);
}

function newBlock(cursor: Cursor, directive: Block["directive"], keyword: Span): Block {
  const { nodes } = cursor.context.call;
  const body = { span: keyword, nodes: [] };
  const block: Block = {
    kind: "block",
    id: nodes.length,
    span: keyword,
    directive,
    keyword,
    header: keyword,
    body,
    isLegacy: false,
  };
  nodes.push(block);
  return block;
}

function parseBlockBody(cursor: Cursor, bracket: string, owner: string): Body {
  const { problems } = cursor.context.call;
  if (!cursor.sees(bracket) && !cursor.usesMacroArgument(cursor.index, cursor.index + 1)) {
    const hasWordBeforeBody = cursor.peek()?.kind === "word" && (cursor.sees("{", 1) || cursor.sees("(", 1));
    const word = hasWordBeforeBody && owner !== "#else" ? cursor.peek()!.text : "";
    const meant = /^sort/.test(word) ? "order_by" : nearest(word, ["in_file_order", "order_by", "group_by"]);
    const isAlreadyBroken = problems.at(-1)?.span.start === cursor.here.start;
    if (owner === "#else" && cursor.sees("if"))
      cursor.report("syntax", cursor.here, "Write `#else #if(…)`.", [replacing(at(cursor.here.start), "#", "Add `#`")]);
    else if (meant)
      cursor.report("syntax", cursor.here, `Did you mean \`${meant}\`?`, [
        replacing(cursor.here, meant, `Change to \`${meant}\``),
      ]);
    else if (!isAlreadyBroken)
      cursor.expected(`\`${bracket}\` to open the body of \`${owner}\`${adviceFor(cursor, owner)}`);
    // Finding the body all the same keeps its substitutions in their block.
    if (hasWordBeforeBody) {
      cursor.next();
      cursor.enter("(");
    }
  }
  const inside = cursor.enter(bracket) ?? cursor.enter("{");
  const end = cursor.since(cursor.here).end;
  return inside ? parseBody(inside) : { span: { start: end, end }, nodes: [] };
}

function adviceFor(cursor: Cursor, owner: string): string {
  if (owner === "#else") return cursor.sees("#") ? ". Only `#if(…)` and `#find(…)` can follow it without braces" : "";
  return /^[=!<>]$/.test(cursor.peek(1)?.text ?? "") ? `. A condition goes in parentheses: \`${owner}(a == 1)\`` : "";
}

/** Brackets are plain text to a body, so its nodes form a flat list. */
function parseBody(body: Cursor): Body {
  const { source, call } = body.context;
  const nodes: Node[] = [];
  let textStart = body.span.start + 1;
  const addTextUpTo = (limit: number): void => {
    const raw = source.text.slice(textStart, limit);
    const span = { start: limit - raw.trimStart().length, end: textStart + raw.trimEnd().length };
    if (span.start >= span.end) return;
    nodes.push({ kind: "text", id: call.nodes.length, span });
    call.nodes.push(nodes.at(-1)!);
  };
  const expectCodeAfter = (index: number): void =>
    void (call.expectations.has(index) || call.expectations.set(index, CODE));
  expectCodeAfter(body.opener);
  for (let index = body.index; index < body.end; index++) {
    const hash = source.tokens[index]!;
    expectCodeAfter(index);
    if (hash.text !== "#") continue;
    const cursor = new Cursor(body.context, source.parentOf(index));
    cursor.index = index;
    const isBlock = startsBlock(cursor);
    if (isBlock || startsSubstitution(cursor)) {
      addTextUpTo(hash.start);
      const node = isBlock ? parseBlock(cursor) : parseSubstitution(cursor);
      if (node) nodes.push(node);
      textStart = cursor.since(hash).end;
      index = cursor.index - 1;
      cursor.expect(CODE);
    } else checkLoneHash(cursor, hash);
  }
  addTextUpTo(source.isClosed(body.opener) ? body.span.end - 1 : body.span.end);
  return { span: body.span, nodes };
}

function checkLoneHash(cursor: Cursor, hash: Token): void {
  const next = cursor.peek(1);
  if (!next) return;
  const span = join(hash, next);
  if (next.text === "{") new Cursor(cursor.context, cursor.index + 1).expect({ kind: "column", site: "substitution" });
  if (next.text === "$") cursor.usesMacroArgument(cursor.index, cursor.index + 2);
  if (isLiteral(next)) {
    cursor.report(
      "syntax",
      span,
      '`#` cannot stand before a literal. For a string with a cell in it, write `#("{column}")`.',
    );
  }
  if (next.kind !== "word" || !cursor.peek(2)) return;
  if (next.text === "else") {
    // After a misspelt block, its `#else` is no second mistake.
    const followsMistake = cursor.context.call.problems.some(({ code }) => code === "syntax");
    if (!followsMistake)
      cursor.report("syntax", span, "`#else` must directly follow the body of an `#each`, a `#find` or an `#if`.");
    return;
  }
  if (next.text === "match" && cursor.context.grammar.hasExpressions) {
    const advice = "Choose code with `#if(…) { … } #else #if(…) { … }`, or a value with `#({match kind { … }})`";
    return cursor.report("syntax", span, `\`#match\` is no directive. ${advice}.`);
  }
  if (Object.hasOwn(FUNCTIONS, next.text) && cursor.sees("(", 2) && cursor.context.grammar.hasExpressions) {
    const { source } = cursor;
    const call = join(next, source.tokens[source.after(cursor.index + 2) - 1]!);
    const value = `#({${cursor.textOf(call)}})`;
    const fix = replacing(join(hash, call), value, `Change to ${ticked(value)}`);
    return cursor.report("syntax", span, `${ticked(next.text)} is a function. For its value, write ${ticked(value)}.`, [
      fix,
    ]);
  }
  const meant = nearest(next.text, DIRECTIVE_NAMES);
  const advice = meant
    ? `Did you mean \`#${meant}\`?`
    : `There are ${DIRECTIVE_NAMES.map((name) => `\`#${name}\``).join(", ")} and \`#(…)\`.`;
  const fixes = meant ? [replacing(next, meant, `Change to \`#${meant}\``)] : [];
  cursor.report("syntax", span, `${ticked(`#${next.text}`)} is no directive. ${advice}`, fixes);
}
