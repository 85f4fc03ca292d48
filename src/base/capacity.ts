import { InputError } from "./errors.js";
import { memoryLimit } from "./memory-limit.js";

/** Indices are 32-bit, which bounds the length of every table. */
const MAX_ENTRIES = 2 ** 31 - 1;
/** Less than this is not worth the reading of the limits. */
const NEGLIGIBLE_BYTES = 2 ** 22;

export function formatBytes(bytes: number): string {
  const power = Math.min(5, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${["bytes", "kB", "MB", "GB", "TB", "PB"][power]}`;
}

/** Refuses, before anything is allocated, work that needs `bytes` of memory and a table of `entries` indices. */
export function checkCapacity(what: string, bytes: number, entries = 0): void {
  const limit = bytes > NEGLIGIBLE_BYTES ? memoryLimit() : undefined;
  if (limit && bytes > limit.bytes) {
    throw new InputError(
      `${what} needs about ${formatBytes(bytes)} of memory, and there is ${formatBytes(limit.bytes)}${limit.cause}. Ask for a coarser one`,
    );
  }
  if (entries > MAX_ENTRIES) {
    throw new InputError(
      `${what} needs a table of ${entries.toExponential(1)} indices, and the limit is 2^31. Ask for a coarser one`,
    );
  }
}
