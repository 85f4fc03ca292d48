import { shallowWaterCase } from "../../src/index.ts";

const RADIANS = Math.PI / 180;

/** Solid rotation in balance, on any planet. Its speed is `froude` times that of its gravity waves. */
export function solidRotationOn(planet, depth, { name = "rotation", froude = 0.15, ...more } = {}) {
  const { radius, gravity, omega } = planet;
  const speed = froude * Math.sqrt(gravity * depth);
  const flow = (_, lat) => ({
    h: depth - ((radius * omega * speed + speed ** 2 / 2) / gravity) * Math.sin(lat * RADIANS) ** 2,
    u: speed * Math.cos(lat * RADIANS),
    v: 0,
  });
  return shallowWaterCase({ name, days: 1, planet, initial: flow, exact: flow, ...more });
}

/**
 * A gravity wave of degree 2 on a planet at rest, so low that it is linear: η = A sin φ cos φ cos λ cos ωt, with
 * ω² = 6 g H / a². The run ends a third of the way through its period.
 */
export function gravityWaveOn({ radius, gravity }, depth) {
  const [height, frequency] = [3e-3 * depth, Math.sqrt(6 * gravity * depth) / radius];
  const exact = (lon, lat, time) => {
    const [x, y] = [lon * RADIANS, lat * RADIANS];
    const speed = (-gravity * height * Math.sin(frequency * time)) / (radius * frequency);
    return {
      h: depth + height * Math.sin(y) * Math.cos(y) * Math.cos(x) * Math.cos(frequency * time),
      u: -speed * Math.sin(y) * Math.sin(x),
      v: speed * Math.cos(2 * y) * Math.cos(x),
    };
  };
  const days = (2 * Math.PI) / (3 * frequency) / 86400;
  const planet = { radius, gravity, omega: 0 };
  return shallowWaterCase({ name: "wave", days, planet, initial: (lon, lat) => exact(lon, lat, 0), exact });
}
