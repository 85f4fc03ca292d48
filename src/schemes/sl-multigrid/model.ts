import { InputError } from "../../base/errors.js";
import type { Atmosphere } from "../../cases/case.js";
import type { Advection } from "../../model/advection.js";
import { type GridPointParts, gridPointModel } from "../../model/grid-point-model.js";
import { noteIdleSettings } from "../../model/idle-settings.js";
import type { Model, Setup } from "../../model/scheme.js";
import { StaggeredFlow, type StaggeredVector } from "../../model/staggered-flow.js";
import type { StateArrays } from "../../model/state.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { LayerOutput } from "./layer-output.js";
import { PrimitiveEquations } from "./primitive-equations.js";
import { type MultigridSettings, options } from "./settings.js";
import { ShallowWater } from "./shallow-water.js";
import { type SemiImplicitLeapfrog, semiImplicitLeapfrog } from "./step.js";
import { layerTransport } from "./transport.js";

const DEFAULT_LAYERS = 20;

export function multigridModel(setup: Setup, settings: MultigridSettings): Model {
  const { atmosphere, equations } = setup.problem;
  const { layers = atmosphere ? DEFAULT_LAYERS : 1 } = settings;
  if (atmosphere && layers === 1) throw new InputError("an atmosphere needs at least 2 layers. Try --set layers=20");
  if (!atmosphere && layers > 1) {
    throw new InputError("this case has one layer. Leave --set layers out, or use --case baroclinic-jet");
  }
  const grid = ringGrid(setup.mesh, "sl-multigrid", { latitudes: ["poles"], even: true, fewestRings: 5 });
  const flow = new StaggeredFlow(setup, grid);
  const idle = equations === "advection" && "in advection";
  noteIdleSettings(setup.note, options, settings, { asselin: idle, tolerance: idle });
  if (atmosphere) return primitive(flow, atmosphere, layers, settings);
  return equations === "advection" ? advection(flow, settings) : shallowWater(flow, settings);
}

function shallowWater(flow: StaggeredFlow, settings: MultigridSettings): Model {
  const equations = new ShallowWater(flow, settings.iterations);
  const stepper = semiImplicitLeapfrog(flow, equations, settings);
  const { now } = stepper;
  for (const k of [0, 1]) now.wind[k].set(flow.wind[k]);
  flow.vectors.combine(now.scalars, 1, flow.h, 1, flow.orography);
  const depth = (): Float64Array => equations.depth(now);
  return modelOf(
    flow,
    stepper,
    { reference: equations.reference },
    { depth, flow: () => ({ h: depth(), ...flow.atCentres(now.wind) }) },
  );
}

function primitive(flow: StaggeredFlow, gas: Atmosphere, layers: number, settings: MultigridSettings): Model {
  const equations = new PrimitiveEquations(flow, gas, layers, settings.iterations);
  const stepper = semiImplicitLeapfrog(flow, equations, settings);
  equations.initial(stepper.now);
  const output = new LayerOutput(flow, equations, stepper.now);
  const model = modelOf(flow, stepper, {}, { depth: () => output.height(0), flow: () => output.flow(0) });
  return Object.assign(model, { layers: output });
}

/** The wind is given, so one level will do. */
function advection(flow: StaggeredFlow, { iterations }: MultigridSettings): Model {
  const transport = layerTransport(flow, 1, iterations);
  const make = (wind: StaggeredVector): Advection => ({
    trace: (dt) => transport.trace(dt / 2, wind),
    advect: () => transport.advectScalar(flow.h, flow.h, 0),
  });
  return flow.advectionModel(make, true);
}

/** The default steps are the paper's: 2400 s on 65 rows, and 1200 s on 129. */
function modelOf(
  { setup, c, centres, orography }: StaggeredFlow,
  { now, before, step }: SemiImplicitLeapfrog,
  memory: StateArrays,
  output: Pick<GridPointParts, "depth" | "flow">,
): Model {
  const state = (): StateArrays => ({ ...now.arrays, before: Object.values(before.arrays), ...memory });
  const { lattice } = centres;
  return gridPointModel(setup, c.grid, {
    ...output,
    state,
    step,
    lattice,
    orography,
    courant: 0.65,
    longestStep: 2400,
  });
}
