import type { KernelPlan } from "../../runtime/arena.js";
import { kernelModule } from "../../runtime/kernel-module.js";
import type { StepFailure } from "../../runtime/step-failure.js";
import type { Loop, ThreadPool } from "../../runtime/thread-pool.js";
import { forEachArea, type PlannedBlock } from "./block-plan.js";
import { Descent, Plan, Total } from "./layout.js";
import type { SeSettings } from "./scheme.js";
import type { SharedNodes } from "./shared-nodes.js";

/** The height and the velocity are two systems with one matrix. They descend together, each by its own steps. */
const SYSTEMS = [
  { residual: Total.ResidualH, energy: Total.EnergyH, begin: 0, end: 1 },
  { residual: Total.ResidualV, energy: Total.EnergyV, begin: 1, end: 4 },
];

/** Turns the integrals that the elements have written into the nodal values that have them. */
export class MassSolver {
  /** The solution is `field` times each node's entry of `scales`, with `shift` added to every height. */
  readonly scales: Float64Array;
  shift = 0;
  private readonly area: number;
  private readonly iterative: boolean;
  private readonly residual: Float64Array;
  private readonly product: Float64Array;
  private readonly alpha: Float64Array;
  private readonly beta: Float64Array;
  private readonly totals = new Float64Array(Total.Size);
  private readonly descent: KernelPlan;
  private readonly loops: Loop[];

  constructor(
    pool: ThreadPool,
    private readonly shared: SharedNodes,
    private readonly blocks: readonly PlannedBlock[],
    private readonly field: Float64Array,
    private readonly settings: SeSettings,
  ) {
    const { arena } = pool;
    this.iterative = blocks.some(({ diagonal }) => !diagonal);
    const rimField = (): Float64Array => arena.doubles(this.iterative ? 4 * shared.rimCount : 0);
    [this.residual, this.product, this.alpha, this.beta] = [rimField(), rimField(), arena.doubles(4), arena.doubles(4)];
    this.descent = arena.plan(Descent.Slots, {
      [Descent.Solution]: field.byteOffset,
      [Descent.Residual]: this.residual.byteOffset,
      [Descent.Product]: this.product.byteOffset,
      [Descent.Direction]: rimField().byteOffset,
      [Descent.DirectionProduct]: rimField().byteOffset,
      [Descent.Alpha]: this.alpha.byteOffset,
      [Descent.Beta]: this.beta.byteOffset,
    });
    const module = kernelModule(import.meta.url);
    this.loops = ["applyCondensed", "descend", "solveInterior"].map((name) => pool.loop(module, name));
    this.scales = arena.doubles(shared.count).fill(1);
    this.invertDiagonal();
    this.area = this.measureArea();
  }

  solve(): StepFailure | undefined {
    if (!this.iterative) {
      this.shared.sum(this.field);
      return undefined;
    }
    this.shared.sum(this.residual);
    const failure = this.conjugateGradients();
    const [, , solveInterior] = this.loops;
    for (const { plan, own, pairs, diagonal } of this.blocks) {
      plan.set(Plan.Input, this.field.byteOffset);
      if (!diagonal) solveInterior(plan, pairs, own);
    }
    return failure;
  }

  /** With Jacobi's preconditioner, in the form of Chronopoulos and Gear, which has one reduction in each iteration. */
  private conjugateGradients(): StepFailure | undefined {
    const { shared, blocks, alpha, beta } = this;
    const { tolerance, iterations } = this.settings;
    const [applyCondensed, descend] = this.loops;
    const [first, last] = [new Float64Array(Total.Size), new Float64Array(Total.Size)];
    this.field.fill(0, 0, 4 * shared.rimCount);
    for (const { plan } of blocks) plan.set(Plan.Input, this.residual.byteOffset);
    for (let iteration = 0; ; iteration++) {
      shared.sweep(applyCondensed, blocks);
      const now = this.addTotals();
      if (iteration === 0) first.set(now);
      const left = Math.sqrt(Math.max(...SYSTEMS.map(({ residual }) => now[residual] / (first[residual] || 1))));
      if (!Number.isFinite(left)) return { cause: "the flow is no longer finite" };
      // What is left of the residual would otherwise be a source of mass.
      this.shift = now[Total.Missing] / this.area;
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
      shared.sum(this.product);
      descend(this.descent, shared.rimCount);
    }
  }

  /** Each `Total` over the whole mesh, added face by face in a fixed order. There is no other reduction. */
  private addTotals(): Float64Array {
    const sums = this.totals.fill(0);
    for (const { faces, totals } of this.blocks) {
      for (let total = 0; total < Total.Size; total++) {
        let sum = sums[total];
        for (let k = 0; k < faces.length; k++) sum += totals[2 * ((k >> 1) * Total.Size + total) + (k & 1)];
        sums[total] = sum;
      }
    }
    return this.shared.elements.ranks.sum(sums);
  }

  /** Makes the sum over shared nodes divide by the diagonal, and `scales` do so inside elements with nothing else. */
  private invertDiagonal(): void {
    const { shared, blocks, field, scales } = this;
    blocks.forEach(({ rimDiagonal }, b) => {
      for (let k = 0; k < rimDiagonal.length; k++) shared.pieces[b][4 * k] = rimDiagonal[k];
    });
    shared.sum(field);
    for (let entry = 0; entry < shared.rimCount; entry++) shared.scales[entry] = 1 / field[4 * entry];
    for (const block of blocks.filter(({ diagonal }) => diagonal)) {
      forEachArea(block, (area, k, node) => {
        const entry = shared.entryAt(block.faces[k], node);
        if (entry >= shared.rimCount) scales[entry] = 1 / area;
      });
    }
  }

  private measureArea(): number {
    for (const block of this.blocks) {
      forEachArea(block, (area, k) => {
        block.totals[2 * ((k >> 1) * Total.Size + Total.Missing) + (k & 1)] += area;
      });
    }
    return this.addTotals()[Total.Missing];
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
