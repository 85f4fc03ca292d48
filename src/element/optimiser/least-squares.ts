import { cholesky, dot, multiplyRows, solveFactored } from "./algebra.js";

/** Writes the residuals of some equations at `x`, and their Jacobian, with a row for each. */
export type Residuals = (x: Float64Array, residual: Float64Array, jacobian: Float64Array) => void;

/** An error below this is rounding. */
export const EXACT = 1e-13;
const MAX_STEPS = 400;
/** It gives up when some steps have not cut the error by this factor. Close to a solution it allows more steps. */
const PROGRESS = 0.96;

/** Levenberg-Marquardt, in the form that allows more unknowns than the `count` equations. */
export class LeastSquares {
  private readonly gram: Float64Array;
  private readonly factor: Float64Array;

  constructor(private readonly count: number) {
    this.gram = new Float64Array(count * count);
    this.factor = new Float64Array(count * count);
  }

  /** Moves `x` to the nearest local minimum of the residuals' norm, and returns that norm. */
  solve(equations: Residuals, x: Float64Array): number {
    const { count, gram, factor } = this;
    const trial = x.slice();
    const [residual, trialResidual, multipliers] = [0, 1, 2].map(() => new Float64Array(count));
    let [jacobian, trialJacobian] = [0, 1].map(() => new Float64Array(count * x.length));
    const history: number[] = [];
    let error = Number.POSITIVE_INFINITY;
    let damping = 1;
    while (history.length < MAX_STEPS) {
      equations(trial, trialResidual, trialJacobian);
      const trialError = Math.sqrt(dot(trialResidual, 0, trialResidual, 0, count));
      if (trialError < error) {
        [jacobian, trialJacobian, error] = [trialJacobian, jacobian, trialError];
        x.set(trial);
        residual.set(trialResidual);
        multiplyRows(jacobian, jacobian, gram, count, count, x.length, true);
        damping /= 2.5;
      } else if (error < EXACT) break;
      else damping *= 4;
      history.push(error);
      if (error > PROGRESS * (history.at(error < 1e-3 ? -30 : -7) ?? Number.POSITIVE_INFINITY)) break;
      if (!cholesky(gram, damping * error + 1e-14, factor, count)) break;
      multipliers.set(residual);
      solveFactored(factor, multipliers, count);
      trial.set(x);
      for (let i = 0, at = 0; i < count; i++) {
        for (let j = 0; j < x.length; j++) trial[j] -= jacobian[at++] * multipliers[i];
      }
    }
    return error;
  }
}
