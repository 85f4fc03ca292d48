/** The baroclinically unstable jet of Polvani, Scott and Thomas (2004). */
import { DAY, EARTH_RADIUS } from "../base/units.js";
import type { Vec3 } from "../sphere/vector.js";
import type { Atmosphere, Case } from "./case.js";
import { angles, earthCase, OMEGA } from "./earth.js";

const GAS_CONSTANT = 287;
/** Heights are -SCALE_HEIGHT ln σ. */
const SCALE_HEIGHT = 7340;
const SPEED = 50;
/** The jet is cut off about this height and over this depth, and its arch would end at the last. */
const [CUT_OFF, CUT_DEPTH, ARCH] = [22e3, 5e3, 30e3];

/** The U.S. Standard Atmosphere (1976): the top of each layer in metres, and its warming in K/m. */
const STANDARD_LAYERS = [
  [11e3, -6.5e-3],
  [20e3, 0],
  [32e3, 1e-3],
  [47e3, 2.8e-3],
  [51e3, 0],
  [71e3, -2.8e-3],
  [80e3, -2e-3],
];

export const baroclinicJet: Case = {
  ...earthCase("baroclinic-jet", "a jet in a layered atmosphere, set off by a warm spot", {}, () => {
    const atmosphere = { gasConstant: GAS_CONSTANT, kappa: 2 / 7, pressure: 1e5, initial: jet() };
    return {
      equations: "primitive",
      gravity: 9.806,
      duration: 12 * DAY,
      cascades: true,
      atmosphere,
      initial: (point) => ({ h: SCALE_HEIGHT, velocity: eastward(point, SPEED * across(point[2])) }),
    };
  }),
  viscosity: 7e5,
};

/**
 * The wind is u = SPEED across(sin φ) F(z). The temperature is in balance with it,
 * ∂T/∂φ = -(H/R)(a f + 2 u tan φ) ∂u/∂z, and its mean on each level is the standard atmosphere's.
 */
function jet(): Atmosphere["initial"] {
  const coriolis = anomalyOf((lat) => 2 * OMEGA * EARTH_RADIUS * Math.sin(lat) * across(Math.sin(lat)));
  const curvature = anomalyOf((lat) => 2 * Math.tan(lat) * across(Math.sin(lat)) ** 2);
  return (point, sigma) => {
    const [lon, lat] = angles(point);
    const z = -SCALE_HEIGHT * Math.log(sigma);
    const [speed, shear] = windAt(z);
    const balanced = -(SCALE_HEIGHT / GAS_CONSTANT) * shear * (coriolis(lat) + speed * curvature(lat));
    const warmSpot = (Math.cosh(3 * lon) * Math.cosh(6 * (lat - Math.PI / 4))) ** -2;
    return {
      temperature: standardTemperature(z) + balanced + warmSpot,
      velocity: eastward(point, speed * across(point[2])),
    };
  };
}

function across(sine: number): number {
  return sine > 0 ? Math.sin(Math.PI * sine * sine) ** 3 : 0;
}

/** The speed on the axis of the jet, and its derivative in height. */
function windAt(z: number): [number, number] {
  const tanh = Math.tanh((z - CUT_OFF) / CUT_DEPTH);
  const [cut, cutByZ] = [(1 - tanh ** 3) / 2, (-1.5 * tanh ** 2 * (1 - tanh ** 2)) / CUT_DEPTH];
  const [arch, archByZ] = [Math.sin((Math.PI * z) / ARCH), (Math.PI / ARCH) * Math.cos((Math.PI * z) / ARCH)];
  return [SPEED * cut * arch, SPEED * (cutByZ * arch + cut * archByZ)];
}

function standardTemperature(z: number): number {
  let [temperature, base] = [288.15, 0];
  for (const [top, warming] of STANDARD_LAYERS) {
    temperature += warming * Math.max(0, Math.min(z, top) - base);
    base = top;
  }
  return temperature;
}

function eastward([x, y]: Vec3, speed: number): Vec3 {
  const angularSpeed = speed / (Math.hypot(x, y) || 1);
  return [-angularSpeed * y, angularSpeed * x, 0];
}

/** The integral in latitude of `derivative`, which is 0 in the south, less its mean over the sphere. */
function anomalyOf(derivative: (lat: number) => number): (lat: number) => number {
  const parts = 2048;
  const width = Math.PI / 2 / parts;
  const simpson = (f: typeof derivative, from: number, to: number): number =>
    ((to - from) / 6) * (f(from) + 4 * f((from + to) / 2) + f(to));
  const table = [0];
  let mean = 0;
  for (let k = 0; k < parts; k++) {
    table.push(table[k] + simpson(derivative, k * width, (k + 1) * width));
    // By parts: a rise at a latitude lifts the cap north of it.
    mean += simpson((lat) => (derivative(lat) * (1 - Math.sin(lat))) / 2, k * width, (k + 1) * width);
  }
  return (lat) => {
    const k = Math.floor(lat / width);
    return (lat > 0 ? table[k] + simpson(derivative, k * width, lat) : 0) - mean;
  };
}
