// Random templates in the grammar of release 4ac2fa0, with names and headers that later forms could take for their own.
import { createHash } from "node:crypto";
import { lex } from "../../shared/src/rust/lexer";
import { dice } from "../support/dice";

const TABLES = {
  "t.csv": `name,kind,n,if,list,format,a-b,n:x,tags,flag
alpha,big cat,7,1,x,0x1F,1.5,p,a;b,true
beta,dog,008,2,y,2,-3,q,,no
gamma,dog,12,,x,7,2.50,r,b; c;;a,Yes
delta,big cat,7,1,,10,0,s,c,0
`,
  "s.csv": "kind;n;price\ndog;7;1,5\nbig cat;12;2,25\ndog;8;3\n",
};

export interface OldCase {
  source: string;
  dialect: "crate" | "standalone";
}

export function oldCases(seed: number, count: number): OldCase[] {
  const { below, pick, maybe, several, oneOf } = dice(seed);
  let [names, isCrate] = [[] as string[], false];
  const word = () => pick("name", "kind", "n", "n", "list", "format", "tags", ...(isCrate ? [] : ["if"]), ...names);
  const column = () => (isCrate || below(6) > 0 ? word() : pick('{"a-b"}', "{2}", '{"n:x"}', "{0}"));
  const string = () => pick('"dog"', '"a"', '""', '"7"', '"x"', '";"', '"big cat"');
  const literal = () => oneOf(string, () => pick("7", "8", "1", "-3", "2.5", "0x1F", "true", "12"));
  const method = () =>
    oneOf(
      () => pick("trim()", "to_uppercase()", "to_snake_case()", 'replace_regex(r"[aeiou]", "_")', 'capture(r".*")'),
      () => `${pick("before", "after", "trim_start_matches")}(${string()})`,
      () => `replace(${string()}, ${oneOf(string, column)})`,
      () => `or(${oneOf(literal, column)})`,
    );
  const ofGroup = () =>
    pick("count()", `count(${column()})`, `${pick("min", "max", "sum")}(${pick("n", "if", '{"a-b"}')})`, "file()");
  const arms = () =>
    several(1, 2, () => `${several(1, 2, literal).join(" | ")} => ${oneOf(literal, column)}`).join(", ");
  const chained = (start: string) => start + several(0, 2, () => `.${method()}`).join("");
  const value = () =>
    isCrate
      ? column()
      : oneOf(
          column,
          column,
          () => chained(column()),
          ofGroup,
          () => "format.from_hex()",
          () => `match ${column()} { ${arms()}, _ => ${column()} }`,
        );
  const operator = () => (isCrate ? pick("==", "!=") : pick("==", "!=", "!=", "==", "<", ">="));
  const comparison = () =>
    oneOf(
      () => `${value()} ${operator()} ${literal()}`,
      () => `${column()} ${operator()} ${literal()}`,
      () => `${literal()} ${operator()} ${column()}`,
      ...(isCrate
        ? []
        : [
            () => `${value()} ${operator()} ${value()}`,
            () =>
              maybe(40, () => "!") +
              oneOf(
                () => `${column()}.${pick("contains", "starts_with")}(${string()})`,
                () => "flag.to_bool()",
                () => `(${condition()})`,
              ),
          ]),
    );
  const condition = () =>
    comparison() +
    maybe(35, () => ` ${pick("&&", "||")} ${comparison()}` + maybe(30, () => ` ${pick("&&", "||")} ${comparison()}`));
  const printed = () =>
    isCrate
      ? column()
      : oneOf(
          value,
          value,
          () => chained(pick("1", '"a-b"', "0", '"n:x"')),
          () => "index()",
        );
  const substitution = () =>
    oneOf(
      () => `#("<{${word()}}>")`,
      () => `#${pick("ident", "CONST", "Type")}(${pick("", "x_")}{${printed()}})`,
      () => `#({${printed()}})`,
      () => `#({n}${pick("_u8", "_f32")})`,
      ...(isCrate
        ? []
        : [
            () => `#("{} {${pick("n:x", "a-b", "1", "if")}}", ${value()})`,
            () => `#option(${pick('"{list}"', "{if}_i8", `"{}", ${value()}`)})`,
            () =>
              pick(
                '#doc("{name}")',
                '#("{:x}", {n})',
                "#({n} - {format})",
                "#{n}_u16",
                '#(b"{name}")',
                '#({"a-b"}_f64.abs())',
              ),
          ]),
    );
  const order = () =>
    isCrate
      ? ""
      : maybe(35, () =>
          oneOf(
            () => "in_file_order",
            () => `order_by(${several(1, 2, () => value() + pick("", " desc"))})`,
          ),
        );
  const body = (depth) =>
    `{ ${several(1, 3, () => (depth > 0 && below(5) < 2 ? block(depth - 1) : `${substitution()},`)).join(" ")} }`;
  const items = (depth) => {
    const list = `${pick("tags", "kind")}.${pick('split(";")', "split_whitespace()")}`;
    const outer = names;
    names = [...names, pick("item", "item", "tags", "kind")];
    const text = `#items(${names.at(-1)} in ${list}) ${body(depth)}`;
    names = outer;
    return text + maybe(30, () => " #else { none }");
  };
  const repeating = (depth) =>
    `#${isCrate ? "each" : pick("each", "rows")}${maybe(45, () => `(${condition()})`)} ${order()} ${body(depth)}`;
  const block = (depth) =>
    oneOf(
      () => repeating(depth) + maybe(25, () => ` #else ${body(0)}`),
      () => `#find(${condition()}) ${pick("{ yes }", body(depth))} #else ${body(0)}`,
      () => `#having(${condition()}) {}`,
      () => (isCrate ? repeating(depth) : items(depth)),
    );
  const named = (text: string, ...added: string[]) => ((names = [...names, ...added]), text);
  const step = (index: number) =>
    oneOf(
      () => named(`compute(c${index} = ${value()})`, `c${index}`),
      () => `filter(${condition()})`,
      () => `unique_by(${value()})`,
      () => named(`unnest(u${index} in tags.split(";"))`, `u${index}`),
      () => named(`pivot(2..4, k${index}, v${index})`, `k${index}`, `v${index}`),
      () =>
        named(
          `left_join(j${index} = "s.csv", options(delimiter = ";"), ${pick("kind == J.kind", "n == J.n", "n <= J.n && kind == J.kind", "J.price < n").replaceAll("J", `j${index}`)})`,
          `j${index}.price`,
          `j${index}.n`,
        ),
    );
  return Array.from({ length: count }, (): OldCase => {
    [names, isCrate] = [[], below(6) === 0];
    const steps = Array.from({ length: isCrate ? 0 : below(3) }, (_, index) => `${step(index)}, `).join("");
    return { source: `csv_template! { "t.csv", ${steps}${repeating(2)} }`, dialect: isCrate ? "crate" : "standalone" };
  });
}

/** The tokens that `expand`, of any release, gives. Nothing for an error. */
export function tokensOf(expand, { source, dialect }: OldCase): string | undefined {
  const { text } = expand(source, { readTable: (path) => TABLES[path], dialect });
  return text === undefined
    ? undefined
    : lex(text)
        .map((token) => token.text)
        .join(" ");
}

export function digestOf(tokens: string | undefined): string {
  return tokens === undefined ? "" : createHash("sha256").update(tokens).digest("hex").slice(0, 6);
}
