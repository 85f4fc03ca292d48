/** SCRIP grid files (Jones 1999), in which each cell lists its own corners. */
import { InputError, type Note, type Noting } from "../../base/errors.js";
import { pickField, pickRows } from "../../mesh/carry.js";
import { faceAreas, faceCentres } from "../../mesh/geometry.js";
import { faceCount, type Location, type Mesh, type Nodes, nodeCount, type Rings } from "../../mesh/mesh.js";
import { nodeWeights } from "../../mesh/metric.js";
import { hasNodeCells, nodeCells } from "../../mesh/node-cells.js";
import { ringCells } from "../../mesh/ring-cells.js";
import { warpPoints } from "../../sphere/warp.js";
import { noteLeftOut } from "../left-out.js";
import type { ReadOptions } from "../read-options.js";
import { type Content, type Dataset, int } from "./dataset.js";
import { finish, readFields, withMask } from "./foreign.js";
import { angleUnit, cornerFaces, readCentres, readTriples } from "./positions.js";
import { cornerRows, latitudeOf, latitudes, longitudeOf, longitudes, widestRow } from "./rows.js";
import { required } from "./values.js";
import { checkHasFaces, provenance, splitMask, variable, withFields } from "./variables.js";

export function readScrip(dataset: Dataset, options: ReadOptions): Mesh {
  const corners = ["grid_corner_lon", "grid_corner_lat"].map((name) => required(dataset, name));
  const { name, shape, dimensions } = corners[0];
  if (shape.length < 2) required(dataset, name, [undefined, undefined]);
  const width = shape[shape.length - 1];
  const raw = cornerFaces(
    dataset,
    readTriples(dataset, corners, true),
    width,
    name,
    options,
    [...(dataset.variables.get("grid_dims")?.read() ?? [])].reverse(),
  );
  const centreNames = ["grid_center_lon", "grid_center_lat"];
  const labelled = [...corners, ...centreNames.flatMap((centre) => dataset.variables.get(centre) ?? [])];
  const coordinates = angleUnit(dataset, raw.points, labelled, options);
  const centres = readCentres(dataset, centreNames, raw.points.length / 3 / width, coordinates);
  const isGeometry = (one: { name: string }): boolean => /^grid_(corner_l..|center_l..|area|dims)$/.test(one.name);
  const fields = withMask(readFields(dataset, { face: dimensions.slice(0, -1) }, isGeometry, options), "grid_imask");
  return finish(dataset, { ...raw, coordinates, centres, fields }, options);
}

/**
 * A grid of rings is written as the boxes round its points, a sphere of spectral elements as the cells of its nodes,
 * and any other mesh as its faces.
 */
export function scripContent(given: Mesh, { note }: Noting): Content {
  if (given.surface === "plane") {
    throw new InputError("the scrip format holds only meshes of the sphere. Choose ugrid, esmf or exodus");
  }
  const grid = given.rings && withWholePoles(given, given.rings);
  const nodes = grid ? undefined : nodesToWrite(given, note);
  const mesh = grid ? ringCells(grid) : nodes ? nodeCells(given, nodes) : given;
  checkHasFaces("scrip", mesh);
  if (grid) note?.(`the scrip file holds the ${faceCount(mesh)} latitude-longitude boxes round the grid's points`);
  if (grid?.rings && !commonCount(grid.rings.counts))
    note?.(
      "boxes of different rings share no corners, so ESMF's bilinear and patch methods find no weights from them. " +
        "orbmesh weights GRID TARGET --method linear -o map.nc makes that map from the grid's name or its native file",
    );
  noteLeftOut(
    "scrip",
    given,
    { centres: true, nodes: !!nodes, fields: [grid ? "vertex" : nodes ? "node" : "face"] },
    note,
  );

  const centres = faceCentres(mesh);
  const width = widestRow(mesh.faceOffsets);
  const columns = grid?.rings ? commonCount(grid.rings.counts) : rowLength(centres);
  const dims = columns ? int(columns, faceCount(mesh) / columns) : int(faceCount(mesh));
  // Boxes of rings that differ in size leave slivers between their great circles, which these areas take in.
  const areas = nodes
    ? nodeWeights(given, nodes)
    : faceAreas(grid && !columns ? ringCells(grid, { conforming: true }) : mesh);
  const [mask, fields] = splitMask(mesh);
  const [size, corners, degrees] = [["grid_size"], ["grid_size", "grid_corners"], { units: "degrees" }];
  const content = {
    dimensions: { grid_size: faceCount(mesh), grid_corners: width, grid_rank: dims.length },
    attributes: { title: "orbmesh grid", Conventions: "SCRIP", ...provenance(mesh) },
    variables: [
      variable("int", "grid_dims", ["grid_rank"], dims),
      variable("double", "grid_center_lat", size, latitudes(centres), degrees),
      variable("double", "grid_center_lon", size, longitudes(centres), degrees),
      variable("int", "grid_imask", size, mask),
      variable("double", "grid_corner_lat", corners, cornerRows(mesh, width, latitudeOf), degrees),
      variable("double", "grid_corner_lon", corners, cornerRows(mesh, width, longitudeOf), degrees),
      variable("double", "grid_area", size, areas, { units: "radians^2" }),
    ],
  };
  return withFields(content, fields, { face: "grid_size" }, { note });
}

/** The nodes, if the cells are to be theirs. They are not if that would lose every field. */
function nodesToWrite(mesh: Mesh, note?: Note): Nodes | undefined {
  if (!hasNodeCells(mesh)) return undefined;
  const has = (at: Location): boolean => mesh.fields.some(({ location }) => location === at);
  if (has("face") && !has("node")) {
    note?.("the scrip file holds the elements, as the fields are on them, and not the cells of the nodes");
    return undefined;
  }
  note?.(
    `the scrip file holds a cell for each of the ${nodeCount(mesh)} nodes, with its weight as its area. ` +
      "For the elements, write the mesh without nodes, or with --pg 1",
  );
  return mesh.nodes;
}

/** The number of points on every ring, if it is the same. */
function commonCount(counts: Int32Array): number | undefined {
  return counts.every((count) => count === counts[0]) ? counts[0] : undefined;
}

/** A lat-lon grid with each pole repeated for every longitude, as its rectangular array has it. Others are unchanged. */
function withWholePoles(mesh: Mesh, rings: Rings): Mesh {
  const inner = rings.counts.findIndex((count) => count > 1);
  const columns = commonCount(rings.counts.filter((count) => count > 1));
  if (!columns || commonCount(rings.counts)) return mesh;
  const sources = new Int32Array(columns * rings.counts.length);
  for (let ring = 0, first = 0; ring < rings.counts.length; first += rings.counts[ring++]) {
    for (let i = 0; i < columns; i++) sources[ring * columns + i] = first + (i % rings.counts[ring]);
  }
  const vertices = pickRows(mesh.vertices, sources, 3);
  const firstLongitudes = rings.firstLongitudes.map((lon, ring) =>
    rings.counts[ring] > 1 ? lon : rings.firstLongitudes[inner],
  );
  for (const [ring, count] of rings.counts.entries()) {
    for (let i = 0; count === 1 && i < columns; i++) {
      // Too near the pole to change its latitude, each copy keeps the longitude of its column.
      const lon = firstLongitudes[ring] + (2 * Math.PI * i) / columns;
      const point = Float64Array.of(1e-30 * Math.cos(lon), 1e-30 * Math.sin(lon), Math.sign(rings.latitudes[ring]));
      vertices.set(warpPoints(point, mesh.warps), 3 * (ring * columns + i));
    }
  }
  const fields = mesh.fields.filter(({ location }) => location === "vertex").map((field) => pickField(field, sources));
  return { ...mesh, vertices, fields, rings: { ...rings, firstLongitudes, counts: rings.counts.map(() => columns) } };
}

/** The length of a row, if the centres are those of a lat-lon grid, listed row by row. */
function rowLength(centres: Float64Array): number | undefined {
  const count = centres.length / 3;
  const isLevel = (a: number, b: number): boolean => Math.abs(centres[3 * a + 2] - centres[3 * b + 2]) < 1e-13;
  let columns = 1;
  while (columns < count && isLevel(0, columns)) columns++;
  if (columns < 2 || columns === count || count % columns !== 0) return undefined;
  for (let i = columns; i < count; i++) {
    const above = 3 * (i - columns);
    const turn = centres[above] * centres[3 * i + 1] - centres[above + 1] * centres[3 * i];
    if (!isLevel(i, i - (i % columns)) || Math.abs(turn) > 1e-9) return undefined;
  }
  return columns;
}
