/** The vertical differences of Barros and Garcia (2007), on equal layers that count from the ground. */
import type { Atmosphere } from "../../cases/case.js";
import { type Dense, dense, invert, multiply } from "../../numerics/dense.js";
import type { LinearWaves } from "./waves.js";

/** T₀, in K. */
export const REFERENCE_TEMPERATURE = 300;

export interface SigmaLayers extends LinearWaves {
  readonly sigmas: Float64Array;
  /**
   * The geopotential above the ground, from the temperature. It has the differences of A in (26), but starts from the
   * lowest layer's own temperature, as (20) lifts a whole column by a third of that layer's depth.
   */
  readonly hydrostatic: Dense;
  /** B of (32). */
  readonly cooling: Dense;
  /** The vertical velocity in layers a second, from the divergence of its mass: (30), in the middle of each. */
  readonly sigmaDot: Dense;
}

/** The scalars are the temperature of each layer, and then l' of (17). */
export function sigmaLayers(count: number, gas: Pick<Atmosphere, "gasConstant" | "kappa">): SigmaLayers {
  const { gasConstant, kappa } = gas;
  const [width, top, heat] = [1 / count, count - 1, gasConstant / kappa];
  const sigmas = Float64Array.from({ length: count }, (_, k) => (count - k - 0.5) / count);
  const ratio = (k: number): number => (sigmas[k + 1] / sigmas[k]) ** kappa;
  const pair = (i: number, j: number, own: number, next: number): number => [own, next][j - i] ?? 0;
  const C = dense(count, count, (i, j) => (i === top ? width : pair(i, j, 1, -1)));
  const H = dense(count, count, (i, j) => (i === top ? kappa * width : pair(i, j, ratio(i) - 1, 1 - 1 / ratio(i)) / 2));
  const { data } = multiply(invert(C), H);
  const a = (i: number, j: number): number => heat * data[i * count + j];
  const b = (i: number, j: number): number => REFERENCE_TEMPERATURE * data[j * count + i];
  return {
    sigmas,
    hydrostatic: dense(count, count, (i, j) => a(i, j) - a(0, j) - (j ? 0 : gasConstant * Math.log(sigmas[0]))),
    cooling: dense(count, count, b),
    sigmaDot: dense(count, count, (k, j) => 1 - sigmas[k] - (1 + Math.sign(k - j)) / 2),
    potential: dense(count, count + 1, (i, j) => (j < count ? a(i, j) : gasConstant * REFERENCE_TEMPERATURE)),
    compression: dense(count + 1, count, (i, j) => (i < count ? b(i, j) : width)),
  };
}
