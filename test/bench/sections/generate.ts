// `generate` on one large table.
import assert from "node:assert/strict";
import { copyFileSync, rmSync, writeFileSync } from "node:fs";
import path from "node:path";
import { parseTemplate } from "../../../shared/src/syntax/parse-template";
import { crateExpansion, expand, generate, peakMegabytes, timed } from "../processes";
import { goalRow, inTurns, ratioRow } from "../report";
import type { Workload } from "../workload";

export function measure({ folder, template }: Workload) {
  // `full.rs` is the crate's source, so our outputs need other names.
  copyFileSync(path.join(folder, "full.csvt"), path.join(folder, "made.csvt"));
  copyFileSync(path.join(folder, "tenfold.csvt"), path.join(folder, "made_tenfold.csvt"));
  writeFileSync(path.join(folder, "skipped.csvt"), withRustfmtSkip(template));
  const reset = (name) => {
    for (const file of [`${name}.rs`, ".cache"]) rmSync(path.join(folder, file), { recursive: true, force: true });
  };
  const run = (says: RegExp, ...args) => {
    const { milliseconds, stderr } = generate(folder, ...args);
    assert.match(stderr, says);
    assert.doesNotMatch(stderr, /rustfmt/);
    return milliseconds;
  };
  const first = (name) => (reset(name), run(/^Generated/m, `${name}.csvt`));

  writeFileSync(path.join(folder, "made.txt"), expand(folder, "made.csvt").stdout);
  const time = inTurns(11, {
    first: () => first("made"),
    unchanged: () => run(/up to date/, "made.csvt"),
    check: () => run(/up to date/, "made.csvt", "--check"),
    skipped: () => first("skipped"),
    rustfmt: () => timed(folder, "sh", ["-c", "exec rustfmt --edition 2021 < made.rs"]).milliseconds,
    unformatted: () => timed(folder, "sh", ["-c", "exec rustfmt --edition 2021 < made.txt"]).milliseconds,
    crate: () => crateExpansion(folder, "dev").milliseconds,
  });
  goalRow("nothing changed, against `generate --check`", time.unchanged, time.check, 1.3);
  ratioRow("first run, against rustfmt alone on its output", time.first, time.rustfmt);
  // rustfmt looks for lost comments in each expression that it changes, and in its own output it changes none.
  ratioRow("rustfmt alone on the expansion, against the same", time.unformatted, time.rustfmt);
  ratioRow("first run with `#[rustfmt::skip]`, against without", time.skipped, time.first);
  goalRow("`generate --check`, against the crate as cargo builds it", time.check, time.crate, 0.33);

  const scale = inTurns(3, {
    rustc: () => crateExpansion(folder, "optimised").megabytes,
    first: () => (reset("made"), peakMegabytes(folder, "generate", "made.csvt")),
    check: () => peakMegabytes(folder, "generate", "made.csvt", "--check"),
    once: () => first("made"),
    tenfold: () => first("made_tenfold"),
  });
  goalRow("peak memory of a first run, without rustfmt's, against rustc's", scale.first, scale.rustc, 0.7, "MB");
  goalRow("peak memory of `generate --check`, against rustc's", scale.check, scale.rustc, 0.7, "MB");
  goalRow("first run on ten times the rows", scale.tenfold, scale.once, 11);
}

/** Puts the attribute on the first item in the body of the first call, which is taken to be the huge one. */
function withRustfmtSkip(template: string) {
  const [call] = parseTemplate(template, "crate").calls;
  const brace = template.indexOf("{", call.path.span.end);
  assert.ok(brace >= 0, "the first call needs a body in braces");
  return `${template.slice(0, brace + 1)}\n    #[rustfmt::skip]${template.slice(brace + 1)}`;
}
