import type { ThreadPool } from "../../runtime/thread-pool.js";
import { VectorArithmetic } from "../../solvers/vectors/vectors.js";
import { Harmonics } from "../../spaces/harmonics/harmonics.js";
import { sumHarmonics } from "../../spaces/harmonics/sums.js";
import { RingGrid } from "../../spaces/rings/grid.js";
import { add, dot, eastNorth, pointAt, scale } from "../../sphere/vector.js";
import { interleave, Lattice, type Vectors } from "../../transport/lattice.js";
import { StretchedOperators } from "./operators.js";

const MOST_FIELDS = 3;

/**
 * Transforms between the points of a stretched Gaussian grid and series on the sphere where that grid is uniform. The
 * values, components, curls and divergences are the true ones, on the unit sphere.
 */
export class StretchedSphere {
  readonly harmonics: Harmonics;
  readonly operators: StretchedOperators;
  /** The grid after it is stretched, and before. Neither is rotated. */
  readonly physical: Lattice;
  private readonly uniform: Lattice;
  private readonly arithmetic: VectorArithmetic;
  /** At each point: the map factor, and that over the cosine of the uniform latitude. */
  private readonly factors: Float64Array;
  private readonly secants: Float64Array;
  /** For each coefficient: 1 within the truncation, and the eigenvalue of the uniform sphere's Laplacian. */
  private readonly kept: Float64Array;
  private readonly eigenvalues: Float64Array;
  private readonly curls: Float64Array[];
  private readonly vectors: Vectors;

  constructor(
    pool: ThreadPool,
    private readonly grid: RingGrid,
    truncation: number,
  ) {
    const { mesh, rings, own, kind, stretching } = grid;
    const plain = new RingGrid({ ...mesh, vertices: own, warps: [] }, rings, kind);
    const harmonics = new Harmonics(pool, plain, truncation, MOST_FIELDS);
    this.harmonics = harmonics;
    this.operators = new StretchedOperators(pool, harmonics, stretching);
    this.arithmetic = new VectorArithmetic(pool);
    this.uniform = new Lattice(pool, rings);
    const latitudes = rings.latitudes.map(
      (latitude) => Math.PI / 2 - 2 * Math.atan(Math.tan(Math.PI / 4 - latitude / 2) / stretching),
    );
    this.physical = stretching === 1 ? this.uniform : new Lattice(pool, { latitudes, counts: rings.counts });
    [this.factors, this.secants, this.vectors] = [this.uniform.field(), this.uniform.field(), this.uniform.vectors()];
    for (const [j, latitude] of rings.latitudes.entries()) {
      const [first, end] = this.uniform.starts.subarray(j);
      this.factors.fill(this.factorAt(Math.sin(latitude)), first, end);
      this.secants.fill(this.factors[first] / Math.cos(latitude), first, end);
    }
    [this.kept, this.eigenvalues, ...this.curls] = [0, 1, 2, 3].map(() => harmonics.allocate());
    for (let at = 0; at < harmonics.size; at++) {
      this.eigenvalues[at] = -harmonics.eigenvalue(at);
      this.kept[at] = Number(at === 0 || this.eigenvalues[at] < 0);
    }
  }

  /** Sets a field of `coefficients` from each of `fields`. */
  analyse(fields: readonly Float64Array[], coefficients: Float64Array): void {
    const { harmonics } = this;
    harmonics.fourier.analyse(fields);
    harmonics.legendre.analyse(coefficients);
    for (let k = 0; k < fields.length; k++) {
      this.arithmetic.addProduct(harmonics.part(coefficients, k), 1, harmonics.part(coefficients, k), this.kept);
    }
  }

  synthesise(coefficients: Float64Array, fields: readonly Float64Array[]): void {
    this.harmonics.legendre.synthesise(coefficients);
    this.harmonics.fourier.synthesise(fields);
  }

  /** Sets two fields, the curl and the divergence, from a wind. It overwrites the wind. */
  analyseWind(u: Float64Array, v: Float64Array, curls: Float64Array): void {
    const { harmonics, factors } = this;
    for (let i = 0; i < factors.length; i++) {
      u[i] /= factors[i];
      v[i] /= factors[i];
    }
    this.uniform.toVectors(u, v, this.vectors);
    harmonics.analyseVectors(interleave(this.vectors), harmonics.part(curls, 0), harmonics.part(curls, 1));
    for (const k of [0, 1]) this.operators.timesFactor.apply(harmonics.part(curls, k));
  }

  /** The wind whose curl and divergence, both of mean 0, are the first two fields of `curls`. */
  synthesiseWind(curls: Float64Array, u: Float64Array, v: Float64Array): void {
    this.synthesiseVector(this.uniformCurls(curls), u, v);
  }

  /** k × ∇ψ + ∇χ. */
  synthesiseGradients(psi: Float64Array, chi: Float64Array, u: Float64Array, v: Float64Array): void {
    this.arithmetic.addProduct(this.curls[0], 1, psi, this.eigenvalues);
    this.arithmetic.addProduct(this.curls[1], 1, chi, this.eigenvalues);
    this.synthesiseVector(this.curls, u, v);
  }

  /** The sums of `scalars`, and the Cartesian wind of `curls`, at a flat xyz array of points in the world. */
  sample(
    scalars: readonly Float64Array[],
    curls: Float64Array,
    points: Float64Array,
  ): { scalars: Float64Array[]; vectors: Float64Array } {
    const [own, stretched] = [this.grid.toOwn(points), this.grid.turnToOwn(points)];
    const sums = sumHarmonics(this.harmonics, scalars, this.uniformCurls(curls), own);
    for (let i = 0; 3 * i < points.length; i++) {
      const [u, v] = eastNorth(pointAt(own, i)).map((direction) => dot(direction, pointAt(sums.vectors, i)));
      const [east, north] = eastNorth(pointAt(stretched, i));
      sums.vectors.set(scale(add(scale(east, u), scale(north, v)), this.factorAt(own[3 * i + 2])), 3 * i);
    }
    return { scalars: sums.scalars, vectors: this.grid.turnToWorld(sums.vectors) };
  }

  private factorAt(sine: number): number {
    return this.operators.alpha + this.operators.beta * sine;
  }

  /** The uniform sphere's Laplacians of the stream function and the potential: (38) and (39) of Guo and Drake. */
  private uniformCurls(curls: Float64Array): Float64Array[] {
    const { harmonics } = this;
    for (const k of [0, 1]) this.operators.overFactor.apply(harmonics.part(curls, k), this.curls[k]);
    return this.curls;
  }

  private synthesiseVector([curl, divergence]: Float64Array[], u: Float64Array, v: Float64Array): void {
    this.synthesise(this.harmonics.winds(curl, divergence), [u, v]);
    for (const component of [u, v]) this.arithmetic.addProduct(component, 1, component, this.secants);
  }
}
