/** The kernels of trajectories take the rows of a lattice as their items, layer after layer. */
import { count, doubles, Kernels, kernelArguments, list, nested, optional, real } from "../../runtime/kernels.js";
import { oneRow } from "../../spaces/c-grid/arguments.js";
import { LatticeArgs } from "../../transport/arguments.js";
import { BLOCK, HALO, Scratch } from "./layout.js";

const sizes = { layers: count, rows: count, columns: count };
type LayeredSizes = Readonly<Record<keyof typeof sizes, number>>;
const layered = doubles(({ layers, rows, columns }: LayeredSizes) => layers * rows * columns);
const eachRow = doubles(({ rows }: LayeredSizes) => rows);
const layerRows = ({ layers, rows }: LayeredSizes): number => layers * rows;

/** The trajectories that end at the scalars' points. `dt` is half the time along one, and `span` that over the radius. */
export const LayerTrajectoryArgs = kernelArguments(
  { ...sizes, rowsPerRadian: real, iterations: count, dt: real, span: real },
  {
    lattice: nested(LatticeArgs),
    /** The wind at the scalars' points, and the vertical velocity in layers a second. */
    wind: list(layered, 2),
    sigmaDot: optional(layered),
    /** For each point, and again for the first of a row, the xyz and the level that the wind covers in `dt`. */
    motions: doubles(({ layers, rows, columns }) => 4 * layers * rows * (columns + 1)),
    /** For each row, four rows likewise, of the departure points less the arrival points. */
    shifts: doubles(({ layers, rows, columns }) => 4 * layers * rows * (columns + 2)),
    scratch: doubles(({ threads, columns }) => threads * columns * Scratch.Size),
  },
);

/** One lattice of the C grid, with its first point among the scalars'. The sign is -1 for the component of a vector. */
export const StaggerArgs = kernelArguments(
  { ...sizes, firstColumn: real, firstRow: real, sign: real },
  {
    paths: nested(LayerTrajectoryArgs),
    /** Each column's longitude over 2π, its cosine and sine, and those of each row's latitude. */
    ...{ turns: oneRow, cosines: oneRow, sines: oneRow, radii: eachRow, heights: eachRow },
    /** A copy of a field, with a layer of zeros below it and one above. */
    padded: doubles(({ layers, rows, columns }) => (layers + 2) * (rows + 2 * HALO) * (columns + 2 * HALO)),
  },
);

/** The output becomes what is advected to it, plus `keep` times itself. A wind needs the lattices of u and of v. */
export const LayerAdvectionArgs = kernelArguments(
  { ...sizes, keep: real },
  { site: nested(StaggerArgs), winds: list(nested(StaggerArgs), 2), input: layered, output: layered },
);

/** `size` is the points in a layer. The scratch holds eight of each layer of the input, for each thread. */
export const ColumnProductArgs = kernelArguments(
  { size: count, rows: count, columns: count, scale: real, keep: real },
  {
    matrix: doubles(({ rows, columns }) => rows * columns),
    input: doubles(({ size, columns }) => size * columns),
    output: doubles(({ size, rows }) => size * rows),
    scratch: doubles(({ threads, columns }) => 8 * columns * threads),
  },
);

export const kernels = new Kernels(import.meta.url, {
  findMotions: StaggerArgs.over(layerRows),
  trace: StaggerArgs.over(layerRows),
  pad: LayerAdvectionArgs.over(layerRows),
  advectScalar: LayerAdvectionArgs.over(layerRows),
  advectWind: LayerAdvectionArgs.over(layerRows),
  multiply: ColumnProductArgs.over(({ size }) => Math.ceil(size / BLOCK)),
});
