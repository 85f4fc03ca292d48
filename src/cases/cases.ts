import { column, williamson1 } from "./advection.js";
import { baroclinicJet } from "./baroclinic-jet.js";
import { beach } from "./beach.js";
import type { Case } from "./case.js";
import { crossPolar } from "./cross-polar.js";
import { damBreak } from "./dam-break.js";
import { deformational } from "./deformational.js";
import { equatorialSoliton, kelvinWave, rossbySoliton } from "./equatorial.js";
import { galewsky, galewskySteady } from "./galewsky.js";
import { houghMode } from "./hough.js";
import { manufactured } from "./manufactured.js";
import { lakeAtRest, williamson5 } from "./mountain.js";
import { standingWave } from "./standing-wave.js";
import { stommel } from "./stommel.js";
import { thacker } from "./thacker.js";
import { tide } from "./tide.js";
import { tsunami } from "./tsunami.js";
import { unsteadyJet, unsteadyRotation } from "./unsteady.js";
import { rossbyHaurwitz, shearZones } from "./vorticity.js";
import { williamson2 } from "./williamson2.js";
import { williamson3 } from "./williamson3.js";
import { williamson4 } from "./williamson4.js";
import { williamson6 } from "./williamson6.js";

export const cases: readonly Case[] = [
  williamson1,
  williamson2,
  williamson3,
  williamson4,
  williamson5,
  williamson6,
  galewsky,
  galewskySteady,
  crossPolar,
  unsteadyRotation,
  unsteadyJet,
  column,
  lakeAtRest,
  standingWave,
  kelvinWave,
  stommel,
  rossbySoliton,
  damBreak,
  tsunami,
  houghMode,
  rossbyHaurwitz,
  shearZones,
  baroclinicJet,
  equatorialSoliton,
  manufactured,
  deformational,
  tide,
  thacker,
  beach,
];
