/** Reading and writing bytes, with the system's errors put into words. Outputs are made by output/replace.ts. */
import { closeSync, fstatSync, openSync, readSync, statSync, writeSync } from "node:fs";
import { InputError, RunError } from "../base/errors.js";
import type { Source } from "./format.js";
import { currentJob, versionOf } from "./output/job.js";
import { renewLocks } from "./output/lock.js";

const BAD_PATHS: Record<string, string> = {
  ENOENT: "no such file or folder. Check the path",
  ENOTDIR: "a part of the path is not a folder. Check the path",
  EISDIR: "it is a folder. Give the name of a file",
  EACCES: "permission is denied. Check the file's and the folder's permissions",
  EPERM: "permission is denied. Check the file's and the folder's permissions",
  EROFS: "the file system is read-only. Choose another place",
  ENAMETOOLONG: "the name is too long. Choose a shorter one",
  ELOOP: "its links form a loop. Check the path",
};
const HEAD_BYTES = 2 ** 16;
const NO_ROOM = ["ENOSPC", "EDQUOT", "EFBIG"];

/** A failure of the file system as an error for the user. Any other error comes back as it is. */
export function fileError(error: unknown, verb: "read" | "write", path: string): unknown {
  const { code, syscall, message } = error as NodeJS.ErrnoException;
  if (code === "ERR_INVALID_ARG_VALUE" && String(path).includes("\0"))
    return new InputError(`cannot ${verb} ${JSON.stringify(path)}: a name cannot hold NUL. Choose another`);
  if (!code || !syscall) return error;
  if (Object.hasOwn(BAD_PATHS, code)) return new InputError(`cannot ${verb} ${path}: ${BAD_PATHS[code]}`);
  const cause = NO_ROOM.includes(code) ? "there is no room for it. Free some space or choose another place" : message;
  return new RunError(`cannot ${verb} ${path}: ${cause}`);
}

export function folderError(verb: "read" | "write", path: string): InputError {
  return new InputError(`cannot ${verb} ${path}: ${BAD_PATHS.EISDIR}`);
}

/** Tells the job that is under way, so that none of its outputs replaces this file. */
function enterInput(path: string, descriptor: number): void {
  const stats = fstatSync(descriptor, { bigint: true });
  const job = currentJob();
  if (!job || !stats.isFile() || job.inputs.has(versionOf(stats))) return;
  job.inputs.set(versionOf(stats), path);
  job.onInput?.(path);
}

/** Opens a file for reading, and returns its descriptor. */
export function openForReading(path: string): number {
  try {
    const descriptor = openSync(path, "r");
    enterInput(path, descriptor);
    if (!fstatSync(descriptor).isDirectory()) return descriptor;
    closeSync(descriptor);
    throw folderError("read", path);
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

/** Opens a file for reads by position, and for changes in place if `verb` is "write". The caller closes it. */
export function openSource(path: string, verb: "read" | "write" = "read"): Source {
  let descriptor: number | undefined;
  try {
    const kind = statSync(path);
    if (kind.isDirectory()) throw folderError(verb, path);
    if (!kind.isFile())
      throw new InputError(`cannot ${verb} ${path}: it is a pipe or a device. Save it as a file first`);
    descriptor = openSync(path, verb === "read" ? "r" : "r+");
    enterInput(path, descriptor);
    const { size } = fstatSync(descriptor);
    if (size === 0) throw new InputError(`${path} is empty. Copy or write it again`);
    const source = { path, descriptor, size, head: new Uint8Array(Math.min(size, HEAD_BYTES)) };
    readInto(source, source.head, 0);
    return source;
  } catch (error) {
    if (descriptor !== undefined) closeSync(descriptor);
    throw fileError(error, verb, path);
  }
}

/** Fills `bytes` from a position in a file. */
export function readInto({ path, descriptor }: Source, bytes: Uint8Array, position: number): void {
  try {
    for (let done = 0; done < bytes.length; ) {
      const count = readSync(descriptor, bytes, done, bytes.length - done, position + done);
      if (count === 0) throw new InputError(`${path} is cut short, at byte ${position + done}. Copy or write it again`);
      done += count;
    }
  } catch (error) {
    throw fileError(error, "read", path);
  }
}

/** Writes all of `bytes`, at `position` or else where the last write ended. */
export function writeAll(descriptor: number, bytes: Uint8Array, position?: number): void {
  renewLocks();
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position === undefined ? null : position + done);
  }
}
