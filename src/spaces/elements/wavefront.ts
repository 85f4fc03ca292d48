/**
 * An order for the stages of an explicit step in which a pair takes its next stage as soon as its neighbours allow,
 * while its data are still in the cache. A mesh that is larger than the cache is then read once a step, not once a stage.
 */
import type { ElementMesh } from "./element-mesh.js";

/** Lists of tasks that may run at the same time. List k is `tasks[offsets[k]]` up to `offsets[k + 1]`. */
export interface WavefrontPhase {
  readonly offsets: Int32Array;
  /** Each is a pair's index times the number of stages, plus the stage. */
  readonly tasks: Int32Array;
}

/**
 * The phases of one step on a mesh of one shape. In the first, each of `regions` stretches of pairs goes as far as it
 * can without the others. Each later one brings the pairs along the seams through one more stage.
 */
export function wavefront(elements: ElementMesh, stages: number, regions: number, backward: boolean): WavefrontPhase[] {
  const { pairs } = elements.blocks[0];
  const forEachNear = nearPairs(elements);
  const taken = new Uint8Array(pairs);
  const tasks = new Int32Array(stages * pairs);
  const offsets = new Int32Array(regions + 1);
  let count = 0;
  for (let region = 0; region < regions; region++) {
    const [first, end] = [region, region + 1].map((k) => Math.floor((k * pairs) / regions));
    const isWithin = (pair: number): boolean => pair >= first && pair < end;
    const take = (pair: number): void => {
      const stage = taken[pair]++;
      tasks[count++] = pair * stages + stage;
      if (stage + 1 === stages) return;
      forEachNear(pair, (next) => {
        let isReady = taken[next] === stage + 1;
        if (!isReady) return;
        forEachNear(next, (other) => {
          isReady &&= isWithin(other) && taken[other] > stage;
        });
        if (isReady) take(next);
      });
    };
    for (let k = 0; k < end - first; k++) take(backward ? end - 1 - k : first + k);
    offsets[region + 1] = count;
  }

  const phases = [{ offsets, tasks: tasks.subarray(0, count) }];
  for (let stage = 1; stage < stages; stage++) {
    const start = count;
    for (let pair = 0; pair < pairs; pair++) if (taken[pair] <= stage) tasks[count++] = pair * stages + stage;
    const each = Int32Array.from({ length: count - start + 1 }, (_, k) => k);
    phases.push({ offsets: each, tasks: tasks.subarray(start, count) });
  }
  return phases;
}

/** A function that visits a pair and those that share a side with it, some of them twice. */
function nearPairs({
  mesh,
  blocks,
  across,
  places,
}: ElementMesh): (pair: number, visit: (pair: number) => void) => void {
  const [{ faces, element }] = blocks;
  return (pair, visit) => {
    visit(pair);
    for (let k = 2 * pair; k < Math.min(2 * pair + 2, faces.length); k++) {
      for (let side = mesh.faceOffsets[faces[k]]; side < mesh.faceOffsets[faces[k] + 1]; side++) {
        if (across[side] >= 0) visit((places[across[side] >> 2] >> 1) / element.size);
      }
    }
  };
}
