/** Reads the native file. Other tools may have changed it, so nothing in it is taken on trust. */
import { InputError } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import { triangleSize } from "../../element/dubiner.js";
import { MAX_QUAD_ORDER } from "../../element/reference.js";
import { countAt } from "../../mesh/evaluate.js";
import {
  type Boundary,
  createMesh,
  type Field,
  faceCount,
  faceSize,
  type Location,
  type Mesh,
  type Nodes,
  type Rings,
  type Surface,
  vertexCount,
} from "../../mesh/mesh.js";
import { edgesOf } from "../../mesh/topology.js";
import { CUBE_PROJECTIONS } from "../../sphere/cube.js";
import { arc, fromLonLat, pointAt } from "../../sphere/vector.js";
import type { Warp } from "../../sphere/warp.js";
import { damaged } from "./damage.js";
import { type Attributes, type Dataset, numberAttribute, textAttribute, type Variable } from "./dataset.js";
import { coordinateNames, DIMENSIONS, NATIVE_VERSION, SIGMA } from "./native.js";
import { readListing } from "./native-listing-read.js";
import { readTable } from "./table.js";
import { labelsOf, lastLevel, required, unpacked } from "./values.js";

/** The mesh in a native file or a run file. `keep` chooses which of the fields' variables are read. */
export function readNative(dataset: Dataset, keep: (variable: Variable) => boolean = () => true): Mesh {
  checkVersion(dataset);
  const surface = oneOf(dataset, "orbmesh_surface", ["sphere", "plane"]);
  const vertices = positions(dataset, surface, "vertex");
  const topology = required(dataset, "mesh");
  const isPointSet = numberAttribute(topology, "topology_dimension") === 0;
  const faces = isPointSet
    ? { faceOffsets: Int32Array.of(0), faceVertices: new Int32Array(0) }
    : readTable(dataset, required(dataset, "face_vertices"), { base: 0, points: vertices.length / 3 });
  const bare = createMesh({ surface, vertices, ...faces });
  const has = (dimension: string): boolean => dataset.dimensions.has(dimension);
  const hasOwnCentres =
    "face_coordinates" in topology.attributes && !dataset.variables.get("face_xyz")?.attributes.orbmesh_derived;
  const mesh: Mesh = {
    ...bare,
    ...(hasOwnCentres && { centres: positions(dataset, surface, "face", faceCount(bare)) }),
    ...(has("n_ring") && { rings: rings(dataset, bare) }),
    ...(has(DIMENSIONS.node) && { nodes: nodes(dataset, bare) }),
    ...("orbmesh_cube_projection" in dataset.attributes && {
      cubeProjection: oneOf(dataset, "orbmesh_cube_projection", CUBE_PROJECTIONS),
    }),
    boundaries: boundaries(dataset, topology, bare),
    ...readListing(dataset, bare),
    warps: has("n_warp") ? warps(dataset) : [],
    history: texts(dataset, dataset, "orbmesh_history") ?? textAttribute(dataset, "history")?.split("\n") ?? [],
  };
  if (hasEdges(dataset)) checkEdges(dataset, mesh);
  return { ...mesh, fields: fields(dataset, mesh, keep) };
}

function checkVersion(dataset: Dataset): void {
  const version = numberAttribute(dataset, "orbmesh_format") ?? Number.NaN;
  if (!(Number.isInteger(version) && version >= 1)) throw damaged(dataset.path, `"orbmesh_format" is ${version}`);
  if (version <= NATIVE_VERSION) return;
  throw new InputError(
    `${dataset.path} has version ${version} of the orbmesh format, and this release reads up to ${NATIVE_VERSION}. ` +
      "Install a newer orbmesh",
  );
}

function oneOf<const T extends string>(dataset: Dataset, name: string, choices: readonly T[]): T {
  const found = choices.find((choice) => choice === dataset.attributes[name]);
  if (found) return found;
  throw damaged(dataset.path, `the attribute "${name}" is not one of ${choices.join(", ")}`);
}

/** The strings in an attribute that holds JSON: one, or a list. */
function texts(dataset: Dataset, owner: { attributes: Attributes }, name: string): string[] | undefined {
  if (owner.attributes[name] === undefined) return undefined;
  try {
    const list = [JSON.parse(textAttribute(owner, name) ?? "")].flat();
    if (list.every((item) => typeof item === "string")) return list;
  } catch {
    // Refused below, like JSON of the wrong kind.
  }
  throw damaged(dataset.path, `the attribute "${name}" is not text in JSON`);
}

/** The values of a variable, each of which must be finite and pass `test`. */
function numbers(
  dataset: Dataset,
  name: string,
  shape: (number | undefined)[],
  test: (value: number, index: number) => boolean,
): Float64Array {
  const values = unpacked(required(dataset, name, shape));
  const bad = values.findIndex((value, index) => !(Number.isFinite(value) && test(value, index)));
  if (bad >= 0) throw damaged(dataset.path, `value ${bad} (from 0) of the variable "${name}" is ${values[bad]}`);
  return values;
}

function positions(dataset: Dataset, surface: Surface, location: Location, count?: number): Float64Array {
  const variable = required(dataset, `${location}_xyz`, [count, 3]);
  const stored = variable.read();
  if (!(stored instanceof Float64Array) || stored.length === 0) {
    throw damaged(dataset.path, `the variable "${variable.name}" is empty, or no longer in double precision`);
  }
  for (let i = 0; i < stored.length; i += 3) {
    const squared = stored[i] * stored[i] + stored[i + 1] * stored[i + 1] + stored[i + 2] * stored[i + 2];
    if (surface === "sphere" ? Math.abs(squared - 1) < 1e-9 : stored[i + 2] === 0 && squared < 1e60) continue;
    const place = `row ${i / 3} (from 0) of the variable "${variable.name}"`;
    throw damaged(dataset.path, `${place} is (${pointAt(stored, i / 3).join(", ")}), which is not on the ${surface}`);
  }
  checkCopies(dataset, surface, location, stored);
  return stored;
}

/** Someone who moves a mesh with another tool changes its longitudes, and would not know that they are ignored. */
function checkCopies(dataset: Dataset, surface: Surface, location: Location, points: Float64Array): void {
  const count = points.length / 3;
  const names = coordinateNames({ surface }, location);
  if (!names.every((name) => dataset.variables.has(name))) return;
  const [first, second] = names.map((name) => required(dataset, name, [count]));
  const length = Math.min(count, 2 ** 12);
  for (const start of new Set([0, Math.floor((count - length) / 2), count - length])) {
    const [a, b] = [first, second].map((variable) => unpacked(variable, variable.read(start, length)));
    const moved = a.findIndex((_, i) => {
      const point = pointAt(points, start + i);
      if (surface === "sphere") return !(arc(point, fromLonLat(a[i], b[i])) < 1e-4 * DEGREE);
      return !(Math.hypot(point[0] - a[i], point[1] - b[i]) <= 1e-6 * Math.hypot(...point));
    });
    if (moved < 0) continue;
    throw new InputError(
      `${dataset.path}: ${names.join(" and ")} disagree with ${location}_xyz at index ${start + moved}. If they were ` +
        'changed on purpose, delete the global attribute "orbmesh_format" to have the file read as plain UGRID',
    );
  }
}

/** Another tool may have added edges of its own to a file of version 1, and they are then no part of the mesh. */
function hasEdges(dataset: Dataset): boolean {
  return numberAttribute(dataset, "orbmesh_format") !== 1 && dataset.dimensions.has(DIMENSIONS.edge);
}

/** Values on edges mean something only in the order and directions that the faces give. */
function checkEdges(dataset: Dataset, mesh: Mesh): void {
  const { count, vertices } = edgesOf(mesh);
  const stored = required(dataset, "edge_vertices", [count, 2]).read();
  const wrong = vertices.findIndex((vertex, k) => vertex !== stored[k]);
  if (wrong < 0) return;
  throw new InputError(
    `${dataset.path}: edge_vertices disagrees with the faces at edge ${wrong >> 1}. If it was changed on purpose, ` +
      'delete the global attribute "orbmesh_format" to have the file read as plain UGRID',
  );
}

function boundaries(dataset: Dataset, topology: Variable, mesh: Mesh): Boundary[] {
  const names = texts(dataset, topology, "orbmesh_boundaries") ?? [];
  const edges = names.map((): number[] => []);
  if ("boundary_node_connectivity" in topology.attributes) {
    const pairs = numbers(dataset, "boundary_vertices", [undefined, 2], isIndexBelow(vertexCount(mesh)));
    const parts = numbers(dataset, "boundary_part", [pairs.length / 2], isIndexBelow(names.length));
    for (const [i, part] of parts.entries()) edges[part].push(pairs[2 * i], pairs[2 * i + 1]);
  }
  return names.map((name, k) => ({ name, edges: Int32Array.from(edges[k]) }));
}

function isIndexBelow(count: number): (value: number) => boolean {
  return (value) => Number.isInteger(value) && value >= 0 && value < count;
}

function rings(dataset: Dataset, mesh: Mesh): Rings {
  const counts = Int32Array.from(numbers(dataset, "ring_count", [undefined], (n) => Number.isInteger(n) && n > 0));
  const total = counts.reduce((a, b) => a + b, 0);
  if (total !== vertexCount(mesh)) {
    throw damaged(
      dataset.path,
      `the variable "ring_count" sums to ${total}, and there are ${vertexCount(mesh)} vertices`,
    );
  }
  const within = (name: string, limit: number): Float64Array =>
    numbers(dataset, name, [counts.length], (value) => Math.abs(value) <= limit * (1 + 1e-12));
  const latitudes = within("ring_latitude", Math.PI / 2);
  if (latitudes.some((latitude, k) => latitude >= latitudes[k - 1])) {
    throw damaged(dataset.path, 'the variable "ring_latitude" does not run from north to south');
  }
  return { latitudes, counts, firstLongitudes: within("ring_start", 4 * Math.PI), weights: within("ring_weight", 2) };
}

function warps(dataset: Dataset): Warp[] {
  const factors = numbers(dataset, "warp_factor", [undefined], (factor) => factor > 0);
  const entries = numbers(dataset, "warp_rotation", [factors.length, 9], (entry) => Math.abs(entry) < 1 + 1e-9);
  return Array.from(factors, (factor, k) => ({ factor, rotation: entries.slice(9 * k, 9 * k + 9) }));
}

function nodes(dataset: Dataset, mesh: Mesh): Nodes {
  const table = required(dataset, "face_nodes", [faceCount(mesh), undefined]);
  const order = numberAttribute(table, "order") ?? 0;
  if (!isIndexBelow(MAX_QUAD_ORDER)(order - 1)) throw damaged(dataset.path, `the order of "face_nodes" is ${order}`);
  const points = positions(dataset, mesh.surface, "node");
  const { faceOffsets, faceVertices: faceNodes } = readTable(dataset, table, { base: 0, points: points.length / 3 });
  const sizes = [undefined, undefined, undefined, triangleSize(order), (order + 1) ** 2];
  const shapes = new Set<number>();
  for (let face = 0; face < faceCount(mesh); face++) {
    shapes.add(faceSize(mesh, face));
    if (faceOffsets[face + 1] - faceOffsets[face] === sizes[faceSize(mesh, face)]) continue;
    throw damaged(dataset.path, `row ${face} of "face_nodes" does not have the nodes of its face at order ${order}`);
  }
  const inUnit = (name: string, shape: (number | undefined)[]): Float64Array =>
    numbers(dataset, name, shape, (value) => Math.abs(value) < 1 + 1e-9);
  const line = (shapes.has(4) || dataset.dimensions.has("n_line")) && {
    points: inUnit("line_points", [order + 1]),
    weights: numbers(dataset, "line_weights", [order + 1], (weight) => weight > 0 && weight <= 2),
  };
  const hasTriangle = shapes.has(3) || dataset.dimensions.has("n_triangle");
  const weights = hasTriangle && inUnit("cubature_weights", [undefined]);
  const triangle = weights && {
    family: textAttribute(required(dataset, "triangle_points"), "family") ?? "",
    points: inUnit("triangle_points", [triangleSize(order), 2]),
    cubature: {
      degree: numberAttribute(required(dataset, "cubature_weights"), "degree") ?? 2 * order,
      points: inUnit("cubature_points", [weights.length, 2]),
      weights,
    },
  };
  const tables = { ...(line && { line }), ...(triangle && { triangle }) };
  return { order, positions: points, faceOffsets, faceNodes, ...tables };
}

/** Where a variable's attributes say that it is a field. */
export function locationOf(variable: Variable): Location | undefined {
  const { mesh, location, orbmesh_field: index } = variable.attributes;
  const onNodes = /\bnode_(lon|x)\b/.test(textAttribute(variable, "coordinates") ?? "");
  if (mesh === "mesh" && location === "node") return "vertex";
  if (mesh === "mesh" && location === "face") return "face";
  if (mesh === "mesh" && location === "edge") return "edge";
  const isOwn = variable.name === "node_weight" && index === undefined;
  return (onNodes || index !== undefined) && !isOwn ? "node" : undefined;
}

/** The lowest layer at the last level, if this is a field of a run with layers. */
function lowestLayer(variable: Variable): Float64Array | undefined {
  const { dimensions, shape } = variable;
  if (dimensions.length !== 3 || dimensions[1] !== SIGMA || shape.includes(0)) return undefined;
  return unpacked(variable, variable.read(0, undefined, [shape[0] - 1, 0]));
}

function fields(dataset: Dataset, mesh: Mesh, keep: (variable: Variable) => boolean): Field[] {
  const place = (variable: Variable): number => numberAttribute(variable, "orbmesh_field") ?? 2 ** 31;
  const variables = [...dataset.variables.values()].filter(keep).sort((a, b) => place(a) - place(b));
  return variables.flatMap((variable) => {
    const location = locationOf(variable);
    if (location === "edge" && !hasEdges(dataset)) return [];
    const values = location && (lastLevel(dataset, variable, [DIMENSIONS[location]]) ?? lowestLayer(variable));
    if (!values) return [];
    const count = countAt(mesh, location);
    if (values.length !== count)
      throw damaged(dataset.path, `the variable "${variable.name}" does not have ${count} values`);
    const [name = variable.name] = texts(dataset, variable, "orbmesh_name") ?? [];
    return [{ name, location, values, ...labelsOf(variable) }];
  });
}
