/** The circular dam break of Toro (2001). */
import { positive } from "../base/options.js";
import { type Case, defineCase } from "./case.js";
import { atSea, checkSpan, number, onPlane, planeOptions, seaOptions } from "./ocean.js";

const GRAVITY = 9.8;

export const damBreak: Case = defineCase(
  "dam-break",
  "a column of water that collapses into a circular bore",
  {
    ...seaOptions("nonlinear"),
    ...planeOptions(0, 0),
    inside: positive(number("M", "the depth within the dam", 2.5)),
    outside: positive(number("M", "the depth beyond it", 0.5)),
    radius: positive(number("M", "the radius of the dam, about (0, 0)", 2.5)),
  },
  (values, domain) => {
    const { inside, outside, radius } = values;
    checkSpan("dam-break", [-radius, radius, -radius, radius], domain);
    const problem = onPlane(
      {
        gravity: GRAVITY,
        depth: outside,
        duration: 0.4,
        shocks: true,
        // The front of water that runs onto a dry bed.
        fastest: 2 * Math.sqrt(GRAVITY * Math.max(inside, outside)),
        initial: ([x, y]) => ({ h: Math.hypot(x, y) <= radius ? inside : outside, velocity: [0, 0, 0] }),
      },
      values,
    );
    return atSea(problem, values);
  },
);
