// `///` lines. The fixed text is the author's Markdown; a cell stays text, whatever it holds.

/** Stands for a cell while the fixed text is taken apart. */
const CELL = "\udfff";
const CODE_SPAN = /(?<![`\\])(`+)(?!`)(.+?)(?<!`)\1(?!`)/g;
/** Before the text of a list item, a quote, a heading or a row of a table. */
const MARKERS = /^(?:\s*(?:[-+*>|]|#+|\d+[.)]))*\s*/;
/** rustc refuses characters that turn the direction of a comment, and others would not be seen. */
const UNSEEN = /(?!\n)[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/** Markup; an `_` outside a word; what would make an entity, a link, a dash or an ellipsis. */
const ACTIVE = /[\\`*[\]<>~|]|(?<![\p{L}\d])_|_(?![\p{L}\d])|&(?=[#\w]|$)|:(?=\/|$)|(?<=-)-|(?<=\.)\./gu;

export function docComment(texts: readonly string[], cells: readonly string[]): string {
  const waiting = cells.map((cell) => cell.replace(/\r\n?/g, "\n").replaceAll("\t", " "));
  let isInFence = false;
  const lines = texts
    .join(CELL)
    .split(/\r?\n/)
    .flatMap((line) => {
      if (/^\s*(?:```|~~~)/.test(line)) isInFence = !isInFence;
      const filled = isInFence ? line.replaceAll(CELL, () => inFence(waiting.shift()!)) : fill(line, waiting);
      return filled.split("\n").map((part) => part.trimEnd());
    });
  // clippy warns of a comment that says nothing.
  const first = lines.findIndex((line) => line !== "");
  const said = first < 0 ? [] : lines.slice(first, lines.findLastIndex((line) => line !== "") + 1);
  return said.map((line) => `/// ${line}`.trimEnd()).join("\n");
}

/** Takes the cells of `line` from the start of `waiting`. */
function fill(line: string, waiting: string[]): string {
  // A second line would fall out of a list item or the like.
  const isMarked = MARKERS.exec(line)![0].trim() !== "";
  let result = "";
  let done = 0;
  const addProse = (prose: string): void => {
    prose.split(CELL).forEach((text, index) => {
      if (index > 0) {
        const cell = waiting.shift()!;
        const lastLine = result.slice(result.lastIndexOf("\n") + 1);
        result += inProse(isMarked ? cell.replace(/\s*\n\s*/g, " ") : cell, MARKERS.exec(lastLine)![0] === lastLine);
      }
      result += text;
    });
  };
  for (const { 0: whole, 2: content, index } of line.matchAll(CODE_SPAN)) {
    addProse(line.slice(done, index));
    result += codeSpan(content!.replaceAll(CELL, () => inCode(waiting.shift()!)));
    done = index + whole.length;
  }
  addProse(line.slice(done));
  return result;
}

function inProse(cell: string, startsLine: boolean): string {
  return cell
    .split("\n")
    .map((line, index) => {
      const escaped = line
        .replace(ACTIVE, "\\$&")
        .replace(UNSEEN, (unseen) => `&#x${unseen.charCodeAt(0).toString(16)};`);
      if (index === 0 && !startsLine) return escaped;
      return escaped.trimStart().replace(/^[-+#=%]|(?<=^\d+)[.)](?!\S)/, "\\$&");
    })
    .join("\n");
}

/** Code knows no escapes. */
function inCode(cell: string): string {
  return cell.replace(/\s*\n\s*/g, " ").replace(UNSEEN, (unseen) => `\\u{${unseen.charCodeAt(0).toString(16)}}`);
}

/** An invisible character keeps it from closing the fence. */
function inFence(cell: string): string {
  return inCode(cell).replace(/^\s*(?=```|~~~)/, "\u2060");
}

function codeSpan(content: string): string {
  if (content.trim() === "") return "";
  const fence = "`".repeat(1 + Math.max(0, ...(content.match(/`+/g) ?? []).map((run) => run.length)));
  const space = /^`|`$/.test(content) ? " " : "";
  return fence + space + content + space + fence;
}
