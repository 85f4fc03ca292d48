import { once } from "../base/once.js";
import type { RingGrid } from "../spaces/rings/grid.js";
import type { Samples } from "../spaces/samples.js";
import { pointAt } from "../sphere/vector.js";
import type { Outcome } from "../time/stepper.js";
import { interleave, type Lattice } from "../transport/lattice.js";
import type { Interpolation } from "../transport/stencils.js";
import { depthBounds } from "./depth.js";
import { initialScales, LatticeFlow } from "./lattice-flow.js";
import { type LatticeFields, LatticeOutput } from "./lattice-output.js";
import type { Model, Setup } from "./scheme.js";
import { createModel } from "./shell.js";
import { leastWind, similarTime } from "./similarity.js";
import type { StateArrays } from "./state.js";

/** What is a scheme's own in a model whose state is values on rings. */
export interface GridPointParts {
  /** The mesh's rings, stretched if it is, and not rotated. A pole may be one point or a whole ring. */
  readonly lattice: Lattice;
  /** All that later steps depend on, always in the same order. It is restored in place. */
  state(): StateArrays;
  restored?(): void;
  step(index: number, dt: number): Outcome;
  evaluations?(): number;
  /** The depth on the lattice, in the arena. It is looked at after every step. */
  depth(): Float64Array;
  /** It is asked for only for output. With no vorticity, that of the wind's interpolant is given. */
  flow(): LatticeFields;
  /** The orography on the lattice, if it is not the problem's own. */
  readonly orography?: Float64Array;
  /** That of `sample`, unless the scheme has its own. The default is cubic. */
  readonly interpolation?: Interpolation;
  sample?(points: Float64Array): Samples;
  mass?(): number;
  /** The fraction of the rings' spacing that the wind may cover in the default step, and a cap in seconds on the Earth. */
  readonly courant?: number;
  readonly longestStep?: number;
}

export function gridPointModel(setup: Setup, grid: RingGrid, parts: GridPointParts): Model {
  const { problem } = setup;
  const { lattice, courant = 0.5, longestStep = 3600, interpolation = "cubic" } = parts;
  const { depth, speed } = initialScales(grid, problem);
  const scales = Float64Array.of(depth, speed);
  const spacing = (Math.PI * problem.radius) / lattice.counts.length;
  const output = once(() => {
    const orography = parts.orography ?? new LatticeFlow(grid, lattice, problem).tabulate(problem.orography);
    return new LatticeOutput(grid, lattice, problem, orography);
  });
  const fields = (): Samples => output().fields(parts.flow());
  return createModel(setup, {
    location: "vertex",
    defaultStep: () =>
      Math.min(similarTime(problem, longestStep), (courant * spacing) / Math.max(scales[1], leastWind(problem))),
    step: parts.step,
    evaluations: parts.evaluations,
    watch: {
      bounds: () => depthBounds(problem, scales[0]),
      depths: parts.depth,
      positionOf: (point) => pointAt(grid.turnToWorld(interleave(lattice.points)), point),
    },
    state: { arrays: () => ({ scales, ...parts.state() }), restored: parts.restored },
    patches: () => [grid.patch(fields())],
    mass: parts.mass?.bind(parts),
    fields,
    sample: (points) => parts.sample?.(points) ?? output().sample(parts.flow(), points, interpolation),
  });
}
