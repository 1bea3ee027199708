// `#comment(…)`: one `//` comment, which no cell can end.

/** rustc refuses these in a comment, since they can make code look like something else. */
const TEXT_DIRECTION = /[\u202a-\u202e\u2066-\u2069]/g;
/** Editors break a line at some of these, even where Rust does not. */
const BREAKS = /[\p{Cc}\u2028\u2029]+/gu;

export function lineComment(text: string): string {
  const line = text
    .replace(BREAKS, " ")
    .replace(TEXT_DIRECTION, (mark) => `\\u{${mark.charCodeAt(0).toString(16)}}`)
    .trimEnd();
  return line === "" ? "" : `// ${line}`;
}
