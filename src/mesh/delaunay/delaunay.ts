import { checkCapacity } from "../../base/capacity.js";
import { InputError, type Noting } from "../../base/errors.js";
import {
  add,
  chord,
  cross,
  eastNorth,
  norm,
  normalise,
  pointAt,
  scale,
  subtract,
  type Vec3,
} from "../../sphere/vector.js";
import { pickField, pickRows, withoutNodesOrEdgeFields } from "../carry.js";
import { distinctPoints } from "../coincident.js";
import { describePlace } from "../geometry.js";
import { createMesh, evenOffsets, type Mesh, type Surface, vertexCount } from "../mesh.js";
import { type PatchOptions, sweepInPatches } from "./patches.js";
import { closeHull } from "./plane.js";
import type { SecondThread } from "./second-thread.js";
import { frontTriangles, withoutSlivers } from "./trim.js";

/** Points closer than this are one: in radians (6 cm on the Earth), or as a share of a planar set's width. */
const SAME_POINT = 1e-8;
/** No great circle projects to a radius below 1/2, so a circle below this is well within a hemisphere. */
const SMALL_CIRCLE = 0.4;

/** With fewer points, a second thread would hardly have started by the end. */
const TWO_THREAD_POINTS = 150_000;

export interface DelaunayOptions extends Noting {
  /** Where there are threads, a large set is shared with one. The result is the same. */
  secondThread?: SecondThread;
}

/**
 * The Delaunay triangles of a mesh's vertices, or of a flat xyz array of unit vectors. Points keep their order and
 * their fields, and a repeated point is kept once. Points within one hemisphere, or on a plane, give a mesh with a
 * boundary.
 */
export function delaunay(points: Mesh | Float64Array, { note, secondThread }: DelaunayOptions = {}): Mesh {
  const whole = points instanceof Float64Array ? pointSet(points) : withoutNodesOrEdgeFields(points, "Delaunay", note);
  const { surface, warps, history } = whole;
  checkPoints(whole);
  checkCapacity(
    `the Delaunay triangles of ${vertexCount(whole)} points`,
    200 * vertexCount(whole),
    6 * vertexCount(whole),
  );
  const reach = SAME_POINT * (surface === "sphere" ? 1 : planarWidth(whole.vertices));
  const isLarge = vertexCount(whole) >= TWO_THREAD_POINTS;
  if (isLarge) checkSpread(whole.vertices, surface, reach);
  const triangulate = (vertices: Float64Array, areDistinct?: PatchOptions["areDistinct"]): Int32Array | undefined =>
    (surface === "sphere" ? onSphere : onPlane)(vertices, reach, {
      areDistinct,
      share: isLarge ? secondThread?.() : undefined,
    });
  // Most large sets have no repeats, and a search of the seam alone shows that.
  const early = isLarge
    ? triangulate(
        whole.vertices,
        (ids) => distinctPoints(pickRows(whole.vertices, ids, 3), reach).length === ids.length,
      )
    : undefined;
  const distinct = early ? undefined : distinctPoints(whole.vertices, reach);
  const kept = distinct?.length === vertexCount(whole) ? undefined : distinct;
  if (kept) {
    const repeats = vertexCount(whole) - kept.length;
    note?.(`merged ${repeats} duplicate ${repeats === 1 ? "point" : "points"}, which leaves ${kept.length}`);
  }
  const vertices = kept ? pickRows(whole.vertices, kept, 3) : whole.vertices;
  checkSpread(vertices, surface, reach);

  const faceVertices = early ?? (triangulate(vertices) as Int32Array);
  const lost = [...whole.fields.filter(({ location }) => location === "face"), ...whole.boundaries];
  if (lost.length > 0) note?.(`left out with the old faces: ${lost.map(({ name }) => `"${name}"`).join(", ")}`);
  return createMesh({
    surface,
    warps,
    history,
    vertices,
    faceOffsets: evenOffsets(faceVertices.length / 3, 3),
    faceVertices,
    fields: whole.fields
      .filter(({ location }) => location === "vertex")
      .map((field) => (kept ? pickField(field, kept) : field)),
    ...(whole.rings && !kept && { rings: whole.rings }),
  });
}

type Sharing = Pick<PatchOptions, "share" | "areDistinct">;

/** The triangles of unit vectors that lie on no one great circle, unless two are found within `reach` of each other. */
function onSphere(vertices: Float64Array, reach: number, sharing: Sharing): Int32Array | undefined {
  const pole = projectionPole(vertices);
  // The projection multiplies lengths by 1/4 + r².
  const open = sweepInPatches(project(vertices, pole), {
    ...sharing,
    radius: SMALL_CIRCLE,
    shortest: [reach / 2, 2 * reach],
  });
  if (!open) return undefined;
  const hull = project(pickRows(vertices, Int32Array.from(open.hull), 3), pole);
  const closed = new Int32Array(open.triangles.buffer, 0, 2 * vertices.length - 12);
  closed.set(closeHull(hull, open.hull), open.triangles.length);
  const front = frontTriangles(vertices, closed, open.small);
  return front.length === closed.length ? closed : checkAllUsed(vertices, withoutSlivers(vertices, front));
}

function onPlane(vertices: Float64Array, reach: number, sharing: Sharing): Int32Array | undefined {
  const mirrored = new Float64Array((2 * vertices.length) / 3);
  for (let k = 0; k < mirrored.length; k++) mirrored[k] = vertices[3 * (k >> 1) + 1 - (k & 1)];
  const open = sweepInPatches(mirrored, { ...sharing, radius: Infinity, shortest: [2 * reach, 0] });
  return open && withoutSlivers(vertices, open.triangles);
}

function pointSet(vertices: Float64Array): Mesh {
  return createMesh({ vertices, faceOffsets: new Int32Array(1), faceVertices: new Int32Array(0) });
}

function checkPoints({ vertices: p, surface }: Mesh): void {
  if (p.length % 3 !== 0) throw new InputError(`points take three numbers each, and there are ${p.length}`);
  const bad = firstBadPoint(p, surface === "sphere" ? 1e-12 : Infinity);
  if (bad < 0) return;
  const point = pointAt(p, bad);
  const fault = point.every(Number.isFinite)
    ? "is not a unit vector. Divide it by its length"
    : "is not finite. Remove it";
  throw new InputError(`point ${bad} (${point.join(", ")}) ${fault}`);
}

function firstBadPoint(p: Float64Array, tolerance: number): number {
  for (let i = 0; i < p.length; i += 3) {
    if (!(Math.abs(p[i] * p[i] + p[i + 1] * p[i + 1] + p[i + 2] * p[i + 2] - 1) < tolerance)) return i / 3;
  }
  return -1;
}

/** The index of the point that scores highest. */
function best(vertices: Float64Array, score: (index: number) => number): number {
  let found = 0;
  for (let i = 0, most = -Infinity; i < vertices.length / 3; i++) {
    const value = score(i);
    if (value <= most) continue;
    most = value;
    found = i;
  }
  return found;
}

function planarWidth(vertices: Float64Array): number {
  return (
    chord(
      vertices,
      0,
      best(vertices, (i) => chord(vertices, 0, i)),
    ) || 1
  );
}

/** Refuses points that span no triangle. */
function checkSpread(vertices: Float64Array, surface: Surface, reach: number): void {
  const count = vertices.length / 3;
  if (count < 3) {
    const found = count === 1 ? "is only 1 distinct point" : `are only ${count} distinct points`;
    throw new InputError(`there ${found}, and a triangle needs 3. Add more`);
  }
  if (!isLine(vertices.subarray(0, 300), surface, reach) || !isLine(vertices, surface, reach)) return;
  const line = surface === "sphere" ? "great circle" : "straight line";
  throw new InputError(`all ${count} points lie on one ${line}, so they span no triangle. Add a point off it`);
}

/** Whether the points lie on one great circle or line, to within the rounding of single precision. */
function isLine(vertices: Float64Array, surface: Surface, reach: number): boolean {
  const first = pointAt(vertices, 0);
  const up: Vec3 = surface === "sphere" ? first : [0, 0, 1];
  const away = (i: number, [x, y, z]: Vec3): number =>
    Math.abs(
      (vertices[3 * i] - first[0]) * x + (vertices[3 * i + 1] - first[1]) * y + (vertices[3 * i + 2] - first[2]) * z,
    );
  const [east, north] = eastNorth(up);
  const farthest = pointAt(
    vertices,
    best(vertices, (i) => away(i, east) + away(i, north)),
  );
  const normal = cross(up, subtract(farthest, first));
  const height =
    away(
      best(vertices, (i) => away(i, normal)),
      normal,
    ) / norm(normal);
  return !(height > 2 * reach + 2e-7 * norm(normal));
}

function checkAllUsed(vertices: Float64Array, triangles: Int32Array): Int32Array {
  const isUsed = new Uint8Array(vertices.length / 3);
  for (let k = 0; k < triangles.length; k++) isUsed[triangles[k]] = 1;
  const unused = isUsed.indexOf(0);
  if (unused < 0) return triangles;
  const place = describePlace("sphere", pointAt(vertices, unused));
  throw new InputError(`the point at ${place} lies on one great circle with its neighbours. Add a point off it`);
}

/**
 * The place to project from: the farther from every point, the more digits survive. The candidates lie in odd
 * directions, so that no row of a regular grid becomes a straight line.
 */
function projectionPole(vertices: Float64Array): Vec3 {
  const total = scale(sumOf(vertices), -1);
  const odd = [1, 2, 3].map((k) => normalise([Math.sin(k), Math.sin(2.3 * k + 1), Math.cos(3.7 * k)]));
  const behind = normalise(add(total, scale(odd[0], 0.1 * norm(total) + 1e-9)));
  const nearness = ([x, y, z]: Vec3): number => {
    let most = -1;
    for (let k = 0; k < vertices.length; k += 3) {
      const cosine = vertices[k] * x + vertices[k + 1] * y + vertices[k + 2] * z;
      if (cosine > most) most = cosine;
    }
    return most;
  };
  const scored = [behind, ...odd].map((pole) => ({ pole, near: nearness(pole) }));
  return scored.sort((a, b) => a.near - b.near)[0].pole;
}

function sumOf(vertices: Float64Array): Vec3 {
  let [x, y, z] = [0, 0, 0];
  for (let k = 0; k < vertices.length; k += 3) {
    x += vertices[k];
    y += vertices[k + 1];
    z += vertices[k + 2];
  }
  return [x, y, z];
}

/** The stereographic projection from `pole`, which takes circles to circles. It is mirrored, to suit the direction of the sweep. */
function project(vertices: Float64Array, pole: Vec3): Float64Array {
  const xy = new Float64Array((2 * vertices.length) / 3);
  const [[ex, ey, ez], [nx, ny, nz]] = eastNorth(pole);
  for (let at = 0, to = 0; at < vertices.length; at += 3, to += 2) {
    const x = vertices[at] - pole[0];
    const y = vertices[at + 1] - pole[1];
    const z = vertices[at + 2] - pole[2];
    const scale = 1 / (x * x + y * y + z * z);
    xy[to] = (x * ex + y * ey + z * ez) * scale;
    xy[to + 1] = (x * nx + y * ny + z * nz) * scale;
  }
  return xy;
}
