/**
 * V8 checks a WebAssembly memory's bounds by reserving 10 GB of addresses round it, which `ulimit -v` may forbid. Only
 * a flag at the start of Node makes it check each access instead.
 */
import { readdirSync } from "node:fs";
import { roomUnder } from "../base/memory-limit.js";
import { attempt, loadKoffi } from "./native.js";

const FLAG = "--disable-wasm-trap-handler";
/** Room for the few memories that a command holds at once. */
const AMPLE_BYTES = 64e9;
const F_SETFD = 2;

/**
 * Under such a limit, replaces this process by one with the flag. It keeps its id and its open files, so that
 * signals, pipes and an MPI launcher reach it as before. Call it before any work. It returns if it is not needed or
 * cannot be done.
 */
export function restartUnderAddressLimit(): void {
  const { argv, env, execArgv, execPath } = process;
  if (roomUnder("address") >= AMPLE_BYTES || execArgv.includes(FLAG) || env.NODE_OPTIONS?.includes(FLAG)) return;
  if (!process.allowedNodeEnvironmentFlags.has(FLAG)) return;
  const words = [execPath, FLAG, ...execArgv, ...argv.slice(1)];
  // The C library would otherwise reserve 64 MB of addresses for each thread.
  env.MALLOC_ARENA_MAX ??= "2";
  const libc = attempt(() => loadKoffi()?.load(null));
  if (!libc) return void (process as { execve?(file: string, words: string[]): never }).execve?.(execPath, words);
  // Node has marked all the files that it was given, to be closed by exec.
  const control = libc.func("fcntl", "int", ["int", "int", "int"]);
  for (const descriptor of readdirSync("/proc/self/fd")) control(Number(descriptor), F_SETFD, 0);
  libc.func("execv", "int", ["const char *", "const char **"])(execPath, [...words, null]);
}
