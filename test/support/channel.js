import { cases } from "../../dist/cases/cases.js";
import { box, withNodes } from "../../dist/index.js";

/** A channel 10 long and 1 deep with g = 1, in which a low pulse runs east to an open end. It has left after 9. */
export function pulseInChannel({ cells = "triangle", order = 2, equations = "linear" } = {}) {
  const height = 1e-3;
  const initial = ([x]) => {
    const surface = height * Math.exp(-((x - 5) ** 2));
    return { h: 1 + surface, velocity: [surface, 0, 0] };
  };
  const basin = cases.find(({ name }) => name === "standing-wave").pose({ equations });
  return {
    height,
    mesh: withNodes(box(20, 1, { extent: [0, 10, 0, 0.5], cells }), { order }),
    problem: { ...basin, initial, exact: undefined, wavenumber: undefined, openBoundaries: ["east"] },
  };
}
