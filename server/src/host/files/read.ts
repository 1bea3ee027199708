import { isUtf8 } from "node:buffer";
import { closeSync, constants, fstatSync, openSync, readSync, type Stats, statSync } from "node:fs";
import { MAX_MEGABYTES, MEGABYTE } from "../../../../shared/src/engine";
import { isLocked, readPatiently } from "./locks";

export const LOCKED_STAMP = "locked";

const REASONS: Record<string, string> = {
  ENOENT: "it does not exist",
  ENOTDIR: "a part of its path is not a folder",
  EACCES: "permission is denied",
  EPERM: "permission is denied",
  EBUSY: "another program has locked it",
  EROFS: "the file system is read-only",
  ENOSPC: "the disk is full",
  EDQUOT: "the disk quota is used up",
  EFBIG: "it would be larger than this system allows",
  ELOOP: "its symbolic links form a loop",
  ENAMETOOLONG: "its path is too long",
  ERR_INVALID_ARG_VALUE: "its path is not valid",
};

/** A file that cannot be used. The message continues "… cannot be read: ". */
export class FileError extends Error {
  constructor(
    message: string,
    readonly code: "NOT_REGULAR" | "TOO_LARGE" | "NOT_TEXT" | "FORBIDDEN",
  ) {
    super(message);
  }
}

export function forbidden(): FileError {
  return new FileError("it is outside this workspace, which is not trusted", "FORBIDDEN");
}

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function reasonOf(error: unknown): string {
  return REASONS[codeOf(error) ?? ""] ?? (error instanceof Error ? error.message : String(error));
}

/** Reads only a regular file: a pipe would block, and a device might never end. */
export function readRegularFile(file: string, maxMegabytes = MAX_MEGABYTES): Buffer {
  return readPatiently(file, () => {
    requireRegular(statSync(file));
    const descriptor = openSync(file, constants.O_RDONLY | (constants.O_NONBLOCK ?? 0));
    try {
      const { size } = requireRegular(fstatSync(descriptor));
      if (size > maxMegabytes * MEGABYTE)
        throw new FileError(`it is larger than the limit of ${maxMegabytes} MB`, "TOO_LARGE");
      const bytes = Buffer.allocUnsafe(size);
      let length = 0;
      for (let count = -1; count !== 0 && length < size; length += count)
        count = readSync(descriptor, bytes, length, size - length, null);
      return bytes.subarray(0, length);
    } finally {
      closeSync(descriptor);
    }
  });
}

/** As an editor shows it: without a byte-order mark. */
export function readText(file: string, maxMegabytes?: number): string {
  const bytes = readRegularFile(file, maxMegabytes);
  const text = new TextDecoder().decode(bytes);
  if (isUtf8(bytes)) return text;
  const line =
    bytes
      .toString("latin1")
      .split("\n")
      .findIndex((part) => !isUtf8(Buffer.from(part, "latin1"))) + 1;
  throw new FileError(`line ${line} is not valid UTF-8. Save the file as UTF-8`, "NOT_TEXT");
}

export function readTextIfPossible(file: string, maxMegabytes?: number): string | undefined {
  try {
    return readText(file, maxMegabytes);
  } catch {
    return undefined;
  }
}

export function isRegularFile(file: string): boolean {
  try {
    return statSync(file).isFile();
  } catch {
    return false;
  }
}

/** Changes whenever the file does, as far as the file system's clock can tell. */
export function stampOf(file: string): string {
  if (isLocked(file)) return LOCKED_STAMP;
  try {
    const stats = statSync(file, { bigint: true, throwIfNoEntry: false });
    return stats ? `${stats.ino} ${stats.size} ${stats.mtimeNs} ${stats.ctimeNs}` : "ENOENT";
  } catch (error) {
    return codeOf(error) ?? "unreadable";
  }
}

function requireRegular(stats: Stats): Stats {
  if (stats.isFile()) return stats;
  const kind = stats.isDirectory()
    ? "a folder"
    : stats.isFIFO()
      ? "a named pipe"
      : stats.isSocket()
        ? "a socket"
        : "a device";
  throw new FileError(`it is ${kind}, and only regular files are read`, "NOT_REGULAR");
}
