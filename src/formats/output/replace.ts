/** The one way to write a file. docs/files.md says what it promises. */
import {
  accessSync,
  closeSync,
  constants,
  fchmodSync,
  fsyncSync,
  openSync,
  renameSync,
  statSync,
  unlinkSync,
} from "node:fs";
import { dirname, isAbsolute, relative } from "node:path";
import { InputError, type Note, type Noting } from "../../base/errors.js";
import { resumeCommand } from "../../base/shell.js";
import { fileError, writeAll } from "../files.js";
import { lockName } from "./hold.js";
import { currentJob, type FileJob, fileJob, type Loss, outsideJob, type Staged, versionOf } from "./job.js";
import { attempt } from "./lock.js";
import { type Target, targetOf } from "./target.js";

/** Fills an open file, whose name is `temporary`. For a device or a pipe that is the output's own name. */
export type Write = (descriptor: number, temporary: string) => void | Promise<void>;

/**
 * Has `write` fill a temporary file beside `path`, then renames it, so that a failure leaves the old file whole.
 * A device or pipe, such as /dev/stdout, cannot be replaced and is written directly.
 */
export function replaceFile(path: string, write: Write): Promise<void> {
  return writeTogether({}, async (job) => {
    try {
      const target = targetOf(path);
      if (target.isStream) await fill(path, "a", (descriptor) => write(descriptor, path));
      else await stage(job, target, write);
    } catch (error) {
      throw fileError(error, "write", path);
    }
  });
}

/** Replaces `path` with `content`. */
export function replaceContent(path: string, content: string | Uint8Array): Promise<void> {
  return replaceFile(path, (descriptor) =>
    writeAll(descriptor, typeof content === "string" ? Buffer.from(content) : content),
  );
}

/** The files that `work` writes take their names only once all are complete. If it fails, none does. */
export async function writeTogether(options: Noting, work: (job: FileJob) => Promise<void>): Promise<void> {
  if (currentJob()?.staged) return fileJob(options, work);
  const staged: Staged[] = [];
  await fileJob({ note: options.note, staged }, async (job) => {
    try {
      await work(job);
      for (const { path, commit } of staged) {
        try {
          commit();
        } catch (error) {
          throw fileError(error, "write", path);
        }
      }
    } finally {
      for (const { close } of staged) close();
    }
  });
}

/** Refuses, before any long work, outputs that could not be written, and two that are one file. */
export function checkOutputs(...paths: (string | undefined)[]): void {
  const names = new Map<string, string>();
  for (const path of paths.filter((one) => one !== undefined)) {
    const { real, old, isStream } = targetOf(path);
    if (isStream) continue;
    try {
      accessSync(dirname(real), constants.W_OK);
    } catch (error) {
      throw fileError(error, "write", path);
    }
    enterOutput(names, old && old.ino !== 0n ? versionOf(old) : real, path);
  }
}

/** Lets an output of `job` replace its input `path`, provided that `loss` then finds nothing. */
export function allowUpdate(job: FileJob, path: string, loss: Loss): void {
  const stats = attempt(() => statSync(path, { bigint: true }));
  if (stats) job.updates.set(versionOf(stats), loss);
}

/** Clears the way for an output, under the guards that replacing it has. `discard` spares no unfinished run. */
export function removeOutput(path: string, { note, discard }: Noting & { discard?: boolean }): Promise<void> {
  return fileJob({ note }, async (job) => {
    const target = targetOf(path);
    if (!target.old || target.isStream) return;
    const lock = await lockName(target);
    try {
      const progress = discard ? undefined : await (await import("./unfinished.js")).progressOf(target.real);
      if (progress) (await asideMover(target, progress, job.note))(() => {});
      else unlinkSync(target.real);
    } finally {
      lock.release();
    }
  }).catch((error) => Promise.reject(fileError(error, "write", path)));
}

function enterOutput(outputs: Map<string, string>, key: string, path: string): void {
  const other = outputs.get(key);
  if (other === undefined) outputs.set(key, path);
  else {
    const cause = other === path ? `two outputs both name ${path}` : `the outputs ${other} and ${path} are one file`;
    throw new InputError(`${cause}. Give two files`);
  }
}

async function fill(path: string, flags: string, write: (descriptor: number) => void | Promise<void>): Promise<void> {
  const descriptor = openSync(path, flags);
  try {
    await write(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

async function stage(job: FileJob, named: Target, write: Write): Promise<void> {
  const { path, real } = named;
  enterOutput(job.outputs, real, path);
  const { temporary, renew, release } = await lockName(named);
  let commit: (() => void) | undefined;
  const close = (): void => {
    attempt(() => unlinkSync(temporary));
    release();
  };
  try {
    // Another writer may have been at work until the lock was ours.
    const target = targetOf(path);
    const { old } = target;
    const input = old && job.inputs.get(versionOf(old));
    const loss = old && job.updates.get(versionOf(old));
    if (input !== undefined && !loss) throw lossError(path, input, []);
    await fill(temporary, "wx+", async (descriptor) => {
      if (old) fchmodSync(descriptor, Number(old.mode) | 0o600);
      await write(descriptor, temporary);
      if (!old) return;
      fchmodSync(descriptor, Number(old.mode));
      // Only a file that takes another's place must reach the disk first.
      fsyncSync(descriptor);
    });
    const lost = loss ? await outsideJob(() => loss(temporary)) : [];
    if (lost.length > 0) throw lossError(path, input ?? path, lost);
    const progress = old && !loss ? await (await import("./unfinished.js")).progressOf(real) : undefined;
    const moveAside = progress ? await asideMover(target, progress, job.note) : undefined;
    const rename = (): void => renameSync(temporary, real);
    commit = () => {
      renew(true);
      if (moveAside) moveAside(rename);
      else rename();
    };
    job.staged?.push({ path, commit, close });
  } finally {
    if (!commit) close();
  }
}

/** A function that moves an unfinished run aside and does `next`, or moves it back if that fails. */
async function asideMover({ path, real }: Target, progress: string, note?: Note): Promise<(next: () => void) => void> {
  const { asideName } = await import("./unfinished.js");
  return (next) => {
    const aside = asideName(real);
    renameSync(real, aside);
    try {
      next();
    } catch (error) {
      renameSync(aside, real);
      throw error;
    }
    const name = isAbsolute(path) ? aside : relative(".", aside);
    note?.(
      `${path} held an unfinished run, at ${progress}, which was moved to ${name}. Go on with: ${resumeCommand(name)}`,
    );
  };
}

function lossError(path: string, input: string, lost: readonly string[]): InputError {
  const which = input === path ? "it is also an input" : `it is the same file as the input ${input}`;
  const what = lost.length > 0 ? `and would lose ${lost.join("; ")}` : "which would be lost";
  return new InputError(`cannot write ${path}: ${which}, ${what}. Give the output another name`);
}
