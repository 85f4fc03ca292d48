import type { Model } from "../../model/scheme.js";
import { Basis } from "../../spaces/double-fourier/layout.js";
import { sumSeries } from "../../spaces/double-fourier/sums.js";
import type { Samples } from "../../spaces/samples.js";
import { eastNorth, pointAt } from "../../sphere/vector.js";
import type { SeriesState } from "./state.js";

/** The present flow at the vertices, or anywhere. */
export function outputOf(state: SeriesState): Pick<Model, "fields" | "sample"> {
  const { dfs, grid, now, orography } = state;
  const { radius } = state.setup.problem;
  const winds = [dfs.allocate(), dfs.allocate()];
  const setWinds = state.windSetter(winds[0], winds[1]);

  function fields(): Samples {
    setWinds();
    const [u, v, surface, vorticity, hs] = [...winds, now.surface, now.vorticity, orography].map((series) =>
      dfs.synthesise(Basis.Cheong, series),
    );
    const velocity = grid.vectorsOf(u, v).map((angular) => radius * angular);
    return { h: surface.map((height, i) => height - hs[i]), hs, velocity, vorticity };
  }

  function sample(points: Float64Array): Samples {
    setWinds();
    const own = grid.toOwn(points);
    const [surface, vorticity, hs, u, v] = sumSeries(
      dfs,
      [
        ...[now.surface, now.vorticity, orography].map((coefficients) => ({ basis: Basis.Cheong, coefficients })),
        ...winds.map((series) => ({ basis: Basis.Vector, coefficients: overSine(state, series) })),
      ],
      own,
    );
    const velocity = new Float64Array(points.length);
    for (let i = 0; i < u.length; i++) {
      const [east, north] = eastNorth(pointAt(own, i));
      for (let axis = 0; axis < 3; axis++) velocity[3 * i + axis] = radius * (u[i] * east[axis] + v[i] * north[axis]);
    }
    return { h: surface.map((height, i) => height - hs[i]), hs, velocity: grid.turnToWorld(velocity), vorticity };
  }

  return { fields, sample };
}

/** A series in `Basis.Cheong` that is 0 at the poles, over sin θ, in `Basis.Vector`. It can be summed at a pole. */
function overSine({ dfs }: SeriesState, series: Float64Array): Float64Array {
  const quotient = series.slice();
  for (let m = 0; m < dfs.orders; m += m === 0 ? 1 : 2) {
    const start = m * dfs.orderStep;
    // 2 sin θ cos nθ = sin (n + 1)θ - sin (n - 1)θ, and 2 sin θ sin nθ = cos (n - 1)θ - cos (n + 1)θ.
    for (let at = start + 2 * dfs.degrees - 1; at >= start; at--) {
      quotient[at] = (m === 0 ? -2 : 2) * series[at + 2] + quotient[at + 4];
    }
    for (const at of [start, start + 1]) quotient[at] *= m === 0 ? 0 : 0.5;
  }
  return quotient;
}
