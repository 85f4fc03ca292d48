import { ExplicitSubstepArgs, kernels } from "./arguments.js";
import type { EGridFields, SplitState } from "./state.js";

/** The weights of the wind now and before in the wind half a step ahead, by the earlier levels used: (4) and (5). */
const EXTRAPOLATIONS = [
  [1, 0, 0],
  [3 / 2, -1 / 2, 0],
  [15 / 8, -10 / 8, 3 / 8],
];

/**
 * Within the frame, sets the flow to the old level's half of the trapezoidal rule at the departure points. The wind of
 * the trajectories comes from now and `earlier` levels before. Returns whether any so far began beyond the frame.
 */
type Substep = (dt: number, earlier: number, forcing?: EGridFields) => boolean;

/** The first substep, (8). If `passive`, the height is only advected. */
export function explicitSubstep(state: SplitState, iterations: number, passive: boolean): Substep {
  const { grid, planet, now, past, departed, maps, error, coriolis, orography, curvature } = state;
  const { pool, nx, ny, size } = grid;
  const [drift, moves, departingHeight, departingWind] = [2, 2, 2, 4].map((each) => pool.arena.doubles(each * size));
  const overrun = pool.arena.integers(1);
  const args = ExplicitSubstepArgs.bind(pool, {
    ...{ nx, ny, frame: 2 * grid.frame, iterations, curvature, ...now, past, error, coriolis, orography },
    ...{ halfStep: 0, span: 0, gravitySpan: 0, depth: 0, pace: 0, extrapolation: EXTRAPOLATIONS[0] },
    ...{ heightMap: maps[0], windMap: maps[1], departedV: departed.v, departedGain: departed.gain },
    ...{ drift, moves, departingHeight, departingWind, overrun },
  });
  const names = ["explicitPart", "trace", "advectHeights", "advectWinds"] as const;
  const [explicitPart, trace, advectHeights, advectWinds] = names.map((name) => kernels.loop(pool, name));

  function force(time: number, { u, v, surface }: EGridFields): void {
    for (let i = nx + 1; i < size; i++) {
      departingWind[4 * i] += time * u[i];
      departingWind[4 * i + 1] += time * v[i];
      departingHeight[2 * i] += time * surface[i];
    }
  }

  return (dt, earlier, forcing) => {
    const span = passive ? 0 : dt / (2 * planet.spacing);
    args.set({ halfStep: dt / 2, span, gravitySpan: planet.gravity * span, pace: (2 * dt) / planet.spacing });
    explicitPart(args.set({ depth: state.depth, extrapolation: EXTRAPOLATIONS[earlier] }));
    if (forcing) force(dt / 2, forcing);
    const [first, end] = [2 * grid.frame, grid.rows - 2 * grid.frame];
    trace(args, end + 1, first - 1);
    advectHeights(args, end, first);
    if (!passive) advectWinds(args, end + 1, first - 1);
    return overrun[0] !== 0;
  };
}
