/** Functions of the Laplacian on the grids that have an exact transform. */
import { InputError } from "../../base/errors.js";
import { checkField } from "../../mesh/evaluate.js";
import { describePlace } from "../../mesh/geometry.js";
import type { Field, Mesh } from "../../mesh/mesh.js";
import { ThreadPool } from "../../runtime/thread-pool.js";
import { WholeSeries } from "../../spaces/double-fourier/whole-series.js";
import { Harmonics } from "../../spaces/harmonics/harmonics.js";
import { type RingGrid, ringGrid } from "../../spaces/rings/grid.js";
import { pointAt } from "../../sphere/vector.js";

/** One operator on the unit sphere, in the two forms that the grids need. */
export interface EllipticOperator {
  /** What it multiplies the harmonics of degree l by, from l(l + 1). */
  response(eigenvalue: number): number;
  onSeries(series: WholeSeries, values: Float64Array): Float64Array;
}

/** The grid of a field, if it is one that `applyOperator` takes. */
export function directGrid(mesh: Mesh, field: Field): RingGrid | undefined {
  if (field.location !== "vertex") return undefined;
  try {
    return ringGrid(mesh, "", { latitudes: ["offset", "poles", "interior", "gaussian"] });
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function applyOperator(grid: RingGrid, field: Field, operator: EllipticOperator): Float64Array {
  const { kind, nlon, rings, mesh } = grid;
  const { values } = field;
  checkField(mesh, field);
  const gap = values.findIndex((value) => !Number.isFinite(value));
  if (gap >= 0) {
    const place = describePlace("sphere", pointAt(mesh.vertices, gap));
    throw new InputError(`"${field.name}" is ${values[gap]} at ${place}. It needs a number at every point`);
  }
  if (kind === "gaussian") return onHarmonics(grid, values, operator);
  const series = new WholeSeries({ kind, nlon, nlat: rings.counts.length });
  if (kind !== "poles") return operator.onSeries(series, values);
  // A series has a whole ring at each pole, where the mesh has one point.
  const whole = new Float64Array(nlon * rings.counts.length).fill(values[0]).fill(values[values.length - 1], -nlon);
  whole.set(values, nlon - 1);
  return operator.onSeries(series, whole).slice(nlon - 1, 1 - nlon);
}

function onHarmonics(grid: RingGrid, values: Float64Array, { response }: EllipticOperator): Float64Array {
  const truncation = Math.min(grid.rings.counts.length, Math.ceil(grid.nlon / 2)) - 1;
  const harmonics = new Harmonics(new ThreadPool(1), grid, truncation, 2);
  const coefficients = harmonics.allocate(1);
  harmonics.analyse(values, coefficients);
  for (let k = 0; k < coefficients.length; k++) {
    coefficients[k] *= response(harmonics.eigenvalue(k));
  }
  return harmonics.synthesise(coefficients);
}
