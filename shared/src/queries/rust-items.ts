// Finds the Rust items of a template by their keywords and brackets, so that half-typed text has them too.
import { MAX_NESTING } from "../diagnostics/settings";
import { isKeyword } from "../rust/keywords";
import type { TokenList } from "../rust/token-list";
import type { Block, Template } from "../syntax/tree";
import { join, type Span } from "../text/span";

export type ItemKind =
  | "module"
  | "function"
  | "method"
  | "struct"
  | "enum"
  | "variant"
  | "field"
  | "constant"
  | "type"
  | "trait"
  | "impl"
  | "macro";

export interface RustItem {
  kind: ItemKind;
  /** With its attributes. */
  span: Span;
  /** For an `impl`, all before its body. */
  name: Span;
}

/** What a pair of brackets lists. */
type Listing = "items" | "members" | "fields" | "variants";

/** A token, a group in brackets or a directive. */
interface Unit extends Span {
  /** The token, or the opening bracket. */
  text: string;
  index: number;
  isName: boolean;
  /** For a block or a call, the opening brackets of its bodies. */
  bodies?: number[];
}

const DECLARATIONS = new Map<string, { kind: ItemKind; lists?: Listing }>([
  ["mod", { kind: "module", lists: "items" }],
  ["fn", { kind: "function", lists: "items" }],
  ["struct", { kind: "struct", lists: "fields" }],
  ["union", { kind: "struct", lists: "fields" }],
  ["enum", { kind: "enum", lists: "variants" }],
  ["trait", { kind: "trait", lists: "members" }],
  ["impl", { kind: "impl", lists: "members" }],
  ["macro_rules", { kind: "macro", lists: "items" }],
  ["const", { kind: "constant" }],
  ["static", { kind: "constant" }],
  ["type", { kind: "type" }],
]);
const QUALIFIER = /^(?:pub|default|async|unsafe|safe|extern|auto|".*")$/;
/** After these, `impl` and `const` belong to a type or to generics. */
const INSIDE_SIGNATURE = /^[,<>=:+&*]$/;

/** In no order. */
export function rustItemsOf(template: Template): RustItem[] {
  const finder = new ItemFinder(template.source, directivesOf(template));
  finder.scan(-1, "items", 0);
  return finder.items;
}

/** By where they start. */
function directivesOf({ source, calls }: Template): Map<number, Pick<Unit, "end" | "bodies">> {
  const bodiesOf = (block: Block | undefined): number[] =>
    [block?.body, block?.otherwise?.body].flatMap((body) =>
      body && body.span.end > body.span.start ? source.indexBefore(body.span.start + 1) : [],
    );
  const directives = new Map<number, Pick<Unit, "end" | "bodies">>();
  for (const { span, root, nodes } of calls) {
    directives.set(span.start, { end: span.end, bodies: bodiesOf(root) });
    for (const node of nodes) {
      if (node.kind === "text" || node === root) continue;
      directives.set(node.span.start, {
        end: node.span.end,
        bodies: node.kind === "block" ? bodiesOf(node) : undefined,
      });
    }
  }
  return directives;
}

class ItemFinder {
  readonly items: RustItem[] = [];

  constructor(
    private readonly source: TokenList,
    private readonly directives: ReturnType<typeof directivesOf>,
  ) {}

  /** `opener` is -1 for the file. */
  scan(opener: number, listing: Listing, depth: number): void {
    if (depth > MAX_NESTING) return;
    const units = this.unitsIn(opener);
    for (let first = 0; first < units.length;) {
      let start = first;
      while (units[start]?.text === "@") start++;
      const unit = units[start];
      if (!unit) return;
      if (unit.bodies) for (const body of unit.bodies) this.scan(body, listing, depth + 1);
      const isItem = listing === "items" || listing === "members";
      const end = unit.bodies ? start + 1 : isItem ? this.itemEnd(units, start) : this.memberEnd(units, start, listing);
      const element = units.slice(start, end);
      const span = join(units[first]!, element.at(-1)!);
      if (isItem && !unit.bodies) this.addItem(element, span, listing, this.source.textAt(opener) ?? "{", depth);
      else if (!unit.bodies) this.addMember(element, span, listing, depth);
      first = end;
    }
  }

  private addItem(element: Unit[], span: Span, listing: Listing, bracket: string, depth: number): void {
    const keyword = keywordAt(element, 0);
    const declaration = bracket === "{" ? DECLARATIONS.get(element[keyword]?.text ?? "") : undefined;
    const name = declaration && nameOf(element, keyword);
    if (name) {
      const kind = declaration.kind === "function" && listing === "members" ? "method" : declaration.kind;
      this.items.push({ kind, span, name });
      if (kind === "macro") return;
    }
    for (const unit of element) {
      const isBody = name && unit.text === "{" && unit === element.at(-1);
      const openers = unit.bodies ?? (/^[([{]$/.test(unit.text) ? [unit.index] : []);
      for (const opener of openers) this.scan(opener, (isBody && declaration.lists) || "items", depth + 1);
    }
  }

  private addMember(element: Unit[], span: Span, listing: Listing, depth: number): void {
    const at = listing === "fields" ? element.findIndex(({ text }) => text === ":") - 1 : 0;
    const name = element[at];
    if (!name?.isName) return;
    this.items.push({ kind: listing === "fields" ? "field" : "variant", span, name: join(name, name) });
    if (listing === "variants" && element[1]?.text === "{") this.scan(element[1].index, "fields", depth + 1);
  }

  /** After its `;` or its body, or else before a line that starts something new. */
  private itemEnd(units: readonly Unit[], start: number): number {
    const declaration = DECLARATIONS.get(units[keywordAt(units, start)]?.text ?? "");
    const endsWithBody = !declaration || declaration.lists !== undefined;
    for (let index = start; index < units.length; index++) {
      const unit = units[index]!;
      if (index > start && this.startsItem(units, index, start)) return index;
      const isConstArgument = /^[<,]$/.test(units[index - 1]?.text ?? "");
      if (unit.text === ";" || (unit.text === "{" && endsWithBody && !isConstArgument)) return index + 1;
    }
    return units.length;
  }

  private startsItem(units: readonly Unit[], index: number, current: number): boolean {
    const [unit, previous] = [units[index]!, units[index - 1]!];
    if (!this.startsLine(unit, previous)) return false;
    const { lines } = this.source;
    const isDeeper = lines.indentAt(unit.start).length > lines.indentAt(units[current]!.start).length;
    if (unit.bodies || unit.text === "@") return !isDeeper;
    if (isDeeper && INSIDE_SIGNATURE.test(previous.text)) return false;
    return unit.text === "pub" || DECLARATIONS.has(units[keywordAt(units, index)]?.text ?? "");
  }

  /** After its comma, or else before a line that starts another field or variant. */
  private memberEnd(units: readonly Unit[], start: number, listing: Listing): number {
    let angles = 0;
    for (let index = start; index < units.length; index++) {
      const [unit, previous] = [units[index]!, units[index - 1]];
      if (index > start && this.startsLine(unit, previous!)) {
        const isField = unit.isName && units[index + 1]?.text === ":" && units[index + 2]?.text !== ":";
        const isVariant = listing === "variants" && unit.isName && (previous!.isName || /^[({]$/.test(previous!.text));
        if (isField || isVariant || unit.text === "pub" || unit.text === "@" || (unit.bodies && angles === 0))
          return index;
      }
      if (unit.text === "," && angles === 0) return index + 1;
      if (listing === "fields" && unit.text === "<") angles++;
      else if (unit.text === ">" && previous?.text !== "-") angles = Math.max(0, angles - 1);
    }
    return units.length;
  }

  private startsLine(unit: Unit, previous: Unit): boolean {
    return this.source.text.slice(previous.end, unit.start).includes("\n");
  }

  /** An attribute or a doc comment is one unit, with the text `@`. */
  private unitsIn(opener: number): Unit[] {
    const { source } = this;
    const units: Unit[] = [];
    const limit = opener < 0 ? source.tokens.length : source.contentEnd(opener);
    for (let index = opener + 1; index < limit;) {
      const { kind, text, start } = source.tokens[index]!;
      const directive = this.directives.get(start);
      const bracket = text === "#" ? index + (source.textAt(index + 1) === "!" ? 2 : 1) : index;
      const isAttribute = bracket > index && source.textAt(bracket) === "[";
      const next = Math.min(
        limit,
        directive ? source.indexBefore(directive.end) + 1 : source.after(isAttribute ? bracket : index),
      );
      const isDoc = kind === "doc" || (directive !== undefined && source.textAt(index + 1) === "doc");
      const isInner = /^(?:#|\/[/*])!/.test(source.text.slice(start, start + 3));
      const isName = directive ? !directive.bodies && !isDoc : kind === "word" && !isKeyword(text);
      const { end } = source.tokens[next - 1]!;
      const shown = isAttribute || isDoc ? "@" : text;
      const isRemark = directive !== undefined && source.textAt(index + 1) === "comment";
      if (!isInner && !isRemark) units.push({ start, end, text: shown, index, isName, bodies: directive?.bodies });
      index = next;
    }
    return units;
  }
}

/** The index of the first unit from `start` that is no visibility or qualifier. */
function keywordAt(units: readonly Unit[], start: number): number {
  for (let index = start; ; index++) {
    const [text, next] = [units[index]?.text ?? "", units[index + 1]?.text ?? ""];
    const isRestriction = text === "(" && index > start && units[index - 1]!.text === "pub";
    const isConstFunction = text === "const" && (next === "fn" || QUALIFIER.test(next));
    // A cell may give the visibility.
    const isSubstituted = text === "#" && !units[index]!.bodies && isKeyword(next) && DECLARATIONS.has(next);
    if (!QUALIFIER.test(text) && !isRestriction && !isConstFunction && !isSubstituted) return index;
  }
}

function nameOf(element: readonly Unit[], keyword: number): Span | undefined {
  if (element[keyword]!.text === "impl") {
    const end = element.findIndex(({ text }) => /^(?:where|[{;])$/.test(text));
    return join(element[keyword]!, element.at(end < 0 ? -1 : end - 1)!);
  }
  const name = element[keyword + (/^(?:mut|!)$/.test(element[keyword + 1]?.text ?? "") ? 2 : 1)];
  return name?.isName ? join(name, name) : undefined;
}
