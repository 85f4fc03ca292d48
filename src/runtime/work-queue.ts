/**
 * The shared words through which threads divide a loop. Each thread owns an even share of the loop's chunks, so it
 * meets the same data every time, and takes from the others' shares when its own is done. The loop ends when every
 * chunk has been run, whoever ran it, so a thread that is slow to start or to wake holds nobody up.
 */

/** Runs items `begin` up to `end` of a loop. `address` is that of its arguments, and `thread` picks its scratch space. */
export type KernelFunction = (address: number, thread: number, begin: number, end: number) => void;

/** Words that different threads write stand a cache line apart. */
const LINE = 32;

export const Word = {
  /** Rises with each loop. */
  round: 0,
  kernel: 1,
  address: 2,
  items: 3,
  chunksEach: 4,
  threads: 5,
  /** Set when a worker has failed. */
  failed: 6,
  backward: 7,
  /** The first of the items. */
  first: 8,
  unfinished: LINE,
  sleepers: 2 * LINE,
} as const;

/** How often to look at a word before sleeping on it. Spinning alone is ruinous when cores are shared. */
export const SPINS = 30_000;

/** The word that counts the untaken chunks of a thread's share. */
export function shareWord(thread: number): number {
  return (3 + thread) * LINE;
}

export function createQueue(threads: number): Int32Array {
  const queue = new Int32Array(new SharedArrayBuffer(4 * shareWord(threads)));
  queue[Word.threads] = threads;
  return queue;
}

/** Takes and runs chunks until none is left, and calls `between` after each. */
export function work(
  queue: Int32Array,
  thread: number,
  kernelOf: (id: number) => KernelFunction,
  between?: () => void,
): void {
  const threads = queue[Word.threads];
  for (let k = 0; k < threads; k++) {
    const owner = (thread + k) % threads;
    while (Atomics.load(queue, shareWord(owner)) > 0) {
      const left = Atomics.sub(queue, shareWord(owner), 1);
      if (left <= 0) break;
      // The loop cannot end while this chunk is held, so only now is it safe to read which loop it is.
      const chunks = threads * queue[Word.chunksEach];
      const chunk = owner * queue[Word.chunksEach] + (queue[Word.backward] ? left - 1 : queue[Word.chunksEach] - left);
      const begin = queue[Word.first] + Math.floor((chunk * queue[Word.items]) / chunks);
      const end = queue[Word.first] + Math.floor(((chunk + 1) * queue[Word.items]) / chunks);
      if (begin < end) kernelOf(queue[Word.kernel])(queue[Word.address], thread, begin, end);
      if (Atomics.sub(queue, Word.unfinished, 1) === 1 && thread > 0) Atomics.notify(queue, Word.unfinished);
      between?.();
    }
  }
}

/** A function from a module and the name of one of its kernels to that kernel, working in `memory`. */
export function linker(memory: WebAssembly.Memory): (module: WebAssembly.Module, name: string) => KernelFunction {
  const instances = new Map<WebAssembly.Module, WebAssembly.Instance>();
  return (module, name) => {
    const instance = instances.get(module) ?? new WebAssembly.Instance(module, { env: { memory } });
    instances.set(module, instance);
    return instance.exports[name] as KernelFunction;
  };
}
