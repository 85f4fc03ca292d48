/** A thread that finds batches of overlaps until none is left. */
import { parentPort, workerData } from "node:worker_threads";
import { BATCHES, type OverlapJob, overlapBatches } from "../../regrid/overlap-job.js";

const { job, next }: { job: OverlapJob; next: Int32Array } = workerData;
const batchOf = overlapBatches(job);
for (let index = Atomics.add(next, 0, 1); index < BATCHES; index = Atomics.add(next, 0, 1)) {
  const batch = batchOf(index);
  parentPort?.postMessage(
    { index, batch },
    Object.values(batch).map(({ buffer }) => buffer),
  );
}
