/**
 * One writer for a file at a time. A lock is a folder, in which each writer makes a claim that is named after itself,
 * and then looks for others. So no two can both find themselves alone, and a dead writer's claim is removed with no
 * risk to a live one's. It needs no more than NFS and Lustre give.
 */
import {
  chmodSync,
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  rmdirSync,
  statSync,
  unlinkSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { InputError, type Note, RunError } from "../../base/errors.js";
import { isRunning, thisWriter, type WriterId } from "./writer-id.js";

/** Milliseconds between renewals of a claim, and after which one whose process cannot be seen from here is dead. */
const RENEWAL = 2000;
const LEASE = 30_000;
/** Milliseconds to wait for a writer that only replaces the file, and for one that keeps it, such as a run. */
const PATIENCE = { brief: 30_000, long: 150 };
const CLAIM = /^(brief|long),([\w.-]*),(\w*),([1-9]\d*),(\d*),(\w+)$/;
const FORBIDDEN = ["EACCES", "EPERM", "EROFS"];

export type Tenure = keyof typeof PATIENCE;

export interface Lock {
  /** A name beside the lock for the holder's own use. Whoever finds the holder dead removes that file. */
  readonly temporary: string;
  /** Renews the claim if that is due, or at once with `now`. Throws if another writer has taken it for dead. */
  renew(now?: boolean): void;
  release(): void;
}

interface Rival extends WriterId {
  readonly name: string;
  readonly tenure: Tenure;
  /** When it was last renewed, by the file system's clock, if that is all that is known of its life. */
  readonly renewed?: number;
}

const held = new Set<Lock>();
const releaseAll = (): void => held.forEach((lock) => void lock.release());

/** Long work that never yields to the timers calls this as it goes. */
export function renewLocks(): void {
  for (const lock of held) attempt(lock.renew);
}

/** Takes the lock `stem`.lock for the file `path`. It waits for a brief writer, and for a silent one to prove dead. */
export async function takeLock(stem: string, path: string, tenure: Tenure, note?: Note): Promise<Lock> {
  const began = performance.now();
  let first: Rival | undefined;
  for (;;) {
    const found = claim(stem, path, tenure);
    if ("release" in found) return found;
    if (found.name !== first?.name) {
      first = found;
      if (found.renewed !== undefined)
        note?.(`${path} is claimed by ${describe(found)}. Waiting up to ${LEASE / 1000} s to see if that has ended`);
    }
    const isSilent = found.renewed !== undefined && found.renewed === first.renewed;
    const waited = performance.now() - began;
    if (waited > (isSilent ? 2 * LEASE : PATIENCE[found.tenure])) throw busy(path, found);
    // At random, so that two who came together do not keep meeting.
    await setTimeout((5 + Math.min(waited / 4, 500)) * (0.5 + Math.random()));
  }
}

export function takeLockNow(stem: string, path: string, tenure: Tenure): Lock {
  const found = claim(stem, path, tenure);
  if ("release" in found) return found;
  throw busy(path, found);
}

function describe({ host, pid }: WriterId): string {
  if (host !== thisWriter().host) return `process ${pid} on ${host}`;
  return pid === process.pid ? "another call in this process" : `process ${pid}`;
}

function busy(path: string, rival: Rival): InputError {
  return new InputError(`${path} is being written by ${describe(rival)}. Let that end, or choose another file`);
}

function claim(stem: string, path: string, tenure: Tenure): Lock | Rival {
  const folder = `${stem}.lock`;
  const { host, space, pid, start } = thisWriter();
  const nonce = Math.random().toString(36).slice(2, 12).padEnd(10, "0");
  const name = [tenure, host, space, pid, start, nonce].join();
  const own = join(folder, name);
  const isMade = makeClaim(folder, own);
  const withdraw = (): void => {
    attempt(() => unlinkSync(own));
    attempt(() => rmdirSync(folder));
  };
  for (const other of attempt(() => readdirSync(folder)) ?? []) {
    const rival = other === name ? undefined : liveRival(stem, other, isMade ? own : undefined);
    if (!rival) continue;
    withdraw();
    return rival;
  }

  let renewed = performance.now();
  const lock: Lock = {
    temporary: `${stem}.${nonce}.tmp`,
    renew(now) {
      if (!isMade || (!now && performance.now() - renewed < RENEWAL / 2)) return;
      try {
        // A write is stamped by the file server, so the clocks of the hosts need not agree.
        writeFileSync(own, ".", { flag: "r+" });
      } catch (error) {
        if (["ENOENT", "ESTALE"].includes((error as NodeJS.ErrnoException).code ?? ""))
          throw new RunError(`cannot write ${path}: its lock was removed, or taken over by another writer`);
      }
      renewed = performance.now();
    },
    release() {
      if (!held.delete(lock)) return;
      if (held.size === 0) process.off("exit", releaseAll);
      clearInterval(timer);
      withdraw();
    },
  };
  const timer = setInterval(() => attempt(lock.renew), RENEWAL).unref();
  if (held.size === 0) process.on("exit", releaseAll);
  held.add(lock);
  return lock;
}

/** False in a folder that is read-only, where a file may still be changed in place. */
function makeClaim(folder: string, own: string): boolean {
  for (let tries = 1; ; tries++) {
    try {
      // Whoever may write beside the file may claim it.
      if (makeFolder(folder)) attempt(() => chmodSync(folder, statSync(dirname(folder)).mode & 0o7777));
      closeSync(openSync(own, "wx"));
      return true;
    } catch (error) {
      const { code = "" } = error as NodeJS.ErrnoException;
      // The last holder may have removed the folder in between.
      if (code === "ENOENT" && tries < 20) continue;
      attempt(() => rmdirSync(folder));
      if (FORBIDDEN.includes(code)) return false;
      throw error;
    }
  }
}

function makeFolder(folder: string): boolean {
  try {
    mkdirSync(folder);
    return true;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === "EEXIST") return false;
    throw error;
  }
}

/** The writer of a claim, unless it is dead. What a dead one left is removed. */
function liveRival(stem: string, name: string, own?: string): Rival | undefined {
  const [, tenure, host, space, pid, start, nonce] = CLAIM.exec(name) ?? [];
  if (!tenure) return undefined;
  const rival = { name, tenure: tenure as Tenure, host, space, pid: Number(pid), start };
  const file = join(`${stem}.lock`, name);
  const running = isRunning(rival);
  if (running) return rival;
  if (running === undefined) {
    const renewed = changedAt(file);
    if (renewed !== undefined && ((own && changedAt(own)) || Date.now()) - renewed < LEASE)
      return { ...rival, renewed };
  }
  attempt(() => unlinkSync(file));
  attempt(() => unlinkSync(`${stem}.${nonce}.tmp`));
  return undefined;
}

/** NFS may answer `stat` from its cache, but asks the server when a file is opened. */
function changedAt(file: string): number | undefined {
  const descriptor = attempt(() => openSync(file, "r"));
  if (descriptor === undefined) return attempt(() => statSync(file).mtimeMs);
  try {
    return fstatSync(descriptor).mtimeMs;
  } finally {
    closeSync(descriptor);
  }
}

/** For tidying and looking, whose failure is no reason to stop. */
export function attempt<T>(work: () => T): T | undefined {
  try {
    return work();
  } catch {
    return undefined;
  }
}
