import type { Field, Mesh } from "./mesh.js";

/** One number for each time level of a run, such as an error norm or a drift. */
export interface Series {
  readonly name: string;
  readonly longName: string;
  readonly values: Float64Array;
}

/** The stored output of a model: fields on one mesh at a list of times. */
export interface Run {
  /** Its fields are those that do not change in time, such as `hs`. */
  readonly mesh: Mesh;
  readonly case: string;
  readonly scheme: string;
  /** Seconds from the start. */
  readonly times: Float64Array;
  /** The fields that change in time: `h`, `u` (eastward), `v` (northward) and `vorticity`. */
  readonly fieldNames: readonly string[];
  /** Further fields, which `field` works out from those: `divergence`, `potential_vorticity`, `error`, `wind_error`. */
  readonly derivedNames?: readonly string[];
  /** `error_h_l1`, `error_h_l2`, `error_h_linf` (given an exact solution), and `drift_mass` and its like. */
  readonly series: readonly Series[];
  /** Present if it has layers: σ in the middle of each, from the ground up. It then has `temperature` and `ps` too. */
  readonly sigmas?: Float64Array;
  /** Reads one field at one index of `times`, and one of `sigmas`, by default the first. */
  field(name: string, level: number, layer?: number): Field;
}
