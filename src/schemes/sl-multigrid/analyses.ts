import { checkInteger } from "../../base/errors.js";
import { EARTH_RADIUS } from "../../base/units.js";
import { OMEGA } from "../../cases/earth.js";
import type { Findings } from "../../model/analysis.js";
import { multiply } from "../../numerics/dense.js";
import { Random } from "../../numerics/random.js";
import { ThreadPool } from "../../runtime/thread-pool.js";
import { Multigrid } from "../../solvers/multigrid/solver.js";
import { eigenSystem } from "./eigen.js";
import { coriolisTensor } from "./momentum.js";
import type { CycleSettings } from "./settings.js";
import { sigmaLayers } from "./sigma.js";

const CYCLES = 5;

/** Table 1 of Barros and Garcia (2007). The solution is 0 and the first guess is noise, so round-off sets no floor. */
export function cycleFactors({ nlat, layers, mode, dt }: CycleSettings): Findings {
  checkInteger("the mode", mode, 1, layers);
  const { potential, compression } = sigmaLayers(layers, { gasConstant: 287, kappa: 2 / 7 });
  const eigenvalue = eigenSystem(multiply(potential, compression)).values[mode - 1];
  const pool = new ThreadPool(1);
  const nlon = 2 * (nlat - 1);
  const operator = new Multigrid(pool, { nlon, rows: nlat }).operator(
    (EARTH_RADIUS / dt) ** 2 / eigenvalue,
    coriolisTensor(true, () => [0, 0, OMEGA * dt]),
  );
  const [guess, source] = [0, 1].map(() => pool.arena.doubles(nlon * nlat));
  const random = new Random(1);
  for (let i = nlon; i < guess.length - nlon; i++) guess[i] = random.normal();
  const residuals = operator.residuals(guess, source, CYCLES);
  return {
    eigenvalue,
    mean: (residuals[CYCLES] / residuals[0]) ** (1 / CYCLES),
    worst: Math.max(...residuals.slice(1).map((residual, k) => residual / residuals[k])),
  };
}
