/** Steady zonal flows in gradient-wind balance. */
import { EARTH_RADIUS } from "../base/units.js";
import { gauss } from "../numerics/jacobi.js";
import type { Vec3 } from "../sphere/vector.js";
import type { Flow } from "./case.js";
import { angles, GRAVITY, OMEGA } from "./earth.js";

/** Solid rotation with `speed` and `depth` at the equator. */
export function solidRotation(speed: number, depth: number): (point: Vec3) => Flow {
  const drop = (EARTH_RADIUS * OMEGA * speed + (speed * speed) / 2) / GRAVITY;
  return ([x, y, z]) => ({ h: depth - drop * z * z, velocity: [-speed * y, speed * x, 0] });
}

const PANELS = 128;

/**
 * A jet whose `speed`, a function of latitude, vanishes outside `south` to `north`. Its depth is given either as the
 * value south of the jet or as the global mean. The balance is integrated by Gauss rules, to round-off.
 */
export function balancedJet(
  speed: (lat: number) => number,
  [south, north]: [number, number],
  depth: { southern: number } | { mean: number },
): (point: Vec3) => Flow {
  const { points, weights } = gauss(8);
  const integral = (f: (lat: number) => number, from: number, to: number): number =>
    ((to - from) / 2) * weights.reduce((sum, w, k) => sum + w * f(from + ((to - from) * (1 + points[k])) / 2), 0);
  const derivative = (lat: number): number => {
    const u = speed(lat);
    return (u * (2 * OMEGA * EARTH_RADIUS * Math.sin(lat) + u * Math.tan(lat))) / GRAVITY;
  };
  const width = (north - south) / PANELS;
  const drops = [0];
  let meanDrop = 0;
  for (let k = 0; k < PANELS; k++) {
    const [from, to] = [south + k * width, south + (k + 1) * width];
    drops.push(drops[k] + integral(derivative, from, to));
    // A drop at one latitude lowers the share of the sphere that lies north of it.
    meanDrop += integral((lat) => (derivative(lat) * (1 - Math.sin(lat))) / 2, from, to);
  }
  const southern = "mean" in depth ? depth.mean + meanDrop : depth.southern;

  return (point) => {
    const [lon, lat] = angles(point);
    if (lat <= south || lat >= north) return { h: southern - (lat <= south ? 0 : drops[PANELS]), velocity: [0, 0, 0] };
    const panel = Math.floor((lat - south) / width);
    const u = speed(lat);
    const h = southern - drops[panel] - integral(derivative, south + panel * width, lat);
    return { h, velocity: [-u * Math.sin(lon), u * Math.cos(lon), 0] };
  };
}
