import { Worker } from "node:worker_threads";
import { RunError } from "../base/errors.js";
import { roomUnder } from "../base/memory-limit.js";
import { Arena } from "./arena.js";
import { createQueue, type KernelFunction, linker, SPINS, shareWord, Word, work } from "./work-queue.js";

/**
 * Runs a kernel on items `begin`, or 0, up to `end`, divided among the threads, and returns when all are done. The
 * calling thread calls `between` several times on the way.
 */
export type RawLoop = (bound: { readonly address: number }, end: number, begin?: number, between?: () => void) => void;

const CHUNKS_EACH = 16;
/** A chunk is a small part of one sweep over a mesh, so a worker that holds one for this many seconds is dead. */
const PATIENCE = 120;
/** A worker runs little JavaScript, and would otherwise reserve 512 MB of addresses for its code. */
const resourceLimits = { codeRangeSizeMb: 16 };
/** The bytes of each worker that count against `ulimit -v` and `ulimit -d`. */
const [WORKER_ADDRESSES, WORKER_DATA] = [150e6, 20e6];

/**
 * Threads that run kernels over one shared memory. The calling thread is one of them. A kernel must give each item a
 * result that does not depend on which thread runs it, or with which other items.
 */
export class ThreadPool {
  readonly arena: Arena = new Arena();
  private readonly queue: Int32Array;
  private readonly workers: Worker[] = [];
  private readonly kernels: KernelFunction[] = [];
  private readonly link = linker(this.arena.memory);
  private readonly kernelOf = (id: number): KernelFunction => this.kernels[id];

  /** Those that were asked for, or as many as a ulimit has room for. */
  readonly threads: number;

  constructor(asked: number) {
    const room = asked > 1 ? Math.min(roomUnder("address") / WORKER_ADDRESSES, roomUnder("data") / WORKER_DATA) : 0;
    const threads = Math.min(asked, 1 + Math.floor(room / 2));
    this.threads = threads;
    this.queue = createQueue(threads);
    for (let thread = 1; thread < threads; thread++) {
      const workerData = { queue: this.queue, memory: this.arena.memory, thread };
      const worker = new Worker(new URL("worker.js", import.meta.url), { workerData, execArgv: [], resourceLimits });
      const fail = (): number => Atomics.store(this.queue, Word.failed, 1);
      worker.on("error", fail).on("exit", fail).unref();
      this.workers.push(worker);
    }
  }

  /**
   * The kernel `name` of `module`, whose signature is `KernelFunction`, as a parallel loop. It sweeps forward and
   * backward by turns, so that each sweep starts on what the last one left in the cache. Only the longest range that
   * it is given marks a turn, as a short one may be the rest of the same sweep.
   */
  loop(module: WebAssembly.Module, name: string): RawLoop {
    const kernel = this.link(module, name);
    const id = this.kernels.push(kernel) - 1;
    for (const worker of this.workers) worker.postMessage({ module, name });
    let [backward, longest] = [false, 0];
    return (bound, end, begin = 0, between) => {
      longest = Math.max(longest, end - begin);
      if (end - begin === longest) backward = !backward;
      if (end - begin === 1) kernel(bound.address, 0, begin, end);
      if (end - begin < 2) return;
      if (this.threads === 1 && !between) {
        sweepAlone(kernel, bound.address, begin, end, backward);
        return;
      }
      this.post(id, bound.address, begin, end - begin, backward);
      work(this.queue, 0, this.kernelOf, between);
      this.awaitOthers();
    };
  }

  /** Ends the workers. Loops still run afterwards, on the calling thread alone. */
  async close(): Promise<void> {
    await Promise.all(this.workers.splice(0).map((worker) => worker.terminate()));
    Atomics.store(this.queue, Word.failed, 0);
  }

  private post(kernel: number, address: number, first: number, items: number, backward: boolean): void {
    const { queue, threads } = this;
    const chunksEach = Math.min(CHUNKS_EACH, Math.ceil(items / threads));
    queue[Word.kernel] = kernel;
    queue[Word.address] = address;
    queue[Word.first] = first;
    queue[Word.items] = items;
    queue[Word.backward] = Number(backward);
    queue[Word.chunksEach] = chunksEach;
    Atomics.store(queue, Word.unfinished, threads * chunksEach);
    for (let thread = 0; thread < threads; thread++) Atomics.store(queue, shareWord(thread), chunksEach);
    Atomics.add(queue, Word.round, 1);
    if (Atomics.load(queue, Word.sleepers) > 0) Atomics.notify(queue, Word.round);
  }

  private awaitOthers(): void {
    const { queue } = this;
    for (let spins = SPINS, waited = 0; ; spins--) {
      if (Atomics.load(queue, Word.failed) || waited > PATIENCE) {
        throw new RunError("a worker thread died. Try again, with --threads 1 if it happens twice");
      }
      const unfinished = Atomics.load(queue, Word.unfinished);
      if (unfinished === 0) return;
      if (spins < 0 && Atomics.wait(queue, Word.unfinished, unfinished, 1000) === "timed-out") waited++;
    }
  }
}

/** A lone thread needs no queue. It goes backward chunk by chunk, as the queue would. */
function sweepAlone(kernel: KernelFunction, address: number, begin: number, end: number, backward: boolean): void {
  const size = backward ? Math.ceil((end - begin) / CHUNKS_EACH) : end - begin;
  for (let last = end; last > begin; last -= size) kernel(address, 0, Math.max(begin, last - size), last);
}
