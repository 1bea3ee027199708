// Whether a generated file has the code that its template gives now, whatever its header claims.
import { isSameButForLayout, once } from "../../../../shared/src/toolkit";
import { pace } from "../files/pace";
import { formatFragment } from "../tools/fragments";
import { contentDigest } from "./digest";
import type { PendingOutput } from "./draft";

/** With one of these, rustfmt changes tokens or comments in ways that only it can repeat. */
const REWRITING_SETTINGS = [
  "condense_wildcard_suffixes",
  "float_literal_trailing_zero",
  "format_code_in_doc_comments",
  "format_strings",
  "hex_literal_case",
  "normalize_comments",
  "normalize_doc_attributes",
  "reorder_impl_items",
  "use_field_init_shorthand",
  "use_try_shorthand",
  "wrap_comments",
];

/** `undecided` says why rustfmt is needed to tell, and why it cannot be had. */
export type Comparison = "same" | "different" | { undecided: string };

/** The code below a header. The cheap questions come first, and each is asked once. */
export class Body {
  constructor(
    readonly text: string,
    private readonly pending: PendingOutput,
    private readonly mayRunRustfmt: boolean,
  ) {}

  readonly digest = once(() => pace(contentDigest(this.text), this.pending.signal));

  readonly hasSameTokens = once(() => isSameButForLayout(this.text, this.pending.expansion));

  readonly compare = once(async (): Promise<Comparison> => {
    const { pending } = this;
    if (this.hasSameTokens()) return "same";
    if ((await this.digest()) === (await pace(contentDigest(pending.expansion), pending.signal))) return "same";
    if (!this.mayRunRustfmt) return { undecided: "rustfmt is not run in a workspace that is not trusted" };

    const { settings } = pending.setup();
    const setting = REWRITING_SETTINGS.find((name) => /^(?!false$|preserve$)/i.test(String(settings[name] ?? false)));
    const { body, failure } = await pending.layout();
    if (failure)
      return setting && !failure.syntax
        ? { undecided: `rustfmt's \`${setting}\` rewrites code, and ${failure.fault}` }
        : "different";
    if ((await this.digest()) === (await pending.contentDigest())) return "same";
    const reformatted = setting ? await formatFragment(this.text, pending.setup(), pending.signal) : undefined;
    return reformatted && "text" in reformatted && isSameText(reformatted.text, body) ? "same" : "different";
  });
}

export function isSameText(a: string, b: string): boolean {
  return a.replaceAll("\r\n", "\n").trim() === b.replaceAll("\r\n", "\n").trim();
}
