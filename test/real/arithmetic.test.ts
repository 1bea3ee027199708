// Expressions and formats, held to what rustc makes of the same text. `SEED` chooses other ones.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import path from "node:path";
import { test } from "node:test";
import { expand } from "../../shared/src/library";
import { sandbox } from "../support/cli";
import { dice } from "../support/dice";
import { needs } from "../support/prerequisites";

const SEED = Number(process.env.SEED ?? 1);

/** The lines that a program prints. */
function printedBy(t, program: string): string[] {
  const box = sandbox(t, { "a.rs": `#![allow(warnings)]\n${program}` });
  execFileSync("rustc", ["--edition=2021", "a.rs"], { cwd: box.root });
  return execFileSync(path.join(box.root, "a"), { encoding: "utf8" }).split("\n").slice(0, -1);
}

function ours(substitution: string, table: string): string {
  const { text, diagnostics } = expand(`csv_template! { "t.csv", options(delimiter = ","), { ${substitution} } }`, {
    readTable: () => table,
  });
  return (
    text ??
    diagnostics
      .filter(({ severity }) => severity === "error")
      .map(({ code }) => code)
      .join()
  );
}

/** An `i128` that tells an overflow, which we do not have, from what fails for us too. Its `/` rounds down. */
const CHECKED = `
  use std::{ops::*, panic::*};
  #[derive(Clone, Copy, PartialEq, PartialOrd)] struct N(i128);
  impl N { fn floor(self) -> N { self } }
  impl std::fmt::Display for N { fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result { self.0.fmt(f) } }
  fn need(holds: bool) { if !holds { panic_any("bad-value") } }
  fn fits(n: Option<i128>) -> N { N(n.unwrap_or_else(|| panic_any("overflow"))) }
  impl Neg for N { type Output = N; fn neg(self) -> N { fits(self.0.checked_neg()) } }
  macro_rules! operators { ($a:ident $b:ident $($name:ident $method:ident $body:expr;)*) => { $(
    impl $name for N { type Output = N; fn $method(self, other: N) -> N { let ($a, $b) = (self.0, other.0); fits($body) } }
  )* } }
  operators! { a b
    Add add a.checked_add(b); Sub sub a.checked_sub(b); Mul mul a.checked_mul(b);
    Div div { need(b != 0); a.checked_div(b).map(|q| q - (a % b != 0 && (a < 0) != (b < 0)) as i128) };
    Rem rem { need(b != 0); a.checked_rem(b) };
    BitAnd bitand Some(a & b); BitOr bitor Some(a | b); BitXor bitxor Some(a ^ b);
    Shl shl { need(b >= 0); (b < 127 && (a << b) >> b == a).then(|| a << b) };
    Shr shr { need(b >= 0); Some(a >> b.min(127)) };
  }
  fn show<T: ToString>(f: fn(N, N, N) -> T) {
    for (a, b, c) in ROWS {
      let result = catch_unwind(|| f(N(a), N(b), N(c)).to_string());
      println!("{}", result.unwrap_or_else(|error| error.downcast_ref::<&str>().unwrap().to_string()));
    }
  }`;

test("random expressions give what they give over i128", needs("rustc"), (t) => {
  const { below, pick, maybe, several, oneOf } = dice(SEED);
  // A literal stands in «…», since Rust needs it wrapped.
  const literal = () =>
    `«${pick(String(below(9)), String(1 + below(70)), "0xFF", "0b101", "1_000", "9007199254740993")}»`;
  const leaf = () => oneOf(literal, () => pick("a", "b", "c"));
  const operand = (depth) =>
    maybe(12, () => "-") +
    (depth === 0
      ? leaf()
      : oneOf(
          leaf,
          leaf,
          () => `(${number(depth - 1)})`,
          () => `(${operand(depth - 1)} / ${operand(depth - 1)}).floor()`,
          () => `(if ${truth(depth - 1)} { ${number(depth - 1)} } else { ${number(depth - 1)} })`,
        ));
  // A random number is hardly ever a shift that fits.
  const shift = (depth) => ` ${pick("<<", ">>")} ${below(5) > 0 ? pick("b", `«${below(40)}»`) : operand(depth)}`;
  const operation = (depth) => ` ${pick("+", "-", "*", "+", "-", "*", "%", "&", "|", "^")} ${operand(depth)}`;
  const number = (depth) => operand(depth) + several(0, 3, () => (below(7) > 0 ? operation : shift)(depth)).join("");
  const comparison = (depth) =>
    `${pick("a", "b", "c")} ${pick("+", "&", "*")} ${number(depth)} ${pick("==", "!=", "<", "<=", ">", ">=")} ${number(depth)}`;
  const term = (depth) =>
    oneOf(
      () => comparison(depth),
      () => comparison(depth),
      () => `!(${comparison(depth)})`,
    );
  const truth = (depth) => term(depth) + several(0, 2, () => ` ${pick("&&", "||")} ${term(depth)}`).join("");
  const expressions = several(500, 500, () =>
    oneOf(
      () => number(2),
      () => number(2),
      () => number(1),
      () => truth(1),
    ),
  );
  const rows = [
    [7n, 2n, 0n],
    [-13n, 5n, 3n],
    [2n ** 53n - 1n, 1n, -(2n ** 53n)],
    [2n ** 100n + 12345n, 9n, -(3n ** 50n)],
  ];

  const expected = printedBy(
    t,
    `${CHECKED}
    const ROWS: [(i128, i128, i128); ${rows.length}] = [${rows.map((row) => `(${row})`)}];
    fn main() { set_hook(Box::new(|_| {}));
      ${expressions.map((text) => `show(|a, b, c| ${text.replace(/«(.*?)»/g, "N($1)")});`).join("\n")} }`,
  );
  const cases = expressions.flatMap((text) => rows.map((row) => ({ text: text.replace(/[«»]/g, ""), row })));
  let compared = 0;
  cases.forEach(({ text, row }, index) => {
    // A literal alone keeps its spelling.
    if (expected[index] === "overflow" || /^[-(]*[\dxbF_]+\)*$|^\(*if/.test(text)) return;
    const wanted = expected[index] === "bad-value" ? expected[index] : `"${expected[index]}"`;
    assert.equal(ours(`#("{}", ${text})`, `a,b,c\n${row}\n`), wanted, `${text} for ${row}`);
    compared += Number(wanted !== "bad-value");
  });
  t.diagnostic(`${compared} of ${cases.length} cases gave a value`);
  assert.ok(compared > 800);
});

test("random formats give what format! gives", needs("rustc"), (t) => {
  const { below, pick, maybe } = dice(SEED);
  const padding = () => maybe(40, () => pick("", "", "*", "0", "é", ":") + pick("<", "^", ">"));
  const width = () => maybe(80, () => String(1 + below(24)));
  const flags = () => padding() + maybe(30, () => "+") + maybe(40, () => "#") + maybe(40, () => "0") + width();
  const integer = () => BigInt(below(1000)) << BigInt(pick(0, 0, 8, 60, 110));
  const cases = Array.from({ length: 1200 }, (_, index) => {
    const sign = pick("", "-");
    if (index % 4 === 0) return { format: flags() + pick("x", "X", "b", "o"), cell: `${integer()}`, type: "i128" };
    if (index % 4 === 1) return { format: flags(), cell: `${BigInt(sign + integer())}`, type: "i128" };
    // A float holds these exactly, and many are ties.
    if (index % 4 === 2)
      return { format: `${flags()}.${below(7)}`, cell: `${sign}${(1 + below(9999)) / 2 ** below(7)}`, type: "f64" };
    return { format: padding() + width(), cell: pick("a", "Größe", "🦀x", "two words") };
  });
  const inRust = ({ format, cell, type }) => `println!("\\"{:${format}}\\"", ${type ? cell + type : `"${cell}"`});`;
  const expected = printedBy(t, `fn main() { ${cases.map(inRust).join("\n")} }`);
  cases.forEach(({ format, cell, type }, index) =>
    assert.equal(
      ours(`#("{:${format}}", ${type ? "v + 0" : "v"})`, `v,w\n${cell},x\n`),
      expected[index],
      `${cell} under :${format}`,
    ),
  );
});

test("a quotient is the float that Rust's division gives", needs("rustc"), (t) => {
  const { below, pick } = dice(SEED);
  const checks = Array.from({ length: 600 }, () => {
    const [a, b, type] = [pick(1, -1) * below(2 ** 24), 1 + below(pick(20, 2 ** 24)), pick("f32", "f64")];
    return `println!("{}", ${ours(`#({a / b}_${type})`, `a,b\n${a},${b}\n`)} == ${a}${type} / ${b}${type});`;
  });
  const results = printedBy(t, `fn main() { ${checks.join("\n")} }`);
  assert.deepEqual(
    checks.filter((_, index) => results[index] !== "true"),
    [],
  );
});
