import type { Flow } from "../../cases/case.js";
import type { Arena } from "../../runtime/arena.js";
import { pointAt, type Vec3 } from "../../sphere/vector.js";
import { type ElementMesh, stateIndex } from "./element-mesh.js";
import { RECORD } from "./layout.js";

/** How an array of the kernels holds a flow: as rows, each with h and then the components of a vector at one point. */
export interface FlowLayout {
  /** The length of the array, the index in it of each row's h or -1 for a row that it lacks, and the step within a row. */
  readonly length: number;
  readonly places: Int32Array;
  readonly stride: number;
  readonly components: number;
  /** The point of each row, if rows share points. */
  readonly pointOf?: Int32Array;
  /** The row of a face's node. */
  rowAt(face: number, node: number): number;
  /** The xyz of each point and, unless components are Cartesian, of the two vectors whose products with a vector they are. */
  geometry(): { points: Float64Array; duals?: Float64Array };
  /** Gives a lane without a face of its own the values of the other. */
  fillSpareLanes?(values: Float64Array): void;
}

/** The layout of a discontinuous flow, with a row for each entry of the mesh's `faceNodes`, then `spare` records. */
export function faceNodeLayout(elements: ElementMesh, spare = 0): FlowLayout {
  const { faceOffsets, faceNodes, positions } = elements.nodes;
  const places = new Int32Array(faceNodes.length);
  for (let face = 0, row = 0; row < places.length; face++) {
    for (; row < faceOffsets[face + 1]; row++) places[row] = stateIndex(elements, face, row - faceOffsets[face]);
  }
  return {
    length: ((elements.pairNodes + spare) * RECORD) / 8,
    places,
    stride: 2,
    components: 3,
    pointOf: faceNodes,
    rowAt: (face, node) => faceOffsets[face] + node,
    geometry: () => ({ points: positions }),
    fillSpareLanes(values) {
      for (const { faces, element } of elements.blocks.filter((block) => block.faces.length % 2 === 1)) {
        const first = stateIndex(elements, faces[faces.length - 1], 0);
        for (let at = first; at < first + 8 * element.size; at += 2) values[at + 1] = values[at];
      }
    },
  };
}

/** A function that fills an array with a flow, which it asks for once at each point. */
export function flowWriter(
  layout: Omit<FlowLayout, "rowAt">,
): (values: Float64Array, flowAt: (point: Vec3, index: number) => Flow) => Float64Array {
  const { places, stride, components, pointOf } = layout;
  const { points, duals } = layout.geometry();
  const firstPlaces = new Int32Array(points.length / 3);
  return (values, flowAt) => {
    firstPlaces.fill(-1);
    for (let row = 0; row < places.length; row++) {
      const at = places[row];
      const index = pointOf ? pointOf[row] : row;
      if (at < 0) continue;
      if (firstPlaces[index] >= 0) {
        for (let k = 0; k <= components; k++) values[at + k * stride] = values[firstPlaces[index] + k * stride];
        continue;
      }
      const { h, velocity: v } = flowAt(pointAt(points, index), index);
      values[at] = h;
      for (let k = 0, d = 6 * index; k < components; k++, d += 3) {
        values[at + (k + 1) * stride] = duals ? v[0] * duals[d] + v[1] * duals[d + 1] + v[2] * duals[d + 2] : v[k];
      }
      firstPlaces[index] = at;
    }
    layout.fillSpareLanes?.(values);
    return values;
  };
}

/** A function that gives a flow at a time. It keeps the last two times, since Runge-Kutta stages come back to them. */
export function changingFlow(
  arena: Arena,
  layout: Omit<FlowLayout, "rowAt">,
  flowAt: (point: Vec3, time: number) => Flow,
): (time: number) => Float64Array {
  const write = flowWriter(layout);
  const kept = [0, 1].map(() => ({ time: Number.NaN, values: arena.doubles(layout.length) }));
  return (time) => {
    if (kept[0].time !== time) kept.reverse();
    if (kept[0].time !== time) write(kept[0].values, (point) => flowAt(point, time));
    kept[0].time = time;
    return kept[0].values;
  };
}
