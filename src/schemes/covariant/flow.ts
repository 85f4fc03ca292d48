/** Quadrature, output and interpolation of a flow whose contravariant components are polynomials. */
import { triangleCubature } from "../../element/cubature.js";
import { interpolationMatrix } from "../../element/reference.js";
import { type Locator, locator } from "../../mesh/locate.js";
import { faceCount, nodeCount } from "../../mesh/mesh.js";
import type { ElementState } from "../../model/element-state.js";
import type { Model } from "../../model/scheme.js";
import { apply } from "../../numerics/dense.js";
import { Sum } from "../../numerics/sum.js";
import { ownFaces } from "../../spaces/elements/element-mesh.js";
import { emptySamples, type Patch, type Places, type Samples } from "../../spaces/samples.js";
import { dot, norm, normalise, pointAt, subtract } from "../../sphere/vector.js";
import { type ChartFrame, combine } from "./chart.js";
import type { Triangles } from "./triangles.js";

/** A node of the mesh that is this near to the scheme's own is the same point. */
const SAME_POINT = 1e-13;

/** One element's polynomials at its nodes: h and the two components of motion, each with its derivatives, then the orography. */
class ElementPolynomials {
  private readonly nodal: Float64Array[];
  private readonly momentum: boolean;

  constructor({ element }: Triangles, state: ElementState, face: number) {
    const withDerivatives = (k: number): Float64Array[] => {
      const [values, byR, byS] = [
        unknownOf(state, face, element.size, k),
        new Float64Array(element.size),
        new Float64Array(element.size),
      ];
      element.differentiate(values, byR, byS);
      return [values, byR, byS];
    };
    this.nodal = [
      ...withDerivatives(0),
      ...withDerivatives(1),
      ...withDerivatives(2),
      state.orography.subarray(face * element.size, (face + 1) * element.size),
    ];
    this.momentum = state.momentum;
  }

  /** Writes entry `index` of `out`, for the point of `frame`. `at` is its node, or the values of the basis there. */
  write(out: Samples, index: number, { basis, christoffel, jacobian }: ChartFrame, at: number | Float64Array): void {
    const [h, hByR, hByS, r, rByR, rByS, s, sByR, sByS, hs] = this.nodal.map((values) =>
      typeof at === "number" ? values[at] : weighted(values, at),
    );
    const [inverse, thinning] = this.momentum ? [1 / h, 1 / h] : [1, 0];
    // The covariant derivatives of the motion, but for a part that has no curl.
    const [lossR, lossS] = [christoffel[0] + thinning * hByR, christoffel[1] + thinning * hByS];
    const byR = combine(basis, rByR - lossR * r, sByR - lossR * s);
    const byS = combine(basis, rByS - lossS * r, sByS - lossS * s);
    out.h[index] = h;
    out.hs[index] = hs;
    out.velocity.set(combine(basis, inverse * r, inverse * s), 3 * index);
    out.vorticity[index] = (inverse * (dot(byR, basis[1]) - dot(byS, basis[0]))) / jacobian;
  }
}

/** Unknown `k` at a face's nodes. */
function unknownOf({ now, layout }: ElementState, face: number, size: number, k: number): Float64Array {
  return new Float64Array(size).map((_, node) => now[layout.places[face * size + node] + k * layout.stride]);
}

function weighted(values: Float64Array, weights: Float64Array): number {
  let sum = 0;
  for (let k = 0; k < values.length; k++) sum += values[k] * weights[k];
  return sum;
}

/** The parts of a `Model` that only read its state. */
export class CovariantFlow {
  /** Kept, since gauges sample again and again. */
  private locate?: Locator;

  constructor(
    private readonly triangles: Triangles,
    private readonly state: ElementState,
    private readonly radius: number,
  ) {}

  /** The leading error nearly vanishes at the scheme's own points, so norms take a cubature that is exact for its square. */
  *patches(): ReturnType<Model["patches"]> {
    const { triangles, state, radius } = this;
    const { size, order } = triangles.element;
    const cubature = triangleCubature(2 * order + 2);
    const { data, rows } = interpolationMatrix(triangles.element, cubature.points);
    const bases = Array.from({ length: rows }, (_, i) => data.subarray(i * size, (i + 1) * size));
    const patch: Patch = { ...emptySamples(rows), points: new Float64Array(3 * rows), weights: new Float64Array(rows) };
    for (const face of ownFaces(triangles.block)) {
      const polynomials = new ElementPolynomials(triangles, state, face);
      for (const [i, frame] of triangles.chartOf(face).framesAt(cubature.points).entries()) {
        polynomials.write(patch, i, frame, bases[i]);
        patch.points.set(frame.point, 3 * i);
        patch.weights[i] = (cubature.weights[i] * frame.jacobian) / (radius * radius);
      }
      yield patch;
    }
  }

  /** The integral of h by the scheme's own cubature. */
  mass(): number {
    const { element, block, chartOf } = this.triangles;
    const { points, weights } = element.cubature;
    const matrix = interpolationMatrix(element, points);
    const total = new Sum();
    for (const face of ownFaces(block)) {
      const h = apply(matrix, unknownOf(this.state, face, element.size, 0));
      for (const [i, { jacobian }] of chartOf(face).framesAt(points).entries()) total.add(weights[i] * jacobian * h[i]);
    }
    return total.value / this.radius ** 2;
  }

  /**
   * The flow at the mesh's nodes. Where one is a node of the scheme too, it is the mean over the elements there, by
   * their Jacobians. Any other, as on a stretched mesh, takes the value in the triangle that it lies in.
   */
  fields(): Samples {
    const { triangles, state } = this;
    const { mesh, nodes } = triangles.elements;
    const [out, own] = [emptySamples(nodeCount(mesh)), emptySamples(1)];
    const [totals, homes] = [new Float64Array(nodeCount(mesh)), new Int32Array(nodeCount(mesh)).fill(-1)];
    for (let face = 0; face < faceCount(mesh); face++) {
      const polynomials = new ElementPolynomials(triangles, state, face);
      for (const [i, frame] of triangles.chartOf(face).framesAt(triangles.element.points).entries()) {
        const node = nodes.faceNodes[nodes.faceOffsets[face] + i];
        homes[node] = face;
        if (norm(subtract(frame.point, pointAt(nodes.positions, node))) > SAME_POINT) continue;
        polynomials.write(own, 0, frame, i);
        totals[node] += frame.jacobian;
        blend(out, node, own, frame.jacobian / totals[node]);
      }
    }
    const strays = homes.map((_, node) => node).filter((node) => totals[node] === 0 && homes[node] >= 0);
    // A curved wall may bulge beyond every triangle.
    this.interpolate(out, nodes.positions, strays, (node) => homes[node]);
    return out;
  }

  sample(points: Float64Array, places?: Places): Samples {
    const out = emptySamples(points.length / 3);
    for (const values of Object.values(out)) values.fill(Number.NaN);
    const indices = Int32Array.from(out.h, (_, index) => index);
    this.interpolate(out, points, indices, () => -1, places);
    return out;
  }

  /** Writes the flow at some of `points`. `outside` gives the face to use for one that lies in none, or -1. */
  private interpolate(
    out: Samples,
    points: Float64Array,
    indices: Int32Array,
    outside: (index: number) => number,
    places?: Places,
  ): void {
    if (indices.length === 0) return;
    const { triangles, state } = this;
    if (!places) this.locate ??= locator({ ...triangles.elements.mesh, nodes: undefined });
    const locate = places ? undefined : this.locate;
    const faces = new Int32Array(out.h.length);
    for (const index of indices)
      faces[index] = (places?.[index] ?? locate?.(pointAt(points, index)))?.face ?? outside(index);
    let current: { face: number; polynomials: ElementPolynomials } | undefined;
    for (const index of indices.filter((index) => faces[index] >= 0).sort((a, b) => faces[a] - faces[b])) {
      const face = faces[index];
      if (current?.face !== face) current = { face, polynomials: new ElementPolynomials(triangles, state, face) };
      const chart = triangles.chartOf(face);
      const [r, s] = chart.coordinatesOf(normalise(pointAt(points, index)));
      current.polynomials.write(out, index, chart.frameAt(r, s), triangles.element.basis(r, s));
    }
  }
}

/** Moves entry `index` of `out` towards the one entry of `own`. */
function blend(out: Samples, index: number, own: Samples, share: number): void {
  for (const key of ["h", "hs", "vorticity"] as const) out[key][index] += share * (own[key][0] - out[key][index]);
  for (let k = 0; k < 3; k++) out.velocity[3 * index + k] += share * (own.velocity[k] - out.velocity[3 * index + k]);
}
