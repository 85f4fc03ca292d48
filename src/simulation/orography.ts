import { byName, InputError, type Note } from "../base/errors.js";
import type { Problem } from "../cases/case.js";
import { interpolant } from "../mesh/evaluate.js";
import { describePlace, faceAreas } from "../mesh/geometry.js";
import { locator } from "../mesh/locate.js";
import { type Field, faceCorners, type Mesh, type Nodes, vertexCount } from "../mesh/mesh.js";
import { sum } from "../numerics/sum.js";
import type { Subdomain } from "../runtime/mpi/decomposition.js";
import { pointAt, type Vec3 } from "../sphere/vector.js";

/** A field of the mesh that gives the height of the land, or the depth of the sea. */
export interface OrographySource {
  readonly kind: "orography" | "depth";
  readonly field: string;
}

/** A field on faces as one on vertices, by area-weighted means, so that the orography has no steps. */
function continuous(mesh: Mesh, field: Field): Field {
  if (field.location !== "face") return field;
  const [totals, areas] = [new Float64Array(vertexCount(mesh)), new Float64Array(vertexCount(mesh))];
  faceAreas(mesh).forEach((area, face) => {
    if (Number.isNaN(field.values[face])) return;
    for (const vertex of faceCorners(mesh, face)) {
      totals[vertex] += area * field.values[face];
      areas[vertex] += area;
    }
  });
  return { ...field, location: "vertex", values: totals.map((total, vertex) => total / areas[vertex]) };
}

function metresIn({ name, units = "m" }: Field, gravity: number): number {
  const plain = units.toLowerCase().replace(/[\s*^.]/g, "");
  if (/^(m|gpm|met(er|re)s?|)$/.test(plain)) return 1;
  if (plain === "km") return 1000;
  if (plain === "m2s-2" || plain === "m2/s2") return 1 / gravity;
  throw new InputError(`the field "${name}" is in "${units}". It must be in m, km or m2 s-2`);
}

/**
 * A sea floor that is nowhere above `-shallowest`. It is kept at the vertices alone, because a polynomial through rough
 * depths at the nodes would break the surface between them.
 */
function deepened(mesh: Mesh, field: Field, shallowest: number, note?: Note): Field {
  let values = field.values;
  if (field.location === "node") {
    const height = interpolant(mesh, field);
    values = new Float64Array(vertexCount(mesh)).map((_, vertex) => height(pointAt(mesh.vertices, vertex)));
  }
  const missing = values.filter(Number.isNaN).length;
  const shallow = values.filter((value) => value > -shallowest).length;
  if (shallow + missing === values.length) {
    throw new InputError(
      `the field "${field.name}" has no water deeper than ${shallowest} m. Name depths with --depth`,
    );
  }
  if (shallow + missing > 0) {
    const unknown = missing > 0 ? `, and at ${missing} where it has no value` : "";
    note?.(`the sea is deepened to ${shallowest} m at ${shallow} of ${values.length} vertices${unknown}`);
  }
  return { ...field, location: "vertex", values: values.map((value) => Math.min(value || 0, -shallowest)) };
}

/** The orography in metres, which is negative for bathymetry, as a continuous field. */
export function orographyField(
  mesh: Mesh,
  { kind, field: name }: OrographySource,
  { shallowest, gravity }: Pick<Problem, "shallowest" | "gravity">,
  note?: Note,
): Field {
  if (mesh.fields.length === 0) {
    throw new InputError(`--${kind} names a field of the mesh, and it has none. Add one with orbmesh remap`);
  }
  const field = byName(`--${kind}`, name, mesh.fields);
  if (field.location === "edge")
    throw new InputError(`"${name}" lies on edges. Bring it to the vertices or faces with orbmesh remap`);
  const scale = metresIn(field, gravity);
  let values = field.values.map((value) => value * scale);
  if (kind === "orography" && values.some((value) => value < 0)) {
    note?.(`"${name}" is raised to sea level where it lies below. For the floor of an ocean, use --depth`);
    values = values.map((value) => Math.max(0, value));
  } else if (kind === "depth") {
    const isHeight = sum(values.filter(Number.isFinite)) < 0;
    if (isHeight) note?.(`"${name}" is mostly negative, so it is taken as the height of the sea floor`);
    else values = values.map((value) => -value);
  }
  const orography = continuous(mesh, { ...field, values });
  return shallowest === undefined ? orography : deepened(mesh, orography, shallowest, note);
}

/** The orography at any point of the mesh. */
export function orographyOf(mesh: Mesh, orography: Field): (point: Vec3) => number {
  const height = interpolant(mesh, orography);
  return (point) => {
    const value = height(point);
    if (Number.isFinite(value)) return value;
    throw new InputError(
      `the field "${orography.name}" has no value at ${describePlace(mesh.surface, point)}. It must cover the mesh`,
    );
  };
}

/** What `orographyOf` gives at each node. Its last bit depends on which of the faces there a search comes to first. */
export function orographyAtNodes(mesh: Mesh, { positions, faceNodes }: Nodes, orography: Field): Field {
  const height = orographyOf(mesh, orography);
  const values = new Float64Array(positions.length / 3).fill(Number.NaN);
  for (const node of faceNodes) if (Number.isNaN(values[node])) values[node] = height(pointAt(positions, node));
  return { ...orography, location: "node", values };
}

/** `orographyOf` for some faces of a mesh, whose fields are a `orographyField` and its `orographyAtNodes`. */
export function orographyOnSubdomain(subdomain: Subdomain): (point: Vec3) => number {
  const [orography, atNodes] = subdomain.fields;
  const { positions, faceNodes, faceOffsets } = subdomain.nodes;
  const [locate, between] = [locator(subdomain), orographyOf(subdomain, orography)];
  return (point) => {
    const face = locate(point)?.face ?? 0;
    const node = faceNodes
      .subarray(faceOffsets[face], faceOffsets[face + 1])
      .find((node) => point.every((x, k) => x === positions[3 * node + k]));
    return node === undefined ? between(point) : atNodes.values[node];
  };
}
