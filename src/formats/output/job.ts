/** The files that one command or library call has read and written. Readers and writers enter them as they go. */
import { AsyncLocalStorage } from "node:async_hooks";
import type { BigIntStats } from "node:fs";
import type { Note } from "../../base/errors.js";
import type { Lock } from "./lock.js";

/** Names all that an input holds and its replacement, which is complete in the file `temporary`, does not. */
export type Loss = (temporary: string) => Promise<string[]> | string[];

/** A file that is written, and has yet to take its name. */
export interface Staged {
  readonly path: string;
  commit(): void;
  /** Removes what is left, whether it was committed or not. */
  close(): void;
}

export interface FileJob {
  readonly note?: Note;
  /** The name by which each was read, by `versionOf`. */
  readonly inputs: Map<string, string>;
  /** The inputs that an output may replace if nothing is lost, by `versionOf`. */
  readonly updates: Map<string, Loss>;
  /** The name by which each was written, by its real path. */
  readonly outputs: Map<string, string>;
  /** Those that last as long as the job. */
  readonly locks: Map<string, Lock>;
  readonly staged?: Staged[];
  /** Is told of each input, once. */
  readonly onInput?: (path: string) => void;
}

const jobs = new AsyncLocalStorage<FileJob | undefined>();

export function currentJob(): FileJob | undefined {
  return jobs.getStore();
}

/** Does `work` as a part of the job that is under way or, if there is none, as a job of its own. */
export function fileJob<T>(
  { note, staged, onInput }: Pick<FileJob, "note" | "staged" | "onInput">,
  work: (job: FileJob) => Promise<T>,
): Promise<T> {
  const outer = currentJob();
  const files = outer ?? { inputs: new Map(), updates: new Map(), outputs: new Map(), locks: new Map(), onInput };
  const job = { ...files, note: note ?? outer?.note, staged: staged ?? outer?.staged };
  // Awaiting here would keep `work` alive, and with it any mesh that it names, for the whole of a run.
  const result = jobs.run(job, work, job);
  return outer ? result : result.finally(() => job.locks.forEach((lock) => void lock.release()));
}

/** Calls what is no part of the job, such as a user's own function or one step of a template. */
export function outsideJob<T>(work: () => T): T {
  return jobs.run(undefined, work);
}

/** The same for every name and link of a file. It differs for a later file that is given the same inode. */
export function versionOf({ dev, ino, size, mtimeNs }: BigIntStats): string {
  return [dev, ino, size, mtimeNs].join();
}
