// A diagnostic of your own: the axial angular momentum during a run. Without mountains the equations conserve it.
//
//     node diagnostic.js
import { areasAt, makeGrid, pointsAt, solve } from "orbmesh";

const [RADIUS, OMEGA] = [6.37122e6, 7.292e-5];
const mesh = await makeGrid("ne4np6");
const [points, areas] = [pointsAt(mesh, "node"), areasAt(mesh, "node")];

/** The integral of h r (u + Ω r), where r is the distance from the axis. */
function angularMomentum(state) {
  const [h, u] = [state.field("h").values, state.field("u").values];
  return areas.reduce((total, area, k) => {
    const r = RADIUS * Math.hypot(points[3 * k], points[3 * k + 1]);
    return total + area * RADIUS ** 2 * h[k] * r * (u[k] + OMEGA * r);
  }, 0);
}

let first;
console.log("hours,change of angular momentum,share of kinetic energy in divergent flow");
await solve(mesh, {
  case: "williamson6",
  days: 1,
  every: 6 * 3600,
  observe(state) {
    const momentum = angularMomentum(state);
    first ??= momentum;
    const { total, divergent } = state.spectrum();
    const sum = (values) => values.reduce((a, b) => a + b);
    console.log([state.time / 3600, momentum / first - 1, sum(divergent) / sum(total)].join());
  },
});
