// Prints what rustfmt cannot read: the head of a call or a block, and a substitution. It follows rustfmt's rules for calls.
import { COMPARISON, gripOf } from "../rust/operators";
import { firstOf, holdsFixedText, isBlock, isBracketed, isSpaced, textOf } from "./directive-spacing";
import { type Directive, type Group, isLineComment, type Item, type Run } from "./runs";
import { type Gap, NO_GAP, SPACE, type Style, widthOf } from "./style";

/** Text, white space, or a body whose lines start at `indent`. */
export type Printed = string | Gap | { run: Run; indent: number };

/** The bodies that take one line, as that line. */
export type FlatBodies = ReadonlyMap<Run, string>;

const SHORT_ELEMENT = 10;

/** On one line, if its comments, its bodies and the width of its arguments allow that. */
export function flatDirective(directive: Directive, bodies: FlatBodies, style: Style): string | undefined {
  return new DirectivePrinter(directive, bodies, style).flat(directive.items);
}

/** With each body on lines of its own. It starts at `column` of a line that is indented by `indent`. */
export function brokenDirective(directive: Directive, indent: number, column: number, style: Style): Printed[] {
  const printer = new DirectivePrinter(directive, new Map(), style, indent, column);
  printer.inTurn(directive.items, 1, directive.kind === "substitution");
  return printer.printed;
}

class DirectivePrinter {
  readonly printed: Printed[] = [];

  constructor(
    private readonly directive: Directive,
    private readonly bodies: FlatBodies,
    private readonly style: Style,
    private indent = 0,
    private column = 0,
  ) {}

  flat(items: readonly Item[], isFixed = false): string | undefined {
    let line = "";
    for (const [index, item] of items.entries()) {
      const text = this.flatItem(item, isFixed);
      if (text === undefined) return undefined;
      line += (index > 0 && this.isSpaced(items, index, isFixed) ? " " : "") + text;
    }
    return line;
  }

  /** Each item where the one before ends. `reserve` is the room for what follows the last. */
  inTurn(items: readonly Item[], reserve: number, mustBreak = false, isFixed = false): void {
    // As in rustfmt, the branches of an `if` break together.
    const line = items.some((item) => firstOf(item).role === "keyword") ? this.flat(items, isFixed) : "";
    const breaksBranches = line === undefined || !this.fits(line, reserve);
    items.forEach((item, index) => {
      const previous = items[index - 1];
      if (previous && endsLine(previous, item)) this.newLine(this.indent);
      else if (previous && this.isSpaced(items, index, isFixed)) this.write(SPACE);
      const isLast = index === items.length - 1;
      if (item.kind === "body") {
        this.write(item.open.text);
        if (item.run.pieces.length > 0) {
          this.printed.push({ run: item.run, indent: this.indent + this.style.tabSpaces });
          this.newLine(this.indent);
        }
        this.write(item.close.text);
      } else if (item.kind !== "group") this.write(item.text);
      else {
        const text =
          (mustBreak && isLast) || (breaksBranches && item.open.role === "block")
            ? undefined
            : this.flatItem(item, isFixed);
        if (text !== undefined && this.fits(text, isLast ? reserve : " {".length)) this.write(text);
        else this.brokenGroup(item, reserve, this.isFixed(item, isFixed));
      }
    });
  }

  private flatItem(item: Item, isInFixed: boolean): string | undefined {
    if (!isBracketed(item)) return isLineComment(item) || item.text.includes("\n") ? undefined : item.text;
    const isFixed = item.kind === "group" && this.isFixed(item, isInFixed);
    const inside = item.kind === "group" ? this.flat(item.items, isFixed) : this.flatBody(item.run);
    if (inside === undefined) return undefined;
    const isArguments = item.kind === "group" && !isFixed && !this.isCall(item) && elementsOf(item).length > 1;
    if (isArguments && widthOf(inside, this.style) > this.style.callWidth) return undefined;
    const isPadded = item.kind === "body" || isBlock(item) || (item.open.text === "{" && this.isCall(item));
    const padding = isPadded && inside !== "" ? " " : "";
    return item.open.text + padding + inside + padding + item.close.text;
  }

  private flatBody(run: Run): string | undefined {
    return run.pieces.length === 0 ? "" : this.bodies.get(run);
  }

  private brokenGroup(group: Group, reserve: number, isFixed: boolean): void {
    const { open, items, close } = group;
    const outer = this.indent;
    const hasLineComment = items.some((item) => !isBracketed(item) && isLineComment(item));
    this.write(open.text);
    if (!hasLineComment && (isFixed || this.hugs(group))) {
      if (isFixed || this.isCall(group)) this.inTurn(items, reserve + 1, false, isFixed);
      else this.expression(items, reserve + 1);
    } else {
      const elements = isFixed ? [items] : elementsOf(group);
      const isFilled = open.text === "[" && elements.every((element) => this.isShort(element));
      elements.forEach((element, index) => {
        const isBeside = index > 0 && (isFilled ? this.fits(this.flat(element)!, 1) : isTrailingComment(element[0]!));
        const isAfterBlank = index > 0 && /\n\s*\n/.test(firstOf(element[0]!).space);
        if (isBeside) this.write(SPACE);
        else this.newLine(outer + this.style.tabSpaces, isAfterBlank ? 2 : 1);
        if (isFixed) this.inTurn(element, 0, false, true);
        else this.expression(element, 0);
      });
      this.newLine(outer);
    }
    this.write(close.text);
  }

  /** Whether the content starts on the line of the opening bracket, and breaks further on. */
  private hugs(group: Group): boolean {
    const { open, items } = group;
    if (!this.isCall(group)) {
      const isMatch = elementsOf(group).length === 1 && isBlock(items.at(-1)!);
      return items.length === 0 || (!isBlock(group) && (isMatch || open.text === "{"));
    }
    const firstBody = items.findIndex(({ kind }) => kind === "body");
    const head = this.flat(items.slice(0, firstBody));
    const isPlain = open.text !== "{" && items.at(-1)!.kind === "body" && head !== undefined;
    return isPlain && this.fits(head, " {".length) && widthOf(`${head} {`, this.style) <= this.style.callWidth;
  }

  /** Breaks before the operators that bind least, and else before the methods of a chain. */
  private expression(items: readonly Item[], reserve: number): void {
    const line = this.flat(items);
    if (line !== undefined && this.fits(line, reserve)) return this.write(line);
    const before = (test: (index: number) => boolean): number[] => [...items.keys()].filter(test);
    const methods = before((index) => textOf(items[index]) === "." && textOf(items[index + 2]) === "(");
    const gripAt = (index: number): number => {
      const { role, text } = firstOf(items[index]!);
      const grip = role === "binary" || text === "||" || text === "&&" ? gripOf(text)! : Infinity;
      return grip === COMPARISON || text.startsWith("..") || (role && items.some(isBlock)) ? Infinity : grip;
    };
    const weakest = [...items.keys()].reduce((least, index) => Math.min(least, gripAt(index)), Infinity);
    const cuts = [
      before((index) => weakest < Infinity && gripAt(index) === weakest),
      methods.length > 1 && methods[0]! > 0 && !items.some(isBlock) ? methods : [],
    ].find((indices) => indices.some((index) => index > 0));
    if (!cuts || items.some((item) => item.kind === "body" || firstOf(item).role === "keyword"))
      return this.inTurn(items, reserve);
    const hanging = this.indent + this.style.tabSpaces;
    [0, ...cuts].forEach((cut, place) => {
      const part = items.slice(cut, cuts[place]);
      if (place > 0) this.newLine(hanging);
      this.expression(part, place === cuts.length ? reserve : 0);
    });
  }

  private isCall(group: Group): boolean {
    return this.directive.kind === "call" && this.directive.items.at(-1) === group;
  }

  /** Fixed text keeps its spaces, which reach the output. */
  private isFixed(group: Group, isInFixed: boolean): boolean {
    if (isInFixed) return group.open.text !== "{";
    return this.directive.kind === "substitution" && this.directive.items.includes(group) && holdsFixedText(group);
  }

  private isSpaced(items: readonly Item[], index: number, isFixed: boolean): boolean {
    if (isFixed) return firstOf(items[index]!).space !== "";
    return !(this.directive.kind === "substitution" && items === this.directive.items) && isSpaced(items, index);
  }

  private isShort(element: readonly Item[]): boolean {
    return (
      element[0]!.kind !== "comment" && (this.flat(element)?.replace(/,$/, "").length ?? Infinity) <= SHORT_ELEMENT
    );
  }

  private fits(text: string, reserve: number): boolean {
    return this.column + widthOf(text, this.style) + reserve <= this.style.maxWidth;
  }

  private write(part: string | Gap): void {
    this.printed.push(part);
    this.column += typeof part === "string" ? widthOf(part, this.style) : part.width;
  }

  private newLine(indent: number, breaks = 1): void {
    this.printed.push({ ...NO_GAP, breaks, width: indent });
    this.indent = this.column = indent;
  }
}

/** Each with its comma. A comment between two elements is one too. */
function elementsOf({ items }: Group): Item[][] {
  const elements: Item[][] = [];
  let isEnded = true;
  for (const item of items) {
    if (isEnded) elements.push([]);
    elements.at(-1)!.push(item);
    isEnded = textOf(item) === "," || (isEnded && item.kind === "comment");
  }
  return elements;
}

function isTrailingComment(item: Item): boolean {
  return item.kind === "comment" && !item.space.includes("\n") && isLineComment(item);
}

function endsLine(previous: Item, next: Item): boolean {
  return (!isBracketed(previous) && isLineComment(previous)) || (next.kind === "comment" && next.space.includes("\n"));
}
