// Follows a Rust name through a project. A word in a block is printed once for each group, and may mean another item
// each time, so rust-analyzer is asked about every repetition that its answers so far do not have.
import type { CancellationToken, Range } from "vscode-languageserver";
import type { Place } from "../../../../shared/src/engine";
import { workspaceRootOf } from "../../host/rust/packages";
import { keyOfMention, type Mention } from "../../service/mentions";
import type { Move } from "../../service/moves";
import type { Analyzers } from "../analyzers";
import type { Workspace } from "../editor/workspace";
import { RustProject, RustView, type Spot } from "./rust-project";

/** A place in one of rust-analyzer's answers. */
export interface Found {
  uri: string;
  range: Range;
  /** What a rename puts there. */
  newText?: string;
  /** The files that it moves. */
  moves?: Move[];
  isDeclaration?: boolean;
}

export interface Hit extends Found, Spot {
  mention: Mention;
  view: RustView;
}

export interface Question {
  /** Without `r#`. */
  name: string;
  /** For a rename. Since it changes a word in all its repetitions, each word that it finds is followed in turn. */
  newName?: string;
  seeds: readonly Mention[];
  ask(view: RustView, spot: Spot): Promise<Found[]>;
}

/** The projects that one request concerns. */
export class RustSearch {
  private readonly projects = new Map<string | undefined, RustProject | undefined>();

  constructor(
    readonly workspace: Workspace,
    readonly analyzers: Analyzers,
    private readonly token: CancellationToken,
  ) {}

  /** Nothing if no rust-analyzer serves `file`. */
  async projectOf(file: string): Promise<RustProject | undefined> {
    const root = workspaceRootOf(file);
    if (!this.projects.has(root)) {
      const session = await this.analyzers.sessionFor(file);
      this.projects.set(root, session && (await RustProject.around(file, this.workspace, session, this.token)));
    }
    return this.projects.get(root);
  }
}

export async function follow(project: RustProject, question: Question): Promise<Hit[]> {
  const { name, newName, seeds } = question;
  const viewAt = (focus?: Place): RustView => new RustView(project, newName ? [name, newName] : [name], focus);
  const view = viewAt(seeds.find((seed) => "written" in seed)?.written);
  const hits = await hitsIn(view, seeds, question);
  if (await project.addTemplatesOf(hits.map(({ file }) => file))) return follow(project, question);

  // A body that no row reaches is drafted by itself. Its word is the same name if the two answers share a place.
  const known = new Set(hits.map(({ mention }) => keyOfMention(mention)));
  for (const drafted of known.size > 0 ? view.drafts.values() : []) {
    for (const written of drafted.leftOut(name)) {
      if (known.has(keyOfMention({ written })) || !drafted.template.draftAt(written.span.start)) continue;
      const other = viewAt(written);
      const first = await question.ask(other, other.spotsOf({ written })[0]!).catch(() => []);
      if (!hitsOf(other, first, name).some(({ mention }) => known.has(keyOfMention(mention)))) continue;
      for (const hit of await hitsIn(other, [{ written }], question)) {
        known.add(keyOfMention(hit.mention));
        hits.push(hit);
      }
    }
  }
  return hits;
}

async function hitsIn(view: RustView, seeds: readonly Mention[], question: Question): Promise<Hit[]> {
  const hits: Hit[] = [];
  const keyOf = ({ file, offset }: Spot): string => `${offset} ${file}`;
  const answered = new Set<string>();
  const mentions = new Map(seeds.map((seed) => [keyOfMention(seed), seed]));
  for (const mention of mentions.values()) {
    for (const spot of view.spotsOf(mention)) {
      if (answered.has(keyOf(spot))) continue;
      for (const hit of hitsOf(view, await question.ask(view, spot), question.name)) {
        hits.push(hit);
        // In `Point { x }` a field and a variable share a word, and one answer only adds to it.
        if (hit.range.start.character === hit.range.end.character) continue;
        answered.add(keyOf(hit));
        if (question.newName && "written" in hit.mention) mentions.set(keyOfMention(hit.mention), hit.mention);
      }
    }
  }
  return hits;
}

function hitsOf(view: RustView, found: readonly Found[], name: string): Hit[] {
  const files = new Map<string, string>();
  return found.flatMap((one) => {
    if (!files.has(one.uri)) files.set(one.uri, view.project.workspace.documents.fileOf(one.uri));
    const file = files.get(one.uri)!;
    const span = view.spanOf(file, one.range);
    const mention = view.mentionAt(file, span, name);
    return mention ? [{ ...one, file, offset: span.start, mention, view }] : [];
  });
}
