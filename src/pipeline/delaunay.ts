import { availableParallelism } from "node:os";
import { Worker } from "node:worker_threads";
import type { Noting } from "../base/errors.js";
import { roomUnder } from "../base/memory-limit.js";
import { delaunay as portableDelaunay } from "../mesh/delaunay/delaunay.js";
import type { SecondThread } from "../mesh/delaunay/second-thread.js";
import type { Mesh } from "../mesh/mesh.js";

/**
 * The Delaunay triangles of a mesh's vertices, or of a flat xyz array of unit vectors, as in `orbmesh/core`. A large
 * set takes two cores.
 */
export function delaunay(points: Mesh | Float64Array, { note }: Noting = {}): Mesh {
  return portableDelaunay(points, { note, secondThread });
}

/** V8 aborts if a worker cannot reserve the addresses for its code. */
const WORKER_ADDRESSES = 2e9;

/** The calling thread does whatever this one leaves, so a thread that is forbidden or fails costs only time. */
export const secondThread: SecondThread = () => {
  if (availableParallelism() < 2 || roomUnder("address") < WORKER_ADDRESSES) return undefined;
  try {
    const worker = new Worker(new URL("./delaunay-worker.js", import.meta.url), { execArgv: [] });
    worker.on("error", () => {}).unref();
    return (job) => worker.postMessage(job);
  } catch {
    return undefined;
  }
};
