/** A step that is a command runs as a process of its own, with no shell, so that it is just what a user would type. */

import { spawn } from "node:child_process";
import { once } from "node:events";
import { basename, dirname, resolve } from "node:path";
import { createInterface } from "node:readline";
import { InputError, type Note, RunError } from "../../base/errors.js";
import { flagOf } from "../../base/options.js";
import { shellPath } from "../../base/shell.js";
import type { Request } from "../template/request.js";
import { tied } from "./watchdog.js";

export interface Launching {
  /** The script of the command line. */
  readonly program: string;
  readonly note?: Note;
  /** Receives each line of a long run's progress bar. */
  readonly progress?: (line: string) => void;
  readonly signal?: AbortSignal;
  /** Receives the absolute path of each file that the command reads. */
  readonly onInput?: (path: string) => void;
}

/** Milliseconds for which a run needs no progress bar. */
const QUIET = 5000;

/** The words after `orbmesh`, for a process that runs in `folder`. */
export function wordsOf({ kind, subject, options, given }: Request, folder: string): string[] {
  const short = (value: unknown): string =>
    dirname(String(value)) === folder ? basename(String(value)) : String(value);
  const positional = (value: unknown): string => shellPath(short(value));
  const flags = Object.entries(given).flatMap(([key, values]) => {
    const flag = flagOf(key);
    if (kind === "convert" && key === "output") return [positional(values)];
    if (options[key].placeholder === undefined) return String(values) === "true" ? [flag] : [];
    return [values].flat().flatMap((value) => (options[key].alone ? [`${flag}=${value}`] : [flag, short(value)]));
  });
  return [kind, positional(subject), ...flags];
}

/** Returns the JSON that the command prints, if any. Its failure is thrown as the error that it was. */
export async function launch(words: readonly string[], folder: string, launching: Launching): Promise<object> {
  const { program, note, progress, signal, onInput } = launching;
  const env = { ...process.env, ORBMESH_LIST_INPUTS: "1" };
  const child = tied(() =>
    spawn(process.execPath, [program, ...words], { cwd: folder, env, stdio: ["ignore", "pipe", "pipe"] }),
  );
  const stop = (): boolean => child.kill("SIGTERM");
  signal?.addEventListener("abort", stop);
  if (signal?.aborted) stop();
  const began = performance.now();
  const output: Buffer[] = [];
  const complaint: string[] = [];
  child.stdout.on("data", (chunk) => output.push(chunk));
  createInterface({ input: child.stderr }).on("line", (line) => {
    if (line.startsWith("note: ")) note?.(line.slice("note: ".length));
    else if (/^input: "([^"\\]|\\.)*"$/.test(line))
      onInput?.(resolve(folder, JSON.parse(line.slice("input: ".length))));
    else if (/step \d+ of \d+, \S+ left/.test(line)) {
      if (performance.now() - began > QUIET && !line.includes("100%")) progress?.(line);
    } else if (line) complaint.push(line.replace(/^orbmesh: /, ""));
  });
  const [status, killer] = await once(child, "close").finally(() => signal?.removeEventListener("abort", stop));
  if (status === 0) return JSON.parse(Buffer.concat(output).toString() || "{}");
  const message = complaint.join("\n") || `orbmesh ${words[0]} was ended by ${killer ?? `exit code ${status}`}`;
  throw status === 2 ? new InputError(message) : new RunError(message);
}
