// Calls of methods and functions.
import { METHODS } from "../cells/methods";
import { FUNCTIONS } from "../cells/methods/functions";
import { Pattern } from "../cells/patterns";
import { replacing } from "../diagnostics/problem";
import { counted, nearest, ticked } from "../diagnostics/wording";
import { stringLiteral } from "../rust/strings";
import { at, join, type Span } from "../text/span";
import type { Cursor } from "./cursor";
import { RENAMED_METHODS, wayRound } from "./habits";
import { operationOf, takeName, type ValueParser } from "./operations";
import { parseName } from "./parse-column";
import type { Application, Name, Value } from "./tree";
import { aliasesOf, isOpen, outerSpanOf } from "./walk";

/** What Rust needs in such a place, and we do not. */
const NEEDLESS = /^(?:iter|into_iter|collect|to_string|to_owned|as_str|clone|parse|unwrap)$/;

/** From the name on. `first` is where the value before the dot starts. */
export function parseApplication(
  cursor: Cursor,
  parser: ValueParser,
  first: Span,
  receiver?: Value,
): Application | undefined {
  if (cursor.peek()?.kind !== "word") return cursor.expected("a method, such as `trim()`");
  const method = takeName(cursor);
  const { name } = method;
  if (NEEDLESS.test(name)) skipTypeArguments(cursor);
  const inside = cursor.enter("(");
  cursor.shapingOnly(cursor.since(first), receiver ? "A method" : "A function");
  const [methods, functions] = [METHODS.get(name), Object.hasOwn(FUNCTIONS, name) ? [FUNCTIONS[name]!] : undefined];
  const meanings = receiver ? methods : functions;
  const [known] = meanings ?? methods ?? functions ?? [];
  const isQualifier = receiver?.kind === "column" && !inside && !methods;
  // `a.max(b)` and `list.count()` are Rust's methods, not our functions of those names.
  const isOfRust = receiver && !methods && (wayRound(name) ?? RENAMED_METHODS.get(name)) !== undefined;
  if (!known || isQualifier || isOfRust) return unknownMethod(cursor, method, receiver, inside !== undefined);
  const { parameters } = known;
  const usage = `\`${methods?.includes(known) ? "value." : ""}${name}(${parameters.join(", ").replace("?", "")})\``;
  const fixes = !inside && parameters.length === 0 ? [replacing(at(method.span.end), "()", "Add `()`")] : [];
  if (!inside || !meanings) return cursor.report("syntax", method.span, `Write ${usage}.`, fixes);
  const closure = parameters[0]?.startsWith("|") ? parseClosure(inside, parser, usage) : { body: parser.list(inside) };
  const given = closure?.body;
  if (!given) return undefined;
  const fewest = parameters.filter((parameter) => !parameter.endsWith("?")).length;
  if (given.length === 2 && /^(?:min|max)$/.test(name))
    return cursor.report("syntax", inside.span, `\`${name}\` takes 1 argument. ${wayRound(name)}.`);
  if (given.length < fewest || given.length > parameters.length)
    return cursor.report(
      "syntax",
      inside.span,
      `\`${name}\` takes ${counted(parameters.length, "argument")}: ${usage}.`,
    );
  if (parameters[0] === "pattern" && !isSoundPattern(cursor, given, parameters[1])) return undefined;
  if (!receiver && given.some(isOpen)) {
    const message = `\`${name}\` looks at other rows, so its argument cannot use the parameter of a closure.`;
    return cursor.report("syntax", inside.span, message);
  }
  const operation = operationOf(cursor, first, method, meanings, receiver ? [receiver, ...given] : given);
  return { kind: "application", form: receiver ? "method" : "function", parameter: closure.parameter, ...operation };
}

/** `::<u32>` */
function skipTypeArguments(cursor: Cursor): void {
  if (!cursor.source.spells(cursor.index, "::<") || !cursor.seesLater("(")) return;
  while (!cursor.sees("(")) cursor.next();
}

/** `|x| x + 1`, as the one argument. */
function parseClosure(
  cursor: Cursor,
  parser: ValueParser,
  usage: string,
): { parameter?: Name; body?: Value[] } | undefined {
  if (!cursor.take("|")) return cursor.expected(`a closure, as in ${usage}`);
  const parameter = cursor.sees("_") ? takeName(cursor) : parseName(cursor, `a name for each item, as in ${usage}`);
  if (!parameter) return undefined;
  if (!cursor.take("|")) return cursor.expected("`|` after the name");
  const { context } = cursor;
  const outer = context.parameters;
  context.parameters = [...outer, parameter];
  const body = parser.list(cursor);
  context.parameters = outer;
  return { parameter, body };
}

function unknownMethod(
  cursor: Cursor,
  { name, span }: Name,
  receiver: Value | undefined,
  isCalled: boolean,
): undefined {
  if (receiver?.kind === "column" && !isCalled) {
    // It was meant as the name of a join, not of a column.
    cursor.context.call.columns.pop();
    const aliases = aliasesOf(cursor.context.call).map((alias) => alias.name);
    const alias = nearest(receiver.name, aliases);
    const whole = join(receiver.span, span);
    const header = `{${stringLiteral(cursor.textOf(whole))}}`;
    const advice = alias ? `Did you mean \`${alias}\`?` : `For a header with a dot, write \`${header}\`.`;
    const fixes = [replacing(alias ? receiver.span : whole, alias ?? header, `Change to \`${alias ?? header}\``)];
    return cursor.report("syntax", whole, `No join before this is named ${ticked(receiver.name)}. ${advice}`, fixes);
  }
  const names = receiver ? [...METHODS.keys()] : Object.keys(FUNCTIONS);
  if (!receiver && name === "format") {
    const fix = replacing(at(span.end), "!", "Add `!`");
    return cursor.report("syntax", span, "`format!` is a macro, as in Rust.", [fix]);
  }
  if (receiver && NEEDLESS.test(name)) {
    const message = `There is no method ${ticked(name)}, and none is needed: a list has its methods itself, and a text is read as a number where one is wanted.`;
    const call = { start: outerSpanOf(receiver).end, end: cursor.since(span).end };
    return cursor.report("syntax", span, message, [replacing(call, "", "Remove it")]);
  }
  const way = wayRound(name);
  const similar = names.filter((other) => other[0] === name[0] || other.length > 3);
  const meant = way ? undefined : ((receiver && RENAMED_METHODS.get(name)) ?? nearest(name, similar));
  const advice = meant ? `Did you mean \`${meant}\`?` : `${way ?? `There are ${names.map(ticked).join(", ")}`}.`;
  const fixes = meant ? [replacing(span, meant, `Change to \`${meant}\``)] : [];
  return cursor.report(
    "syntax",
    span,
    `There is no ${receiver ? "method" : "function"} ${ticked(name)}. ${advice}`,
    fixes,
  );
}

function isSoundPattern(cursor: Cursor, [source, second]: readonly Value[], secondName = ""): boolean {
  const pattern = source!.kind === "constant" ? Pattern.of(source!.text) : 'it must be written out, as in `r"\\d+"`';
  if (typeof pattern === "string")
    return cursor.report("syntax", source!.span, `This is no pattern: ${pattern}.`) ?? false;
  if (second?.kind !== "constant") return true;
  if (secondName.startsWith("group")) {
    const message = `The pattern has no group ${ticked(second.text)}. Groups count from 1, and 0 is the whole match.`;
    return pattern.hasGroup(second.text) || (cursor.report("syntax", second.span, message) ?? false);
  }
  const unknown = pattern.unknownGroupIn(second.text);
  if (unknown === undefined) return true;
  const [, number, rest] = /^\$(\d+)(\D.*)$/.exec(unknown) ?? [];
  const advice =
    number && pattern.hasGroup(number)
      ? `For group ${number} before ${ticked(rest!)}, write ${ticked(`\${${number}}${rest}`)}`
      : "Groups count from 1. For a dollar sign, write `$$`";
  const message = `The pattern has no group for ${ticked(unknown)}. ${advice}.`;
  return cursor.report("syntax", second.span, message) ?? false;
}
