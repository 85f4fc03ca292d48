import { InputError } from "../../base/errors.js";
import type { Atmosphere } from "../../cases/case.js";
import { type GridPointParts, gridPointModel } from "../../model/grid-point-model.js";
import type { Model, Setup } from "../../model/scheme.js";
import { type Pair, StaggeredFlow } from "../../model/staggered-flow.js";
import { ringGrid } from "../../spaces/rings/grid.js";
import { Air } from "./air.js";
import { AirOutput } from "./air-output.js";
import { centredFlow } from "./centred.js";
import { Leapfrog } from "./leapfrog.js";
import type { MultigridSettings } from "./scheme.js";
import { Transport } from "./transport.js";
import { Water } from "./water.js";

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
  if (atmosphere) return primitive(flow, atmosphere, layers, settings);
  return equations === "advection" ? advection(flow, settings) : shallowWater(flow, settings);
}

function shallowWater(flow: StaggeredFlow, settings: MultigridSettings): Model {
  const { h, ground, pointwise } = flow;
  const water = new Water(flow, settings.iterations);
  const leapfrog = new Leapfrog(flow, water, settings);
  const centred = centredFlow(flow);
  for (const k of [0, 1]) leapfrog.now.wind[k].set(flow.wind[k]);
  pointwise.combine(leapfrog.now.scalars, 1, h, 1, ground);
  const depth = (): Float64Array => water.depth(leapfrog.now);
  return modelOf(flow, {
    state: () => [leapfrog.now.all, leapfrog.old.all, water.reference],
    step: (index, dt) => leapfrog.step(index, dt),
    depth,
    flow: () => ({ h: depth(), ...centred(leapfrog.now.wind) }),
  });
}

function primitive(flow: StaggeredFlow, gas: Atmosphere, layers: number, settings: MultigridSettings): Model {
  const air = new Air(flow, gas, layers, settings.iterations);
  const leapfrog = new Leapfrog(flow, air, settings);
  air.initial(leapfrog.now);
  const output = new AirOutput(flow, air, () => leapfrog.now);
  const model = modelOf(flow, {
    state: () => [leapfrog.now.all, leapfrog.old.all],
    step: (index, dt) => leapfrog.step(index, dt),
    depth: () => output.height(0),
    flow: () => output.flow(0),
  });
  return Object.assign(model, { layers: output });
}

/** The wind is steady, so one level will do. */
function advection(flow: StaggeredFlow, { iterations }: MultigridSettings): Model {
  const { c, h, wind } = flow;
  const transport = new Transport(flow, 1, iterations);
  const centred: Pair = [c.allocate(c.scalar), c.allocate(c.scalar)];
  let traced = 0;
  return flow.model((_, dt): undefined => {
    if (dt !== traced) {
      flow.centre(wind, centred);
      transport.trace(dt / 2, centred);
      traced = dt;
    }
    transport.carryScalar(h, h, 0);
  }, []);
}

/** The default steps are the paper's: 2400 s on 65 rows, and 1200 s on 129. */
function modelOf(flow: StaggeredFlow, parts: Pick<GridPointParts, "state" | "step" | "depth" | "flow">): Model {
  const { setup, c, centres, ground } = flow;
  return gridPointModel(setup, c.grid, {
    ...parts,
    lattice: centres.lattice,
    ground,
    courant: 0.65,
    longestStep: 2400,
  });
}
