import { count, doubles, integers, Kernels, kernelArguments, list, nested, real } from "../../runtime/kernels.js";
import { RingLayoutArgs } from "../../solvers/fft/arguments.js";
import {
  coefficientField as field,
  harmonicFactors,
  LegendreArgs,
  WindArgs,
} from "../../spaces/harmonics/arguments.js";
import { TimeFilterArgs } from "../../time/arguments.js";
import { GridProduct } from "./layout.js";

/** Vorticity and divergence, each times the planet's radius, and the height of the free surface. */
export const SpectralLevelArgs = kernelArguments({ count }, { vorticity: field, divergence: field, surface: field });
const level = nested(SpectralLevelArgs);

/** A belt's share of the tendency. The scales are 1 / radius, but that of the wind is 0 if the wind is given. */
export const BeltArgs = kernelArguments(
  { count, pairs: count, bundles: count, gravity: real, massScale: real, windScale: real, lowest: real, highest: real },
  {
    winds: nested(WindArgs),
    synthesis: nested(LegendreArgs),
    analysis: nested(LegendreArgs),
    rings: nested(RingLayoutArgs),
    /** 1 / cos² φ in each lane. */
    secants: doubles(({ bundles }) => 2 * bundles),
    factors: harmonicFactors,
    /** Each `GridField`, and later each `GridProduct`. */
    work: doubles(({ count }) => 2 * count * GridProduct.Size),
    /** The Coriolis parameter is times the radius. */
    coriolis: field,
    orography: field,
    surface: field,
    tendency: level,
    /** It is set if the depth leaves its bounds. */
    blowUp: integers(() => 1),
  },
);

export const BeltsArgs = kernelArguments(
  { count, length: count },
  { belts: list(nested(BeltArgs), ({ length }: { length: number }) => length) },
);

/** `gravity` and `depth` are times the step over the radius. `decay` is what diffusion leaves in one step. */
export const SemiImplicitArgs = kernelArguments(
  { count, dt: real, gravity: real, depth: real },
  {
    factors: harmonicFactors,
    filter: nested(TimeFilterArgs),
    before: level,
    now: level,
    tendency: level,
    decay: level,
  },
);

export const kernels = new Kernels(import.meta.url, {
  formFields: BeltArgs.over(({ count }) => count),
  synthesiseFields: BeltArgs.over(({ pairs }) => pairs),
  formProducts: BeltArgs.over(({ bundles }) => bundles),
  analyseProducts: BeltArgs.over(({ pairs }) => pairs),
  formTendency: BeltArgs.over(({ count }) => count),
  formBelts: BeltsArgs.over(({ length }) => length),
  addBelts: BeltsArgs.over(({ count }) => count),
  stepSemiImplicitly: SemiImplicitArgs.over(({ count }) => count),
});
