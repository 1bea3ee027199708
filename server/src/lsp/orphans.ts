import { Lines } from "../../../shared/src/toolkit";
import { IgnoreFilter } from "../host/files/ignore-filter";
import { isInside, isTemplatePath, outputPathOf, realPath } from "../host/files/paths";
import { readStart } from "../host/files/read";
import { findOrphans, type Orphan, orphanOf } from "../host/generate/orphans";
import type { Publisher } from "./publisher";
import type { Workspace } from "./workspace";

const HEAD_BYTES = 2048;

/** Names the generated files whose template is gone. */
export class Orphans {
  private readonly shown = new Set<string>();

  constructor(
    private readonly workspace: Workspace,
    private readonly publisher: Publisher,
  ) {}

  /** At the start, and after folders have come or gone. */
  async search(folders: readonly string[]): Promise<void> {
    const { client, project } = this.workspace;
    const options = { staysInside: !client.isTrusted, mayRead: project.mayRead };
    const found = await Promise.all(folders.map((folder) => findOrphans(folder, options)));
    // Files may have changed during the search.
    for (const file of new Set([...this.shown, ...found.flat().map(({ output }) => output)])) await this.update(file);
  }

  isAnyShown(isAmong: (file: string) => boolean): boolean {
    return [...this.shown].some(isAmong);
  }

  /** After the Rust file `output`, or a template that it may name, has changed on disk. */
  async update(output: string): Promise<void> {
    const templates = [...(await this.workspace.index.uses()).keys()].filter(isTemplatePath);
    const found = this.orphanAt(output);
    // An output that is a link is written through, into a file with no template beside it.
    const isLinkedTo = (template: string): boolean =>
      this.workspace.project.mayRead(outputPathOf(template)) && realPath(outputPathOf(template)) === realPath(output);
    const orphan = found && !templates.some(isLinkedTo) ? found : undefined;
    const severity = orphan && this.workspace.project.severityOf(output, "output-orphaned");
    const owner = `orphan ${output}`;
    if (!orphan || !severity) {
      if (this.shown.delete(output)) this.publisher.show(owner, []);
      return;
    }
    const { lines, message } = orphan;
    const span = lines.lineSpan(0);
    this.shown.add(output);
    this.publisher.show(owner, [
      { file: output, lines, diagnostic: { code: "output-orphaned", severity, span, message } },
    ]);
  }

  private orphanAt(output: string): (Orphan & { lines: Lines }) | undefined {
    const { client, project, roots } = this.workspace;
    const isSearched = roots.some(
      (root) => isInside(root, output) && new IgnoreFilter(root, !client.isTrusted).reaches(output, false),
    );
    const text = isSearched && project.mayRead(output) ? readStart(output, HEAD_BYTES) : undefined;
    const orphan = text === undefined ? undefined : orphanOf(output, text);
    return orphan && { ...orphan, lines: new Lines(/^.*/.exec(text!)![0]) };
  }
}
