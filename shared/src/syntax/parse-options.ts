import { replacing } from "../diagnostics/problem";
import { nearest, ticked } from "../diagnostics/wording";
import { isPlainString, type Token } from "../rust/lexer";
import { unquote } from "../rust/strings";
import { contradictionIn, isOptionName, OPTIONS, type OptionValue, type TableOptions } from "../table/options";
import type { Span } from "../text/span";
import type { Cursor } from "./cursor";
import type { Name } from "./tree";

export interface ReadOptions {
  options: TableOptions;
  /** `options(…)`, the value of each option in it, and each string of `header = […]`. */
  spans: { whole: Span; values: Partial<Record<keyof TableOptions, Span>>; headerNames?: Name[] };
}

/** Reads `name = value, …`. */
export function readOptions(cursor: Cursor, whole: Span): ReadOptions {
  const { call } = cursor.context;
  const read: ReadOptions = { options: {}, spans: { whole, values: {} } };
  const problemCount = call.problems.length;
  while (!cursor.atEnd && call.problems.length === problemCount) readOption(cursor, read);
  const contradiction = contradictionIn(read.options);
  if (contradiction) cursor.report("bad-option", read.spans.values[contradiction.name]!, contradiction.message);
  // With an option lost, the table might be read in the wrong way.
  call.isGarbled ||= call.problems.length > problemCount;
  return read;
}

function readOption(cursor: Cursor, { options, spans }: ReadOptions): void {
  const name = cursor.next();
  if (!isOptionName(name.text)) {
    const known = Object.keys(OPTIONS);
    const meant = nearest(name.text, known);
    const advice = meant ? `Did you mean \`${meant}\`?` : `The options are ${known.join(", ")}.`;
    const fixes = meant ? [replacing(name, meant, `Change to \`${meant}\``)] : [];
    return cursor.report("bad-option", name, `There is no option ${ticked(name.text)}. ${advice}`, fixes);
  }
  const option = OPTIONS[name.text];
  const token = cursor.take("=") && cursor.peek();
  const list = token && (name.text === "header" || name.text === "widths") ? cursor.enter("[") : undefined;
  const names = list && name.text === "header" ? readNames(list) : undefined;
  const items = list && name.text === "widths" ? readWidths(list) : names?.map(({ name }) => name);
  if (list && !items) return;
  const value = items ?? (token && valueOf(cursor.next()));
  if (!token || value === undefined || !option.accepts(value)) {
    const message = `\`${name.text}\` takes ${option.takes}, as in \`${name.text} = ${option.example}\`.`;
    return cursor.report("bad-option", token ? cursor.since(token) : cursor.here, message);
  }
  if (name.text in options) return cursor.report("bad-option", name, `\`${name.text}\` is given twice. Remove one.`);
  Object.assign(options, { [name.text]: value });
  spans.values[name.text] = cursor.since(token);
  if (names) spans.headerNames = names;
  if (!cursor.take(",") && !cursor.atEnd) cursor.expected("`,` before the next option");
}

/** A blank name leaves its column without one. */
function readNames(cursor: Cursor): Name[] | undefined {
  const names: Name[] = [];
  while (!cursor.atEnd) {
    const token = cursor.peek()!;
    const span = cursor.here;
    if (!isPlainString(token)) {
      const fixes =
        cursor.peek()!.kind === "word" ? [replacing(span, `"${cursor.peek()!.text}"`, "Put it in quotes")] : [];
      return cursor.report("bad-option", span, 'Expected the name of a column as a string, such as `"code"`.', fixes);
    }
    const name = unquote(cursor.next().text).value;
    if (name !== "" && names.some((other) => other.name === name))
      return cursor.report("bad-option", span, `The name ${ticked(name)} is given twice. Change one.`);
    names.push({ name, span });
    if (!cursor.take(",") && !cursor.atEnd) return cursor.expected("`,` before the next name");
  }
  return names;
}

function readWidths(cursor: Cursor): number[] | undefined {
  const widths: number[] = [];
  while (!cursor.atEnd) {
    const token = cursor.next();
    const width = valueOf(token);
    if (typeof width !== "number" || width === 0)
      return cursor.report("bad-option", token, "Expected a width in characters, from 1, such as `20`.");
    widths.push(width);
    if (!cursor.take(",") && !cursor.atEnd) return cursor.expected("`,` before the next width");
  }
  return widths;
}

function valueOf(token: Token): OptionValue | undefined {
  if (token.text === "true" || token.text === "false") return token.text === "true";
  if (/^\d[\d_]*$/.test(token.text)) return Number(token.text.replaceAll("_", ""));
  return token.kind === "char" || isPlainString(token) ? unquote(token.text).value : undefined;
}
