/** The divergence and the spectrum of a wind that is given at the points of a mesh, whichever scheme made it. */
import { InputError } from "../base/errors.js";
import { once } from "../base/once.js";
import { latlon } from "../grids/latlon.js";
import { pointsAt } from "../mesh/evaluate.js";
import { faceAreas } from "../mesh/geometry.js";
import { faceCorners, type Location, type Mesh, vertexCount } from "../mesh/mesh.js";
import { boundaryEdges, edgesOf } from "../mesh/topology.js";
import { type FieldInterpolator, fieldInterpolator, quinticGrid } from "../model/field-interpolator.js";
import { elementOperators } from "../spaces/elements/operators.js";
import { type KineticEnergySpectrum, SphericalHarmonics } from "../spaces/harmonics/spherical-harmonics.js";
import { anyRingGrid } from "../spaces/rings/grid.js";
import { add, arc, cross, dot, eastNorth, norm, normalise, pointAt, scale, type Vec3 } from "../sphere/vector.js";

/** Eastward and northward, or along x and y. */
export interface Wind {
  readonly u: Float64Array;
  readonly v: Float64Array;
  /** On a C grid, the velocity across each edge. */
  readonly normal?: Float64Array;
}

/** The distance over which an interpolant is differenced, in radians times the number of rings. */
const OFFSET = 1e-3;

const componentsOf = (vectors: Float64Array): Float64Array[] =>
  [0, 1, 2].map((axis) => vectors.filter((_, k) => k % 3 === axis));

export class WindAnalysis {
  readonly points: Float64Array;
  readonly interpolator = once((): FieldInterpolator => fieldInterpolator(this.mesh, this.location));
  private readonly elements = once(() => elementOperators(this.mesh, { radius: 1 }));
  private readonly harmonics = once((): SphericalHarmonics | undefined => {
    const grid = this.location === "vertex" ? anyRingGrid(this.mesh) : undefined;
    return grid?.kind === "gaussian" && grid.stretching === 1 ? new SphericalHarmonics(this.mesh) : undefined;
  });
  /** A Gaussian grid half as fine again as the mesh, so that little is aliased to the degrees that the mesh holds. */
  private readonly finer = once(() => {
    const rings = Math.max(2, Math.round(Math.sqrt(this.points.length / 6)));
    const nlat = 2 * Math.ceil(0.75 * rings);
    const mesh = latlon(2 * nlat, nlat, { latitudes: "gaussian" });
    return { points: mesh.vertices, harmonics: new SphericalHarmonics(mesh, { truncation: rings - 1 }) };
  });

  constructor(
    readonly mesh: Mesh,
    readonly location: Location,
  ) {
    this.points = pointsAt(mesh, location);
  }

  /** With lengths in the mesh's own units. */
  divergence(wind: Wind): Float64Array {
    if (this.location === "node") return this.elements().divergence(this.vectorsOf(wind));
    const rings = quinticGrid(this.mesh, this.location)?.rings.counts.length;
    return this.harmonics()?.divergence(wind.u, wind.v) ?? (rings ? this.differenced(wind, rings) : this.outflow(wind));
  }

  spectrum(wind: Wind): KineticEnergySpectrum {
    const own = this.harmonics();
    if (own) return own.kineticEnergySpectrum(wind.u, wind.v);
    if (this.mesh.surface !== "sphere" || (!this.mesh.rings && boundaryEdges(edgesOf(this.mesh)).length > 0))
      throw new InputError("a spectrum needs a run on the whole sphere, and this mesh has a boundary");
    const { points, harmonics } = this.finer();
    const [x, y, z] = this.interpolator()(componentsOf(this.vectorsOf(wind)), points);
    const [u, v] = [0, 1].map((axis) => x.map((_, i) => dot([x[i], y[i], z[i]], eastNorth(pointAt(points, i))[axis])));
    return harmonics.kineticEnergySpectrum(u, v);
  }

  private vectorsOf({ u, v }: Wind): Float64Array {
    const vectors = new Float64Array(this.points.length);
    for (let i = 0; i < u.length; i++) {
      const axes = this.mesh.surface === "sphere" && eastNorth(pointAt(this.points, i));
      vectors.set(axes ? add(scale(axes[0], u[i]), scale(axes[1], v[i])) : [u[i], v[i], 0], 3 * i);
    }
    return vectors;
  }

  /** Centred differences of the quintic interpolant. */
  private differenced(wind: Wind, rings: number): Float64Array {
    const { points } = this;
    const components = componentsOf(this.vectorsOf(wind));
    const [out, along] = [new Float64Array(wind.u.length), new Float64Array(points.length)];
    for (const axis of [0, 1]) {
      for (let i = 0; i < out.length; i++) along.set(eastNorth(pointAt(points, i))[axis], 3 * i);
      for (const step of [OFFSET / rings, -OFFSET / rings]) {
        const side = points.map((coordinate, k) => Math.cos(step) * coordinate + Math.sin(step) * along[k]);
        const [x, y, z] = this.interpolator()(components, side);
        for (let i = 0; i < out.length; i++) out[i] += dot([x[i], y[i], z[i]], pointAt(along, i)) / (2 * step);
      }
    }
    return out;
  }

  /** Gauss's theorem on each face. A vertex takes the mean of its faces. */
  private outflow(wind: Wind): Float64Array {
    const { mesh, location } = this;
    const [edges, areas, vectors] = [edgesOf(mesh), faceAreas(mesh), this.vectorsOf(wind)];
    const flows = new Float64Array(areas.length);
    for (let edge = 0; edge < edges.count; edge++) {
      const [ends, faces] = [edges.vertices, edges.faces].map((table) => table.subarray(2 * edge, 2 * edge + 2));
      const [from, to] = [pointAt(mesh.vertices, ends[0]), pointAt(mesh.vertices, ends[1])];
      const right: Vec3 = mesh.surface === "sphere" ? cross(to, from) : [to[1] - from[1], from[0] - to[0], 0];
      const length = mesh.surface === "sphere" ? arc(from, to) : norm(right);
      const [first, second] = location === "face" ? [faces[0], faces[faces[1] < 0 ? 0 : 1]] : ends;
      const mean = scale(add(pointAt(vectors, first), pointAt(vectors, second)), 1 / 2);
      const flow = length && length * (wind.normal?.[edge] ?? dot(mean, normalise(right)));
      flows[faces[0]] += flow;
      if (faces[1] >= 0) flows[faces[1]] -= flow;
    }
    if (location === "face") return flows.map((flow, face) => flow / areas[face]);
    const [totals, around] = [new Float64Array(vertexCount(mesh)), new Float64Array(vertexCount(mesh))];
    for (let face = 0; face < areas.length; face++) {
      for (const vertex of faceCorners(mesh, face)) {
        totals[vertex] += flows[face];
        around[vertex] += areas[face];
      }
    }
    return totals.map((total, vertex) => total / around[vertex]);
  }
}
