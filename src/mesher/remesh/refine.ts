/** Refining a part of a given mesh, by bisecting the ends of longest-edge propagation paths (Rivara 1997). */
import { checkPositive, InputError, type Note, type Noting } from "../../base/errors.js";
import { faceAreas } from "../../mesh/geometry.js";
import { faceCount, faceSize, type Mesh } from "../../mesh/mesh.js";
import { separation, unitOf } from "../../mesh/region/places.js";
import { type Region, regionShape } from "../../mesh/region/region.js";
import type { RegionShape } from "../../mesh/region/shape.js";
import { hasFlux, isOpenName, listedSegments, PIPE_TYPES } from "../../mesh/segments.js";
import { MESH_DENSITY, SPACING } from "../../mesh/size-field.js";
import { add, scale } from "../../sphere/vector.js";
import { type EditableMesh, edgeKey } from "./editable.js";
import { canSplit, centre, flipAbout, split } from "./edits.js";
import { editable, finished, isAsGiven } from "./given.js";
import { repair } from "./repair.js";

/** In spacings: the longest edge that is left whole. Its halves are as far below the spacing as it is above. */
const LONGEST = Math.SQRT2;
/** The growth of the spacing with the distance from a region. */
const GRADATION = 0.3;
const [SWEEPS, MOST_FACES] = [3, 2e6];

/** A region, and the length in metres that its edges are to have. */
export type RefinedRegion = Region & { readonly spacing: number };

export interface RefineOptions extends Noting {
  readonly regions: readonly RefinedRegion[];
}

interface RefinedSpacing {
  readonly shape: RegionShape;
  /** In the mesh's units. */
  readonly spacing: number;
}

/** Across a weir: for each edge, where each of its ends is paired. An edge that must stay whole has no pairs. */
type Partners = Map<number, Map<number, number> | undefined>;

/** Refines regions of a mesh. Its vertices keep their places and numbers, and its boundaries their shapes. */
export function refine(given: Mesh, { regions, note }: RefineOptions): Mesh {
  if (regions.length === 0) throw new InputError("there is no region to refine. Give at least one");
  const targets = regions.map(({ spacing, ...region }): RefinedSpacing => {
    checkPositive("the spacing of a region", spacing);
    return { shape: regionShape(region as Region, given.surface), spacing: spacing / unitOf(given.surface) };
  });
  const notes: string[] = [];
  const mesh = editable(given, "refining", (text) => notes.push(text));
  checkTargets(mesh, targets);
  const partners = partnersOf(mesh);
  let stuck = bisectAll(mesh, targets, partners);
  if (mesh.points.length === mesh.givenVertices && stuck === 0) {
    note?.("the mesh is already as fine as --refine asks, and was left as it is");
    return given;
  }
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (let vertex = mesh.givenVertices; vertex < mesh.points.length; vertex++) {
      centre(mesh, vertex);
      flipAbout(mesh, vertex);
    }
    if (sweep === 0) stuck = bisectAll(mesh, targets, partners);
  }
  repair(mesh, { wanted: 0.5, isDue: (face) => !isAsGiven(mesh, face), firstFree: mesh.givenVertices });
  const refined = finished(mesh);
  for (const text of notes) note?.(text);
  if (stuck > 0)
    note?.(`${stuck} faces stay too coarse, beside faces that are misshapen or weirs that cannot be split`);
  noteChanges(mesh, refined, note);
  const stale = refined.fields.filter(({ name }) => name === SPACING || name === MESH_DENSITY);
  for (const { name } of stale) note?.(`refining leaves out the field "${name}", which describes the mesh as it was`);
  return { ...refined, fields: refined.fields.filter((field) => !stale.includes(field)) };
}

/** The distance from a region to the nearest that a face can be to it. */
function gapTo(mesh: EditableMesh, face: number, { shape }: RefinedSpacing, limit?: number): number {
  const corners = mesh.faces[face].map((vertex) => mesh.points[vertex]);
  const middle = mesh.onSurface(scale(corners.reduce(add), 1 / corners.length));
  const radius = Math.max(...corners.map((corner) => separation(mesh.given.surface, middle, corner)));
  return shape.signedDistance(middle, limit === undefined ? undefined : limit + radius) - radius;
}

function checkTargets(mesh: EditableMesh, targets: RefinedSpacing[]): void {
  const areas = faceAreas(mesh.given);
  for (const [k, target] of targets.entries()) {
    const reached = [...areas.keys()].filter((face) => gapTo(mesh, face, target, target.spacing) <= 0);
    if (reached.length === 0) {
      const which = targets.length > 1 ? `region ${k + 1}` : "the region";
      const order = mesh.given.surface === "sphere" ? "longitude comes before latitude" : "it is in metres";
      throw new InputError(`${which} to refine lies outside the mesh. Check that ${order}`);
    }
    const isInside = (face: number): boolean => mesh.faces[face].every((v) => target.shape.contains(mesh.points[v]));
    const area = reached.filter(isInside).reduce((sum, face) => sum + areas[face], 0);
    checkCount(area / ((Math.sqrt(3) / 4) * target.spacing ** 2) - reached.length);
  }
}

function checkCount(added: number): void {
  if (added <= MOST_FACES) return;
  throw new InputError(
    `refining would add over ${MOST_FACES / 1e6} million faces. Give a larger spacing, or a smaller region`,
  );
}

function partnersOf(mesh: EditableMesh): Partners {
  const partners: Partners = new Map();
  for (const { type, vertices, paired } of listedSegments(mesh.given) ?? []) {
    for (let k = 1; paired && k < vertices.length; k++) {
      const [near, far] = [vertices, paired].map((side) => [side[k - 1], side[k]]);
      // A new pair of nodes would bring a new pipe.
      if (PIPE_TYPES.includes(type)) for (const [a, b] of [near, far]) partners.set(edgeKey(a, b), undefined);
      else pair(partners, near, far);
    }
  }
  return partners;
}

function pair(partners: Partners, near: number[], far: number[]): void {
  for (const [from, to] of [
    [near, far],
    [far, near],
  ])
    partners.set(edgeKey(from[0], from[1]), new Map(from.map((vertex, k) => [vertex, to[k]])));
}

/** A tie goes by the numbers of the vertices, so that no path runs in a circle. */
function longestSide(mesh: EditableMesh, face: number): [number, number] {
  const corners = mesh.faces[face];
  let [a, b] = [corners[corners.length - 1], corners[0]];
  for (let k = 1; k < corners.length; k++) {
    const excess = mesh.squared(corners[k - 1], corners[k]) - mesh.squared(a, b);
    if (excess > 0 || (excess === 0 && edgeKey(corners[k - 1], corners[k]) > edgeKey(a, b)))
      [a, b] = [corners[k - 1], corners[k]];
  }
  return [a, b];
}

/** Returns the number of faces that are too coarse and cannot be split. */
function bisectAll(mesh: EditableMesh, targets: RefinedSpacing[], partners: Partners): number {
  const isCoarse = (face: number): boolean => {
    if (mesh.faces[face].length === 0) return false;
    const spacing = Math.sqrt(mesh.squared(...longestSide(mesh, face))) / LONGEST;
    return targets.some((target) => {
      const reach = (spacing - target.spacing) / GRADATION;
      return reach > 0 && gapTo(mesh, face, target, reach) < reach;
    });
  };
  for (;;) {
    let [splits, stuck] = [0, 0];
    for (let face = 0, count = mesh.faces.length; face < count; face++) {
      if (!isCoarse(face)) continue;
      const [end, own] = [pathEnd(mesh, face), longestSide(mesh, face)];
      if (bisect(mesh, end, partners)) splits++;
      else if (mesh.sineOf(mesh.faces[face]) > 0.25 && bisect(mesh, own, partners)) splits++;
      else stuck++;
      checkCount(mesh.faces.length - faceCount(mesh.given));
    }
    if (splits === 0) return stuck;
  }
}

/** The edge that is the longest of both its faces, reached from `face` by crossing longest edges. */
function pathEnd(mesh: EditableMesh, face: number): [number, number] {
  for (let [a, b] = longestSide(mesh, face); ; ) {
    const beyond = mesh.leftOf(b, a);
    if (beyond < 0) return [a, b];
    const [c, d] = longestSide(mesh, beyond);
    if (c === b && d === a) return [a, b];
    [a, b] = [c, d];
  }
}

/** Both sides of a weir are split, or neither. */
function bisect(mesh: EditableMesh, [a, b]: [number, number], partners: Partners): boolean {
  const across = partners.get(edgeKey(a, b));
  const [c = -1, d = -1] = [across?.get(a), across?.get(b)];
  if (!canSplit(mesh, a, b) || (partners.has(edgeKey(a, b)) && !(across && canSplit(mesh, c, d)))) return false;
  const vertex = split(mesh, a, b);
  if (across && edgeKey(c, d) !== edgeKey(a, b)) {
    const other = split(mesh, c, d);
    pair(partners, [a, vertex], [c, other]);
    pair(partners, [vertex, b], [other, d]);
    flipAbout(mesh, other);
  }
  flipAbout(mesh, vertex);
  return true;
}

function noteChanges(mesh: EditableMesh, refined: Mesh, note?: Note): void {
  const { given } = mesh;
  const faces = [...mesh.faces.keys()].slice(0, faceCount(given));
  const polygons = faces.filter((face) => faceSize(given, face) > 3 && !isAsGiven(mesh, face)).length;
  if (polygons > 0) note?.(`${polygons} faces of more than 3 corners were cut into triangles, to be refined`);
  const isForced = (name: string): boolean => isOpenName(name) || hasFlux(Number(/^land type (\d+)$/.exec(name)?.[1]));
  for (const [k, { name, edges }] of given.boundaries.entries()) {
    const added = (refined.boundaries[k].edges.length - edges.length) / 2;
    if (added > 0 && isForced(name)) note?.(`the boundary "${name}" has ${added} more nodes, which need their forcing`);
  }
  note?.(
    `refining made ${faceCount(refined)} faces of ${faceCount(given)}. New vertices follow the old, which keep their numbers`,
  );
}
