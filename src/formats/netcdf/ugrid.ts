/** Other tools' UGRID files, of versions 0.9 and 1.0. */
import { InputError } from "../../base/errors.js";
import type { Boundary, Mesh } from "../../mesh/mesh.js";
import type { ReadOptions } from "../read-options.js";
import { mappingOf } from "./cf-grids.js";
import { damaged } from "./damage.js";
import { type Dataset, numberAttribute, textAttribute, type Variable } from "./dataset.js";
import { chooseMesh, finish, readFields } from "./foreign.js";
import { axisOf, kindOf, type Positions, readCentres, readLonLat, readTriples } from "./positions.js";
import { mappingName, unrotation } from "./projection.js";
import { type Faces, readTable } from "./table.js";
import { missingValues, required } from "./values.js";

export function isUgrid(dataset: Dataset): boolean {
  // Output that is apart from its mesh may keep a topology that names variables which are not there.
  const firstAxis = (one: Variable): string => textAttribute(one, "node_coordinates")?.match(/[^\s,]+/)?.[0] ?? "";
  const isBare = (one: Variable): boolean => !!firstAxis(one) && !dataset.variables.has(firstAxis(one));
  const hasTable = (one: Variable): boolean =>
    dataset.variables.has(textAttribute(one, "face_node_connectivity") ?? "");
  return topologiesOf(dataset).some((one) => !isBare(one) || hasTable(one));
}

/** The variables that describe a mesh, those with faces first. */
function topologiesOf(dataset: Dataset): Variable[] {
  const rank = (variable: Variable): number => ("face_node_connectivity" in variable.attributes ? 0 : 1);
  return [...dataset.variables.values()]
    .filter(({ attributes }) => [attributes.cf_role, attributes.standard_name].includes("mesh_topology"))
    .sort((a, b) => rank(a) - rank(b));
}

export function readUgrid(dataset: Dataset, options: ReadOptions): Mesh {
  const topology = chooseMesh(dataset, topologiesOf(dataset), options);
  const listed = (attribute: string): string[] => textAttribute(topology, attribute)?.match(/[^\s,]+/g) ?? [];
  const [table] = listed("face_node_connectivity").map((name) => required(dataset, name, [undefined, undefined]));
  const dimension = numberAttribute(topology, "topology_dimension") ?? 2;
  if (dimension > 2) {
    throw new InputError(
      `${dataset.path}: "${topology.name}" is not a mesh of faces in two dimensions. Give one that is`,
    );
  }
  if (dimension === 2 && !table) {
    options.note?.(`${dataset.path}: "${topology.name}" has no face_node_connectivity, so only its points are read`);
  }
  if (dimension === 1) options.note?.(`${dataset.path}: "${topology.name}" is a network, and only its points are read`);

  const axes = chooseAxes(listed("node_coordinates").map((name) => required(dataset, name, [undefined])));
  if (axes.length < 2) throw damaged(dataset.path, `"${topology.name}" does not name two node_coordinates`);
  const unrotated = rotationOf(dataset, axes[0]);
  const positions: Positions = unrotated
    ? { points: unrotated(readTriples(dataset, axes.slice(0, 2))), coordinates: "degrees" }
    : readPositions(dataset, axes, options);
  const points = positions.points.length / 3;
  const transposed = table && isTransposed(dataset, topology, table);
  const faces = table && readIndices(dataset, table, { points, transposed }, options);
  const centreAxes = chooseAxes(listed("face_coordinates").flatMap((name) => dataset.variables.get(name) ?? []));
  const isAlike =
    !unrotated && centreAxes.length === axes.length && (axisOf(axes[0]) !== undefined || !axisOf(centreAxes[0]));
  const centreNames = isAlike ? centreAxes.map(({ name }) => name) : [];

  const named = Object.keys(topology.attributes)
    .filter((key) => /_(coordinates|connectivity)$/.test(key))
    .flatMap(listed);
  const geometry = new Set(named.flatMap((name) => [name, dataset.variables.get(name)?.attributes.bounds]));
  const isGeometry = ({ name, attributes }: Variable): boolean =>
    geometry.has(name) || (attributes.mesh ?? topology.name) !== topology.name;
  const ends = table && dataset.variables.get(listed("edge_node_connectivity")[0]);
  const endsAlong = ends?.shape.length === 2 ? ends.shape.lastIndexOf(2) : -1;
  const places = {
    vertex: axes[0].dimensions,
    edge: ends && endsAlong >= 0 ? [ends.dimensions[1 - endsAlong]] : undefined,
    face: table && [table.dimensions[transposed ? 1 : 0]],
  };
  const raw = {
    ...positions,
    ...faces,
    centres: faces && readCentres(dataset, centreNames, faces.faceOffsets.length - 1, positions.coordinates),
    boundaries: listed("boundary_node_connectivity").flatMap((name) => readBoundaries(dataset, name, points, options)),
    fields: readFields(dataset, places, isGeometry, options),
    edgeEnds:
      ends &&
      (() => readIndices(dataset, ends, { points, transposed: endsAlong === 0, least: 2 }, options).faceVertices),
  };
  return finish(dataset, raw, options);
}

/** Longitude and latitude, in whichever order they are listed, or else the first two or three. */
function chooseAxes(variables: readonly Variable[]): Variable[] {
  const [lon, lat] = ["lon", "lat"].map((axis) => variables.find((variable) => axisOf(variable) === axis));
  if (lon && lat) return [lon, lat];
  const isY = (variable: Variable): boolean =>
    /(^|_)y($|_)/i.test(textAttribute(variable, "standard_name") ?? variable.name);
  const first = variables.slice(0, 3);
  return first.length === 2 && isY(first[0]) && !isY(first[1]) ? first.reverse() : first;
}

/** A function that turns triples about a rotated pole into true ones in place, if the mesh's fields name such a pole. */
function rotationOf(dataset: Dataset, axis: Variable): ((points: Float64Array) => Float64Array) | undefined {
  const mapping = [...dataset.variables.values()]
    .filter(({ attributes, dimensions }) => attributes.mesh || dimensions.includes(axis.dimensions[0]))
    .map((variable) => mappingOf(dataset, variable))
    .find((one) => one && mappingName(one) === "rotated_latitude_longitude");
  // A file may list true positions beside the rotated ones, and then they are the axes.
  if (!mapping || textAttribute(axis, "standard_name") === "longitude" || kindOf(axis) !== "degrees") return undefined;
  const inverse = unrotation(dataset.path, mapping);
  return (points) => {
    for (let i = 0; i < points.length; i += 3) points.set(inverse(points[i], points[i + 1]), i);
    return points;
  };
}

function readPositions(dataset: Dataset, axes: readonly Variable[], options: ReadOptions): Positions {
  if (axisOf(axes[0])) return readLonLat(dataset, axes[0], axes[1], options);
  const kind = kindOf(axes[0]);
  return { points: readTriples(dataset, axes), coordinates: axes.length === 3 && kind === "planar" ? undefined : kind };
}

/** The convention requires `face_dimension` of a transposed table. Without it, no face has dozens of corners. */
function isTransposed(dataset: Dataset, topology: Variable, { dimensions, shape }: Variable): boolean {
  const onFaces = [...dataset.variables.values()].find(
    ({ attributes, shape }) =>
      attributes.location === "face" && attributes.mesh === topology.name && shape.length === 1,
  );
  const stated = dimensions.indexOf(textAttribute(topology, "face_dimension") ?? onFaces?.dimensions[0] ?? "");
  return stated >= 0 ? stated === 1 : shape[0] >= 3 && shape[0] <= 8 && shape[1] > 4 * shape[0];
}

function readIndices(
  dataset: Dataset,
  table: Variable,
  layout: { points: number; transposed?: boolean; least?: number },
  { note }: ReadOptions,
): Faces {
  let base = numberAttribute(table, "start_index");
  if (base === undefined) {
    const stored = table.read();
    const reachesCount = stored.includes(layout.points) && !missingValues(table).includes(layout.points);
    base = reachesCount && !stored.includes(0) ? 1 : 0;
    if (base === 1) note?.(`${dataset.path}: "${table.name}" has no start_index, and its values show that it is 1`);
  }
  if (base !== 0 && base !== 1) throw damaged(dataset.path, `the start_index of "${table.name}" is ${base}`);
  return readTable(dataset, table, { ...layout, base });
}

/** The boundary's edges, in parts if a variable of CF flags names them. */
function readBoundaries(dataset: Dataset, name: string, points: number, options: ReadOptions): Boundary[] {
  const table = dataset.variables.get(name);
  if (table?.shape.length !== 2 || !table.shape.includes(2)) return [];
  const transposed = table.shape[1] !== 2;
  const { faceVertices: edges } = readIndices(dataset, table, { points, transposed, least: 2 }, options);
  const flags = [...dataset.variables.values()].find(
    ({ dimensions, attributes }) =>
      dimensions.join() === table.dimensions[transposed ? 1 : 0] && attributes.flag_meanings,
  );
  if (!flags) return [{ name: "boundary", edges }];
  const meanings = textAttribute(flags, "flag_meanings")?.match(/\S+/g) ?? [];
  const { flag_values: listed = [] } = flags.attributes;
  const codes = typeof listed === "string" ? (listed.match(/-?\d+/g) ?? []).map(Number) : [...listed];
  const parts = new Map<number, number[]>(codes.map((code) => [code, []]));
  flags.read().forEach((code, i) => {
    if (!parts.has(code)) parts.set(code, []);
    parts.get(code)?.push(edges[2 * i], edges[2 * i + 1]);
  });
  return Array.from(parts, ([code, pairs]) => ({
    name: meanings[codes.indexOf(code)] ?? `boundary ${code}`,
    edges: Int32Array.from(pairs),
  }));
}
