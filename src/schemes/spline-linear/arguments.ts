import { count, doubles, integers, Kernels, kernelArguments, nested, optional, real } from "../../runtime/kernels.js";
import { TimeFilterArgs } from "../../time/arguments.js";
import { SiteEntry } from "./layout.js";

const level = doubles(({ size }: { size: number }) => 4 * size);

export const LinearStepArgs = kernelArguments(
  {
    size: count,
    links: count,
    /** The seconds from `before` to `next`. */
    span: real,
    radius: real,
    gravity: real,
    /** 1, or 0 if the wind is given; and 1, or 0 if h is no density. */
    dynamic: real,
    compressible: real,
    /** The coefficients on the unit sphere, times the span. */
    viscosity: real,
    hyperviscosity: real,
    /** `blowUp` is set if the depth leaves these bounds. */
    lowest: real,
    highest: real,
  },
  {
    /** See `Interactions`. */
    starts: integers(({ size }) => size + 1),
    neighbours: integers(({ links }) => links),
    gradients: doubles(({ links }) => 3 * links),
    laplacians: doubles(({ links }) => links),
    sites: doubles(({ size }) => SiteEntry.Size * size),
    /** The coefficient of the ∇⁴ filter at each point. */
    filters: doubles(({ size }) => size),
    filter: nested(TimeFilterArgs),
    before: level,
    now: level,
    next: level,
    /** The Laplacian of `next`. */
    curvature: level,
    forcing: optional(level),
    blowUp: integers(() => 1),
  },
);

const points = LinearStepArgs.over(({ size }) => size);

export const kernels = new Kernels(import.meta.url, { advance: points, formLaplacian: points, finish: points });
