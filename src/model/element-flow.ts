/** Quadrature, output and interpolation of a flow that is a polynomial in each element. */
import { interpolationMatrix } from "../element/reference.js";
import { locator } from "../mesh/locate.js";
import { type Mesh, nodeCount } from "../mesh/mesh.js";
import type { FaceMetric } from "../mesh/metric.js";
import { apply, type Dense } from "../numerics/dense.js";
import { distinct } from "../runtime/mpi/decomposition.js";
import { type ElementMesh, ownFaces } from "../spaces/elements/element-mesh.js";
import { emptySamples, type Patch, type Places, type Samples } from "../spaces/samples.js";
import { normaliseAll, pointAt } from "../sphere/vector.js";
import type { Model } from "./scheme.js";

/** The flow at the nodes of one element. `motion` is Cartesian: h times velocity, or velocity alone. */
export interface NodalFlow {
  readonly h: Float64Array;
  readonly hs: Float64Array;
  readonly motion: readonly Float64Array[];
}

export interface FlowSource {
  /** Whether `motion` is h times velocity. */
  readonly momentum: boolean;
  /** Metres in one unit of position. */
  readonly radius: number;
  read(face: number, into: NodalFlow): void;
}

/** One element's flow and geometry, in arrays that each `load` reuses. */
class LoadedElement implements NodalFlow {
  readonly h: Float64Array;
  readonly hs: Float64Array;
  readonly motion: Float64Array[];
  readonly vorticity: Float64Array;
  private readonly spare: Float64Array[];

  constructor(
    readonly metric: FaceMetric,
    private readonly source: FlowSource,
  ) {
    const arrays = Array.from({ length: 9 }, () => new Float64Array(metric.element.size));
    [this.h, this.hs, this.vorticity] = arrays;
    this.motion = arrays.slice(3, 6);
    this.spare = arrays.slice(6);
  }

  load(face: number): this {
    const { element, byR, byS, jacobian } = this.metric;
    const { momentum, radius } = this.source;
    const [u, uByR, uByS] = this.spare;
    this.source.read(face, this);
    this.vorticity.fill(0);
    for (let k = 0; k < 3; k++) {
      for (let i = 0; i < u.length; i++) u[i] = momentum ? this.motion[k][i] / this.h[i] : this.motion[k][i];
      element.differentiate(u, uByR, uByS);
      for (let i = 0; i < u.length; i++) {
        this.vorticity[i] += (uByR[i] * byS[k][i] - uByS[i] * byR[k][i]) / (jacobian[i] * radius);
      }
    }
    return this;
  }

  /** Writes the flow to `out` from index `first`: at the nodes, or at the points that `matrix` interpolates to. */
  write(out: Samples, first: number, matrix?: Dense): void {
    const at = (values: Float64Array): Float64Array => (matrix ? apply(matrix, values) : values);
    const h = at(this.h);
    out.h.set(h, first);
    out.hs.set(at(this.hs), first);
    out.vorticity.set(at(this.vorticity), first);
    for (let k = 0; k < 3; k++) {
      const motion = at(this.motion[k]);
      for (let i = 0; i < h.length; i++) {
        out.velocity[3 * (first + i) + k] = this.source.momentum ? motion[i] / h[i] : motion[i];
      }
    }
  }
}

export function placesOf(mesh: Mesh, points: Float64Array): Places {
  const locate = locator(mesh);
  return Array.from({ length: points.length / 3 }, (_, index) => locate(pointAt(points, index)));
}

/** A point this near to a node, in units of the larger of 1 and its distance from the origin, is that node. */
const AT_NODE = 1e-12;

/**
 * Gives each point that is a node what `fields` has there, the mean over the elements that share it. A rank cannot
 * find that mean alone, so its samples stay those of one element.
 */
export function withNodeMeans(
  { nodes, part }: ElementMesh,
  fields: () => Samples,
  points: Float64Array,
  places: Places,
  out: Samples,
): Samples {
  let means: Samples | undefined;
  for (const [index, place] of places.entries()) {
    if (!place || part) continue;
    const [x, y, z] = pointAt(points, index);
    const [near, at] = [AT_NODE ** 2 * Math.max(1, x * x + y * y + z * z), nodes.positions];
    const node = nodes.faceNodes
      .subarray(nodes.faceOffsets[place.face], nodes.faceOffsets[place.face + 1])
      .find((k) => (at[3 * k] - x) ** 2 + (at[3 * k + 1] - y) ** 2 + (at[3 * k + 2] - z) ** 2 < near);
    if (node === undefined) continue;
    means ??= fields();
    for (const key of ["h", "hs", "vorticity"] as const) out[key][index] = means[key][node];
    out.velocity.set(pointAt(means.velocity, node), 3 * index);
  }
  return out;
}

/** The parts of a `Model` that only read its state. */
export function elementFlow(
  elements: ElementMesh,
  source: FlowSource,
): Pick<Model, "location" | "patches" | "fields" | "sample"> {
  const { mesh, nodes, metricOf } = elements;
  const loaded = new Map<FaceMetric, LoadedElement>();
  const load = (face: number): LoadedElement => {
    const metric = metricOf(face);
    const element = loaded.get(metric) ?? new LoadedElement(metric, source);
    loaded.set(metric, element);
    return element.load(face);
  };

  /** A quadrilateral's nodes are its quadrature. A triangle's may have weights below zero, so it uses its cubature. */
  function* patches(): Generator<Patch> {
    for (const block of elements.blocks) {
      const { element } = block;
      const rule = element.shape === "quad" ? element : element.cubature;
      const matrix = element.shape === "quad" ? undefined : interpolationMatrix(element, rule.points);
      const at = (values: Float64Array): Float64Array => (matrix ? apply(matrix, values) : values);
      const count = rule.weights.length;
      const patch = { ...emptySamples(count), points: new Float64Array(3 * count), weights: new Float64Array(count) };
      for (const face of ownFaces(block)) {
        const flow = load(face);
        flow.write(patch, 0, matrix);
        const [jacobian, ...position] = [flow.metric.jacobian, ...flow.metric.position].map(at);
        for (let i = 0; i < count; i++) {
          patch.weights[i] = rule.weights[i] * jacobian[i];
          for (let k = 0; k < 3; k++) patch.points[3 * i + k] = position[k][i];
        }
        if (matrix && mesh.surface === "sphere") normaliseAll(patch.points);
        yield patch;
      }
    }
  }

  /** The mean over the elements that share each node, by their Jacobians, which is as they weigh in an integral. */
  function fields(): Samples {
    const out = emptySamples(nodeCount(mesh));
    const totals = new Float64Array(nodeCount(mesh));
    for (const { element, faces } of elements.blocks) {
      const own = emptySamples(element.size);
      // The mesh's own order gives the same bits on any number of ranks.
      for (const face of distinct(faces)) {
        const flow = load(face);
        flow.write(own, 0);
        for (let i = 0; i < element.size; i++) {
          const node = nodes.faceNodes[nodes.faceOffsets[face] + i];
          totals[node] += flow.metric.jacobian[i];
          const share = flow.metric.jacobian[i] / totals[node];
          out.h[node] += share * (own.h[i] - out.h[node]);
          out.hs[node] = own.hs[i];
          out.vorticity[node] += share * (own.vorticity[i] - out.vorticity[node]);
          for (let k = 0; k < 3; k++) {
            out.velocity[3 * node + k] += share * (own.velocity[3 * i + k] - out.velocity[3 * node + k]);
          }
        }
      }
    }
    return out;
  }

  function sample(points: Float64Array, places = placesOf(mesh, points)): Samples {
    const out = emptySamples(points.length / 3);
    for (const values of Object.values(out)) values.fill(Number.NaN);
    const found = places.map((place, index) => ({ index, place }));
    found.sort((a, b) => (a.place?.face ?? -1) - (b.place?.face ?? -1));
    let current: { face: number; flow: LoadedElement } | undefined;
    for (const { index, place } of found) {
      if (!place) continue;
      if (current?.face !== place.face) current = { face: place.face, flow: load(place.face) };
      const data = current.flow.metric.element.basis(place.r, place.s);
      current.flow.write(out, index, { rows: 1, columns: data.length, data });
    }
    return withNodeMeans(elements, fields, points, places, out);
  }

  return { location: "node", patches, fields, sample };
}
