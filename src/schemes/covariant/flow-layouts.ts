import { forEachLane } from "../../spaces/elements/element-mesh.js";
import { type FlowLayout, faceNodeLayout } from "../../spaces/elements/flow-layout.js";
import { FORCING } from "./layout.js";
import type { Triangles } from "./triangles.js";

/** The geometry at these (r, s) pairs in each of `faces`. */
function geometryAt(
  { chartOf }: Triangles,
  faces: ArrayLike<number>,
  at: Float64Array,
): ReturnType<FlowLayout["geometry"]> {
  const total = (faces.length * at.length) / 2;
  const [points, duals] = [new Float64Array(3 * total), new Float64Array(6 * total)];
  for (let k = 0, row = 0; k < faces.length; k++) {
    for (const { point, dual } of chartOf(faces[k]).framesAt(at)) {
      points.set(point, 3 * row);
      duals.set(dual[0], 6 * row);
      duals.set(dual[1], 6 * row++ + 3);
    }
  }
  return { points, duals };
}

/** The state has h and two contravariant components at the scheme's own nodes. */
export function stateLayout(triangles: Triangles): FlowLayout {
  const { elements, element } = triangles;
  const geometry = () =>
    geometryAt(
      triangles,
      elements.places.map((_, face) => face),
      element.points,
    );
  return { ...faceNodeLayout(elements), components: 2, pointOf: undefined, geometry };
}

/** A forcing has them at the points of the cubature. */
export function forcingLayout(triangles: Triangles): Omit<FlowLayout, "rowAt"> {
  const { points, weights } = triangles.element.cubature;
  const [faces, places]: number[][] = [[], []];
  forEachLane(triangles.block, (face, pair, lane) => {
    faces.push(face);
    for (let i = 0; i < weights.length; i++) places.push(2 * FORCING * (pair * weights.length + i) + lane);
  });
  const geometry = () => geometryAt(triangles, faces, points);
  return { length: FORCING * places.length, places: Int32Array.from(places), stride: 2, components: 2, geometry };
}
