/** The variables of an ICON grid file. Indices count from 1, angles are in radians and lengths in metres. */
import type { Note } from "../../base/errors.js";
import { kiteAreas, vertexTables } from "../../mesh/c-grid/geometry.js";
import { pickField } from "../../mesh/carry.js";
import { placesIn } from "../../mesh/cut/submesh.js";
import { edgeMidpoints } from "../../mesh/edge-fields.js";
import { circumcentres, faceAreas, manifoldEdges } from "../../mesh/geometry.js";
import { faceCount, type Mesh, vertexCount } from "../../mesh/mesh.js";
import type { Edges } from "../../mesh/topology.js";
import { sum } from "../../numerics/sum.js";
import { arc, cross, dot, eastNorth, normalise, pointAt, subtract } from "../../sphere/vector.js";
import { type Attributes, type Content, double, int, type NewVariable } from "./dataset.js";
import { BOUNDARY_DEPTH, checkRows, controlsOf, controlVariables, sortedOrder } from "./icon-rows.js";
import { latitudeOf, madeRows } from "./rows.js";
import { type FilePart, joinParts, variable, withFields } from "./variables.js";

/** Metres: ICON's own. */
const RADIUS = 6371229;
/** What DWD's files have for a neighbour beyond the boundary, and for a parent that is not there. */
const NONE = -1;
const POINTS = { cell: "c", edge: "e", vertex: "v" } as const;

type IconLocation = keyof typeof POINTS;

/** A list of xyz, and an index into it. */
type IndexedPoint = [Float64Array, number];

interface IconGrid {
  readonly mesh: Mesh;
  readonly edges: Edges;
  /** The mesh's edge at each place in the file, and the place of each. */
  readonly order: Int32Array;
  readonly places: Int32Array;
  readonly centres: Float64Array;
  readonly midpoints: Float64Array;
}

/** A part, with the means that the global attributes state. */
type PartWithMeans = FilePart & { readonly attributes: Attributes };

/** `mesh` is of triangles on the sphere, in the order of `inRowOrder`. */
export function iconContent(mesh: Mesh, identity: Attributes, note?: Note): Content {
  const edges = manifoldEdges(mesh, "writing an ICON grid");
  const controls = controlsOf(mesh, edges);
  checkRows(controls, note);
  const order = sortedOrder("edge", controls.edge);
  const places = placesIn(order, edges.count);
  const grid = { mesh, edges, order, places, centres: circumcentres(mesh), midpoints: edgeMidpoints(mesh) };
  const parts = [cellPart(grid), edgePart(grid), vertexPart(grid, note)];
  const isGlobal = !edges.faces.includes(-1);
  const content = {
    ...joinParts([
      ...parts,
      controlVariables("cell", controls.cell),
      controlVariables(
        "edge",
        order.map((edge) => controls.edge[edge]),
      ),
      controlVariables("vertex", controls.vertex),
    ]),
    attributes: {
      title: "ICON grid description",
      ...identity,
      global_grid: int(Number(isGlobal)),
      boundary_depth_index: isGlobal ? undefined : int(BOUNDARY_DEPTH),
      grid_mapping_name: "lat_long_on_sphere",
      semi_major_axis: double(RADIUS),
      inverse_flattening: double(0),
      grid_geometry: int(1),
      grid_cell_type: int(3),
      ...Object.assign({}, ...parts.map(({ attributes }) => attributes)),
      domain_length: double(2 * Math.PI * RADIUS),
      domain_height: double(2 * Math.PI * RADIUS),
      sphere_radius: double(RADIUS),
      domain_cartesian_center: double(0, 0, 0),
    },
  };
  const fields = mesh.fields.map((field) => (field.location === "edge" ? pickField(field, order) : field));
  const dimensions = { vertex: "vertex", edge: "edge", face: "cell" };
  return withFields(content, fields, dimensions, {
    note,
    more: ({ location }) => onPoints(location === "face" ? "cell" : (location as IconLocation)),
  });
}

function onPoints(kind: IconLocation, units?: string): Attributes {
  return { ...(units && { units }), coordinates: `${POINTS[kind]}lon ${POINTS[kind]}lat` };
}

function mean(values: Float64Array): Float64Array {
  return double(sum(values) / values.length);
}

/** A variable whose last dimension, of `length`, counts cells, edges or vertices. */
function table(
  type: "int" | "double",
  name: string,
  dimensions: readonly [string, IconLocation],
  length: number,
  valueAt: (index: number, k: number) => number,
): NewVariable {
  const rows = madeRows(Float64Array, length, (out, start, count) => {
    for (let k = 0; k < count; k++) for (let i = 0; i < length; i++) out[k * length + i] = valueAt(i, start + k);
  });
  return variable(type, name, dimensions, rows);
}

/** The points of a kind under the model's names and under those of other tools, which also get their cells' corners. */
function positions(
  kind: IconLocation,
  names: readonly [string, string],
  point: (index: number) => IndexedPoint,
  corners: { dimension: string; count: number; at: (index: number, k: number) => IndexedPoint },
): NewVariable[] {
  const angles = [
    ([points, i]: IndexedPoint): number => Math.atan2(points[3 * i + 1], points[3 * i]),
    ([points, i]: IndexedPoint): number => latitudeOf(points, i, 1),
  ];
  return ["longitude", "latitude"].flatMap((axis, a) => {
    const name = POINTS[kind] + axis.slice(0, 3);
    const rows = (width: number, at: (index: number, k: number) => IndexedPoint) =>
      madeRows(Float64Array, width, (out, start) => {
        for (let i = 0; i < out.length; i++) out[i] = angles[a](at(start + Math.floor(i / width), i % width));
      });
    const [units, bounds] = ["radian", `${name}_vertices`];
    return [
      variable("double", name, [kind], rows(1, point), { units, standard_name: `grid_${axis}`, bounds }),
      variable("double", bounds, [kind, corners.dimension], rows(corners.count, corners.at), { units }),
      variable("double", names[a], [kind], rows(1, point), onPoints(kind, units)),
    ];
  });
}

/** Edge k joins vertices k and k + 1, and neighbour k lies across it. */
function cellPart({ mesh, edges, places, centres }: IconGrid): PartWithMeans {
  const count = faceCount(mesh);
  const areas = faceAreas(mesh).map((area) => area * RADIUS ** 2);
  const sides = (name: string, valueAt: (side: number, cell: number) => number): NewVariable =>
    table("int", name, ["nv", "cell"], count, (cell, k) => valueAt(3 * cell + k, cell));
  const faceAt = (side: number, end: number): number => edges.faces[2 * edges.ofSide[side] + end];
  return {
    dimensions: { cell: count, nv: 3 },
    attributes: { mean_cell_area: mean(areas) },
    variables: [
      ...positions("cell", ["lon_cell_centre", "lat_cell_centre"], (cell) => [centres, cell], {
        dimension: "nv",
        count: 3,
        at: (cell, k) => [mesh.vertices, mesh.faceVertices[3 * cell + k]],
      }),
      ...["cell_area", "cell_area_p"].map((name) => variable("double", name, ["cell"], areas, onPoints("cell", "m2"))),
      sides("vertex_of_cell", (side) => mesh.faceVertices[side] + 1),
      sides("edge_of_cell", (side) => places[edges.ofSide[side]] + 1),
      sides("neighbor_cell_index", (side, cell) => faceAt(side, 0) + faceAt(side, 1) - cell + 1 || NONE),
      sides("orientation_of_normal", (side, cell) => (faceAt(side, 0) === cell ? 1 : -1)),
      variable("int", "parent_cell_index", ["cell"], new Int32Array(count).fill(NONE)),
    ],
  };
}

/**
 * The primal normal points from the first cell to the second, and the dual normal is 90° clockwise from it, and so against
 * the edge. Beyond the boundary stands the mirror image of the cell.
 */
function edgePart({ mesh, edges, order, centres, midpoints }: IconGrid): PartWithMeans {
  const { count } = edges;
  const [lengths, duals, east, north] = [0, 1, 2, 3].map(() => new Float64Array(count));
  const toCells = new Float64Array(2 * count);
  const cellAt = (place: number, k: number): number => edges.faces[2 * order[place] + k];
  const vertexAt = (place: number, k: number): number => edges.vertices[2 * order[place] + k];
  for (let place = 0; place < count; place++) {
    const [from, to] = [0, 1].map((k) => pointAt(mesh.vertices, vertexAt(place, k)));
    const middle = pointAt(midpoints, order[place]);
    const [first, second] = [cellAt(place, 0), cellAt(place, 1)].map((cell) => cell >= 0 && pointAt(centres, cell));
    toCells[place] = first ? RADIUS * arc(middle, first) : 0;
    toCells[count + place] = second ? RADIUS * arc(middle, second) : toCells[place];
    lengths[place] = RADIUS * arc(from, to);
    duals[place] = first && second ? RADIUS * arc(first, second) : 2 * toCells[place];
    const normal = normalise(cross(subtract(to, from), middle));
    [east[place], north[place]] = eastNorth(middle).map((axis) => dot(normal, axis));
  }
  const single = (name: string, values: Float64Array, units?: string): NewVariable =>
    variable("double", name, ["edge"], values, onPoints("edge", units));
  const corner = (place: number, k: number): IndexedPoint => {
    if (k % 2 === 0) return [mesh.vertices, vertexAt(place, k / 2)];
    const cell = cellAt(place, k === 1 ? 1 : 0);
    return cell < 0 ? [midpoints, order[place]] : [centres, cell];
  };
  return {
    dimensions: { edge: count, nc: 2, no: 4 },
    attributes: { mean_edge_length: mean(lengths), mean_dual_edge_length: mean(duals) },
    variables: [
      ...positions("edge", ["lon_edge_centre", "lat_edge_centre"], (place) => [midpoints, order[place]], {
        dimension: "no",
        count: 4,
        at: corner,
      }),
      single("edge_length", lengths, "m"),
      single("dual_edge_length", duals, "m"),
      single("zonal_normal_primal_edge", east),
      single("meridional_normal_primal_edge", north),
      single("zonal_normal_dual_edge", north),
      single(
        "meridional_normal_dual_edge",
        east.map((value) => -value),
      ),
      variable("int", "edge_system_orientation", ["edge"], new Int32Array(count).fill(-1), onPoints("edge")),
      table("int", "adjacent_cell_of_edge", ["nc", "edge"], count, (place, k) => cellAt(place, k) + 1 || NONE),
      table("int", "edge_vertices", ["nc", "edge"], count, (place, k) => vertexAt(place, k) + 1),
      variable("double", "edge_cell_distance", ["nc", "edge"], toCells, { units: "m" }),
      table("double", "edge_vert_distance", ["nc", "edge"], count, (place) => lengths[place] / 2),
      variable("int", "parent_edge_index", ["edge"], new Int32Array(count).fill(NONE)),
    ],
  };
}

/** Counter-clockwise round each vertex, neighbour k ends edge k, and cell k follows it. An empty slot is 0. */
function vertexPart({ mesh, edges, places, centres, midpoints }: IconGrid, note?: Note): PartWithMeans {
  const count = vertexCount(mesh);
  const { degree, ...around } = vertexTables(mesh, edges, kiteAreas(mesh, centres, edges, midpoints));
  if (degree > 6) note?.(`up to ${degree} edges meet at a vertex, and ICON is made for 6: give an icosahedral grid`);
  if (around.kites.some((area) => area < 0))
    note?.("some triangles are so obtuse that parts of the dual cells have negative areas: --relax evens them out");
  const areas = new Float64Array(count);
  around.kites.forEach((area, slot) => {
    areas[Math.floor(slot / degree)] += area * RADIUS ** 2;
  });
  const entry = (list: Int32Array, vertex: number, k: number): number => (k < degree ? list[degree * vertex + k] : 0);
  const ring = (name: string, valueAt: (edge: number, vertex: number) => number): NewVariable =>
    table("int", name, ["ne", "vertex"], count, (vertex, k) => {
      const edge = entry(around.edges, vertex, k) - 1;
      return edge < 0 ? 0 : valueAt(edge, vertex);
    });
  const ends = edges.vertices;
  const width = Math.max(6, degree);
  // A dual cell on the boundary is closed through its vertex, and any other repeats its last corner.
  const corner = (vertex: number, k: number): IndexedPoint => {
    const cell = entry(around.cells, vertex, k);
    if (cell > 0) return [centres, cell - 1];
    return k === 0 || entry(around.edges, vertex, k) > 0 ? [mesh.vertices, vertex] : corner(vertex, k - 1);
  };
  return {
    dimensions: { vertex: count, ne: width },
    attributes: { mean_dual_cell_area: mean(areas) },
    variables: [
      ...positions("vertex", ["longitude_vertices", "latitude_vertices"], (vertex) => [mesh.vertices, vertex], {
        dimension: "ne",
        count: width,
        at: corner,
      }),
      ...["dual_area", "dual_area_p"].map((name) =>
        variable("double", name, ["vertex"], areas, onPoints("vertex", "m2")),
      ),
      table("int", "cells_of_vertex", ["ne", "vertex"], count, (vertex, k) => entry(around.cells, vertex, k)),
      ring("edges_of_vertex", (edge) => places[edge] + 1),
      ring("vertices_of_vertex", (edge, vertex) => ends[2 * edge] + ends[2 * edge + 1] - vertex + 1),
      ring("edge_orientation", (edge, vertex) => (ends[2 * edge] === vertex ? -1 : 1)),
    ],
  };
}
