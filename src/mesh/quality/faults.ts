import { sum } from "../../numerics/sum.js";
import { add, norm, normalise, pointAt, scale, toLonLat, type Vec3 } from "../../sphere/vector.js";
import { BoxTree, boxesOf } from "../box-tree.js";
import { Clipper } from "../clip.js";
import { describePlace } from "../geometry.js";
import { Groups } from "../groups.js";
import { eastOf } from "../listing.js";
import { faceCorners, faceCount, faceSize, type Mesh, type Surface, vertexCount } from "../mesh.js";
import type { Rim } from "./open-edges.js";
import { edgeRatios } from "./quality.js";
import { Survey } from "./survey.js";

export type FaultKind = "hole" | "overlap" | "inverted" | "degenerate" | "duplicate" | "non-conforming";

/** One patch of a mesh that a model could not use. */
export interface Fault<Kind = FaultKind> {
  readonly kind: Kind;
  /** What is wrong, and where. */
  readonly message: string;
  /** Longitude and latitude in degrees, or x and y on the plane. */
  readonly position: readonly [number, number];
  /** The faces concerned, counting from 0. For a hole they are those round it. */
  readonly faces: readonly number[];
}

/** Faces that would slow a model, or that MPAS in particular would not take. */
export type Warning = Fault<
  "short-edge" | "vertex-degree" | "obtuse" | "dual-ratio" | "sides" | "mesh-density" | "nominal-min-dc"
>;

const SPHERE = 4 * Math.PI;
/** A mesh that covers this share of the sphere was meant to cover it all. The ocean covers 0.71. */
const GLOBAL_COVER = 0.9;
/** A face is flat if its area is below this share of its longest side squared. */
const FLAT = 1e-12;
/** Faces overlap if they share more than this part of the smaller. */
const OVERLAP = 1e-6;
/** A side is short if another of its face is this many times as long. */
const SHORT = 1000;

/** Every fault of a mesh. Coasts, islands and the outer edge of a regional mesh are not faults. */
export function findFaults(mesh: Mesh, survey: Survey = new Survey(mesh)): Fault[] {
  const misshapen = shapeFaults(survey);
  const explained = (faults: Fault[]): Set<number> => new Set(faults.flatMap(({ faces }) => faces));
  const shared = sharingFaults(survey, explained(misshapen));
  const rims = survey.rims().flatMap((rim) => seamFaults(survey, rim));
  const known = [...misshapen, ...shared, ...rims];
  const all = [...known, ...overlaps(survey, explained(known))];
  // The open sides of a stray face are not the rim of a gap.
  const faulty = explained(all);
  return [...holes(survey).filter(({ faces }) => !faces.every((face) => faulty.has(face))), ...all];
}

/** The faces with a side that is far shorter than another. A side of no length is a fault instead. */
export function findWarnings(survey: Survey): Warning[] {
  const ratios = edgeRatios(survey);
  const faces: number[] = [];
  for (let face = 0; face < ratios.length; face++)
    if (ratios[face] > SHORT && ratios[face] < Infinity) faces.push(face);
  const side = "a side under a thousandth of another, which shortens the stable step";
  return patchFaults(survey.mesh, "short-edge", faces, `has ${side}`, `have ${side}`);
}

/** Longitude and latitude in degrees, or x and y on the plane. */
export function positionOf(surface: Surface, point: Vec3, west = 0): [number, number] {
  if (surface === "plane") return [point[0], point[1]];
  const [lon, lat] = toLonLat(point);
  return [eastOf(west, lon), lat];
}

export function fault<Kind extends string>(
  mesh: Mesh,
  kind: Kind,
  faces: number[],
  text: string,
  at?: Vec3,
): Fault<Kind> {
  const point = at ?? meanOf(mesh, faceCorners(mesh, faces[0]));
  const west = mesh.listing?.west;
  const position = positionOf(mesh.surface, point, west);
  return { kind, message: `${text}, at ${describePlace(mesh.surface, point, west)}`, position, faces };
}

function meanOf(mesh: Mesh, vertices: Iterable<number>): Vec3 {
  const points = Array.from(vertices, (vertex) => pointAt(mesh.vertices, vertex));
  const mean = scale(points.reduce(add), 1 / points.length);
  if (mesh.surface === "plane") return mean;
  return norm(mean) > 1e-9 ? normalise(mean) : points[0];
}

/** One fault for each patch of `faces` that hangs together. `one` and `many` say what is wrong. */
function patchFaults<Kind extends string>(
  mesh: Mesh,
  kind: Kind,
  faces: number[],
  one: string,
  many: string,
): Fault<Kind>[] {
  if (faces.length === 0) return [];
  const groups = new Groups(vertexCount(mesh));
  const firstCorner = (face: number): number => mesh.faceVertices[mesh.faceOffsets[face]];
  for (const face of faces) for (const corner of faceCorners(mesh, face)) groups.join(firstCorner(face), corner);
  return groups.sort(faces, firstCorner).map((patch) => {
    const text =
      patch.length === 1 ? `face ${patch[0]} ${one}` : `${patch.length} faces ${many}, from face ${patch[0]}`;
    return fault(mesh, kind, patch, text);
  });
}

/** The faces that are degenerate or inverted. */
export function shapeFaults(survey: Survey): Fault[] {
  const { mesh } = survey;
  const [{ ofSide }, areas, lengths, angles] = [survey.edges(), survey.areas(), survey.lengths(), survey.angles()];
  const jacobians = survey.jacobianRatios();
  const [flat, crossed, clockwise, folded]: number[][] = [[], [], [], []];
  for (let face = 0; face < areas.length; face++) {
    let shortest = Number.POSITIVE_INFINITY;
    let longest = 0;
    let turning = mesh.surface === "sphere" ? areas[face] : 0;
    for (let side = mesh.faceOffsets[face]; side < mesh.faceOffsets[face + 1]; side++) {
      shortest = Math.min(shortest, lengths[ofSide[side]]);
      longest = Math.max(longest, lengths[ofSide[side]]);
      turning += Math.PI - angles[side];
    }
    // By Gauss and Bonnet, a simple face turns through 2π. A figure of eight turns through nothing.
    const turns = Math.abs(Math.round(turning / (2 * Math.PI)));
    if (!(shortest > 0 && Math.abs(areas[face]) > FLAT * longest ** 2)) flat.push(face);
    else if (turns !== 1) crossed.push(face);
    else if (areas[face] < 0) clockwise.push(face);
    else if (mesh.nodes && jacobians[face] < FLAT) folded.push(face);
  }
  const jacobian = "a Jacobian that is not positive at some node";
  return [
    ...patchFaults(
      mesh,
      "degenerate",
      flat,
      "has no area, or a side of no length",
      "have no area, or a side of no length",
    ),
    ...patchFaults(mesh, "inverted", crossed, "has sides that cross", "have sides that cross"),
    ...patchFaults(mesh, "inverted", clockwise, "runs clockwise", "run clockwise"),
    ...patchFaults(mesh, "inverted", folded, `has ${jacobian}`, `have ${jacobian}`),
  ];
}

/** Faults at edges that have more than two faces, or two on one side. */
function sharingFaults({ mesh, edges }: Survey, explained: Set<number>): Fault[] {
  const { irregular, ofSide } = edges();
  if (irregular.length === 0) return [];
  const facesAt = new Map(irregular.map((edge): [number, number[]] => [edge, []]));
  const seen = new Set<string>();
  const copies = new Set<number>();
  for (let face = 0; face < faceCount(mesh); face++) {
    const own = ofSide.subarray(mesh.faceOffsets[face], mesh.faceOffsets[face + 1]);
    if (!own.some((edge) => facesAt.has(edge))) continue;
    const corners = faceCorners(mesh, face).toSorted().join();
    if (seen.has(corners)) copies.add(face);
    seen.add(corners);
    for (const edge of own) facesAt.get(edge)?.push(face);
  }
  const crowded = [...facesAt.values()].filter(
    (faces) => !faces.some((face) => copies.has(face) || explained.has(face)),
  );
  const beside = "on the same side of an edge as another";
  return [
    ...patchFaults(
      mesh,
      "duplicate",
      [...copies],
      "has the corners of an earlier face",
      "have the corners of earlier faces",
    ),
    ...patchFaults(mesh, "overlap", [...new Set(crowded.flat())], `lies ${beside}`, `each lie ${beside}`),
  ];
}

function seamFaults({ mesh, edges }: Survey, { staggered, twinned }: Rim): Fault[] {
  const seam = [...staggered, ...twinned];
  if (seam.length === 0) return [];
  const { vertices, faces } = edges();
  const concerned = [...new Set(seam.map((edge) => faces[2 * edge]))];
  const at = meanOf(mesh, vertices.subarray(2 * seam[0], 2 * seam[0] + 2));
  const [kind, cause]: [FaultKind, string] =
    staggered.length > 0
      ? ["non-conforming", "vertices of one hang on the sides of another"]
      : ["duplicate", "each has its own copies of the vertices"];
  return [fault(mesh, kind, concerned, `${concerned.length} faces meet without sharing edges: ${cause}`, at)];
}

/**
 * Rims that are neither seams nor named boundaries. In a global mesh each is a hole. In any other they are islands,
 * unless the mesh names its coasts and the gap is that of a single face.
 */
function holes(survey: Survey): Fault[] {
  const { mesh } = survey;
  if (survey.rims().length === 0) return [];
  const { vertices, faces } = survey.edges();
  const global = isGlobal(survey);
  const named = new Set(mesh.boundaries.flatMap(({ edges }) => [...edges]));
  return survey.rims().flatMap(({ edges, staggered, twinned }) => {
    const corners = edges.map((edge) => vertices[2 * edge]);
    if (staggered.length + twinned.length > 0 || corners.every((vertex) => named.has(vertex))) return [];
    const round = [...new Set(edges.map((edge) => faces[2 * edge]))];
    const isOneFace = round.length === edges.length && round.some((face) => faceSize(mesh, face) >= edges.length);
    if (!global && !(named.size > 0 && isOneFace)) return [];
    const text = `a gap with ${edges.length} sides ${global ? "in a global mesh" : "is none of the named boundaries"}`;
    return [fault(mesh, "hole", round, text, meanOf(mesh, corners))];
  });
}

function isGlobal({ mesh, areas }: Survey): boolean {
  const covered = sum(areas());
  const lacksOneFace = covered > SPHERE / 2 && SPHERE - covered < 1.5 * areas().reduce((a, b) => Math.max(a, b));
  return mesh.surface === "sphere" && (covered >= GLOBAL_COVER * SPHERE || lacksOneFace);
}

/**
 * Where faces run counter-clockwise, the number of layers changes only at open edges. So either a face on an open
 * edge overlaps another, or the whole sphere is covered more than once.
 */
function overlaps(survey: Survey, explained: Set<number>): Fault[] {
  const { mesh } = survey;
  const [{ faces }, areas, rims] = [survey.edges(), survey.areas(), survey.rims()];
  const layers = mesh.surface === "sphere" ? Math.round(sum(areas) / SPHERE) : 0;
  if (layers > 1 && survey.edges().irregular.length === 0) return [layeredFault(survey, layers)];
  if (rims.length === 0) return [];
  const boxes = boxesOf(mesh);
  const tree = new BoxTree(mesh.surface, boxes);
  const clipper = new Clipper(mesh, mesh);
  const groups = new Groups(areas.length);
  const found = new Set<number>();
  for (const face of new Set(rims.flatMap(({ edges }) => edges.map((edge) => faces[2 * edge])))) {
    if (explained.has(face)) continue;
    clipper.use(face);
    for (const other of tree.meeting(boxes, face)) {
      if (other === face || explained.has(other)) continue;
      if (!(clipper.overlap(other) > OVERLAP * Math.min(areas[face], areas[other]))) continue;
      found.add(face).add(other);
      groups.join(face, other);
    }
  }
  return groups.sort(found).map((patch) => {
    const text = `${patch.length} faces lie over each other, among them ${patch[0]} and ${patch[1]}`;
    return fault(mesh, "overlap", patch, text);
  });
}

function layeredFault({ mesh, pieces }: Survey, layers: number): Fault {
  const all = pieces().toSorted((a, b) => b.length - a.length);
  const sizes = all.slice(0, 6).map(({ length }) => length);
  const cause = all.length > 1 ? `with ${all.length} separate pieces (${sizes.join(", ")} faces)` : "in one piece";
  const faces = all.slice(all.length > 1 ? 1 : 0).flat();
  return fault(mesh, "overlap", faces, `the sphere is covered ${layers} times, ${cause}: for one, by face ${faces[0]}`);
}
