/**
 * Läuter, Giraldo, Handorf and Dethloff (2008). The unknowns q = (h, U = h u) obey ∂q/∂t + div f(q) = F(x, q) (1). On
 * each spherical triangle (2), h and the contravariant components Uˡ are polynomials (3). The weak form (4), with the
 * Rusanov flux at the sides, gives (5) and (6), whose integrands are in fluxes.as.ts. Together they are dq/dt = L(q) (7).
 */
import { placesOf, withNodeMeans } from "../../model/element-flow.js";
import { ElementState } from "../../model/element-state.js";
import type { Model, Setup } from "../../model/scheme.js";
import { createModel } from "../../model/shell.js";
import { gauss, lobatto } from "../../numerics/jacobi.js";
import { changingFlow } from "../../spaces/elements/flow-layout.js";
import { RECORD } from "../../spaces/elements/layout.js";
import { readingSweep } from "../../spaces/elements/sweeps.js";
import { norm } from "../../sphere/vector.js";
import { COPIES, RUNGE_KUTTA, type RungeKuttaMethod, stageByStage } from "../../time/runge-kutta.js";
import { CovariantArgs, kernels } from "./arguments.js";
import { CovariantFlow } from "./flow.js";
import { forcingLayout, stateLayout } from "./flow-layouts.js";
import type { CovariantSettings } from "./settings.js";
import { stepRate } from "./stable-step.js";
import { sideTables, volumeTables } from "./tables.js";
import { trianglesOf } from "./triangles.js";

export function covariantModel(setup: Setup, settings: CovariantSettings): Model {
  const { problem, pool } = setup;
  const { arena } = pool;
  const triangles = trianglesOf(setup);
  const { elements, block, element } = triangles;
  arena.checkRoom(elements.pairNodes * (COPIES * RECORD + 16 * element.size));
  const state = new ElementState(setup, elements, stateLayout(triangles), "conserved");
  const q = [state.now, arena.doubles(state.now.length), arena.doubles(state.now.length)];
  const isLobatto = settings.sides === "lobatto";
  const scratchRecords = 2 * element.size + 3 * Math.max(element.cubature.weights.length, 2 * (element.order + 1));
  const { stages }: RungeKuttaMethod = RUNGE_KUTTA["ssp-rk3"];
  const bound = stages.map((stage) => state.bindStage(stage, q[stage.input], q[stage.output]));
  const args = CovariantArgs.bind(pool, {
    ...volumeTables(pool, triangles, problem, state.orography),
    ...sideTables(pool, triangles, isLobatto ? lobatto(element.order) : gauss(element.order + 1)),
    ...{ pairs: block.pairs, nodes: element.size, advection: !state.momentum, gravity: problem.gravity },
    ...{ scratchRecords, scratch: arena.doubles((pool.threads * scratchRecords * RECORD) / 8) },
    ...{ stage: bound[0], forcing: null },
  });
  const forcingAt = problem.forcing && changingFlow(arena, forcingLayout(triangles), problem.forcing);
  const takeStage = readingSweep(elements, kernels.loop(pool, "stage"));
  const flow = new CovariantFlow(triangles, state, problem.radius);

  // The Runge-Kutta method (8), with the coefficients (9) of Shu and Osher (1988).
  const rungeKutta = stageByStage("ssp-rk3", (one, time, dt) => {
    const stage = bound[stages.indexOf(one)].set({ step: one.step * dt });
    state.setWind(time, q[one.input]);
    takeStage([args.set({ stage, forcing: forcingAt?.(time) ?? null })], q[one.input]);
  });
  const rate = Math.hypot(stepRate(triangles, state.speeds, isLobatto), state.momentum ? 2 * norm(problem.omega) : 0);

  return createModel(setup, {
    step(index, dt) {
      rungeKutta.step(index, dt);
      state.setWind((index + 1) * dt);
    },
    evaluations: rungeKutta.evaluations,
    defaultStep: () => 1 / rate,
    state: state.saved(),
    watch: state.watch(),
    location: "node",
    patches: () => flow.patches(),
    mass: () => flow.mass(),
    fields: () => flow.fields(),
    sample(points, given) {
      const places = given ?? placesOf({ ...setup.mesh, nodes: undefined }, points);
      return withNodeMeans(elements, () => flow.fields(), points, places, flow.sample(points, places));
    },
    probe: (points, places) => () => flow.sample(points, places),
  });
}
