import type { BoundTo, Loop } from "../../runtime/kernels.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import type { ThreadPool } from "../../runtime/thread-pool.js";
import { forEachArea } from "../../spaces/elements/element-mesh.js";
import { DescentArgs, kernels, type SeArgs } from "./arguments.js";
import type { Dss } from "./dss.js";
import { DescentTotal } from "./layout.js";
import type { SeSettings } from "./settings.js";
import type { SeBlock } from "./tables.js";

/** The height and the velocity are two systems with one matrix. They descend together, each by its own steps. */
const SYSTEMS = [
  { residual: DescentTotal.ResidualH, energy: DescentTotal.EnergyH, begin: 0, end: 1 },
  { residual: DescentTotal.ResidualV, energy: DescentTotal.EnergyV, begin: 1, end: 4 },
];

/** Turns the integrals that the elements have written into the nodal values that have them. */
export class MassSolver {
  /** The solution is the DSS's `field` times each node's entry of `scales`, with `shift` added to every height. */
  readonly scales: Float64Array;
  shift = 0;
  private readonly area: number;
  private readonly iterative: boolean;
  private readonly totals = new Float64Array(DescentTotal.Size);
  private readonly descent: BoundTo<typeof DescentArgs>;
  private readonly applyCondensed: Loop<typeof SeArgs>;
  private readonly solveInterior: Loop<typeof SeArgs>;
  private readonly descend: Loop<typeof DescentArgs>;

  constructor(
    pool: ThreadPool,
    private readonly dss: Dss,
    private readonly blocks: readonly SeBlock[],
    private readonly settings: SeSettings,
  ) {
    const { arena } = pool;
    this.iterative = blocks.some(({ args }) => !args.values.diagonal);
    const rimField = (): Float64Array => arena.doubles(this.iterative ? 4 * dss.rimCount : 0);
    // The elements take it as a whole field, though they read only its rims.
    const residual = arena.doubles(this.iterative ? 4 * dss.count : 0);
    this.descent = DescentArgs.bind(pool, {
      ...{ entries: this.iterative ? dss.rimCount : 0, solution: dss.field, residual, product: rimField() },
      ...{ direction: rimField(), directionProduct: rimField(), alpha: arena.doubles(4), beta: arena.doubles(4) },
    });
    this.applyCondensed = kernels.loop(pool, "applyCondensed");
    this.solveInterior = kernels.loop(pool, "solveInterior");
    this.descend = kernels.loop(pool, "descend");
    this.scales = arena.doubles(dss.count).fill(1);
    this.invertDiagonal();
    this.area = this.measureArea();
  }

  solve(): StepFailure | undefined {
    if (!this.iterative) {
      this.dss.sum(this.dss.field);
      return undefined;
    }
    this.dss.sum(this.descent.values.residual);
    const failure = this.conjugateGradients();
    for (const { args, own, pairs } of this.blocks) {
      if (!args.values.diagonal) this.solveInterior(args.set({ input: this.dss.field }), pairs, own);
    }
    return failure;
  }

  /** With Jacobi's preconditioner, in the form of Chronopoulos and Gear, which has one reduction in each iteration. */
  private conjugateGradients(): StepFailure | undefined {
    const { dss, blocks } = this;
    const { tolerance, iterations } = this.settings;
    const { alpha, beta, product } = this.descent.values;
    const [first, last] = [new Float64Array(DescentTotal.Size), new Float64Array(DescentTotal.Size)];
    this.dss.field.fill(0, 0, 4 * dss.rimCount);
    const bound = blocks.map(({ args }) => args.set({ input: this.descent.values.residual }));
    for (let iteration = 0; ; iteration++) {
      dss.sweep(this.applyCondensed, bound);
      const now = this.addTotals();
      if (iteration === 0) first.set(now);
      const left = Math.sqrt(Math.max(...SYSTEMS.map(({ residual }) => now[residual] / (first[residual] || 1))));
      if (!Number.isFinite(left)) return { cause: "the flow is no longer finite" };
      // What is left of the residual would otherwise be a source of mass.
      this.shift = now[DescentTotal.Missing] / this.area;
      if (left <= tolerance) return undefined;
      if (iteration === iterations) return unconverged(left, this.settings);
      for (const { residual, energy, begin, end } of SYSTEMS) {
        const keep = last[residual] > 0 ? now[residual] / last[residual] : 0;
        const curvature = now[energy] - (keep > 0 ? (keep * now[residual]) / alpha[begin] : 0);
        const moves = now[residual] > 0 && curvature > 0;
        beta.fill(keep, begin, end);
        alpha.fill(moves ? now[residual] / curvature : 0, begin, end);
        last[residual] = moves ? now[residual] : 0;
      }
      dss.sum(product);
      this.descend(this.descent);
    }
  }

  /** Each `DescentTotal` over the whole mesh, added face by face in a fixed order. There is no other reduction. */
  private addTotals(): Float64Array {
    const sums = this.totals.fill(0);
    for (const { faces, args } of this.blocks) {
      const { totals } = args.values;
      for (let total = 0; total < DescentTotal.Size; total++) {
        let sum = sums[total];
        for (let k = 0; k < faces.length; k++) sum += totals[2 * ((k >> 1) * DescentTotal.Size + total) + (k & 1)];
        sums[total] = sum;
      }
    }
    return this.dss.elements.ranks.sum(sums);
  }

  /** Makes the sum over shared nodes divide by the diagonal, and `scales` do so inside elements with nothing else. */
  private invertDiagonal(): void {
    const { dss, blocks, scales } = this;
    const { field } = dss;
    blocks.forEach(({ args }, b) => {
      const { rimDiagonal } = args.values;
      for (let k = 0; k < rimDiagonal.length; k++) dss.pieces[b][4 * k] = rimDiagonal[k];
    });
    dss.sum(field);
    for (let entry = 0; entry < dss.rimCount; entry++) dss.scales[entry] = 1 / field[4 * entry];
    for (const block of blocks.filter(({ args }) => args.values.diagonal)) {
      forEachArea(block, block.nodeAreas, (area, k, node) => {
        const entry = dss.entryAt(block.faces[k], node);
        if (entry >= dss.rimCount) scales[entry] = 1 / area;
      });
    }
  }

  private measureArea(): number {
    for (const block of this.blocks) {
      forEachArea(block, block.nodeAreas, (area, k) => {
        block.args.values.totals[2 * ((k >> 1) * DescentTotal.Size + DescentTotal.Missing) + (k & 1)] += area;
      });
    }
    return this.addTotals()[DescentTotal.Missing];
  }
}

function unconverged(left: number, { iterations, tolerance }: SeSettings): StepFailure {
  return {
    cause:
      `the solver of the mass matrix did not converge: after ${iterations} iterations its residual is ` +
      `${left.toExponential(1)} of the first, and the tolerance is ${tolerance}`,
    remedy: "Raise --set iterations or tolerance, or use another node family",
  };
}
