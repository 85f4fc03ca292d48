/** The tables of the terms that only some runs have. Each is laid out as a copy of the state. */
import type { Flow } from "../../cases/case.js";
import type { Setup } from "../../model/scheme.js";
import type { Arena } from "../../runtime/arena.js";
import { type ElementMesh, forEachLane } from "../../spaces/elements/element-mesh.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { pointAt, type Vec3 } from "../../sphere/vector.js";
import { putVector } from "./geometry.js";
import { Plan } from "./layout.js";

export function emptyCopy(arena: Arena, { pairNodes }: ElementMesh): Float64Array {
  return arena.doubles((pairNodes * RECORD) / 8);
}

/** The plan's entries for friction, wind stress and viscosity, which all blocks share. */
export function termTables({ pool, problem, viscosity }: Setup, elements: ElementMesh): Record<number, number> {
  const { arena } = pool;
  const { stress, surface, friction = 0 } = problem;
  const vectors = (vectorAt: (point: Vec3) => Vec3): number => {
    const table = emptyCopy(arena, elements);
    filler(elements, table)((point) => ({ h: 0, velocity: vectorAt(point) }));
    return table.byteOffset;
  };
  return {
    [Plan.Friction]: friction,
    [Plan.Stress]: stress ? vectors(stress) : 0,
    [Plan.Viscosity]: viscosity,
    [Plan.Slopes]: viscosity > 0 ? emptyCopy(arena, elements).byteOffset : 0,
    [Plan.Upward]: viscosity > 0 ? vectors((point) => (surface === "sphere" ? point : [0, 0, 1])) : 0,
  };
}

/** A table of a case's forcing, with the function that brings it to a time. */
export function forcingTable(
  arena: Arena,
  elements: ElementMesh,
  forcing: (point: Vec3, time: number) => Flow,
): { address: number; update(time: number): void } {
  const table = emptyCopy(arena, elements);
  const fill = filler(elements, table);
  let held = Number.NaN;
  const update = (time: number): void => {
    if (time !== held) fill((point) => forcing(point, time));
    held = time;
  };
  return { address: table.byteOffset, update };
}

/** A function that fills `table`, and asks only once for a node that elements share. */
function filler({ blocks, nodes }: ElementMesh, table: Float64Array): (flowAt: (point: Vec3) => Flow) => void {
  const firstPlaces = new Int32Array(nodes.positions.length / 3);
  return (flowAt) => {
    firstPlaces.fill(-1);
    for (const block of blocks) {
      const { size } = block.element;
      forEachLane(block, (face, pair, lane) => {
        for (let i = 0; i < size; i++) {
          const node = nodes.faceNodes[nodes.faceOffsets[face] + i];
          const at = (RECORD / 8) * (block.firstNode + pair * size + i) + lane;
          if (firstPlaces[node] >= 0) {
            for (let k = 0; k < 8; k += 2) table[at + k] = table[firstPlaces[node] + k];
            continue;
          }
          const { h, velocity } = flowAt(pointAt(nodes.positions, node));
          table[at] = h;
          putVector(table, at + 2, velocity);
          firstPlaces[node] = at;
        }
      });
    }
  };
}
