import { count, doubles, integers, Kernels, kernelArguments, nested, real } from "../../runtime/kernels.js";
import { TimeFilterArgs } from "../../time/arguments.js";
import { ModePart } from "./layout.js";

const perRing = doubles(({ rings }: { rings: number }) => rings);
const atPoints = doubles(({ size }: { size: number }) => 4 * size);
type SpectrumSizes = { orders: number; rings: number };
const spectrum = doubles(({ orders, rings }: SpectrumSizes) => orders * rings * ModePart.Size);
/** For each mode, the zonal derivative over i. */
const wavenumbers = doubles(({ orders, rings }: SpectrumSizes) => orders * rings);

/** `dynamic` is 1, or 0 if the wind is given. `compressible` is 1, or 0 if h is no density. */
export const CollocationArgs = kernelArguments(
  { rings: count, size: count, dynamic: real, compressible: real, depth: real, lowest: real, highest: real },
  {
    /** For each ring: its first point, and sin φ and 1 / cos φ, which is 0 at a pole. */
    starts: integers(({ rings }) => rings + 1),
    sines: perRing,
    secants: perRing,
    /** The values, and their derivatives in longitude and latitude. */
    values: atPoints,
    zonal: atPoints,
    meridional: atPoints,
    /** Both are times the radius. */
    tendencies: atPoints,
    coriolis: doubles(({ size }) => size),
    /** It is set if the depth leaves its bounds. */
    blowUp: integers(() => 1),
  },
);

export const CubicDerivativeArgs = kernelArguments(
  { orders: count, rings: count },
  { wavenumbers, now: spectrum, work: spectrum },
);

/** `span` is half the time from `before` to the next level, over the radius. */
export const CubicStepArgs = kernelArguments(
  { orders: count, rings: count, span: real, gravity: real, depth: real },
  {
    wavenumbers,
    secants: perRing,
    filter: nested(TimeFilterArgs),
    before: spectrum,
    now: spectrum,
    tendency: spectrum,
    work: spectrum,
  },
);

const orders = CubicStepArgs.over(({ orders }) => orders);

export const kernels = new Kernels(import.meta.url, {
  formTendencies: CollocationArgs.over(({ rings }) => rings),
  differentiate: CubicDerivativeArgs.over(({ orders }) => orders),
  poseHelmholtz: orders,
  recoverWinds: orders,
  finish: orders,
});
