/** The Earth's straits and isthmuses that a coarse mesh could lose. */
import { EARTH_RADIUS } from "../base/units.js";
import { placeOn } from "../mesh/region/places.js";
import type { Corridor } from "./corridors.js";
import type { Spacing } from "./domain.js";

/** About the least width in km, then the longitude and latitude of each point of a line along the middle. */
type Narrows = readonly [width: number, ...line: number[]];

const STRAITS: Readonly<Record<string, Narrows>> = {
  Gibraltar: [14, -6.2, 35.92, -5.6, 35.95, -5, 36.05],
  Dardanelles: [1.2, 26, 39.98, 26.2, 40.02, 26.38, 40.13, 26.39, 40.21, 26.55, 40.3, 26.72, 40.41, 27.1, 40.52],
  Bosporus: [0.7, 28.95, 40.9, 29, 41.03, 29.06, 41.08, 29.07, 41.16, 29.13, 41.22, 29.2, 41.35],
  Kerch: [3, 36.5, 44.95, 36.5, 45.25, 36.65, 45.35, 36.75, 45.55],
  "Bab-el-Mandeb": [26, 43.7, 12.3, 43.35, 12.55, 43, 13.1],
  Hormuz: [39, 56.9, 26, 56.55, 26.6, 55.9, 26.35],
  Øresund: [4, 12.4, 56.2, 12.65, 56.04, 12.75, 55.8, 12.85, 55.6, 12.65, 55.3],
  "Great Belt": [16, 10.85, 55.9, 10.95, 55.35, 11.05, 55.05, 10.87, 54.7, 11.3, 54.56, 11.9, 54.42],
  Dover: [33, 1, 50.7, 1.5, 51, 2, 51.4],
};

const ISTHMUSES: Readonly<Record<string, Narrows>> = {
  Panama: [50, -81, 8.4, -80.3, 8.75, -79.7, 9.15, -79, 9.3, -78.2, 9, -77.5, 8.2],
  Suez: [115, 31.6, 30.4, 32.4, 30.5, 33.3, 30.4],
};

/** A line is drawn only where the spacing is this many widths. Finer meshes follow the true shores. */
const COARSE = 16;
/** In spacings. Widening does the rest. */
const HALF_WIDTH = 0.1;

export function earthCorridors(spacingAt: Spacing): Corridor[] {
  return [ISTHMUSES, STRAITS].map((table) => ({
    isWater: table === STRAITS,
    halfWidth: HALF_WIDTH,
    lines: Object.values(table)
      .filter(([km, lon, lat]) => spacingAt(placeOn("sphere", lon, lat)) * EARTH_RADIUS > COARSE * 1000 * km)
      .map(([, ...line]) => line.flatMap((lon, k) => (k % 2 ? [] : [[lon, line[k + 1]]]))),
  }));
}
