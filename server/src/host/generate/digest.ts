// The two digests in a header of format 1. Users have committed such headers, so the results are frozen: to cover
// anything else takes a new format number.
import { createHash } from "node:crypto";
import { contentWords, type Steps, tokenWords } from "../../../../shared/src/toolkit";

const CHUNK_LENGTH = 4000;

/** Tells whether an output is stale. */
export function tokenDigest(text: string): Steps<string> {
  return digestOf((add) => tokenWords(text, add));
}

/** Tells whether an output was edited. */
export function contentDigest(text: string): Steps<string> {
  return digestOf((add) => contentWords(text, add, (part) => createHash("sha256").update(part).digest("hex")));
}

/** The first 64 bits of the SHA-256 of words, each followed by a space. */
function* digestOf(words: (add: (word: string) => void) => Steps<void>): Steps<string> {
  const hash = createHash("sha256");
  let pending = "";
  yield* words((word) => {
    pending += `${word} `;
    if (pending.length < CHUNK_LENGTH) return;
    hash.update(pending);
    pending = "";
  });
  return hash.update(pending).digest("hex").slice(0, 16);
}

/** What git calls a file with this text. */
export function blobId(text: string, hashName: string): Buffer {
  return createHash(hashName)
    .update(`blob ${Buffer.byteLength(text)}\0`)
    .update(text)
    .digest();
}
