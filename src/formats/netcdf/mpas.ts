/** Writes the MPAS Mesh Specification 1.0, on the unit sphere or a bounded plane. */

import { createHash } from "node:crypto";
import type { Noting } from "../../base/errors.js";
import { DEGREE } from "../../base/units.js";
import {
  type EdgeStencil,
  edgeGeometry,
  forEachNeighbour,
  kiteAreas,
  previousSide,
  type VertexTables,
  vertexTables,
} from "../../mesh/c-grid/geometry.js";
import { faceAreas } from "../../mesh/geometry.js";
import { faceCount, faceSize, type Mesh, vertexCount } from "../../mesh/mesh.js";
import { noteLeftOut } from "../left-out.js";
import { type Content, double, type NewVariable, type Rows } from "./dataset.js";
import { mpasCells } from "./mpas-cells.js";
import { meshDensity } from "./mpas-density.js";
import { component, counting, latitudes, longitudes, madeRows, paddedRows, rowSizes, widestRow } from "./rows.js";
import { checkHasFaces, provenance, variable, withFields } from "./variables.js";

/** Radians. A Voronoi mesh that was stored in single precision is skewed by less. */
const MAX_SKEW = 0.1 * DEGREE;

export function mpasContent(given: Mesh, { note }: Noting): Content {
  checkHasFaces("mpas", given);
  noteLeftOut("mpas", given, { centres: true, fields: ["vertex", "edge", "face"] }, note);
  const { nodes: _, ...bare } = given;
  const { mesh, centres, edges } = mpasCells(bare, note);
  const geometry = edgeGeometry(mesh, centres, edges);
  const kites = kiteAreas(mesh, centres, edges, geometry.points);
  const stencil = { mesh, edges, geometry, kites, areas: faceAreas(mesh) };
  const around = vertexTables(mesh, edges, kites);
  for (const remark of remarks(stencil, around.degree)) note?.(remark);
  const maxEdges = widestRow(mesh.faceOffsets);
  const density = mesh.fields.find(({ name, location }) => name === "meshDensity" && location === "face");
  const scaling = meshDensity(mesh, edges, geometry.dc);
  const onSphere = mesh.surface === "sphere";
  const content = {
    dimensions: {
      nCells: faceCount(mesh),
      nEdges: edges.count,
      nVertices: vertexCount(mesh),
      maxEdges,
      maxEdges2: 2 * maxEdges,
      TWO: 2,
      vertexDegree: around.degree,
      Time: 0,
    },
    recordDimension: "Time",
    attributes: {
      on_a_sphere: onSphere ? "YES" : "NO",
      sphere_radius: double(onSphere ? 1 : 0),
      is_periodic: "NO",
      mesh_spec: "1.0",
      Conventions: "MPAS",
      ...provenance(mesh),
      file_id: fingerprint(centres),
    },
    variables: [
      ...positions("Cell", "nCells", centres, onSphere),
      ...positions("Edge", "nEdges", geometry.points, onSphere),
      ...positions("Vertex", "nVertices", mesh.vertices, onSphere),
      ...cellVariables(stencil, maxEdges),
      ...edgeVariables(stencil, 2 * maxEdges),
      ...vertexVariables(stencil, around),
      variable("double", "meshDensity", ["nCells"], scaling.density),
      variable("double", "nominalMinDc", [], Float64Array.of(scaling.nominalMinDc)),
    ],
  };
  const fields = mesh.fields.filter((field) => field !== density);
  const depth = fields.find(({ name, location }) => name === "depth" && location === "face");
  if (depth && !fields.some(({ name }) => name === "bottomDepth")) fields.push({ ...depth, name: "bottomDepth" });
  return withFields(content, fields, { vertex: "nVertices", edge: "nEdges", face: "nCells" }, { note });
}

/** What the format can hold, but the models are not made for. */
function remarks({ geometry, kites }: EdgeStencil, degree: number): string[] {
  const negative = kites.reduce((count, area) => count + (area < 0 ? 1 : 0), 0);
  const skew = (geometry.skew / DEGREE).toPrecision(2);
  return [
    !(geometry.skew <= MAX_SKEW) &&
      `these are not Voronoi cells: edges miss the right angle that MPAS assumes by up to ${skew} degrees. ` +
        "Give Delaunay triangles to have their dual written",
    degree > 3 && `vertexDegree is ${degree}, since so many cells meet at one vertex, and most MPAS models need 3`,
    negative > 0 &&
      `${negative} kite areas are negative, as next to very obtuse triangles: --relax lloyd evens them out`,
  ].filter((remark) => remark !== false);
}

/** MPAS tells meshes apart by an id, which is here the same whenever the mesh is. */
export function fingerprint(centres: Float64Array): string {
  const hash = createHash("sha256");
  for (let i = 0; i < centres.length; i += 2 ** 20) hash.update(centres.subarray(i, i + 2 ** 20));
  return hash.digest("hex").slice(0, 10);
}

/** One number for each row. */
function each(valueAt: (row: number) => number): Rows {
  return madeRows(Float64Array, 1, (out, start, count) => {
    for (let i = 0; i < count; i++) out[i] = valueAt(start + i);
  });
}

function positions(kind: string, dimension: string, points: Float64Array, onSphere: boolean): NewVariable[] {
  return [
    variable("double", `lat${kind}`, [dimension], onSphere ? latitudes(points, 1) : undefined),
    variable("double", `lon${kind}`, [dimension], onSphere ? longitudes(points, 1) : undefined),
    ...["x", "y", "z"].map((axis, k) => variable("double", axis + kind, [dimension], component(points, k))),
    variable("int", `indexTo${kind}ID`, [dimension], counting()),
  ];
}

function evenness(values: readonly number[]): number {
  return Math.min(...values) / Math.max(...values);
}

/** Edge k of a cell, and the neighbour across it, lie between its vertices k - 1 and k. */
function cellVariables({ mesh, edges, geometry, areas }: EdgeStencil, width: number): NewVariable[] {
  const { faceOffsets } = mesh;
  const [own, neighbours] = [0, 1].map(() => new Int32Array(edges.ofSide.length));
  for (let cell = 0; cell < faceCount(mesh); cell++) {
    for (let side = faceOffsets[cell]; side < faceOffsets[cell + 1]; side++) {
      own[side] = edges.ofSide[previousSide(mesh, cell, side)];
      neighbours[side] = edges.faces[2 * own[side]] + edges.faces[2 * own[side] + 1] - cell;
    }
  }
  const lengths = (cell: number, of: Float64Array): number[] => {
    const found = [];
    for (let side = faceOffsets[cell]; side < faceOffsets[cell + 1]; side++) found.push(of[own[side]]);
    return found;
  };
  const spacing = (cell: number): number => lengths(cell, geometry.dc).reduce((a, b) => a + b) / faceSize(mesh, cell);
  const table = (name: string, indices: Int32Array): NewVariable =>
    variable("int", name, ["nCells", "maxEdges"], paddedRows(faceOffsets, indices, width, 1, 0));
  return [
    variable("int", "nEdgesOnCell", ["nCells"], rowSizes(faceOffsets)),
    table("cellsOnCell", neighbours),
    table("edgesOnCell", own),
    table("verticesOnCell", mesh.faceVertices),
    variable("double", "areaCell", ["nCells"], areas),
    variable(
      "double",
      "cellQuality",
      ["nCells"],
      each((cell) => evenness(lengths(cell, geometry.dv))),
    ),
    variable("double", "gridSpacing", ["nCells"], each(spacing)),
  ];
}

function edgeVariables(stencil: EdgeStencil, width: number): NewVariable[] {
  const { mesh, edges, geometry } = stencil;
  const pairs = (name: string, indices: Int32Array): NewVariable =>
    variable("int", name, ["nEdges", "TWO"], (start, count) =>
      indices.subarray(2 * start, 2 * (start + count)).map((i) => i + 1),
    );
  const stencilRows = (pick: (other: number, weight: number) => number): Rows =>
    madeRows(Float64Array, width, (out, start, count) => {
      out.fill(0);
      let row = 0;
      const visit = (place: number, other: number, weight: number): void => {
        out[row * width + place] = pick(other, weight);
      };
      for (; row < count; row++) forEachNeighbour(stencil, start + row, visit);
    });
  const others = (cell: number): number => (cell < 0 ? 0 : faceSize(mesh, cell) - 1);
  return [
    pairs("cellsOnEdge", edges.faces),
    pairs("verticesOnEdge", edges.vertices),
    variable(
      "int",
      "nEdgesOnEdge",
      ["nEdges"],
      each((e) => others(edges.faces[2 * e]) + others(edges.faces[2 * e + 1])),
    ),
    variable(
      "int",
      "edgesOnEdge",
      ["nEdges", "maxEdges2"],
      stencilRows((other) => other + 1),
    ),
    variable(
      "double",
      "weightsOnEdge",
      ["nEdges", "maxEdges2"],
      stencilRows((_, weight) => weight),
    ),
    variable("double", "dcEdge", ["nEdges"], geometry.dc),
    variable("double", "dvEdge", ["nEdges"], geometry.dv),
    variable("double", "angleEdge", ["nEdges"], geometry.angles),
  ];
}

function vertexVariables({ geometry }: EdgeStencil, { degree, cells, edges, kites }: VertexTables): NewVariable[] {
  const count = cells.length / degree;
  const [areas, quality, angleQuality] = [0, 1, 2].map(() => new Float64Array(count));
  const [onCoast, obtuse] = [0, 1].map(() => new Int32Array(count));
  for (let vertex = 0; vertex < count; vertex++) {
    const sides: number[] = [];
    for (let slot = degree * vertex; slot < degree * (vertex + 1); slot++) {
      areas[vertex] += kites[slot];
      if (edges[slot] > 0) sides.push(geometry.dc[edges[slot] - 1]);
      if (edges[slot] > 0 && cells[slot] === 0) onCoast[vertex] = 1;
    }
    // A dual cell that is not a whole triangle counts as perfect, and angles are those of the plane.
    const isTriangle = sides.length === 3 && !onCoast[vertex];
    const angles = isTriangle ? sides.map((c, k) => angleFacing(c, sides[(k + 1) % 3], sides[(k + 2) % 3])) : [1];
    quality[vertex] = isTriangle ? evenness(sides) : 1;
    angleQuality[vertex] = evenness(angles);
    obtuse[vertex] = Math.max(...angles) > Math.PI / 2 ? 1 : 0;
  }
  const [single, table] = [["nVertices"], ["nVertices", "vertexDegree"]];
  return [
    variable("int", "cellsOnVertex", table, cells),
    variable("int", "edgesOnVertex", table, edges),
    variable("double", "kiteAreasOnVertex", table, kites),
    variable("double", "areaTriangle", single, areas),
    variable("int", "boundaryVertex", single, onCoast),
    variable("double", "triangleQuality", single, quality),
    variable("double", "triangleAngleQuality", single, angleQuality),
    variable("int", "obtuseTriangle", single, obtuse),
  ];
}

function angleFacing(c: number, a: number, b: number): number {
  return Math.acos(Math.max(-1, Math.min(1, (a * a + b * b - c * c) / (2 * a * b))));
}
