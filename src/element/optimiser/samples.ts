/** The Lebesgue function of symmetric nodes at chosen points, and a smooth stand-in for its maximum. */
import { dubiner, emptyModes, type Modes, triangleSize } from "../dubiner.js";
import { multiplyRows } from "./algebra.js";
import { ORBIT_SIZES } from "./angles.js";
import type { Objective } from "./minimise.js";
import type { Vandermonde } from "./vandermonde.js";

/**
 * The point with barycentric coordinates in the ratio 1 : tan² α : tan² β. Those with 0 ≤ β ≤ α ≤ π/4 fill a sixth
 * of the triangle, about as evenly as good nodes do.
 */
export type SampleAngles = readonly [alpha: number, beta: number];

/** A node's polynomial is a combination of at most this many of the blocks' Lagrange polynomials. */
const TERMS = 6;

export class NodeSampler {
  /** For each node, the parts that make up its polynomial, and their factors. */
  private readonly terms: Int32Array;
  private readonly factors: Float64Array;
  /** The blocks' Lagrange polynomials at one point, by block, component and row. */
  private readonly parts: Float64Array;
  private readonly byParts: Float64Array;
  private readonly modes: Modes;

  constructor(readonly system: Vandermonde) {
    const size = triangleSize(system.order);
    this.terms = new Int32Array(TERMS * size);
    this.factors = new Float64Array(TERMS * size);
    this.parts = new Float64Array(size);
    this.byParts = new Float64Array(size);
    this.modes = emptyModes(system.order);
    let node = 0;
    for (const { orbit, angles } of system.blocks[0].rows) {
      for (let g = 0; g < ORBIT_SIZES[angles]; g++) this.describeNode(node++, orbit, g);
    }
  }

  /** The orthogonality of the representations gives the polynomial of the image of an orbit's point under `g`. */
  private describeNode(node: number, orbit: number, g: number): void {
    let term = TERMS * node;
    let part = 0;
    for (const { rows, dimension, basis } of this.system.blocks) {
      for (let component = 0; component < dimension; component++) {
        for (const row of rows) {
          if (row.orbit === orbit) {
            this.terms[term] = part;
            this.factors[term++] =
              (dimension * basis.representation.entry(g, component, row.component)) / ORBIT_SIZES[row.angles];
          }
          part++;
        }
      }
    }
  }

  /** The blocks' polynomials at `places`, which do not depend on the nodes. */
  tabulate(places: readonly SampleAngles[]): BasisSamples {
    const { blocks, order } = this.system;
    const room = (): Float64Array[] =>
      blocks.map(({ size, dimension }) => new Float64Array(places.length * dimension * size));
    const polynomials = room();
    places.forEach(([alpha, beta], k) => {
      const [r, s] = [alpha, beta].map((angle) => Math.tan(angle) * Math.tan(angle));
      dubiner(order, r / (1 + r + s), s / (1 + r + s), this.modes);
      blocks.forEach(({ basis, dimension, size }, b) => {
        for (let c = 0; c < dimension; c++)
          basis.combine(c, this.modes.values, polynomials[b], (k * dimension + c) * size);
      });
    });
    return { polynomials, lagrange: room(), heights: new Float64Array(places.length) };
  }

  /** The Lebesgue function at the samples, for the nodes that were last placed. */
  heights(samples: BasisSamples): Float64Array {
    const { polynomials, lagrange, heights } = samples;
    this.system.blocks.forEach((block, b) => {
      multiplyRows(
        polynomials[b],
        block.lagrange,
        lagrange[b],
        heights.length * block.dimension,
        block.size,
        block.size,
      );
    });
    for (let k = 0; k < heights.length; k++) heights[k] = this.height(samples, k, 0);
    return heights;
  }

  /** The logarithm of the `power`-norm of the Lebesgue function over the samples. */
  norm(samples: BasisSamples, power: number): Objective {
    const { system } = this;
    return (x, gradient) => {
      system.place(x);
      const heights = this.heights(samples);
      const top = heights.reduce((a, b) => Math.max(a, b));
      for (const block of system.blocks) block.byLagrange.fill(0);
      let total = 0;
      for (let k = 0; k < heights.length; k++) {
        const weight = Math.exp(power * Math.log(heights[k] / top));
        total += weight;
        if (weight > 1e-4) this.addDerivative(samples, k, weight / heights[k]);
      }
      system.pullBack(1 / total, gradient);
      return Math.log(top) + Math.log(total) / power;
    };
  }

  /** The height at sample `k`. Its derivative by the parts, times `weight`, is added to `byParts`. */
  private height({ lagrange }: BasisSamples, k: number, weight: number): number {
    const { parts, byParts, terms, factors } = this;
    for (let b = 0, part = 0; b < lagrange.length; b++) {
      const width = this.system.blocks[b].dimension * this.system.blocks[b].size;
      const values = lagrange[b];
      for (let at = k * width; at < (k + 1) * width; at++) parts[part++] = values[at];
    }
    let total = 0;
    for (let first = 0; first < terms.length; first += TERMS) {
      let value = 0;
      for (let term = first; term < first + TERMS; term++) value += factors[term] * parts[terms[term]];
      total += Math.abs(value);
      if (weight === 0) continue;
      const signed = value < 0 ? -weight : weight;
      for (let term = first; term < first + TERMS; term++) byParts[terms[term]] += signed * factors[term];
    }
    return total;
  }

  private addDerivative(samples: BasisSamples, k: number, weight: number): void {
    const { byParts } = this;
    byParts.fill(0);
    this.height(samples, k, weight);
    for (let b = 0, part = 0; b < samples.polynomials.length; b++) {
      const { size, dimension, byLagrange } = this.system.blocks[b];
      const polynomials = samples.polynomials[b];
      for (let from = k * dimension * size; from < (k + 1) * dimension * size; from += size) {
        for (let to = 0; to < size * size; to += size) {
          const factor = byParts[part++];
          for (let a = 0; a < size; a++) byLagrange[(to + a) | 0] += factor * polynomials[(from + a) | 0];
        }
      }
    }
  }
}

export interface BasisSamples {
  /** By block, with a row for each sample and component. */
  readonly polynomials: readonly Float64Array[];
  readonly lagrange: readonly Float64Array[];
  readonly heights: Float64Array;
}
