import { baroclinicJet } from "../cases/baroclinic-jet.js";
import { beach, beachLayout } from "../cases/beach.js";
import type { Case } from "../cases/case.js";
import { damBreak } from "../cases/dam-break.js";
import { kelvinWave, rossbySoliton } from "../cases/equatorial.js";
import { standingWave } from "../cases/standing-wave.js";
import { stommel } from "../cases/stommel.js";
import { thacker } from "../cases/thacker.js";
import { tide } from "../cases/tide.js";
import { tsunami } from "../cases/tsunami.js";

type GridOf = (parameters: Record<string, unknown>) => string;

/** For each case that needs a mesh of its own, the arguments of `orbmesh grid` for its usual mesh. */
export const caseGrids: ReadonlyMap<Case, GridOf> = new Map<Case, GridOf>([
  [standingWave, () => "box --nx 4 --order 4"],
  [kelvinWave, () => "box --nx 16 --ny 8 --extent -10,10,-5,5 --order 5"],
  [stommel, () => "box --nx 8 --extent 0,1000km,0,1000km --order 4"],
  [rossbySoliton, () => "box --nx 24 --ny 8 --extent -24,24,-8,8 --order 8"],
  [damBreak, ({ radius }) => `box --nx 100 --extent ${[-8, 8, -8, 8].map((side) => side * Number(radius))} --order 1`],
  [baroclinicJet, () => "latlon --nlon 128 --nlat 65 --latitudes poles"],
  [tide, () => "box --nx 20 --ny 4 --extent 0,100km,0,20km --order 2"],
  [thacker, () => "box --nx 40 --extent -2,2,-2,2 --cells triangle --order 1"],
  [
    beach,
    ({ height, run }) => {
      const [land, sea] = beachLayout(Number(height), Number(run)).span;
      return `box --nx ${10 * (sea - land)} --ny 1 --extent ${land},${sea},0,1 --order 1`;
    },
  ],
  [tsunami, () => "ocean --land earth --spacing 200km --order 2"],
]);
