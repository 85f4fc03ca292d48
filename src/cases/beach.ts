/** A solitary wave that runs up a plane beach (Synolakis 1987), with g = d = 1. x runs seaward from the shore at rest. */
import { between, positive } from "../base/options.js";
import type { Vec3 } from "../sphere/vector.js";
import { type Case, defineCase } from "./case.js";
import { atSea, misfit, number, onPlane, planar, seaOptions } from "./ocean.js";

const { equations: _, ...terms } = seaOptions("nonlinear");

/** Where the crest starts, the run-up by Synolakis's law, and the stretch of x that a mesh must have. */
export function beachLayout(
  height: number,
  run: number,
): { wavenumber: number; crest: number; runUp: number; span: number[] } {
  const wavenumber = Math.sqrt(0.75 * height);
  const halfLength = Math.acosh(Math.sqrt(20)) / wavenumber;
  const runUp = 2.831 * Math.sqrt(run) * height ** 1.25;
  const span = [-Math.ceil(1.5 * runUp * run), Math.ceil(run + 2 * halfLength)];
  return { wavenumber, crest: run + halfLength, runUp, span };
}

export const beach: Case = defineCase(
  "beach",
  "a solitary wave that runs up a plane beach",
  {
    ...terms,
    height: between(1e-4, 0.5, number("X", "the height of the wave, over a depth of 1", 0.019)),
    run: positive(number("X", "the length of the slope, which rises by 1", 19.85)),
  },
  (values, domain) => {
    const { height, run } = values;
    const { wavenumber, crest, runUp, span } = beachLayout(height, run);
    const own = planar(domain);
    if (own && (own.extent[0] > span[0] || own.extent[1] < span[1]))
      throw misfit("beach", `x from ${span[0]} to ${span[1]}`, own);
    const bathymetry = ([x]: Vec3): number => Math.max(-1, -x / run);
    const problem = onPlane(
      {
        ...{ gravity: 1, depth: 1, orography: bathymetry, seaFloor: "uneven", dryDepth: height / 50 },
        ...{
          duration: Math.ceil((crest + 2 * run) / 10) * 10,
          amplitude: Math.max(runUp, 2 * height),
          arrivalHeight: height / 20,
        },
        initial(point) {
          const surface = height / Math.cosh(wavenumber * (point[0] - crest)) ** 2;
          return { h: point[0] > 0 ? surface - bathymetry(point) : 0, velocity: [point[0] > 0 ? -surface : 0, 0, 0] };
        },
      },
      { f0: 0, beta: 0 },
    );
    return atSea(problem, { ...values, equations: "nonlinear" });
  },
);
