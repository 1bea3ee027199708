// A template as Rust for rust-analyzer to read. Unlike an expansion it is there for any text, however broken, keeps the
// template's own white space, and has only a sample of the rows.
import { NO_UNIT } from "../evaluate/evaluate";
import type { Plan } from "../evaluate/plan";
import { closerOf } from "../rust/brackets";
import { wouldFuse } from "../rust/spacing";
import type { TokenList } from "../rust/token-list";
import type { Block, Body, Call, Node, Substitution, Template } from "../syntax/tree";
import { printsComment, repeats } from "../syntax/walk";
import { sliceOf, type Span, touches } from "../text/span";
import { Pieces } from "./pieces";
import { place } from "./placement";
import { keyOfBody, type Repetition, sampleOf, type Wanted } from "./sample";
import { SourceMap } from "./source-map";

export interface Draft {
  text: string;
  /** Where the offset that it was made for stands in `text`. */
  cursor: number;
  sourceMap: SourceMap;
  /** Some rows are left out. */
  isCut: boolean;
  /** Some call has no rows to read, and its substitutions are stand-ins. */
  lacksRows: boolean;
}

interface Drafted {
  template: Template;
  calls: readonly { call: Call; survey?: { plan: Plan } }[];
}

/** A plan, and for each of its node ids the node of the call that is drafted. */
interface Planned {
  plan: Plan;
  nodes: Node[];
}

interface Part {
  text: string;
  copyOf?: Span;
  printed?: { call: Call; plan: Plan; nodeId: number; unit: number };
}

/**
 * Nothing if `offset` is in a directive or among a call's arguments, where there is no Rust.
 * A call that has no plan borrows that of `earlier`, if only its Rust has changed since.
 */
export function draftOf(
  { template, calls }: Drafted,
  offset: number,
  earlier?: Drafted,
  unitsOf?: Wanted["unitsOf"],
): Draft | undefined {
  const { source } = template;
  const writer = new Writer(source, offset, unitsOf);
  let copied = 0;
  let lacksRows = false;
  for (const [index, { call, survey }] of calls.entries()) {
    const planned = survey
      ? { plan: survey.plan, nodes: call.nodes }
      : earlier && borrowed(template, call, earlier, index);
    lacksRows ||= !planned;
    writer.copy(copied, call.span.start);
    copied = writer.call(call, planned);
  }
  writer.copy(copied, source.text.length);

  const sourceMap = new SourceMap(source.text);
  let text = "";
  let last = "";
  let cursor: number | undefined;
  for (const { text: part, copyOf, printed } of writer.parts) {
    if (wouldFuse(last, part)) text += " ";
    if (copyOf) sourceMap.addCopy(text.length, copyOf);
    if (copyOf && touches(copyOf, offset)) cursor ??= text.length + offset - copyOf.start;
    if (printed) {
      const pieces = new Pieces();
      pieces.add(0, part.length, printed.nodeId, printed.unit);
      sourceMap.addCall(text.length, { call: printed.call, evaluation: { plan: printed.plan, layouts: [] } }, pieces);
    }
    text += part;
    last = part || last;
  }
  if (cursor === undefined) return undefined;
  return { text, cursor, sourceMap, isCut: writer.isCut, lacksRows };
}

function borrowed(template: Template, call: Call, earlier: Drafted, index: number): Planned | undefined {
  const { call: before, survey } = earlier.calls[index] ?? {};
  if (!before || !survey || directivesOf(earlier.template, before) !== directivesOf(template, call)) return undefined;
  const own = call.nodes.filter(({ kind }) => kind !== "text").reverse();
  return { plan: survey.plan, nodes: before.nodes.map((node) => (node.kind === "text" ? node : own.pop()!)) };
}

/** All of a call but its Rust. */
function directivesOf({ source: { text } }: Template, { span, root }: Call): string {
  const ofBody = ({ nodes }: Body): unknown[] => nodes.filter(({ kind }) => kind !== "text").map(ofNode);
  const ofNode = (node: Node): unknown =>
    node.kind === "block"
      ? [sliceOf(text, node.header), ofBody(node.body), node.otherwise && ofBody(node.otherwise.body)]
      : sliceOf(text, node.span);
  return JSON.stringify(root && [text.slice(span.start, root.span.start), ofNode(root)]) ?? "";
}

/** What the blocks of one call are written from. */
interface Rows {
  /** With its nodes under the ids that the plan has for them. */
  call: Call;
  plan?: Plan;
  ids: Map<Node, number>;
  /** The bodies that are written at least once. */
  bodies: Set<string>;
}

class Writer {
  readonly parts: Part[] = [];
  isCut = false;
  /** The brackets that were copied and that the template does not close, the innermost last. */
  private readonly unclosed: number[] = [];

  constructor(
    private readonly source: TokenList,
    private readonly offset: number,
    private readonly unitsOf: Wanted["unitsOf"],
  ) {}

  /** A bracket that is left open gets its partner, so that it cannot swallow the next repetition. */
  copy(start: number, end: number): void {
    const { tokens, brackets, text } = this.source;
    const isCopied = (index: number): boolean =>
      tokens[index]!.kind === "open" && start <= tokens[index]!.start && tokens[index]!.start < end;
    const endOf = (opener: number): number => tokens[this.source.contentEnd(opener)]?.start ?? text.length;
    this.unclosed.push(...brackets.unmatched.filter(isCopied));
    this.unclosed.sort((a, b) => endOf(b) - endOf(a) || a - b);
    for (;;) {
      const opener = this.unclosed.at(-1);
      const isClosing = opener !== undefined && endOf(opener) <= end;
      const copyOf = { start, end: isClosing ? Math.max(start, endOf(opener)) : end };
      this.parts.push({ text: sliceOf(text, copyOf), copyOf });
      if (!isClosing) return;
      this.parts.push({ text: `\n${closerOf(tokens[this.unclosed.pop()!]!.text)}` });
      start = copyOf.end;
    }
  }

  /** Gives the offset from which the template goes on. */
  call(call: Call, planned: Planned | undefined): number {
    if (!call.root) return call.span.end;
    const sample = planned && sampleOf(planned.plan, this.wanted());
    this.isCut ||= sample?.isCut === true;
    const first = this.parts.length;
    const nodes = planned?.nodes ?? call.nodes;
    const ids = new Map(nodes.map((node, id) => [node, id]));
    const rows = { call: { ...call, nodes }, plan: planned?.plan, ids, bodies: new Set(sample?.bodies) };
    this.block(rows, call.root, sample?.repetitions ?? []);
    if (!this.source.isClosed(call.opener)) return call.span.end;

    const text = this.parts
      .slice(first)
      .map((part) => part.text)
      .join("")
      .trimEnd();
    const { span, insertions } = place(this.source, call, text);
    const addedAt = (offset: number): Part[] =>
      insertions.filter((edit) => edit.span.start === offset).map((edit) => ({ text: edit.text }));
    if (text !== "") {
      this.parts.splice(first, 0, ...addedAt(0));
      this.parts.push(...addedAt(text.length));
    }
    return span.end;
  }

  private wanted(): Wanted {
    const { tokens } = this.source;
    const typed = tokens[this.source.indexBefore(this.offset)];
    return {
      unitsOf: this.unitsOf,
      names: new Set(tokens.filter(({ kind }) => kind === "word").map(({ text }) => text)),
      prefix: typed?.kind === "word" && this.offset <= typed.end ? typed.text.slice(0, this.offset - typed.start) : "",
    };
  }

  private block(rows: Rows, block: Block, repetitions: readonly Repetition[]): void {
    const asked = [block.body, block.otherwise?.body].find((body) => body && touches(body.span, this.offset));
    // The body with the cursor is written once even if no row leads to it.
    const key = keyOfBody(rows.ids.get(block)!, asked !== block.body);
    if (asked && !rows.bodies.has(key)) {
      rows.bodies.add(key);
      this.body(rows, asked);
      if (!repeats(block)) return;
    } else if (!rows.plan) this.body(rows, block.body);
    for (const repetition of repetitions)
      this.body(rows, repetition.isElse ? block.otherwise!.body : block.body, repetition);
  }

  private body(rows: Rows, { span, nodes, isImplied }: Body, repetition?: Repetition): void {
    if (span.start === span.end) return;
    let copied = span.start + 1;
    for (const node of nodes) {
      if (node.kind === "text") continue;
      if (!isImplied) this.copy(copied, node.span.start);
      if (node.kind === "block") this.block(rows, node, repetition?.blocks.get(rows.ids.get(node)!) ?? []);
      else this.substitution(rows, node, repetition);
      copied = node.span.end;
    }
    if (isImplied) return;
    const opener = this.source.indexBefore(span.start + 1);
    const end = this.source.tokens[this.source.contentEnd(opener)]?.start ?? this.source.text.length;
    this.copy(copied, Math.max(copied, end));
  }

  private substitution({ call, plan, ids }: Rows, node: Substitution, repetition?: Repetition): void {
    const nodeId = ids.get(node)!;
    const planned = plan?.substitutions.find((candidate) => candidate.node.id === nodeId);
    const ofFirstRow = planned?.owner.relation.size && planned.rendering.textAt(0);
    const found = repetition?.substitutions.get(nodeId) ?? (ofFirstRow ? { text: ofFirstRow, unit: 0 } : undefined);
    if (!found || found.unit === NO_UNIT) this.parts.push({ text: found?.text ?? standIn(this.source, node) });
    else this.parts.push({ text: found.text, printed: { call, plan: plan!, nodeId, unit: found.unit } });
    if (printsComment(node)) this.parts.push({ text: "\n" });
  }
}

const LITERALS: Partial<Record<Substitution["form"], string>> = {
  string: '""',
  "byte-string": 'b""',
  "c-string": 'c""',
  char: "' '",
  byte: "b' '",
  doc: "///",
  comment: "//",
};

/** For a substitution that has no row to read. Equal ones give equal names, so that a use finds its definition. */
function standIn({ text }: TokenList, { span, form, isOptional }: Substitution): string {
  const written = sliceOf(text, span);
  const literal = isOptional ? "None" : LITERALS[form];
  if (literal !== undefined) return literal;
  const suffix = /\}_?([iuf](?:\d+|size))\)?$/.exec(written)?.[1];
  return suffix ? `0${suffix}` : `_${(written.match(/\w+/g) ?? []).join("_")}`;
}
