import type { TokenList } from "../rust/token-list";
import type { Call } from "../syntax/tree";
import { sourcesOf } from "../syntax/walk";
import { isOptionName, OPTIONS } from "../table/options";
import { join, type Span } from "../text/span";

/** What the option at `offset` does. It needs no table, since a wrong option is what often keeps one from being read. */
export function optionAt(
  call: Call,
  source: TokenList,
  offset: number,
): { span: Span; usage: string; about: string } | undefined {
  for (const [name, value] of sourcesOf(call).flatMap(({ optionSpans }) => Object.entries(optionSpans?.values ?? {}))) {
    const word = source.tokens[source.indexBefore(value.start) - 1]!;
    if (offset < word.start || offset >= word.end || !isOptionName(name)) continue;
    const { about, takes, example } = OPTIONS[name];
    return { span: join(word, word), usage: `${name} = ${example}`, about: `${about}. Takes ${takes}` };
  }
  return undefined;
}
