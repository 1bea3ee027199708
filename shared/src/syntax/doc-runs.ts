// Where a cell of `#doc` stands depends on all the comments of its item: a `///` line may have opened a fence or a table.
import { partsOfDocs } from "../cells/doc/slots";
import { unquote } from "../rust/strings";
import type { TokenList } from "../rust/token-list";
import type { Call, Node, Substitution } from "./tree";

/** The comments of one item. A string is one without cells. */
type Run = (Substitution | string)[];

export function noteDocParts(source: TokenList, { root, nodes, firstToken }: Call): void {
  if (!root || !nodes.some((node) => node.kind === "substitution" && node.form === "doc")) return;
  const { tokens } = source;
  const runs: Run[] = [[]];
  let attributeEnd = 0;
  let first = firstToken;
  while (tokens[first - 1]?.kind === "doc") first--;
  visit([root], read(first, tokens[firstToken]!.start, runs[0]!));

  for (const run of runs) {
    const parts = partsOfDocs(run.map((comment) => (typeof comment === "string" ? [comment] : comment.texts)));
    run.forEach((comment, index) => typeof comment !== "string" && (comment.docParts ??= parts[index]));
  }

  function start(run: Run): Run {
    return runs[runs.push(run) - 1]!;
  }

  function ended(run: Run): Run {
    return run.length === 0 ? run : start([]);
  }

  /** Returns the run that is open after `body`. */
  function visit(body: readonly Node[], run: Run): Run {
    for (const node of body) {
      if (node.kind === "text") run = read(source.indexBefore(node.span.start) + 1, node.span.end, run);
      else if (node.kind === "block") {
        // The `#else` follows what stands before the block, and not its body.
        if (node.otherwise) visit(node.otherwise.body.nodes, start([...run]));
        run = visit(node.body.nodes, run);
      } else if (node.form !== "doc") run = node.span.start < attributeEnd ? run : ended(run);
      // One without any text prints no line.
      else if (node.values.length > 0 || node.texts[0]!.trim() !== "") run.push(node);
    }
    return run;
  }

  function read(from: number, end: number, run: Run): Run {
    for (let index = from; (tokens[index]?.start ?? end) < end; index++) {
      const { kind, text, start } = tokens[index]!;
      if (start < attributeEnd) continue;
      if (kind === "doc") run.push(textOfComment(text));
      else if (text === "#" && source.textAt(index + 1) === "[") {
        attributeEnd = tokens[source.after(index + 1) - 1]!.end;
        const [name, , value] = tokens.slice(index + 2, index + 5);
        if (name?.text === "doc" && value?.kind === "string") run.push(unquote(value.text).value);
      } else run = ended(run);
    }
    return run;
  }
}

/** Less the space that `#doc` puts after its own slashes. */
function textOfComment(comment: string): string {
  return (comment[1] === "*" ? comment.slice(3, -2).replace(/^[ \t]*\*/gm, "") : comment.slice(3)).replace(/^ /gm, "");
}
