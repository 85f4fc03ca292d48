import { icosahedral } from "../../src/index.ts";
import { createMesh, evenOffsets, faceCorners } from "../../src/mesh/mesh.ts";
import { add, normalise, pointAt } from "../../src/sphere/vector.ts";

const turns = ([a, b, c]) => [
  [a, b, c],
  [b, c, a],
  [c, a, b],
];

/** The faces, turned so that each shares its first side with one that also has it first, or undefined if none can be. */
function paired([face, ...others]) {
  if (!face) return [];
  for (const [a, b, c] of turns(face)) {
    const mate = others.find((other) => other.includes(a) && other.includes(b));
    const rest = mate && paired(others.filter((other) => other !== mate));
    if (rest) return [[a, b, c], turns(mate).find(([first]) => first === b), ...rest];
  }
  return undefined;
}

/** The icosahedron with every triangle cut in two `levels` times, from its newest vertex, as in Läuter et al. (2008). */
export function bisected(levels) {
  const solid = icosahedral(1);
  const vertices = [...solid.vertices];
  const middles = new Map();
  const middle = (a, b) => {
    const key = Math.min(a, b) * 2 ** 26 + Math.max(a, b);
    if (!middles.has(key)) {
      middles.set(key, vertices.push(...normalise(add(pointAt(vertices, a), pointAt(vertices, b)))) / 3 - 1);
    }
    return middles.get(key);
  };
  let faces = paired(Array.from({ length: 20 }, (_, face) => [...faceCorners(solid, face)]));
  for (let level = 0; level < levels; level++) {
    faces = faces.flatMap(([a, b, c]) => [
      [c, a, middle(a, b)],
      [b, c, middle(a, b)],
    ]);
  }
  return createMesh({
    vertices: Float64Array.from(vertices),
    faceOffsets: evenOffsets(faces.length, 3),
    faceVertices: Int32Array.from(faces.flat()),
  });
}
