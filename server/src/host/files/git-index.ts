// Reads the names in git's index, as gitformat-index(5) describes it. Asking git would need it installed, and it
// refuses to answer in a checkout of another user, as containers often have.

const HEADER_BYTES = 12;
/** Times, device, inode, mode, owner and size. */
const STAT_BYTES = 40;
const MODE_OFFSET = 24;
const SUBMODULE_MODE = 0o160000;
const EXTENDED_FLAG = 0x4000;

export interface GitIndex {
  entries: { name: string; id: Buffer; isSubmodule: boolean }[];
  /** The file beside it that holds the other entries of a split index. */
  sharedName?: string;
}

/** Nothing for what is no index that we know. */
export function parseGitIndex(bytes: Buffer, hashBytes: number): GitIndex | undefined {
  try {
    const version = bytes.readUInt32BE(4);
    return bytes.toString("latin1", 0, 4) === "DIRC" && version <= 4 ? parse(bytes, version, hashBytes) : undefined;
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function parse(bytes: Buffer, version: number, hashBytes: number): GitIndex {
  const entries: GitIndex["entries"] = [];
  let offset = HEADER_BYTES;
  let name: Buffer = Buffer.alloc(0);
  for (let remaining = bytes.readUInt32BE(8); remaining > 0; remaining--) {
    const start = offset;
    offset += STAT_BYTES + hashBytes;
    offset += bytes.readUInt16BE(offset) & EXTENDED_FLAG ? 4 : 2;
    // Version 4 says how much to drop from the end of the name before.
    let dropped = 0;
    for (let hasMore = version === 4; hasMore;) {
      const byte = bytes.readUInt8(offset++);
      hasMore = byte >= 128;
      dropped = hasMore ? (dropped + byte - 127) * 128 : dropped + byte;
    }
    const end = bytes.indexOf(0, offset);
    if (end < 0) throw new RangeError("The index is cut short");
    const rest = bytes.subarray(offset, end);
    name = version === 4 ? Buffer.concat([name.subarray(0, Math.max(0, name.length - dropped)), rest]) : rest;
    offset = version === 4 ? end + 1 : end + 8 - ((end - start) % 8);
    entries.push({
      name: name.toString(),
      id: bytes.subarray(start + STAT_BYTES, start + STAT_BYTES + hashBytes),
      isSubmodule: bytes.readUInt32BE(start + MODE_OFFSET) === SUBMODULE_MODE,
    });
  }
  for (; offset < bytes.length - hashBytes; offset += 8 + bytes.readUInt32BE(offset + 4)) {
    if (bytes.toString("latin1", offset, offset + 4) === "link")
      return { entries, sharedName: `sharedindex.${bytes.toString("hex", offset + 8, offset + 8 + hashBytes)}` };
  }
  return { entries };
}
