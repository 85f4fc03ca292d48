/** Remapping weights, with the two grids, as ESMF's and SCRIP's tools write them. */
import { checkChoice, InputError } from "../base/errors.js";
import { DEGREE } from "../base/units.js";
import { evenOffsets, type Mesh } from "../mesh/mesh.js";
import type { Raster } from "../mesh/raster.js";
import { ringCells } from "../mesh/ring-cells.js";
import { MAP_CONVENTIONS, type MapConvention } from "../regrid/choices.js";
import type { Side } from "../regrid/conserve.js";
import type { Remapped } from "../regrid/remap.js";
import { type MeshSites, pointsOf } from "../regrid/sites.js";
import { type Attributes, int, type NewVariable, type Numbers } from "./netcdf/dataset.js";
import { writeDataset } from "./netcdf/file.js";
import { latitudeOf, longitudeOf, widestRow } from "./netcdf/rows.js";

export interface MapFileOptions {
  /** `esmf`, the default, has `S`, `row` and `col`. `scrip`, which CDO reads, has `remap_matrix` and two addresses. */
  convention?: MapConvention;
  history?: string;
}

/** Positions in degrees. A cell with fewer than `width` corners repeats its last. */
interface Layout {
  readonly shape: readonly number[];
  readonly width: number;
  readonly lon: Float64Array;
  readonly lat: Float64Array;
  readonly cornerLon: Float64Array;
  readonly cornerLat: Float64Array;
}

const METHOD_NAMES = {
  conservative: "Conservative remapping",
  conservative2: "Conservative remapping",
  linear: "Bilinear remapping",
  nearest: "Nearest neighbor",
};

/** For each part of a grid, its name in ESMF's files, before `_a` or `_b`, and in SCRIP's, after `src_` or `dst_`. */
const GRID_NAMES = {
  size: ["n", "size"],
  width: ["nv", "corners"],
  lon: ["xc", "center_lon"],
  lat: ["yc", "center_lat"],
  cornerLon: ["xv", "corner_lon"],
  cornerLat: ["yv", "corner_lat"],
  mask: ["mask", "imask"],
  area: ["area", "area"],
  fraction: ["frac", "frac"],
};

/** Writes the weights of a `remap` that was asked for them. Indices count from 1. */
export async function writeMapFile(path: string, remapped: Remapped, options: MapFileOptions = {}): Promise<void> {
  const { weights, method, normalisation, source, target, mesh } = remapped;
  const isEsmf = checkChoice("the convention", options.convention ?? "esmf", MAP_CONVENTIONS) === "esmf";
  if (!weights) throw new InputError("there are no weights to write: give remap the option weights: true");
  if (mesh.surface === "plane")
    throw new InputError(`${path}: map files are for meshes of the sphere. Leave out --weights`);
  if (weights.values.length === 0)
    throw new InputError(`${path}: the grids do not meet, so there are no weights. Check both`);
  const grids = [gridPart(source, "src", isEsmf), gridPart(target, "dst", isEsmf)];
  const links = isEsmf ? "n_s" : "num_links";
  const addresses = (name: string, indices: Int32Array): NewVariable =>
    variable(
      name,
      [links],
      indices.map((index) => index + 1),
    );
  const [from, to] = [source, target].map(({ sites }) => ("mesh" in sites ? "unstructured" : "lonlat"));
  await writeDataset(path, {
    dimensions: { ...grids[0].dimensions, ...grids[1].dimensions, [links]: weights.values.length, num_wgts: 1 },
    attributes: {
      title: "orbmesh remapping weights",
      conventions: isEsmf ? "NCAR-CSM" : "SCRIP",
      map_method: METHOD_NAMES[method],
      normalization: method === "conservative" ? normalisation : "none",
      ...(isEsmf ? { domain_a: from, domain_b: to } : { source_grid: from, dest_grid: to }),
      history: options.history,
    },
    variables: [
      ...grids.flatMap((grid) => grid.variables),
      addresses(isEsmf ? "col" : "src_address", weights.columns),
      addresses(isEsmf ? "row" : "dst_address", weights.rows),
      isEsmf ? variable("S", [links], weights.values) : variable("remap_matrix", [links, "num_wgts"], weights.values),
    ],
  });
}

function variable(name: string, dimensions: string[], data: Numbers, attributes: Attributes = {}): NewVariable {
  return { name, type: data instanceof Int32Array ? "int" : "double", dimensions, attributes, data };
}

function gridPart(
  side: Side,
  role: "src" | "dst",
  isEsmf: boolean,
): { dimensions: Record<string, number>; variables: NewVariable[] } {
  const { sites, values } = side;
  const layout = "mesh" in sites ? meshLayout(sites) : rasterLayout(sites);
  const name = (part: keyof typeof GRID_NAMES): string =>
    isEsmf ? `${GRID_NAMES[part][0]}_${role === "src" ? "a" : "b"}` : `${role}_grid_${GRID_NAMES[part][1]}`;
  const [size, width, rank] = [name("size"), name("width"), `${role}_grid_rank`];
  const present = Int32Array.from(values, (value) => Number(!Number.isNaN(value)));
  const degrees = { units: "degrees" };
  return {
    dimensions: { [size]: values.length, [width]: layout.width, [rank]: layout.shape.length },
    variables: [
      variable(`${role}_grid_dims`, [rank], int(...layout.shape)),
      ...(["lon", "lat"] as const).map((part) => variable(name(part), [size], layout[part], degrees)),
      ...(["cornerLon", "cornerLat"] as const).map((part) =>
        variable(name(part), [size, width], layout[part], degrees),
      ),
      variable(name("mask"), [size], role === "src" ? present : present.map(() => 1), { units: "unitless" }),
      variable(name("area"), [size], side.areas ?? new Float64Array(values.length), { units: "square radians" }),
      variable(name("fraction"), [size], side.fractions ?? Float64Array.from(present), { units: "unitless" }),
    ],
  };
}

/** Faces and the points of ring grids have corners. Any other point stands as its own one corner. */
function meshLayout(sites: MeshSites): Layout {
  const { mesh, location } = sites;
  const points = pointsOf(sites);
  const count = points.length / 3;
  const rings = location === "vertex" ? mesh.rings : undefined;
  const alone = { vertices: points, faceOffsets: evenOffsets(count, 1), faceVertices: evenOffsets(count - 1, 1) };
  const cells: Pick<Mesh, keyof typeof alone> = location === "face" ? mesh : rings ? ringCells(mesh) : alone;
  const { vertices, faceOffsets, faceVertices } = cells;
  const width = widestRow(faceOffsets);
  const corner = (entry: number): number => {
    const cell = Math.floor(entry / width);
    return faceVertices[Math.min(faceOffsets[cell] + (entry % width), faceOffsets[cell + 1] - 1)];
  };
  const isRegular = rings?.counts.every((size) => size === rings.counts[0]);
  return {
    shape: rings && isRegular ? [rings.counts[0], rings.counts.length] : [count],
    width,
    lon: new Float64Array(count).map((_, i) => longitudeOf(points, i, DEGREE)),
    lat: new Float64Array(count).map((_, i) => latitudeOf(points, i, DEGREE)),
    cornerLon: new Float64Array(count * width).map((_, k) => longitudeOf(vertices, corner(k), DEGREE)),
    cornerLat: new Float64Array(count * width).map((_, k) => latitudeOf(vertices, corner(k), DEGREE)),
  };
}

/** A repeated column keeps its place, so that the indices are the file's. It has no area and no weights. */
function rasterLayout({ longitudes: x, latitudes: y, shape, values }: Raster): Layout {
  const [lon, lat, cornerLon, cornerLat] = [1, 1, 4, 4].map((width) => new Float64Array(width * values.length));
  const columns = values.length / y.points.length;
  const stride = x.offsets[1] - x.offsets[0];
  for (let j = 0; j < y.points.length; j++) {
    for (let column = 0; column < columns; column++) {
      const i = column % x.points.length;
      const [at, lap] = [x.offsets[0] + column * stride + y.offsets[j], 360 * Math.floor(column / x.points.length)];
      const [west, east] = [x.edges[i] + lap, x.edges[i + 1] + lap];
      lon[at] = x.points[i] + lap;
      lat[at] = y.points[j];
      cornerLon.set([west, east, east, west], 4 * at);
      cornerLat.set([y.edges[j], y.edges[j], y.edges[j + 1], y.edges[j + 1]], 4 * at);
    }
  }
  return { shape, width: 4, lon, lat, cornerLon, cornerLat };
}
