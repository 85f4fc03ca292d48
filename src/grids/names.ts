import { InputError } from "../base/errors.js";
import type { Given } from "../base/options.js";

/** A family with its options and mesh options. */
export interface GridRecipe {
  readonly family: string;
  readonly options: Record<string, Given>;
}

/** One of the field's ways of naming a grid. */
export interface GridName {
  readonly example: string;
  readonly summary: string;
  readonly pattern: RegExp;
  /** Whether its first number need not be whole. */
  readonly fractional?: boolean;
  recipe(...numbers: number[]): GridRecipe;
}

export const gridNames: readonly GridName[] = [
  {
    example: "ne30np4",
    summary: "CAM-SE and E3SM: 30 × 30 elements a panel, of 4 × 4 nodes; ne30 has no nodes",
    pattern: /^ne(\d+)(?:np(\d+))?$/i,
    recipe: (n, points) => ({
      family: "cubed-sphere",
      options: { n, projection: "equiangular", ...(!Number.isNaN(points) && { order: points - 1 }) },
    }),
  },
  {
    example: "ne30pg2",
    summary: "their physics grid: each of those elements cut into 2 × 2 cells",
    pattern: /^ne(\d+)pg(\d+)$/i,
    recipe: (n, pg) => ({ family: "cubed-sphere", options: { n, projection: "equiangular", pg } }),
  },
  {
    example: "C48",
    summary: "FV3: 48 × 48 cells a panel, even along its edges",
    pattern: /^C(\d+)$/i,
    recipe: (n) => ({ family: "cubed-sphere", options: { n, projection: "equal-edge" } }),
  },
  {
    example: "R2B4",
    summary: "ICON: icosahedron edges cut in 2, then bisected 4 times",
    pattern: /^R(\d+)B(\d+)$/i,
    recipe: (root, halvings) => ({
      family: "icosahedral",
      options: { n: root * 2 ** halvings, subdivision: "bisection" },
    }),
  },
  {
    example: "O320",
    summary: "ECMWF: octahedral reduced Gaussian, 320 rings from pole to equator",
    pattern: /^O(\d+)$/i,
    recipe: (n) => ({ family: "reduced", options: { rule: "octahedral", nlat: 2 * n } }),
  },
  {
    example: "F64",
    summary: "ECMWF: full Gaussian, 64 rings from pole to equator",
    pattern: /^F(\d+)$/i,
    recipe: (n) => gaussian(2 * n),
  },
  {
    example: "T85",
    summary: "the quadratic Gaussian grid of triangular truncation 85",
    pattern: /^TQ?(\d+)$/i,
    recipe: (truncation) => gaussian(transformRings(3 * truncation + 1)),
  },
  {
    example: "TL159",
    summary: "the linear Gaussian grid of that truncation, not reduced",
    pattern: /^TL(\d+)$/i,
    recipe: (truncation) => gaussian(transformRings(2 * truncation + 1)),
  },
  {
    example: "TCo1279",
    summary: "ECMWF: the cubic octahedral grid of that truncation, here O1280",
    pattern: /^TCo(\d+)$/i,
    recipe: (truncation) => ({ family: "reduced", options: { rule: "octahedral", nlat: 2 * truncation + 2 } }),
  },
  {
    example: "H16",
    summary: "HEALPix with 16 pixels along each side of a base pixel",
    pattern: /^H(\d+)$/i,
    recipe: (nside) => ({ family: "healpix", options: { nside } }),
  },
  {
    example: "1deg",
    summary: "boxes of that many degrees, from south to north, the first from 0°E",
    pattern: /^(\d*\.?\d+)deg$/i,
    fractional: true,
    recipe: (step) => {
      const nlat = Math.round(180 / step);
      if (!(nlat >= 2 && nlat <= 1e9 && Math.abs(nlat * step - 180) < 180e-6)) {
        throw new InputError(`${step}deg is not a grid: its step must divide 180 and be 90 or less, as in 0.25deg`);
      }
      return { family: "lonlat", options: { nlon: 2 * nlat, nlat, origin: "edge" } };
    },
  },
  {
    example: "r360x180",
    summary: "CDO: 360 × 180 boxes, from south to north, the first centred on 0°E",
    pattern: /^r(\d+)x(\d+)$/i,
    recipe: (nlon, nlat) => {
      if (nlon < 3 || nlat < 2) throw new InputError(`r${nlon}x${nlat} is not a grid: the least is r3x2`);
      return { family: "lonlat", options: { nlon, nlat, origin: "centre" } };
    },
  },
];

/** The recipe that one of the field's grid names stands for, if `name` is one. */
export function recipeOfName(name: string): GridRecipe | undefined {
  for (const { pattern, recipe, example, fractional } of gridNames) {
    const numbers = pattern.exec(name)?.slice(1).map(Number);
    if (!numbers) continue;
    if (!fractional && (numbers[0] < 1 || numbers[0] > 1e9)) {
      throw new InputError(`${name} is not a grid: its first number must be from 1 to 1e9, as in ${example}`);
    }
    return recipe(...numbers);
  }
  return undefined;
}

function gaussian(nlat: number): GridRecipe {
  return { family: "latlon", options: { nlon: 2 * nlat, nlat, latitudes: "gaussian" } };
}

/** The least even number of rings that gives `longitudes` or more, with no prime factor above 5 to slow the FFT. */
function transformRings(longitudes: number): number {
  for (let rings = 2 * Math.ceil(longitudes / 4); ; rings += 2) {
    let rest = rings;
    for (const prime of [2, 3, 5]) while (rest % prime === 0) rest /= prime;
    if (rest === 1) return rings;
  }
}
