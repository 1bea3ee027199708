// The open documents. They go by their paths, since clients spell one file's URI in several ways.
import { isUtf8 } from "node:buffer";
import path from "node:path";
import type { DidChangeTextDocumentParams, TextDocumentItem } from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { URI } from "vscode-uri";
import { decodedText } from "../../../../shared/src/engine";
import { isSameButForLineEnds } from "../../../../shared/src/toolkit";
import { canonical, isRustPath, isTemplatePath } from "../../host/files/paths";
import { readRegularFile, stampOf } from "../../host/files/read";
import type { OpenFile } from "../../service/snapshot";

export interface OpenDocument {
  content: TextDocument;
  /** It may differ from what is saved. LSP does not say whether a document is dirty, so this is inferred. */
  mayBeModified?: boolean;
  /** Whether it differed from the file when last compared, and the file's stamp at that time. */
  known?: { key: string; isModified: boolean };
}

export class Documents {
  private readonly byFile = new Map<string, OpenDocument>();

  constructor(
    private readonly scratchFolder: () => string,
    private readonly mayRead: (file: string) => boolean,
  ) {}

  /** A document that is on no disk gets a path in the workspace, so that it can use the tables there. */
  fileOf(uri: string): string {
    const parsed = URI.parse(uri);
    if (parsed.scheme === "file") return canonical(parsed.fsPath);
    return canonical(
      path.join(this.scratchFolder(), `${encodeURIComponent(uri)}${isRustPath(parsed.path) ? "" : ".csvt"}`),
    );
  }

  /** As the client spells it, if the file is open. */
  uriOf(file: string): string {
    return this.byFile.get(file)?.content.uri ?? URI.file(file).toString();
  }

  get(file: string): OpenDocument | undefined {
    return this.byFile.get(file);
  }

  files(): string[] {
    return [...this.byFile.keys()];
  }

  open({ uri, languageId, version, text }: TextDocumentItem): string {
    const file = this.fileOf(uri);
    const document: OpenDocument = { content: TextDocument.create(uri, languageId, version, text) };
    // An editor may restore unsaved edits on opening. Wrong decoding, unlike an edit, leaves ASCII alone.
    if (!isTemplatePath(file)) {
      const saved = this.savedBytes(file);
      document.mayBeModified = !saved || (!saved.includes(0) && asciiOf(saved.toString("latin1")) !== asciiOf(text));
    } else document.mayBeModified = true;
    this.byFile.set(file, document);
    return file;
  }

  change({ textDocument, contentChanges }: DidChangeTextDocumentParams): string {
    const file = this.fileOf(textDocument.uri);
    const document = this.byFile.get(file);
    if (document && contentChanges.length > 0) {
      TextDocument.update(document.content, contentChanges, textDocument.version);
      Object.assign(document, { mayBeModified: true, known: undefined });
    }
    return file;
  }

  save(uri: string): string {
    const file = this.fileOf(uri);
    const document = this.byFile.get(file);
    if (document) document.mayBeModified = false;
    return file;
  }

  close(uri: string): string {
    const file = this.fileOf(uri);
    this.byFile.delete(file);
    return file;
  }

  /** The editor's text, if it has edits that are not saved. Otherwise the disk knows better, since the editor may have decoded it wrongly. */
  unsavedText(file: string): string | undefined {
    const document = this.byFile.get(file);
    if (!document?.mayBeModified) return undefined;
    const text = document.content.getText();
    const key = stampOf(file);
    if (document.known?.key !== key) document.known = { key, isModified: !isViewOf(text, file, this.savedBytes(file)) };
    // After an undo or a reload it is clean again, whatever happens to the file later.
    document.mayBeModified = document.known.isModified;
    return document.mayBeModified ? text : undefined;
  }

  opened(file: string): OpenFile | undefined {
    const text = this.byFile.get(file)?.content.getText();
    if (text === undefined) return undefined;
    return { text, isModified: this.unsavedText(file) !== undefined, savedBytes: () => this.savedBytes(file) };
  }

  private savedBytes(file: string): Buffer | undefined {
    try {
      return this.mayRead(file) ? readRegularFile(file) : undefined;
    } catch {
      return undefined;
    }
  }
}

function asciiOf(text: string): string {
  return text.replace(/[^\t -~]+/g, "");
}

/** Whether an editor could show `text` for the file as it is saved. */
function isViewOf(text: string, file: string, bytes: Buffer | undefined): boolean {
  if (!bytes) return false;
  const isPlain = isUtf8(bytes) && !bytes.includes(0);
  const views = [new TextDecoder().decode(bytes), ...(isPlain ? [] : [bytes.toString("latin1"), decodedText(bytes)])];
  return views.some((view) => view !== undefined && isSameButForLineEnds(view, text));
}
