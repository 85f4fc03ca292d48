import { count, doubles, integers, Kernels, kernelArguments, nested, real } from "../../runtime/kernels.js";
import { seriesField, seriesShape } from "../../spaces/double-fourier/arguments.js";

const grid = { rings: count, nlon: count };
const values = doubles(({ rings, nlon }: { rings: number; nlon: number }) => rings * nlon);
/** 1 / sin²θ on each ring, and the eastward and northward wind times sin θ. */
const wind = { metric: doubles(({ rings }: { rings: number }) => rings), u: values, v: values };

/** A scalar's derivative by λ, which its advection replaces, and sin θ times that by θ. */
export const SeriesAdvectionArgs = kernelArguments(grid, { ...wind, zonal: values, meridional: values });

/** `east` holds a scalar at first, and then, with `north`, its flux over sin θ. */
export const SeriesFluxArgs = kernelArguments(grid, { ...wind, east: values, north: values });

/** Gravity waves are implicit about the depth `reference`. */
export const SeriesShallowWaterArgs = kernelArguments(
  { ...grid, reference: real },
  { advection: nested(SeriesAdvectionArgs), flux: nested(SeriesFluxArgs), depth: values, divergence: values },
);

/**
 * `lines` has, for each order and parity of the degree, the number of modes to keep and where they start in `modes`.
 * A mode is a left eigenvector and then a right one, at the degrees of that parity.
 */
export const EigenProjectionArgs = kernelArguments(
  { ...seriesShape, modeSize: count },
  {
    field: seriesField,
    lines: integers(({ orders }) => 4 * orders),
    modes: doubles(({ modeSize }) => modeSize),
    scratch: doubles(({ threads, degrees }) => 2 * threads * degrees),
  },
);

export const kernels = new Kernels(import.meta.url, {
  advect: SeriesAdvectionArgs.over(({ rings }) => rings),
  formFlux: SeriesFluxArgs.over(({ rings }) => rings),
  shallowWater: SeriesShallowWaterArgs.over(({ rings }) => rings),
  projectOrders: EigenProjectionArgs.over(({ orders }) => orders),
});
