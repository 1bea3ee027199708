// Makes the text of a generated file from an expansion: the header, and the body as rustfmt lays it out.
import path from "node:path";
import { lineEndOf } from "../../../../shared/src/toolkit";
import { pace } from "../files/pace";
import { formatFragment, type FormattedFragment } from "../tools/fragments";
import { inputsWritten } from "../tools/run";
import { rustfmt } from "../tools/rustfmt";
import type { RustfmtSetup } from "../tools/rustfmt-setup";
import { contentDigest, tokenDigest } from "./digest";
import { headerLine, splitHeader } from "./header";

/** An output, before we know whether it will be written. */
export interface PendingOutput {
  /** The expansion, formatted unless there is a `failure`. */
  body: string;
  failure?: Exclude<FormattedFragment, { text: string }>;
  /** Of the expansion's tokens. */
  digest: string;
  /** As `cargo fmt` would leave it. */
  header(contentDigest: string): Promise<string>;
  text(): Promise<string>;
}

export async function draftOf(
  template: string,
  expansion: string,
  setup: RustfmtSetup,
  signal?: AbortSignal,
): Promise<PendingOutput> {
  const formatting = formatFragment(expansion, setup, signal);
  // The digest is made while rustfmt is at work, which it is once it has its input.
  await Promise.race([inputsWritten(), formatting]);
  const digest = await pace(tokenDigest(expansion), signal);
  const formatted = await formatting;
  const failure = "fault" in formatted ? formatted : undefined;
  const body = "text" in formatted ? formatted.text : expansion;
  const lineEnd = lineEndOf(body);

  const header = async (content: string): Promise<string> => {
    const line = headerLine(path.basename(template), digest, content);
    if (failure || setup.settings.wrap_comments !== true) return line;
    const wrapped = await rustfmt(`${line}\n`, setup, signal);
    return "text" in wrapped && splitHeader(wrapped.text).header
      ? wrapped.text.trim().replace(/\r?\n/g, lineEnd)
      : line;
  };
  const text = async (): Promise<string> => {
    const content = await pace(contentDigest(body), signal);
    const top = (await header(content)) + lineEnd;
    return body.trim() === "" ? top : top + lineEnd + body.trim() + lineEnd;
  };
  return { body, failure, digest, header, text };
}
