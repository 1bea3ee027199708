// The compiler's errors in the user's own files. A changed cell can break those, and no save of theirs would show it.
import path from "node:path";
import { Lines } from "../../../../shared/src/toolkit";
import { isInside } from "../../host/files/paths";
import type { PlacedDiagnostic } from "../../service/cell-diagnostics";
import { movedDiagnostics, moverTo } from "../../service/changes";
import type { Publisher } from "../editor/publisher";
import type { Workspace } from "../editor/workspace";

export interface RustError {
  file: string;
  text: string;
}

/** What the last generation in a Cargo workspace may have broken. */
interface Aftermath {
  templates: Set<string>;
  /** The errors that were there before it. */
  known: Set<string>;
  blamed: Set<string>;
  /** Once the user has saved a Rust file, a new error may be their own. */
  isOver: boolean;
}

/** All of these are by the folder of a Cargo workspace. */
export class HandWrittenErrors {
  private readonly errors = new Map<string, readonly RustError[]>();
  private readonly aftermaths = new Map<string, Aftermath>();
  private readonly shown = new Map<string, readonly (RustError & PlacedDiagnostic)[]>();

  constructor(
    private readonly workspace: Workspace,
    private readonly publisher: Publisher,
    /** Whether the editor's rust-analyzer shows it now. */
    private readonly isRelayed: (error: RustError) => boolean,
  ) {}

  generated(root: string, templates: readonly string[]): void {
    const before = this.aftermaths.get(root);
    const standing = (this.errors.get(root) ?? []).map(keyOf);
    const blamed = new Set(standing.filter((key) => before?.blamed.has(key)));
    // A run that a newer one has ended has not said its word on the earlier templates.
    const earlier = before && (blamed.size > 0 || !before.isOver) ? before.templates : [];
    const known = new Set(standing);
    this.aftermaths.set(root, { templates: new Set([...earlier, ...templates]), known, blamed, isOver: false });
  }

  saved(file: string): void {
    for (const [root, aftermath] of this.aftermaths) aftermath.isOver ||= isInside(root, file);
  }

  /** Whether an output was written since the last Rust file was saved. */
  isAfterGeneration(root: string): boolean {
    return this.aftermaths.get(root)?.isOver === false;
  }

  found(root: string, errors: readonly RustError[]): void {
    this.errors.set(root, errors);
    const aftermath = this.aftermaths.get(root);
    if (!aftermath || aftermath.isOver) return;
    for (const key of errors.map(keyOf)) if (!aftermath.known.has(key)) aftermath.blamed.add(key);
  }

  /** An error that came with the new output of `template`, and still stands. */
  brokenBy(root: string, template: string): string | undefined {
    const { templates, blamed } = this.aftermaths.get(root) ?? {};
    const error = templates?.has(template) ? this.errors.get(root)?.find((one) => blamed!.has(keyOf(one))) : undefined;
    return error && `${path.basename(error.file)}: ${error.text}`;
  }

  isShowing(root: string): boolean {
    return this.shown.has(root);
  }

  show(root: string, diagnostics: readonly (RustError & PlacedDiagnostic)[]): void {
    if (diagnostics.length > 0) this.shown.set(root, diagnostics);
    else this.shown.delete(root);
    const move = moverTo((file) => {
      const text = this.workspace.documents.unsavedText(file);
      return text === undefined ? undefined : new Lines(text);
    });
    const onlyOurs = diagnostics.filter((error) => !this.isRelayed(error));
    this.publisher.show(`cargo in ${root}`, movedDiagnostics(onlyOurs, move));
  }

  /** After an edit of `file`, or news of it from the editor's rust-analyzer. */
  showAgain(file: string): void {
    for (const [root, diagnostics] of this.shown)
      if (diagnostics.some((diagnostic) => diagnostic.file === file)) this.show(root, diagnostics);
  }
}

/** Without its line, which edits move. */
function keyOf({ file, text }: RustError): string {
  return `${file}\n${text}`;
}
