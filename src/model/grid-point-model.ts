import { once } from "../base/once.js";
import type { StepFailure } from "../runtime/step-failure.js";
import type { RingGrid } from "../spaces/rings/grid.js";
import type { Samples } from "../spaces/samples.js";
import { pointAt } from "../sphere/vector.js";
import { interleave, type Lattice } from "../transport/lattice.js";
import { Pointwise } from "../transport/pointwise.js";
import type { Interpolation } from "../transport/stencils.js";
import { highestDepth, worstDepth } from "./depth.js";
import { initialScales, LatticeFlow } from "./lattice-flow.js";
import { type LatticeFields, LatticeOutput } from "./lattice-output.js";
import { LEAST_WIND } from "./least-wind.js";
import { savedArrays } from "./saved-arrays.js";
import type { Model, Setup } from "./scheme.js";

/** What is a scheme's own in a model whose state is values on rings. */
export interface GridPointParts {
  /** The mesh's rings, stretched if it is, and not rotated. A pole may be one point or a whole ring. */
  readonly lattice: Lattice;
  /** All that later steps depend on, always in the same order. It is restored in place. */
  state(): readonly Float64Array[];
  step(index: number, dt: number): StepFailure | undefined;
  /** The depth on the lattice, in the arena. It is looked at after every step. */
  depth(): Float64Array;
  /** It is asked for only for output. With no vorticity, that of the wind's interpolant is given. */
  flow(): LatticeFields;
  /** The orography on the lattice, if it is not the problem's own. */
  readonly ground?: Float64Array;
  /** That of `sample`, unless the scheme has its own. The default is cubic. */
  readonly interpolation?: Interpolation;
  sample?(points: Float64Array): Samples;
  mass?(): number;
  /** The fraction of the rings' spacing that the wind may cover in the default step, and a cap in seconds. */
  readonly courant?: number;
  readonly longestStep?: number;
}

export function gridPointModel({ problem, pool }: Setup, grid: RingGrid, parts: GridPointParts): Model {
  const { lattice, courant = 0.5, longestStep = 3600, interpolation = "cubic" } = parts;
  const { depth, speed } = initialScales(grid, problem);
  const scales = Float64Array.of(depth, speed);
  const spacing = (Math.PI * problem.radius) / lattice.counts.length;
  const pointwise = new Pointwise(pool);
  const output = once(() => {
    const ground = parts.ground ?? new LatticeFlow(grid, lattice, problem).tabulate(problem.orography);
    return new LatticeOutput(grid, lattice, problem, ground);
  });
  const fields = (): Samples => output().fields(parts.flow());
  let evaluations = 0;

  function checkDepth(): StepFailure | undefined {
    const highest = highestDepth(scales[0]);
    const lowest = problem.equations === "advection" ? -highest : 0;
    const h = parts.depth();
    if (pointwise.within(h, lowest, highest)) return undefined;
    const points = grid.turnToWorld(interleave(lattice.points));
    return worstDepth(lowest, highest, h.forEach.bind(h), (point) => pointAt(points, point));
  }

  return {
    location: "vertex",
    get defaultStep() {
      return Math.min(longestStep, (courant * spacing) / Math.max(scales[1], LEAST_WIND));
    },
    get evaluations() {
      return evaluations;
    },
    step(index, dt) {
      evaluations++;
      return parts.step(index, dt) ?? checkDepth();
    },
    patches: () => [grid.patch(fields())],
    mass: parts.mass?.bind(parts),
    fields,
    sample: (points) => parts.sample?.(points) ?? output().sample(parts.flow(), points, interpolation),
    ...savedArrays(() => [scales, ...parts.state()]),
  };
}
