/** The exact oscillations of Thacker (1981) in a paraboloid, whose shoreline moves. */
import { choice } from "../base/options.js";
import type { Vec3 } from "../sphere/vector.js";
import { type Case, defineCase, type Flow } from "./case.js";
import { atSea, checkSpan, onPlane, seaOptions } from "./ocean.js";

const GRAVITY = 9.81;
/** At the middle of the lake at rest, whose radius is 1 m. */
const DEPTH = 0.1;
/** How far the planar lake is off centre, and the first radius of the radial one's level of rest. */
const OFFSET = 0.5;
const NODE_RADIUS = 0.8;

const bathymetry = ([x, y]: Vec3): number => DEPTH * (x * x + y * y - 1);

type Oscillation = { frequency: number; amplitude: number; at(point: Vec3, phase: number): [number, Vec3] };

const planar: Oscillation = {
  frequency: Math.sqrt(2 * GRAVITY * DEPTH),
  amplitude: DEPTH * OFFSET * (2 + OFFSET),
  at([x, y], phase) {
    const [cos, sin, speed] = [Math.cos(phase), Math.sin(phase), OFFSET * this.frequency];
    return [OFFSET * DEPTH * (2 * x * cos + 2 * y * sin - OFFSET), [-speed * sin, speed * cos, 0]];
  },
};

const radial: Oscillation = {
  frequency: Math.sqrt(8 * GRAVITY * DEPTH),
  amplitude: DEPTH * (1 / NODE_RADIUS - 1),
  at([x, y], phase) {
    const size = (1 - NODE_RADIUS ** 2) / (1 + NODE_RADIUS ** 2);
    const ratio = Math.sqrt(1 - size * size) / (1 - size * Math.cos(phase));
    const strain = (this.frequency * size * Math.sin(phase)) / (2 * (1 - size * Math.cos(phase)));
    return [DEPTH * (ratio - 1 - (x * x + y * y) * (ratio * ratio - 1)), [strain * x, strain * y, 0]];
  },
};

const { equations: _, ...terms } = seaOptions("nonlinear");

export const thacker: Case = defineCase(
  "thacker",
  "a lake that sloshes in a bowl, wetting and drying its shore",
  {
    ...terms,
    shape: choice("a plane surface that circles, or a curved one that breathes", ["planar", "radial"], "planar"),
  },
  (values, domain) => {
    checkSpan("thacker", [-2, 2, -2, 2], domain);
    const oscillation = { planar, radial }[values.shape];
    const exact = (point: Vec3, time: number): Flow => {
      const [surface, velocity] = oscillation.at(point, oscillation.frequency * time);
      return surface > bathymetry(point) ? { h: surface - bathymetry(point), velocity } : { h: 0, velocity: [0, 0, 0] };
    };
    const problem = onPlane(
      {
        ...{ gravity: GRAVITY, depth: DEPTH, orography: bathymetry, seaFloor: "uneven", dryDepth: 1e-4 * DEPTH },
        duration: (2 * Math.PI) / oscillation.frequency,
        amplitude: oscillation.amplitude,
        initial: (point) => exact(point, 0),
        ...(!values.friction && { exact }),
      },
      { f0: 0, beta: 0 },
    );
    return atSea(problem, { ...values, equations: "nonlinear" });
  },
);
