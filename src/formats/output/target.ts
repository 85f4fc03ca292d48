/** From the name of an output to the file that it means. */
import { accessSync, type BigIntStats, constants, lstatSync, readlinkSync, realpathSync, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve, sep } from "node:path";
import { InputError } from "../../base/errors.js";
import { fileError, folderError } from "../files.js";

export interface Target {
  /** As the user gave it. */
  readonly path: string;
  /** Absolute, with every link followed. */
  readonly real: string;
  readonly old?: BigIntStats;
  /** A device or a pipe, which is written directly. */
  readonly isStream: boolean;
}

const DESCRIPTORS = /^\/(dev\/(stdout$|stderr$|fd\/)|proc\/[^/]+\/fd\/)/;

/** Refuses a folder, a file that is write-protected, and a path that leads nowhere. */
export function targetOf(path: string): Target {
  try {
    const old = statSync(path, { bigint: true, throwIfNoEntry: false });
    if (old?.isDirectory() || path.endsWith("/") || path.endsWith(sep)) throw folderError("write", path);
    if (path === "") throw new InputError("the name of the output is empty. Give the name of a file");
    if (old && (!old.isFile() || DESCRIPTORS.test(path))) return { path, real: path, old, isStream: true };
    if (old) checkUnprotected(path, old.mode);
    return { path, real: followed(path), old, isStream: false };
  } catch (error) {
    throw fileError(error, "write", path);
  }
}

/** One text for all the paths that lead to a file, whether or not it and its folder exist yet. */
export function realPathOf(path: string): string {
  try {
    statSync(path, { throwIfNoEntry: false });
    return followed(path);
  } catch {
    const whole = resolve(path);
    return dirname(whole) === whole ? whole : join(realPathOf(dirname(whole)), basename(whole));
  }
}

/** The system lets root write any file, so the permissions of one that nobody may write are obeyed here. */
function checkUnprotected(path: string, mode: bigint): void {
  try {
    accessSync(path, constants.W_OK);
    if (mode & 0o222n) return;
  } catch (error) {
    if (!["EACCES", "EPERM"].includes((error as NodeJS.ErrnoException).code ?? "")) throw error;
  }
  throw new InputError(`cannot write ${path}: it is write-protected. Change its permissions, or choose another name`);
}

/** Unlike `realpath`, this follows a link to a file that is yet to be made. The links must not form a loop. */
function followed(path: string): string {
  const folder = realpathSync.native(dirname(path));
  const file = join(folder, basename(path));
  if (!lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  const next = readlinkSync(file);
  return followed(isAbsolute(next) ? next : folder + sep + next);
}

/** `name`, or its start and a digest if it leaves no room for a suffix in the 255 bytes that a name may have. */
export function shortName(name: string): string {
  if (Buffer.byteLength(name) <= 200) return name;
  const digest = process.getBuiltinModule("node:crypto").createHash("sha1").update(name).digest("hex");
  return `${[...name].slice(0, 40).join("")}-${digest.slice(0, 12)}`;
}
