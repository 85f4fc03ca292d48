/** The wind-driven gyre of Stommel (1948), with the constants of Giraldo and Warburton (2008). */
import { InputError } from "../base/errors.js";
import { choice } from "../base/options.js";
import { DAY } from "../base/units.js";
import type { Vec3 } from "../sphere/vector.js";
import { type Case, defineCase, type Flow } from "./case.js";
import { atSea, DENSITY, misfit, number, onPlane, planar, planeOptions, seaOptions } from "./ocean.js";

const GRAVITY = 10;
const DEPTH = 1000;
/** Metres. The constants are those of an ocean, so a smaller mesh is surely in other units. */
const NARROWEST = 1e5;

type Gyre = Record<"wind" | "friction" | "f0" | "beta", number>;

/** The steady linear flow in a rectangle. Its stream function is X(x) sin(l y), and its mean level is 0. */
function steadyGyre([x0, x1, y0, y1]: readonly number[], { wind, friction, f0, beta }: Gyre): (point: Vec3) => Flow {
  const [width, l] = [x1 - x0, Math.PI / (y1 - y0)];
  const [a, b] = [1, -1].map((sign) => sign * Math.hypot(beta / (2 * friction), l) - beta / (2 * friction));
  const [farA, farB] = [Math.exp(-a * width), Math.exp(b * width)];
  const [p, q] = [1 - farB, 1 - farA].map((part) => part / (1 - farA * farB));
  const size = wind / (DENSITY * DEPTH * friction * l);
  const meanX = size * (1 - (p * (1 - farA)) / (a * width) - (q * (farB - 1)) / (b * width));
  return ([x, y]) => {
    const [east, west] = [p * Math.exp(a * (x - x1)), q * Math.exp(b * (x - x0))];
    const [X, dXdx] = [size * (1 - east - west), -size * (a * east + b * west)];
    const [sin, cos] = [Math.sin(l * (y - y0)), Math.cos(l * (y - y0))];
    const f = f0 + beta * (y - (y0 + y1) / 2);
    const potential = X * f * sin + ((beta * X + friction * dXdx) * cos) / l - (2 * f0 * meanX) / Math.PI;
    return { h: DEPTH + potential / GRAVITY, velocity: [-X * l * cos, dXdx * sin, 0] };
  };
}

export const stommel: Case = defineCase(
  "stommel",
  "a gyre that the wind drives, with a western boundary current",
  {
    ...seaOptions("linear", 1e-6),
    ...planeOptions(1e-4, 1e-11),
    wind: number("N/M2", "the greatest stress of the wind", 0.2),
    start: choice("from rest, or from the steady linear gyre", ["rest", "steady"], "rest"),
  },
  (values, domain) => {
    const own = planar(domain);
    const extent = own?.extent ?? [0, 1e6, 0, 1e6];
    const [x0, x1, y0, y1] = extent;
    if (own && Math.min(x1 - x0, y1 - y0) < NARROWEST) throw misfit("stommel", "a basin 100 km wide or more", own);
    const steady = values.friction > 0 && own?.rectangular !== false ? steadyGyre(extent, values) : undefined;
    const initial = values.start === "steady" ? steady : (): Flow => ({ h: DEPTH, velocity: [0, 0, 0] });
    if (!initial) throw new InputError("start=steady needs friction and a rectangular basin. Start from rest");
    const problem = onPlane(
      {
        gravity: GRAVITY,
        depth: DEPTH,
        middle: (y0 + y1) / 2,
        duration: 200 * DAY,
        initial,
        stress: ([, y]) => [(-values.wind / DENSITY) * Math.cos((Math.PI * (y - y0)) / (y1 - y0)), 0, 0],
        exact: values.equations === "linear" ? steady : undefined,
      },
      values,
    );
    return atSea(problem, values);
  },
);
