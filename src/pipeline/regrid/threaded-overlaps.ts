import { Worker } from "node:worker_threads";
import { roomUnder } from "../../base/memory-limit.js";
import { BATCHES, type OverlapBatch, type OverlapJob, overlapBatches } from "../../regrid/overlap-job.js";

/** A thread takes as long to start as this many cells take to overlap, at first order. */
const CELLS_EACH = 50_000;
/** Each thread holds a copy of both grids. */
const MOST_THREADS = 16;
/** V8 aborts if a worker cannot reserve the addresses for its code. */
const WORKER_ADDRESSES = 2e9;

/** The calling thread does whatever the others leave, so one that is forbidden or fails costs only time. */
export async function threadedOverlaps(job: OverlapJob, threads: number): Promise<OverlapBatch[]> {
  const { source, target } = job;
  const cost = [source, target].some(({ basis }) => basis.kind === "element")
    ? 30
    : source.basis.kind === "constant"
      ? 1
      : 4;
  const worthwhile = (cost * (source.cells.areas.length + target.cells.areas.length)) / CELLS_EACH;
  const count = Math.min(threads, MOST_THREADS, worthwhile, 1 + roomUnder("address") / WORKER_ADDRESSES);
  const next = new Int32Array(new SharedArrayBuffer(4));
  const batches = new Map<number, OverlapBatch>();
  const workers = new Set<Worker>();
  let wake = (): void => {};
  try {
    while (workers.size + 2 <= count) {
      const worker = new Worker(new URL("./overlap-worker.js", import.meta.url), {
        workerData: { job, next },
        execArgv: [],
      });
      workers.add(worker);
      worker.on("error", () => {});
      worker.on("message", ({ index, batch }) => {
        batches.set(index, batch);
        wake();
      });
      worker.on("exit", () => {
        workers.delete(worker);
        wake();
      });
    }
  } catch {}
  try {
    const batchOf = overlapBatches(job);
    for (let index = Atomics.add(next, 0, 1); index < BATCHES; index = Atomics.add(next, 0, 1))
      batches.set(index, batchOf(index));
    while (batches.size < BATCHES && workers.size > 0) {
      await new Promise<void>((resolve) => {
        wake = resolve;
      });
    }
    return Array.from({ length: BATCHES }, (_, index) => batches.get(index) ?? batchOf(index));
  } finally {
    for (const worker of workers) void worker.terminate();
  }
}
