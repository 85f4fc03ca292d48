/** The locks of a file: one on its name, and one on its inode while it is changed in place. */
import { closeSync, fstatSync, openSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, dirname, join } from "node:path";
import { InputError } from "../../base/errors.js";
import { fileError } from "../files.js";
import { currentJob, type FileJob } from "./job.js";
import { attempt, type Lock, takeLock, takeLockNow } from "./lock.js";
import { shortName, type Target, targetOf } from "./target.js";
import { thisWriter } from "./writer-id.js";

function stemOf({ real }: Target): string {
  return join(dirname(real), `.${shortName(basename(real))}`);
}

/** The job's own lock, which outlasts the borrower. */
function borrowed(key: string): Lock | undefined {
  const lock = currentJob()?.locks.get(key);
  return lock && { ...lock, release: () => {} };
}

/** For as long as it takes to replace the file. */
export async function lockName(target: Target): Promise<Lock> {
  return borrowed(stemOf(target)) ?? takeLock(stemOf(target), target.path, "brief", currentJob()?.note);
}

/**
 * Keeps other writers from `path` until `job` ends. Take it before reading a file that is to be changed `inPlace`, so
 * that what was read stays true.
 */
export async function holdOutput(job: FileJob, path: string, { inPlace = false } = {}): Promise<void> {
  const target = targetOf(path);
  if (target.isStream) throw new InputError(`cannot write ${path}: a run needs an ordinary file`);
  const stem = stemOf(target);
  try {
    if (!job.locks.has(stem)) job.locks.set(stem, await takeLock(stem, path, "long", job.note));
    if (inPlace && target.old) {
      const [key, lock] = lockInode(path);
      if (!job.locks.has(key)) job.locks.set(key, lock);
    }
  } catch (error) {
    throw fileError(error, "write", path);
  }
}

/** For as long as a file is open to be changed in place. */
export function lockInPlace(path: string): Omit<Lock, "temporary"> {
  const stem = stemOf(targetOf(path));
  let name: Lock | undefined;
  try {
    name = borrowed(stem) ?? takeLockNow(stem, path, "long");
    const [, inode] = lockInode(path);
    const locks = [name, inode];
    return { renew: name.renew, release: () => locks.forEach((lock) => void lock.release()) };
  } catch (error) {
    name?.release();
    throw fileError(error, "write", path);
  }
}

/** Within one host, this covers a file's other hard links, a file that is renamed, and a folder that is read-only. */
function lockInode(path: string): [string, Lock] {
  // While it is open, no other file can be given its inode.
  const descriptor = openSync(path, "r");
  const { dev, ino } = fstatSync(descriptor, { bigint: true });
  const stem = join(tmpdir(), `.orbmesh-${thisWriter().host}-${dev}-${ino}`);
  const none = { temporary: "", renew: () => {}, release: () => {} };
  let lock: Lock | undefined;
  try {
    if (!borrowed(stem) && ino !== 0n) lock = takeLockNow(stem, path, "long");
  } catch (error) {
    // A temporary folder that is full or missing is no reason to stop a run.
    if (error instanceof InputError) throw error;
  } finally {
    if (!lock) closeSync(descriptor);
  }
  if (!lock) return [stem, none];
  const { release } = lock;
  return [stem, { ...lock, release: () => void [release(), attempt(() => closeSync(descriptor))] }];
}
