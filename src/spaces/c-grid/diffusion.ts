import type { CGrid } from "./grid.js";
import { rational } from "./helmholtz.js";

/** Each takes one step in place, on one layer. */
export interface Diffusion {
  /** Changes `field` by what diffusion does to `driver`, as a depth follows the free surface. */
  scalar(field: Float64Array, driver?: Float64Array): void;
  /** Acts on the vorticity and the divergence as on scalars. */
  winds(u: Float64Array, v: Float64Array): void;
}

/**
 * A backward step of ν∇² - K∇⁴, which the narrow cells at the poles require. The change is the Laplacian of a potential,
 * so it conserves mass, and the potentials of divergence and vorticity give the change of the wind.
 */
export function diffusion(c: CGrid, viscosity: number, hyperviscosity: number, dt: number): Diffusion {
  const above = hyperviscosity ? [viscosity * dt, -hyperviscosity * dt] : [viscosity * dt];
  const below = [1, ...above.map((term) => -term)];
  const [onScalars, onCorners] = [c.scalar, c.corner].map((on) => rational(c, on, above, below));
  const [potential, stream] = [c.allocate(c.scalar), c.allocate(c.corner)];
  return {
    scalar(field, driver = field) {
      onScalars.apply(driver, potential);
      c.laplacian(potential, field, 1, 1);
    },
    winds(u, v) {
      c.divergence(u, v, potential);
      c.vorticity(u, v, stream);
      onScalars.apply(potential);
      onCorners.apply(stream);
      c.gradient(potential, u, v, 1, 1);
      c.skewGradient(stream, u, v, 1, 1);
    },
  };
}
