/** The defaults that depend on the grid and the problem. */

import { InputError, type Note } from "../../base/errors.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Setup } from "../../model/scheme.js";
import { similarSpeed } from "../../model/similarity.js";
import type { RingGrid } from "../../spaces/rings/grid.js";
import { type EulerianSettings, options } from "./settings.js";

const PROJECTION_STEPS = 30;
const FILTER_ORDER = 6;
/** The default filter damps the highest degree by e while a wind of this many m/s crosses one radian of its phase. */
const DAMPING_SPEED = 40;
const ASSELIN = 0.02;

/** The order and the γ of each harmonic filter that follows a leapfrog step over `span` seconds, in a run with steps of `dt`. */
export type Filters = (span: number, dt: number) => { order: number; gamma: number }[];

export interface EulerianMethod {
  readonly truncation: number;
  readonly inFluxForm: boolean;
  /** Steps between projections, or 0. */
  readonly projection: number;
  readonly isFiltered: boolean;
  /** The harmonic filter, and the diffusion. */
  readonly filters: Filters;
  readonly asselin: number;
}

/** Flows that make fine scales get the model of Cheong et al. (2002), and others that of Cheong (2000). */
export function methodOf(setup: Setup, grid: RingGrid, settings: EulerianSettings): EulerianMethod {
  const { equations, cascades, radius, wind } = setup.problem;
  const { gamma, damping } = settings;
  const truncation = truncationOf(grid, settings.truncation, setup.note);
  const isRough = equations === "shallow-water" || (equations === "vorticity" && cascades);
  const hasStrength = gamma !== undefined || damping !== undefined;
  const { form = isRough || wind ? "flux" : "advective", filter = isRough || hasStrength ? FILTER_ORDER : 0 } =
    settings;
  if (equations === "shallow-water" && form !== "flux") throw new InputError("shallow water has only form=flux");
  if (wind && form !== "flux") throw new InputError("a changing wind advects a density, so it has only form=flux");
  const hasOneForm = wind ? "in a changing wind" : equations === "shallow-water" && "in shallow water";
  noteIdleSettings(setup.note, options, settings, { form: hasOneForm && `${hasOneForm}, which has one form` });
  if (gamma !== undefined && damping !== undefined)
    throw new InputError("gamma and damping both set the strength of the filter. Give one");
  if (hasStrength && filter === 0) throw new InputError("filter=0 has no strength to set. Leave gamma and damping out");
  if (gamma !== undefined && settings.filter === undefined)
    throw new InputError("the meaning of gamma depends on the filter's order. Give it too, as in --set filter=2");

  const eigenvalue = truncation * (truncation + 1);
  const time = damping ?? radius / (similarSpeed(setup.problem, DAMPING_SPEED) * Math.sqrt(eigenvalue));
  const filters: Filters = (span, dt) => {
    const all = [
      { order: 1, gamma: (span * setup.viscosity) / radius ** 2 },
      { order: 2, gamma: (span * setup.hyperviscosity) / radius ** 4 },
      { order: filter, gamma: span * (gamma ? gamma / (2 * dt) : 1 / (time * eigenvalue ** filter)) },
    ];
    return all.filter((one) => one.order > 0 && one.gamma > 0);
  };
  return {
    truncation,
    inFluxForm: form === "flux",
    projection: settings.projection ?? (filter > 0 && isRough ? 0 : PROJECTION_STEPS),
    isFiltered: filter > 0,
    filters,
    asselin: settings.asselin ?? (equations === "advection" ? 0 : ASSELIN),
  };
}

/** The truncation that was asked for, if the grid can hold it, or else the grid's own. */
function truncationOf({ nlon, rings }: RingGrid, asked?: number, note?: Note): number {
  const nlat = rings.counts.length;
  const quadratic = Math.floor((Math.min(nlon, 2 * nlat) - 1) / 3);
  const highest = Math.min(nlon / 2, nlat) - 1;
  const truncation = asked ?? Math.max(3, quadratic);
  if (truncation > highest) {
    const enough = Math.max(nlat, 2 * Math.ceil((3 * truncation + 1) / 4));
    throw new InputError(
      `a grid of ${nlon} by ${nlat} points holds at most truncation ${highest}, not ${truncation}. Make a finer one ` +
        `with: orbmesh grid latlon --latitudes offset --nlat ${enough} -o offset.nc`,
    );
  }
  if (truncation > quadratic) note?.(`above truncation ${quadratic}, this grid aliases the products of fields`);
  return truncation;
}
