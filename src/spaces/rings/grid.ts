import { InputError } from "../../base/errors.js";
import { type Latitudes, ringLatitudes } from "../../grids/latitudes.js";
import { type Mesh, type Rings, vertexCount } from "../../mesh/mesh.js";
import { pointAt, type Vec3 } from "../../sphere/vector.js";
import { unwarpPoints, type Warp, warpPoints } from "../../sphere/warp.js";
import type { Patch, Samples } from "../samples.js";

/** How far a latitude in radians, or its weight, may be from that of its rule. */
const TOLERANCE = 1e-12;

/** What a scheme asks of its grid. Any grid may be rotated. */
export interface GridNeeds {
  /** A refusal suggests the first. */
  readonly latitudes: readonly Latitudes[];
  /** Whether rings may differ in size, symmetrically about the equator. */
  readonly reduced?: boolean;
  /** Whether it may be stretched towards its own pole. */
  readonly stretched?: boolean;
  /** Whether every ring but a pole must have an even size. */
  readonly even?: boolean;
  readonly fewestRings?: number;
  /** The arguments of `orbmesh grid` for a right grid of about `nlat` rings. */
  readonly command?: (nlat: number) => string;
}

const KINDS: Record<Latitudes, string> = {
  gaussian: "a Gaussian grid",
  poles: "a grid of even latitudes with points on the poles",
  offset: "a grid of even latitudes that stop half a step from the poles",
  interior: "a grid of even latitudes that stop a step from the poles",
};

/** The grid of a mesh that is Gaussian, full or reduced. */
export function gaussianGrid(mesh: Mesh, scheme: string): RingGrid {
  return ringGrid(mesh, scheme, { latitudes: ["gaussian"], reduced: true, fewestRings: 2 });
}

/** The grid of a mesh that meets `needs`. Any other is refused, with the command that makes a right one. */
export function ringGrid(mesh: Mesh, scheme: string, needs: GridNeeds): RingGrid {
  const { rings } = mesh;
  const { latitudes, fewestRings = 4 } = needs;
  const isEnough = rings && rings.counts.length >= fewestRings;
  const kind = isEnough ? latitudes.find((one) => follows(rings, one)) : undefined;
  const unfit = isEnough ? "has other latitudes" : `has fewer than ${fewestRings} rings`;
  const fault = rings && kind ? faultOf(mesh, rings, kind, needs) : rings ? unfit : "has no rings of latitude";
  if (rings && kind && !fault) return new RingGrid(mesh, rings, kind);

  const halves = rings ? rings.counts.length >> 1 : Math.round(Math.sqrt(vertexCount(mesh) / 8));
  const steps = 2 * Math.max(2, Math.ceil(fewestRings / 2), halves);
  const nlat = steps + Number(latitudes[0] === "poles" || latitudes[0] === "interior");
  const command = needs.command?.(nlat) ?? `latlon --latitudes ${latitudes[0]} --nlat ${nlat}`;
  const make = latitudes[0] === "gaussian" ? "Give a name such as T42, or make one" : "Make one";
  throw new InputError(
    `${scheme} needs ${latitudes.map((one) => KINDS[one]).join(", or ")}, and this mesh ${fault}. ` +
      `${make} with: orbmesh grid ${command} -o ${latitudes[0]}.nc. ` +
      "Or keep this mesh, give it nodes with orbmesh convert --order 3, and use --scheme dg",
  );
}

/** The grid of a mesh whose rings are of any kind that a scheme takes, or else nothing. */
export function anyRingGrid(mesh: Mesh): RingGrid | undefined {
  const { rings } = mesh;
  const latitudes = Object.keys(KINDS) as Latitudes[];
  const kind = rings && rings.counts.length > 1 ? latitudes.find((one) => follows(rings, one)) : undefined;
  if (!rings || !kind || faultOf(mesh, rings, kind, { latitudes, reduced: true, stretched: true })) return undefined;
  return new RingGrid(mesh, rings, kind);
}

function follows({ latitudes, weights }: Rings, kind: Latitudes): boolean {
  const rule = ringLatitudes(kind, latitudes.length);
  return latitudes.every(
    (latitude, j) =>
      Math.abs(latitude - rule.latitudes[j]) < TOLERANCE && Math.abs(weights[j] - rule.weights[j]) < TOLERANCE,
  );
}

function faultOf({ warps }: Mesh, rings: Rings, kind: Latitudes, needs: GridNeeds): string | undefined {
  const counts = kind === "poles" ? rings.counts.subarray(1, -1) : rings.counts;
  if (!needs.stretched && warps.some(({ factor }) => factor !== 1)) return "is stretched";
  if (warps.some(({ factor }, k) => k > 0 && factor !== 1)) return "is stretched away from its own pole";
  if (!needs.reduced && counts.some((count) => count !== counts[0])) return "has rings of different sizes";
  if (counts.some((count, j) => count !== counts[counts.length - 1 - j])) return "has hemispheres that differ";
  if (needs.even && counts.some((count) => count % 2 === 1)) return "has a ring with an odd number of points";
  if (rings.firstLongitudes.some((longitude) => longitude !== 0)) return "has rings that do not start at longitude 0";
  return undefined;
}

/** The vertices of a ring grid. East, north and φ are those of its own frame, before it was stretched and rotated. */
export class RingGrid {
  /** The size of the largest ring. */
  readonly nlon: number;
  /** Schmidt's factor. */
  readonly stretching: number;
  /** The xyz of the vertices in the grid's own frame. */
  readonly own: Float64Array;
  /** The quadrature weight of each vertex on the unit sphere. */
  readonly areas: Float64Array;
  private readonly rotations: readonly Warp[];

  constructor(
    readonly mesh: Mesh,
    readonly rings: Rings,
    readonly kind: Latitudes,
  ) {
    const c = mesh.warps[0]?.factor ?? 1;
    this.nlon = rings.counts.reduce((most, count) => Math.max(most, count));
    this.stretching = c;
    this.rotations = mesh.warps.map(({ rotation }) => ({ factor: 1, rotation }));
    this.own = this.toOwn(mesh.vertices);
    this.areas = new Float64Array(vertexCount(mesh));
    let first = 0;
    for (const [j, count] of rings.counts.entries()) {
      const scale = (2 * c) / (c * c + 1 + (c * c - 1) * Math.sin(rings.latitudes[j]));
      this.areas.fill(((2 * Math.PI * rings.weights[j]) / count) * scale ** 2, first, first + count);
      first += count;
    }
  }

  /** Points, as flat xyz, taken back through the rotation and the stretching. */
  toOwn(points: Float64Array): Float64Array {
    return mapped(points, unwarpPoints, this.mesh.warps);
  }

  toWorld(points: Float64Array): Float64Array {
    return mapped(points, warpPoints, this.mesh.warps);
  }

  /** Vectors, as flat xyz, taken back through the rotation alone. */
  turnToOwn(vectors: Float64Array): Float64Array {
    return mapped(vectors, unwarpPoints, this.rotations);
  }

  turnToWorld(vectors: Float64Array): Float64Array {
    return mapped(vectors, warpPoints, this.rotations);
  }

  /** A function's value at each vertex. */
  tabulate(value: (point: Vec3) => number): Float64Array {
    return this.areas.map((_, i) => value(pointAt(this.mesh.vertices, i)));
  }

  /** The xyz of a vector at each vertex. */
  tabulateVectors(vector: (point: Vec3, vertex: number) => Vec3): Float64Array {
    const vectors = new Float64Array(this.own.length);
    for (let i = 0; i < this.areas.length; i++)
      [vectors[3 * i], vectors[3 * i + 1], vectors[3 * i + 2]] = vector(pointAt(this.mesh.vertices, i), i);
    return vectors;
  }

  /** The flow at the vertices as the grid's quadrature. */
  patch(samples: Samples): Patch {
    return { ...samples, points: this.mesh.vertices, weights: this.areas };
  }

  /** u / cos φ and v / cos φ, from the xyz of a tangent vector at each vertex. The grid has no poles or stretching. */
  windsOf(vectors: Float64Array): [Float64Array, Float64Array] {
    const { own, areas } = this;
    const turned = this.turnToOwn(vectors);
    const [east, north] = [new Float64Array(areas.length), new Float64Array(areas.length)];
    for (let i = 0; i < areas.length; i++) {
      const x = own[3 * i];
      const y = own[3 * i + 1];
      const squared = x * x + y * y;
      east[i] = (x * turned[3 * i + 1] - y * turned[3 * i]) / squared;
      north[i] = turned[3 * i + 2] - (own[3 * i + 2] * (x * turned[3 * i] + y * turned[3 * i + 1])) / squared;
    }
    return [east, north];
  }

  /** The xyz of the vector at each vertex, from u cos φ and v cos φ, likewise. */
  vectorsOf(east: Float64Array, north: Float64Array): Float64Array {
    const { own } = this;
    const vectors = new Float64Array(own.length);
    for (let i = 0; i < east.length; i++) {
      const x = own[3 * i];
      const y = own[3 * i + 1];
      const inward = north[i] * own[3 * i + 2];
      vectors[3 * i] = (-y * east[i] - x * inward) / (x * x + y * y);
      vectors[3 * i + 1] = (x * east[i] - y * inward) / (x * x + y * y);
      vectors[3 * i + 2] = north[i];
    }
    return this.turnToWorld(vectors);
  }
}

/** Most grids have no warps, and get `xyz` itself. */
function mapped(xyz: Float64Array, map: typeof warpPoints, warps: readonly Warp[]): Float64Array {
  return warps.length === 0 ? xyz : map(xyz, warps);
}
