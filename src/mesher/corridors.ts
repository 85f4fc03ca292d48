/** Strips of water or land along lines, which keep a strait open or an isthmus shut at any spacing. */
import { InputError } from "../base/errors.js";
import { DEGREE } from "../base/units.js";
import { placeOn } from "../mesh/region/places.js";
import { portableSinCos } from "../numerics/portable.js";
import { checkPolygon, type Lines } from "../sphere/polygons.js";
import { add, eastNorth, normalise, scale, type Vec3 } from "../sphere/vector.js";
import type { Spacing } from "./domain.js";
import { GradationLimiter } from "./gradation.js";

export interface Corridor {
  readonly lines: Lines;
  readonly isWater: boolean;
  /** In spacings. */
  readonly halfWidth: number;
}

/** In spacings: the step between the discs whose union is a strip. */
const STEP = 1 / 12;
const DIRECTIONS = Array.from({ length: 24 }, (_, k) => portableSinCos(15 * k + 4));

export function checkLines(name: string, lines: Lines): void {
  checkPolygon(lines, true, name);
  const short = lines.findIndex((line) => line.length < 2);
  if (short >= 0) throw new InputError(`${name}: line ${short + 1} needs two positions or more`);
}

export interface Strip {
  readonly isWater: boolean;
  holds(point: Vec3): boolean;
  /** Points along its sides. */
  readonly rim: readonly Vec3[];
}

/** `distanceOutside` is the signed distance to the region, beyond which no strip is needed. */
export function stripOf(
  { lines, isWater, halfWidth }: Corridor,
  spacingAt: Spacing,
  distanceOutside: (point: Vec3) => number,
): Strip {
  const discs: [Vec3, number][] = [];
  for (const line of lines) {
    for (let k = 1; k < line.length; k++) {
      const [x, y] = line[k - 1];
      const [dx, dy] = [line[k][0] - x - 360 * Math.round((line[k][0] - x) / 360), line[k][1] - y];
      const length = Math.sqrt(dx * dx + dy * dy) * DEGREE;
      for (let share = 0, isDone = false; !isDone; ) {
        const point = placeOn("sphere", x + share * dx, y + share * dy);
        const spacing = spacingAt(point);
        const beyond = distanceOutside(point) - spacing;
        if (beyond < 0) discs.push([point, halfWidth * spacing]);
        isDone = share === 1;
        share = Math.min(1, share + Math.max(STEP * spacing, beyond) / length);
      }
    }
  }
  // With a gradient of 1, the limiter gives the distance to the nearest disc, negative inside.
  const sources = discs.flatMap(([point, radius]) => [...point, -radius]);
  const union = new GradationLimiter(sources, 1, "sphere");
  const rim = discs.flatMap(([centre, radius]) => {
    const [east, north] = eastNorth(centre);
    return DIRECTIONS.map(([sin, cos]) =>
      normalise(add(centre, add(scale(east, 1.02 * radius * cos), scale(north, 1.02 * radius * sin)))),
    ).filter((point) => union.least(point, 0) === 0);
  });
  return { isWater, rim, holds: (point) => union.least(point, 0) < 0 };
}
