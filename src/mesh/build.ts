/** A mesh from a program's own lists. */
import { isList } from "../base/arguments.js";
import { InputError } from "../base/errors.js";
import { mesh as soundMesh } from "./arguments.js";
import { faceAreas } from "./geometry.js";
import type { Boundary, Field, Mesh, Surface } from "./mesh.js";

/** x, y and z in turn, or a list of points. A point of the plane may leave out z. */
type Points = ArrayLike<number> | readonly ArrayLike<number>[];

export interface MeshParts {
  /** Unit vectors on the sphere, and metres on the plane. */
  readonly vertices: Points;
  /** The vertices of each face, counted from 0, and counter-clockwise from outside. A set of points has none. */
  readonly faces?: readonly ArrayLike<number>[];
  /** The default is the sphere. */
  readonly surface?: Surface;
  /** Each face's own point, such as the generator of a Voronoi cell. */
  readonly centres?: Points;
  readonly fields?: readonly Field[];
  readonly boundaries?: readonly Boundary[];
}

/** A table's rounding may leave a unit vector this far from length 1 before it is worth repairing. */
const ROUNDING = 1e-14;

export function buildMesh({ surface = "sphere", faces = [], fields = [], boundaries, ...points }: MeshParts): Mesh {
  const faceOffsets = [0];
  faces.forEach((corners, face) => {
    if (!(isList(corners) && corners.length >= 3))
      throw new InputError(`faces[${face}] must be a list of 3 or more vertices`);
    faceOffsets.push(faceOffsets[face] + corners.length);
  });
  const faceVertices = faces.flatMap((corners) => Array.from(corners));
  const vertices = flat("vertices", points.vertices, surface);
  const centres = points.centres && { centres: flat("centres", points.centres, surface) };
  const mesh = soundMesh.check(
    { surface, vertices, faceOffsets, faceVertices, ...centres, fields, boundaries },
    "mesh",
  );
  for (const xyz of [mesh.vertices, mesh.centres ?? new Float64Array(0)]) {
    for (let k = 0; k < xyz.length; k += 3) {
      if (surface === "plane" && xyz[k + 2] !== 0)
        throw new InputError(`point ${k / 3} is off the plane: its z must be 0`);
      const length = surface === "sphere" ? Math.hypot(xyz[k], xyz[k + 1], xyz[k + 2]) : 1;
      for (let axis = k; axis < k + 3 && Math.abs(length - 1) > ROUNDING; axis++) xyz[axis] /= length;
    }
  }
  const wrong = faceAreas(mesh).findIndex((area) => !(area > 0));
  if (wrong < 0) return mesh;
  throw new InputError(
    `faces[${wrong}] is clockwise or has no area. List its corners counter-clockwise, seen from outside`,
  );
}

function flat(name: string, points: Points, surface: Surface): unknown[] {
  const items = Array.from<unknown>(points);
  if (!isList(items[0])) return items;
  return items.flatMap((point, k) => {
    if (isList(point) && point.length === 3) return Array.from(point);
    if (isList(point) && point.length === 2 && surface === "plane") return [...point, 0];
    throw new InputError(
      `${name}[${k}] must be ${surface === "plane" ? "[x, y]" : "[x, y, z], such as fromLonLat gives"}`,
    );
  });
}
