import { formatBytes } from "../base/capacity.js";
import { InputError, noAddressSpace, RunError } from "../base/errors.js";
import { fixedLimit, roomUnder } from "../base/memory-limit.js";
import { RESERVED_BYTES } from "./layout.js";

const PAGE = 65536;
const FIRST_PAGES = 256;
const MOST_PAGES = 65536;
const CACHE_LINE = 64;

function sharedMemory(maximum: number): WebAssembly.Memory {
  try {
    return new WebAssembly.Memory({ initial: FIRST_PAGES, maximum, shared: true });
  } catch {
    throw noAddressSpace("the model");
  }
}

/** All of an arena's addresses are reserved at once, so under `ulimit -v` it leaves half of them for all else. */
function pagesAllowed(): number {
  return Math.min(MOST_PAGES, Math.max(FIRST_PAGES, Math.floor(roomUnder("address") / 2 / PAGE)));
}

/** Refuses a model that needs `needed` bytes in all, of which its arena, if it has one yet, holds `held`. */
export function checkWorkingMemory(needed: number, held = 0, mostPages = pagesAllowed()): void {
  const limits = [
    { bytes: mostPages * PAGE, cause: mostPages < MOST_PAGES ? " under ulimit -v" : "" },
    { bytes: held + roomUnder("data"), cause: " under ulimit -d" },
    fixedLimit(),
  ];
  const limit = limits.reduce((least, one) => (one.bytes < least.bytes ? one : least));
  if (needed < limit.bytes) return;
  throw new InputError(
    `the model needs at least ${formatBytes(needed)} of working memory, and one process has ` +
      `${formatBytes(limit.bytes)}${limit.cause}. Use a coarser mesh or a lower order, or run an element scheme under mpirun`,
  );
}

/**
 * The shared WebAssembly memory that kernels work in. Its arrays are zeroed, start on a cache line, and last as long
 * as it does.
 */
export class Arena {
  private readonly mostPages = pagesAllowed();
  readonly memory: WebAssembly.Memory = sharedMemory(this.mostPages);
  private used = RESERVED_BYTES;
  /** Each growth gives the same memory a new buffer. */
  private readonly buffers: ArrayBufferLike[] = [this.memory.buffer];

  doubles(length: number): Float64Array {
    const address = this.take(8 * length);
    return new Float64Array(this.memory.buffer, address, length);
  }

  integers(length: number): Int32Array {
    const address = this.take(4 * length);
    return new Int32Array(this.memory.buffer, address, length);
  }

  /** Whether a kernel can reach `array`. */
  holds(array: ArrayBufferView): boolean {
    return this.buffers.includes(array.buffer);
  }

  copyOf(values: Float64Array): Float64Array;
  copyOf(values: Int32Array): Int32Array;
  copyOf(values: Float64Array | Int32Array): Float64Array | Int32Array {
    const copy = values instanceof Int32Array ? this.integers(values.length) : this.doubles(values.length);
    copy.set(values);
    return copy;
  }

  /** Refuses at once if `bytes` more will not fit. */
  checkRoom(bytes: number): void {
    const [needed, held] = [this.used + bytes, this.memory.buffer.byteLength];
    if (needed >= held) checkWorkingMemory(needed, held, this.mostPages);
  }

  private take(bytes: number): number {
    this.checkRoom(bytes + CACHE_LINE);
    const address = this.used;
    this.used += Math.ceil(bytes / CACHE_LINE) * CACHE_LINE;
    if (this.used > this.memory.buffer.byteLength) this.grow();
    if (!this.buffers.includes(this.memory.buffer)) this.buffers.push(this.memory.buffer);
    return address;
  }

  /** Each growth stops all threads, while a page that is never touched costs nothing, unless `ulimit -d` counts it. */
  private grow(): void {
    const spare = Math.min(this.used, roomUnder("data") / 16);
    const pages = Math.min(this.mostPages, Math.ceil((this.used + spare) / PAGE));
    try {
      this.memory.grow(pages - this.memory.buffer.byteLength / PAGE);
    } catch {
      throw new RunError(`the system refused the model ${formatBytes(this.used)} of memory. Use a coarser mesh`);
    }
  }
}
