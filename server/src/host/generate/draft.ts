// Makes the text of a generated file from an expansion: the header, and the body as rustfmt lays it out.
import path from "node:path";
import { lineEndOf, once } from "../../../../shared/src/toolkit";
import { pace } from "../files/pace";
import { formatFragment, type FormattedFragment } from "../tools/fragments";
import { inputsWritten } from "../tools/run";
import { rustfmt } from "../tools/rustfmt";
import type { RustfmtSetup } from "../tools/rustfmt-setup";
import { contentDigest, tokenDigest } from "./digest";
import { Format, headerLine, splitHeader } from "./header";

export interface Layout {
  /** The expansion, formatted unless there is a `failure`. */
  body: string;
  failure?: Exclude<FormattedFragment, { text: string }>;
}

/** An output, before we know whether it will be written. Each part is made when it is first asked for. */
export class PendingOutput {
  constructor(
    readonly template: string,
    readonly expansion: string,
    readonly format: number,
    readonly setup: () => RustfmtSetup,
    readonly signal?: AbortSignal,
  ) {}

  readonly expansionDigest = once(() => pace(tokenDigest(this.expansion), this.signal));

  readonly contentDigest = once(async () => pace(contentDigest((await this.layout()).body), this.signal));

  readonly layout = once(async (): Promise<Layout> => {
    const formatting = formatFragment(this.expansion, this.setup(), this.signal);
    // The digest is made while rustfmt is at work, which it is once it has its input.
    await Promise.race([inputsWritten(), formatting]);
    if (this.format === Format.digests) await this.expansionDigest();
    const formatted = await formatting;
    return "text" in formatted ? { body: formatted.text } : { body: this.expansion, failure: formatted };
  });

  /** As `cargo fmt` would leave it. */
  async header(content = this.contentDigest): Promise<string> {
    const digests =
      this.format === Format.digests
        ? { expansion: await this.expansionDigest(), content: await content() }
        : undefined;
    const line = headerLine(path.basename(this.template), digests);
    if ((await this.layout()).failure || this.setup().settings.wrap_comments !== true) return line;
    const wrapped = await rustfmt(`${line}\n`, this.setup(), this.signal);
    return "text" in wrapped && splitHeader(wrapped.text).header ? wrapped.text.trim() : line;
  }

  /** `found` is the text that this is to replace. */
  async text(preamble: string, found?: string): Promise<string> {
    const { body } = await this.layout();
    const top = `${preamble}${await this.header()}\n`;
    const text = body.trim() === "" ? top : `${top}\n${body.trim()}\n`;
    const lineEnd = lineEndOf(found === undefined || this.setsLineEnds ? body : found);
    return lineEnd === "\n" ? text.replaceAll("\r\n", "\n") : text.replace(/\r?\n/g, lineEnd);
  }

  /** Line ends are git's and the editor's to choose, unless `rustfmt.toml` does. */
  get setsLineEnds(): boolean {
    return !/^auto$/i.test(String(this.setup().settings.newline_style ?? "auto"));
  }
}
