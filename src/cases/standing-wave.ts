/** The gravest wave that sloshes both ways in a rectangle of unit depth (Iskandarani et al. 1995). */
import { type Case, defineCase, type Problem } from "./case.js";
import { atSea, misfit, number, onPlane, planar, planeOptions, seaOptions } from "./ocean.js";

const NAME = "standing-wave";

export const standingWave: Case = defineCase(
  NAME,
  "a linear wave that sloshes in a rectangle",
  { ...seaOptions("linear"), ...planeOptions(0, 0), height: number("M", "the amplitude, over a depth of 1", 1) },
  (values, domain) => {
    const own = planar(domain);
    if (own?.rectangular === false) throw misfit(NAME, "a whole rectangle", own);
    const [x0, x1, y0, y1] = own?.extent ?? [0, 1, 0, 1];
    const [k, l] = [Math.PI / (x1 - x0), Math.PI / (y1 - y0)];
    const frequency = Math.hypot(k, l);
    const wave: NonNullable<Problem["exact"]> = ([x, y], time) => {
      const [a, b] = [k * (x - x0), l * (y - y0)];
      const speed = (values.height * Math.sin(frequency * time)) / frequency;
      return {
        h: 1 + values.height * Math.cos(a) * Math.cos(b) * Math.cos(frequency * time),
        velocity: [speed * k * Math.sin(a) * Math.cos(b), speed * l * Math.cos(a) * Math.sin(b), 0],
      };
    };
    const holds = values.equations === "linear" && !(values.friction || values.f0 || values.beta);
    const problem = onPlane(
      {
        gravity: 1,
        depth: 1,
        middle: (y0 + y1) / 2,
        duration: 2 * Math.max(x1 - x0, y1 - y0),
        initial: (point) => wave(point, 0),
        ...(holds && { exact: wave, wavenumber: frequency }),
      },
      values,
    );
    return atSea(problem, values);
  },
);
